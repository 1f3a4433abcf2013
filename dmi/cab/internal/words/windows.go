package words

import "github.com/cabwatch/cabwatch/etcs"

// The buttons of the menus, of 15 letters at most. Most are also the title of the window that they open.
var (
	Start            = add("Start", "Start", "Départ", "Avvio")
	DriverID         = add("Driver ID", "Tf-Nummer", "ID conducteur", "ID macchinista")
	TrainData        = add("Train data", "Zugdaten", "Données train", "Dati treno")
	Level            = add("Level", "Level", "Niveau", "Livello")
	RunningNumber    = add("Running number", "Zugnummer", "Numéro de train", "Numero treno")
	Shunting         = add("Shunting", "Rangieren", "Manoeuvre", "Manovra")
	ExitShunting     = add("Exit Shunting", "Rangieren Ende", "Fin manoeuvre", "Fine manovra")
	NonLeading       = add("Non-Leading", "Nicht führend", "Non titulaire", "Non di testa")
	MaintainShunting = add("Maintain Shunt.", "Rang. halten", "Maintien man.", "Mantieni man.")
	RadioData        = add("Radio data", "Funkdaten", "Données radio", "Dati radio")
	InitiateSM       = add("Initiate SM", "SM beginnen", "Débuter SM", "Inizia SM")
	ContinueSM       = add("Continue in SM", "SM fortsetzen", "Continuer SM", "Continua SM")
	ExitSM           = add("Exit SM", "SM beenden", "Fin SM", "Fine SM")
	EOA              = same("EOA")
	Adhesion         = add("Adhesion", "Reibwert", "Adhérence", "Aderenza")
	StaffButton      = add("SR speed/dist.", "SR Tempo/Weg", "Vit./dist. SR", "Vel./dist. SR")
	TrainIntegrity   = add("Train integrity", "Zug vollständig", "Intégrité train", "Integrità treno")
	InhibitBMM       = add("Inhibit BMM", "BMM sperren", "Inhiber BMM", "Inibisci BMM")
	RevokeBMM        = add("Revoke BMM", "BMM freigeben", "Rétablir BMM", "Riattiva BMM")
	ToggleLimits     = add("Toggle limits", "Grenzen ein/aus", "Limites oui/non", "Limiti sì/no")
	Language         = add("Language", "Sprache", "Langue", "Lingua")
	Volume           = add("Volume", "Lautstärke", "Volume", "Volume")
	Brightness       = add("Brightness", "Helligkeit", "Luminosité", "Luminosità")
	SystemVersion    = add("System version", "Systemversion", "Version système", "Versione sist.")
	SetVBC           = add("Set VBC", "VBC setzen", "Poser VBC", "Imposta VBC")
	RemoveVBC        = add("Remove VBC", "VBC entfernen", "Retirer VBC", "Rimuovi VBC")
	ATO              = same("ATO")
	StatusInWords    = add("Status in words", "Status als Text", "État en mots", "Stato a parole")
	LastRBC          = add("Call last RBC", "Letztes RBC", "Dernier RBC", "Ultimo RBC")
	ShortNumber      = add("Short number", "Kurzwahl", "Numéro abrégé", "Numero breve")
	EnterRBC         = add("Enter RBC data", "RBC eingeben", "Saisir RBC", "Immetti RBC")
	NetworkType      = add("Network type", "Netztyp", "Type de réseau", "Tipo di rete")
	Network          = add("GSM-R network", "GSM-R-Netz", "Réseau GSM-R", "Rete GSM-R")
	OneRadio         = add("One radio only", "Ein Funksystem", "Une seule radio", "Una sola radio")
	SkipStop         = add("Skip next stop", "Halt auslassen", "Sauter l'arrêt", "Salta fermata")
	KeepStop         = add("Keep next stop", "Halt bedienen", "Garder l'arrêt", "Tieni fermata")

	Levels = [...]Phrase{
		etcs.Level1:   add("Level 1", "Level 1", "Niveau 1", "Livello 1"),
		etcs.Level2:   add("Level 2", "Level 2", "Niveau 2", "Livello 2"),
		etcs.Level0:   add("Level 0", "Level 0", "Niveau 0", "Livello 0"),
		etcs.LevelNTC: same("NTC"),
	}
)

// The other titles.
var (
	Main               = add("Main", "Hauptmenü", "Principal", "Principale")
	Override           = add("Override", "Override", "Franchissement", "Supero")
	DataView           = add("Data view", "Datenansicht", "Vue des données", "Vista dati")
	Special            = add("Special", "Spezial", "Spécial", "Speciale")
	Settings           = add("Settings", "Einstellungen", "Réglages", "Impostazioni")
	TrainRunningNumber = add("Train running number", "Zugnummer", "Numéro de train", "Numero treno")
	ValidateTrainData  = add("Validate train data",
		"Zugdaten bestätigen", "Valider les données train", "Convalida dati treno")
	StaffLimits = add("SR speed / distance",
		"SR-Geschwindigkeit / Weg", "Vitesse / distance SR", "Velocità / distanza SR")
	ValidateSetVBC = add("Validate set VBC",
		"VBC setzen: bestätigen", "Valider la pose VBC", "Convalida VBC da impostare")
	ValidateRemoveVBC = add("Validate remove VBC",
		"VBC entfernen: bestätigen", "Valider le retrait VBC", "Convalida VBC da rimuovere")
	ATOSelector      = add("ATO selector", "ATO-Wahlschalter", "Sélecteur ATO", "Selettore ATO")
	RBCData          = add("RBC data", "RBC-Daten", "Données RBC", "Dati RBC")
	RadioNetworkType = add("Radio network type", "Funknetztyp", "Type de réseau radio", "Tipo di rete radio")
	NetworkID        = add("GSM-R network ID", "GSM-R-Netzkennung", "ID du réseau GSM-R", "ID della rete GSM-R")
	OneRadioSystem   = add("Mission with one radio system",
		"Fahrt mit einem Funksystem", "Mission avec une seule radio", "Missione con una sola radio")
)

