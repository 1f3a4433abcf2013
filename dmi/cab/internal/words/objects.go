package words

import "github.com/cabwatch/cabwatch/etcs"

// The buttons of area F, of four letters at most.
var (
	MainButton     = add("Main", "Menü", "Menu", "Menu")
	OverrideButton = add("Over", "Ovr.", "Fran", "Sup.")
	DataButton     = add("Data", "Dat.", "Don.", "Dati")
	SpecialButton  = add("Spec", "Spez", "Spéc", "Spec")
	SettingsButton = add("Set.", "Opt.", "Régl", "Imp.")
)

// The line beside the clock, of 25 letters at most, and the standby picture.
var (
	Prompt     = add("Enter acknowledges", "Enter quittiert", "Enter acquitte", "Enter conferma")
	PauseFirst = add("Pause, then press again",
		"Warten, erneut drücken", "Attendre, puis réappuyer", "Attendere e ripremere")
	HoldLonger  = add("Hold it for 2 s", "2 s gedrückt halten", "Maintenir 2 s", "Tenere premuto 2 s")
	Sinfo       = same("Sinfo")
	Click       = add("click", "Klick", "clic", "clic")
	S1          = add("S1 overspeed", "S1 zu schnell", "S1 survitesse", "S1 eccesso")
	S2          = add("S2 warning", "S2 Warnung", "S2 alerte", "S2 allarme")
	NotInCharge = add("This display is not in charge",
		"Diese Anzeige ist nicht führend", "Cet écran n'est pas en service", "Questo display non è in servizio")
)

// The small objects, of six letters at most.
var (
	Slippery    = add("Slip ~", "Glatt", "Glisse", "Scivol")
	Reversing   = add("<REV", "<RÜC", "<REC", "<RET")
	BMM         = same("BMM")
	Tunnel      = same("Tunnel")
	TunnelShort = same("Tunn.")
	Kilometre   = same("km")
	Lowest      = same("min")
	Coast       = add("coast", "rollen", "erre", "deriva")
	Stop        = add("Stop", "Halt", "Arrêt", "Ferm.")

	Directions = [...]Phrase{
		etcs.Forward:  add("ahead", "vor", "avant", "avanti"),
		etcs.Backward: add("back", "zurück", "recul", "retro"),
	}
)

// TrackAheadFree is the question in the planning area.
var TrackAheadFree = add("Track ahead free?", "Gleis voraus frei?", "Voie libre devant ?", "Binario libero avanti?")

// Conditions stand for the symbols of the track conditions. Most leave the sixth place to a mark.
var Conditions = [...]Phrase{
	etcs.LowerPantograph:     add("Panto", "Bügel", "Panto", "Panto"),
	etcs.NeutralSection:      add("Neutr", "Hs", "Disj.", "Neutr"),
	etcs.CloseAirIntake:      add("Air", "Luft", "Air", "Aria"),
	etcs.NoMagneticBrake:     add("MgBrk", "Mg-Br", "Patin", "Patt."),
	etcs.NoEddyCurrentBrake:  add("Eddy", "WB", "Fouc.", "Fouc."),
	etcs.NoRegenerativeBrake: add("Regen", "E-Br.", "Récup", "Recup"),
	etcs.NoTraction:          same("0 V"),
	etcs.Traction25kV:        same("25 kV"),
	etcs.Traction15kV:        same("15 kV"),
	etcs.Traction3kV:         same("3 kV"),
	etcs.Traction1500V:       same("1.5 kV"),
	etcs.Traction750V:        same("750 V"),
	etcs.NonStopping:         add("NoStop", "NBÜ", "NonArr", "NoStop"),
	etcs.RadioHole:           add("Radio", "Funk", "Radio", "Radio"),
	etcs.SoundHorn:           add("Horn", "Pfiff", "Siffl", "Fisch"),
	etcs.LevelCrossing:       add("LX", "BÜ", "PN", "PL"),
}

// The objects of automatic train operation.
var (
	ATOStatuses = [...]Phrase{
		etcs.ATOSelected:    same("ATO"),
		etcs.ATOReady:       add("ATO ready", "ATO klar", "ATO prêt", "ATO pron."),
		etcs.ATOEngaged:     add("ATO runs", "ATO fährt", "ATO actif", "ATO att."),
		etcs.ATODisengaging: add("ATO ends", "ATO endet", "ATO fin", "ATO fine"),
		etcs.ATOFailed:      add("ATO fault", "ATO Stör.", "ATO panne", "ATO guas."),
	}
	Accuracies = [...]Phrase{
		etcs.Overshot:  add("beyond", "drüber", "après", "oltre"),
		etcs.Undershot: add("short", "davor", "avant", "prima"),
		etcs.Accurate:  add("exact", "genau", "exact", "esatto"),
	}
	Doors = [...]Phrase{
		etcs.OpenBothDoors:  add("open both", "beide auf", "ouvrir G+D", "apri SX+DX"),
		etcs.OpenLeftDoors:  add("open left", "links auf", "ouvrir à G", "apri a SX"),
		etcs.OpenRightDoors: add("open right", "rechts auf", "ouvrir à D", "apri a DX"),
		etcs.DoorsOpen:      add("doors open", "Türen offen", "ouvertes", "aperte"),
		etcs.CloseDoors:     add("close doors", "schliessen", "fermer", "chiudere"),
		etcs.DoorsClosing:   add("closing", "gehen zu", "fermeture", "chiusura"),
		etcs.DoorsClosed:    add("doors shut", "Türen zu", "fermées", "chiuse"),
	}
	Held  = add("hold", "warte", "tenir", "sosta")
	Skips = [...]Phrase{etcs.NoSkip: same(">|"), etcs.SkipByTrackside: same("=>"), etcs.SkipByDriver: same(">>")}
)
