package judge

import "strings"

// This file is what the judge knows of the cab's languages. It compares words without their spaces, so
// that it does not matter where a line breaks.

// languages are English, German, French and Italian, in that order.
const languages = 4

func withoutSpaces(text string) string { return strings.ReplaceAll(text, " ", "") }

// english gives the English for a label, a title or a choice. Words that it does not know stay as they are.
func english(words string) string {
	if meaning, known := meanings[words]; known {
		return meaning
	}
	return words
}

var meanings = func() map[string]string {
	all := map[string]string{}
	for _, row := range labels {
		for _, words := range row {
			all[withoutSpaces(words)] = row[0]
		}
	}
	return all
}()

// translate gives a text of the EVC in a language, without spaces. Only the EVC's own texts are translated.
func translate(text string, translatable bool, language int) string {
	for i := 0; translatable && language > 0 && i < len(evcTexts); i++ {
		before, after, named := strings.Cut(evcTexts[i][0], "%")
		if text == before || named && strings.HasPrefix(text, before) && strings.HasSuffix(text[len(before):], after) {
			name := text[len(before) : len(text)-len(after)]
			return withoutSpaces(strings.Replace(evcTexts[i][language], "%", name, 1))
		}
	}
	return withoutSpaces(text)
}

// labels have the English first.
var labels = [][]string{
	{"Start", "Départ", "Avvio"},
	{"Shunting", "Rangieren", "Manoeuvre", "Manovra"},
	{"Exit Shunting", "Rangieren Ende", "Fin manoeuvre", "Fine manovra"},
	{"Non-Leading", "Nicht führend", "Non titulaire", "Non di testa"},
	{"Maintain Shunt.", "Rang. halten", "Maintien man.", "Mantieni man."},
	{"Initiate SM", "SM beginnen", "Débuter SM", "Inizia SM"},
	{"Continue in SM", "SM fortsetzen", "Continuer SM", "Continua SM"},
	{"Exit SM", "SM beenden", "Fin SM", "Fine SM"},
	{"Train integrity", "Zug vollständig", "Intégrité train", "Integrità treno"},
	{"Inhibit BMM", "BMM sperren", "Inhiber BMM", "Inibisci BMM"},
	{"Revoke BMM", "BMM freigeben", "Rétablir BMM", "Riattiva BMM"},
	{"Toggle limits", "Grenzen ein/aus", "Limites oui/non", "Limiti sì/no"},
	{"Call last RBC", "Letztes RBC", "Dernier RBC", "Ultimo RBC"},
	{"Short number", "Kurzwahl", "Numéro abrégé", "Numero breve"},
	{"Skip next stop", "Halt auslassen", "Sauter l'arrêt", "Salta fermata"},
	{"Keep next stop", "Halt bedienen", "Garder l'arrêt", "Tieni fermata"},
	{"Yes", "Ja", "Oui", "Sì"},
	{"No", "Nein", "Non"},
	{"Entry complete? Yes", "Eingabe fertig? Ja", "Saisie finie ? Oui", "Dati completi? Sì"},
	{"Driver ID", "Tf-Nummer", "ID conducteur", "ID macchinista"},
	{"Adhesion", "Reibwert", "Adhérence", "Aderenza"},
	{"SR speed / distance", "SR-Geschwindigkeit / Weg", "Vitesse / distance SR", "Velocità / distanza SR"},
	{"ATO selector", "ATO-Wahlschalter", "Sélecteur ATO", "Selettore ATO"},
	{"RBC data", "RBC-Daten", "Données RBC", "Dati RBC"},
	{"Radio network type", "Funknetztyp", "Type de réseau radio", "Tipo di rete radio"},
	{"GSM-R network ID", "GSM-R-Netzkennung", "ID du réseau GSM-R", "ID della rete GSM-R"},
	{
		"Mission with one radio system", "Fahrt mit einem Funksystem", "Mission avec une seule radio",
		"Missione con una sola radio",
	},
	{"Validate train data", "Zugdaten bestätigen", "Valider les données train", "Convalida dati treno"},
	{"Validate set VBC", "VBC setzen: bestätigen", "Valider la pose VBC", "Convalida VBC da impostare"},
	{"Validate remove VBC", "VBC entfernen: bestätigen", "Valider le retrait VBC", "Convalida VBC da rimuovere"},
	{"Length (m)", "Länge (m)", "Longueur (m)", "Lunghezza (m)"},
	{"Brake percentage", "Bremshundertstel", "% de freinage", "% massa frenata"},
	{"Max speed (km/h)", "Vmax (km/h)", "Vit. max (km/h)", "Vel. max (km/h)"},
	{"Train category", "Zugart", "Catégorie", "Categoria"},
	{"Axle load", "Achslast", "Charge à l'essieu", "Peso assiale"},
	{"Airtight", "Druckdicht", "Étanche", "Stagno"},
	{"Loading gauge", "Lichtraumprofil", "Gabarit", "Sagoma"},
	{"SR speed (km/h)", "SR-Tempo (km/h)", "Vitesse SR (km/h)", "Vel. SR (km/h)"},
	{"SR distance (m)", "SR-Weg (m)", "Distance SR (m)", "Distanza SR (m)"},
	{"VBC code", "VBC-Code", "Code VBC", "Codice VBC"},
	{"RBC ID", "RBC-Kennung", "ID du RBC", "ID RBC"},
	{"RBC phone number", "RBC-Rufnummer", "Numéro du RBC", "Telefono RBC"},
	{"Network type", "Netztyp", "Type de réseau", "Tipo di rete"},
	{"GSM-R network", "GSM-R-Netz", "Réseau GSM-R", "Rete GSM-R"},
	{"One radio only", "Ein Funksystem", "Une seule radio", "Una sola radio"},
	{"Running number", "Zugnummer", "Numéro de train", "Numero treno", "Train running number"},
	{"Level 0", "Niveau 0", "Livello 0"},
	{"Level 1", "Niveau 1", "Livello 1"},
	{"Level 2", "Niveau 2", "Livello 2"},
	{"ATO ready", "ATO klar", "ATO prêt", "ATO pron."},
	{"ATO runs", "ATO fährt", "ATO actif", "ATO att."},
	{"ATO ends", "ATO endet", "ATO fin", "ATO fine"},
	{"ATO fault", "ATO Stör.", "ATO panne", "ATO guas."},
	{"Data view (1/2)", "Datenansicht (1/2)", "Vue des données (1/2)", "Vista dati (1/2)"},
	{"Train data", "Zugdaten", "Données train", "Dati treno"},
	{"Train data (1/2)", "Zugdaten (1/2)", "Données train (1/2)", "Dati treno (1/2)"},
	{"Train data (2/2)", "Zugdaten (2/2)", "Données train (2/2)", "Dati treno (2/2)"},
	{"Out of GC", "Über GC", "Hors GC", "Oltre GC"},
	{"Non slippery", "Nicht glatt", "Non glissant", "Non scivoloso"},
	{"Slippery rail", "Glatte Schiene", "Rail glissant", "Scivoloso"},
	{"Stand-by", "Bereitschaft", "Veille", "In attesa"},
	{"On", "Ein", "Marche", "Attivo"},
}