// The other buttons, and the notes.
var (
	Close    = add("Close", "Zurück", "Fermer", "Chiudi")
	Yes      = add("Yes", "Ja", "Oui", "Sì")
	No       = add("No", "Nein", "Non", "No")
	Enter    = same("Enter")
	Delete   = add("Delete", "Löschen", "Effacer", "Cancella")
	Complete = add("Entry complete? Yes", "Eingabe fertig? Ja", "Saisie finie ? Oui", "Dati completi? Sì")
	TRN      = add("TRN", "Zugnr.", "No train", "N. treno")

	Waiting      = add("waiting for the EVC", "wartet auf EVC", "attente de l'EVC", "in attesa dell'EVC")
	AwaitingRBC  = same("RBC...")
	Confirm      = add("Do you confirm this?", "Bestätigen Sie das?", "Confirmez-vous ?", "Confermi?")
	AreTheyRight = add("Are these data right?",
		"Sind diese Daten richtig?", "Ces données sont-elles justes ?", "Questi dati sono corretti?")
	To         = add("to", "bis", "à", "a")
	InStepsOf  = add(", in steps of", ", Schritt", ", par pas de", ", a passi di")
	Characters = add("1 to 16 letters and digits",
		"1 bis 16 Buchstaben, Ziffern", "1 à 16 lettres et chiffres", "Da 1 a 16 lettere e cifre")
	Digits  = add("Up to 16 digits", "Bis zu 16 Ziffern", "Jusqu'à 16 chiffres", "Fino a 16 cifre")
	Unusual = add("Unusual: Enter again keeps it",
		"Unüblich: erneut Enter", "Inhabituel : Enter à nouveau", "Insolito: di nuovo Enter")
	FreightSpeed = add("Too fast for a freight train",
		"Zu schnell für einen Güterzug", "Trop rapide pour du fret", "Troppo veloce per un merci")
	WeakBrakes = add("Weak brakes: Enter again",
		"Bremse schwach: erneut Enter", "Frein faible : Enter à nouveau", "Freno debole: di nuovo Enter")
)

// The labels of fields, of 18 letters at most.
var (
	Length     = add("Length (m)", "Länge (m)", "Longueur (m)", "Lunghezza (m)")
	Brakes     = add("Brake percentage", "Bremshundertstel", "% de freinage", "% massa frenata")
	MaxSpeed   = add("Max speed (km/h)", "Vmax (km/h)", "Vit. max (km/h)", "Vel. max (km/h)")
	Category   = add("Train category", "Zugart", "Catégorie", "Categoria")
	AxleLoad   = add("Axle load", "Achslast", "Charge à l'essieu", "Peso assiale")
	Airtight   = add("Airtight", "Druckdicht", "Étanche", "Stagno")
	Gauge      = add("Loading gauge", "Lichtraumprofil", "Gabarit", "Sagoma")
	SRSpeed    = add("SR speed (km/h)", "SR-Tempo (km/h)", "Vitesse SR (km/h)", "Vel. SR (km/h)")
	SRDistance = add("SR distance (m)", "SR-Weg (m)", "Distance SR (m)", "Distanza SR (m)")
	VBCCode    = add("VBC code", "VBC-Code", "Code VBC", "Codice VBC")
	RBCID      = add("RBC ID", "RBC-Kennung", "ID du RBC", "ID RBC")
	Phone      = add("RBC phone number", "RBC-Rufnummer", "Numéro du RBC", "Telefono RBC")
	Operated   = add("Operated version", "Aktive Version", "Version utilisée", "Versione in uso")
)

// The choices of fields, in the order of their keys.
var (
	Categories    = each(etcs.LastCategory)
	AxleLoads     = each(etcs.LastAxleLoad)
	Gauges        = append(each(etcs.LastGauge-1), add("Out of GC", "Über GC", "Hors GC", "Oltre GC"))
	NoYes         = []Phrase{No, Yes}
	LanguageNames = []Phrase{same("English"), same("Deutsch"), same("Français"), same("Italiano")}
	Volumes       = []Phrase{same("20 %"), same("40 %"), same("60 %"), same("80 %"), same("100 %")}
	Brightnesses  = []Phrase{
		add("Dim", "Dunkel", "Faible", "Bassa"),
		add("Normal", "Normal", "Normale", "Normale"), add("Bright", "Hell", "Forte", "Alta"),
	}
	Adhesions = []Phrase{
		add("Non slippery", "Nicht glatt", "Non glissant", "Non scivoloso"),
		add("Slippery rail", "Glatte Schiene", "Rail glissant", "Scivoloso"),
	}
	Selectors = []Phrase{
		add("Stand-by", "Bereitschaft", "Veille", "In attesa"), add("On", "Ein", "Marche", "Attivo"),
	}
	NetworkTypes = []Phrase{same("FRMCS"), same("FRMCS+GSM-R"), same("GSM-R")}
)