// evcTexts are the EVC's own texts, with % for a name. Those with a name come last, since they match more.
var evcTexts = [][languages]string{
	{"Entering FS", "Einfahrt in FS", "Entrée en FS", "Ingresso in FS"},
	{"Entering OS", "Einfahrt in OS", "Entrée en OS", "Ingresso in OS"},
	{"Entering SM", "Einfahrt in SM", "Entrée en SM", "Ingresso in SM"},
	{"Emergency stop", "Nothalt", "Arrêt d'urgence", "Arresto di emergenza"},
	{
		"Unauthorized passing of EOA / LOA", "EOA / LOA unerlaubt überfahren", "Franchissement non autorisé EOA / LOA",
		"Superamento indebito di EOA / LOA",
	},
	{"SR distance exceeded", "SR-Weg überschritten", "Distance SR dépassée", "Distanza SR superata"},
	{"SR stop order", "Haltauftrag in SR", "Ordre d'arrêt en SR", "Ordine di arresto in SR"},
	{"SH stop order", "Haltauftrag in SH", "Ordre d'arrêt en SH", "Ordine di arresto in SH"},
	{
		"No MA received at level transition", "Keine MA beim Levelwechsel erhalten",
		"Pas de MA à la transition de niveau", "Nessuna MA al cambio di livello",
	},
	{
		"No track description", "Keine Streckenbeschreibung", "Pas de description de la voie",
		"Nessuna descrizione della linea",
	},
	{"Balise read error", "Balisenlesefehler", "Erreur de lecture de balise", "Errore di lettura boa"},
	{"Communication error", "Kommunikationsfehler", "Erreur de communication", "Errore di comunicazione"},
	{"Trackside not compatible", "Strecke nicht kompatibel", "Sol non compatible", "Terra non compatibile"},
	{"Trackside malfunction", "Störung der Strecke", "Dérangement au sol", "Guasto di terra"},
	{"Runaway movement", "Unerlaubtes Rollen", "Dérive", "Movimento indebito"},
	{"RV distance exceeded", "RV-Weg überschritten", "Distance RV dépassée", "Distanza RV superata"},
	{"PT distance exceeded", "PT-Weg überschritten", "Distance PT dépassée", "Distanza PT superata"},
	{"SH refused", "SH abgelehnt", "SH refusé", "SH rifiutato"},
	{"SH request failed", "SH-Anfrage fehlgeschlagen", "Échec de la demande SH", "Richiesta SH fallita"},
	{"SM refused", "SM abgelehnt", "SM refusé", "SM rifiutato"},
	{"SM request failed", "SM-Anfrage fehlgeschlagen", "Échec de la demande SM", "Richiesta SM fallita"},
	{"Train is rejected", "Zug abgewiesen", "Train rejeté", "Treno rifiutato"},
	{
		"GSM-R network registration failed", "Anmeldung im GSM-R-Netz fehlgeschlagen",
		"Échec d'inscription au réseau GSM-R", "Registrazione alla rete GSM-R fallita",
	},
	{
		"FRMCS network registration failed", "Anmeldung im FRMCS-Netz fehlgeschlagen",
		"Échec d'inscription au réseau FRMCS", "Registrazione alla rete FRMCS fallita",
	},
	{"Train data changed", "Zugdaten geändert", "Données train modifiées", "Dati treno modificati"},
	{
		"Safe consist length no longer available", "Sichere Zuglänge nicht mehr verfügbar",
		"Longueur sûre du convoi indisponible", "Lunghezza sicura non più disponibile",
	},
	{
		"Route unsuitable - loading gauge", "Fahrweg ungeeignet - Lichtraumprofil", "Itinéraire inadapté - gabarit",
		"Itinerario non idoneo - sagoma",
	},
	{
		"Route unsuitable - traction system", "Fahrweg ungeeignet - Stromsystem", "Itinéraire inadapté - traction",
		"Itinerario non idoneo - trazione",
	},
	{
		"Route unsuitable - axle load category", "Fahrweg ungeeignet - Achslast",
		"Itinéraire inadapté - charge à l'essieu", "Itinerario non idoneo - peso assiale",
	},
	{"Odometer impaired", "Wegmessung gestört", "Odométrie dégradée", "Odometria degradata"},
	{"NL no longer permitted", "NL nicht mehr erlaubt", "NL n'est plus autorisé", "NL non più consentito"},
	{"ATO needs data", "ATO braucht Daten", "ATO demande des données", "ATO richiede dati"},
	{
		"Level crossing not protected", "Bahnübergang nicht gesichert", "Passage à niveau non protégé",
		"Passaggio a livello non protetto",
	},
	{"System failure", "Systemfehler", "Défaillance du système", "Guasto di sistema"},
	{
		"Braked: no acknowledgement", "Gebremst: nicht quittiert", "Freinage : pas d'acquittement",
		"Frenatura: nessuna conferma",
	},
	{"Braked: display failure", "Gebremst: Anzeige gestört", "Freinage : écran en panne", "Frenatura: display guasto"},
	{"Not possible now", "Jetzt nicht möglich", "Impossible maintenant", "Ora non è possibile"},
	{"Value out of range", "Wert ausserhalb des Bereichs", "Valeur hors limites", "Valore fuori intervallo"},
	{
		"Brakes too weak for this line", "Bremsen zu schwach für diese Strecke",
		"Freins trop faibles pour cette ligne", "Freni troppo deboli per questa linea",
	},
	{"Authority shortened", "Fahrerlaubnis gekürzt", "Autorisation raccourcie", "Autorizzazione accorciata"},
	{"On-sight area ahead", "Fahrt auf Sicht voraus", "Marche à vue à venir", "Marcia a vista in arrivo"},
	{"Shunting area ahead", "Rangierbereich voraus", "Zone de manoeuvre à venir", "Area di manovra in arrivo"},
	{"End of the line", "Streckenende", "Fin de la ligne", "Fine della linea"},
	{"% brake demand", "% fordert Bremsung", "Freinage demandé par %", "Frenatura richiesta da %"},
	{"% failed", "% gestört", "% en panne", "% guasto"},
	{"% is not available", "% nicht verfügbar", "% indisponible", "% non disponibile"},
	{"% needs data", "% braucht Daten", "% demande des données", "% richiede dati"},
	{"Next stop: %", "Nächster Halt: %", "Prochain arrêt : %", "Prossima fermata: %"},
}
