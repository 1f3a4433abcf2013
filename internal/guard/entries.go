package guard

import (
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// This file is all that the guard knows of the driver's entries: which label stands for which kind, and
// where the answer holds each value. It knows nothing of how one window leads to the next.

// entryKind is the first byte of an entry.
type entryKind uint8

const (
	noEntry entryKind = iota
	enterDriverID
	enterLevel
	enterTrainData
	enterRunningNumber
	selectStart
	selectShunting
	selectExitShunting
	selectOverride
	selectNonLeading
	selectMaintainShunting
	selectManoeuvre
	selectExitManoeuvre
	enterAdhesion
	enterStaffLimits
	selectTrainIntegrity
	selectInhibitBMM
	selectRevokeBMM
	enterSetVBC
	enterRemoveVBC
	enterATOSelector
	selectLastRBC
	selectShortNumber
	enterRBCData
	enterNetworkType
	enterNetworkID
	enterOneRadio
	selectEngageATO
	selectDisengageATO
	selectSkipStop
	selectTrackAheadFree
)

var kindNames = [...]string{
	"none", "driver ID", "level", "train data", "running number", "start", "shunting", "exit shunting", "override",
	"non-leading", "maintain shunting", "supervised manoeuvre", "exit supervised manoeuvre", "adhesion",
	"SR speed and distance", "train integrity", "BMM inhibition", "revoke BMM inhibition", "set VBC", "remove VBC",
	"ATO selector", "contact last RBC", "use short number", "RBC data", "radio network type", "GSM-R network ID",
	"mission with one radio system", "engage ATO", "disengage ATO", "skip stop", "track ahead free",
}

// String names the kind as the EVC's log does.
func (k entryKind) String() string {
	if int(k) >= len(kindNames) {
		return "an entry of the unknown kind " + strconv.Itoa(int(k))
	}
	return kindNames[k]
}

// button is a button that sends an entry without any value but a level.
type button struct {
	kind  entryKind
	level uint8
	key   board.Key
	needs need
	label wordings
}

var menuButtons = [...]button{
	{selectStart, 0, 'S', anyPress, wordings{"Start", "Départ", "Avvio"}},
	{selectShunting, 0, 'H', heldFinger, wordings{"Shunting", "Rangieren", "Manoeuvre", "Manovra"}},
	{selectExitShunting, 0, 'X', heldFinger, wordings{
		"Exit Shunting", "Rangieren Ende", "Fin manoeuvre", "Fine manovra",
	}},
	{selectNonLeading, 0, 'N', heldFinger, wordings{"Non-Leading", "Nicht führend", "Non titulaire", "Non di testa"}},
	{selectMaintainShunting, 0, 'K', heldFinger, wordings{
		"Maintain Shunt.", "Rang. halten", "Maintien man.", "Mantieni man.",
	}},
	{selectManoeuvre, 0, 'I', heldFinger, wordings{"Initiate SM", "SM beginnen", "Débuter SM", "Inizia SM"}},
	{selectManoeuvre, 0, 'I', heldFinger, wordings{"Continue in SM", "SM fortsetzen", "Continuer SM", "Continua SM"}},
	{selectExitManoeuvre, 0, 'E', heldFinger, wordings{"Exit SM", "SM beenden", "Fin SM", "Fine SM"}},
	{selectOverride, 0, 'E', anyPress, wordings{"EOA"}},
	{selectTrainIntegrity, 0, 'I', heldFinger, wordings{
		"Train integrity", "Zug vollständig", "Intégrité train", "Integrità treno",
	}},
	{selectInhibitBMM, 0, 'B', anyPress, wordings{"Inhibit BMM", "BMM sperren", "Inhiber BMM", "Inibisci BMM"}},
	{selectRevokeBMM, 0, 'B', anyPress, wordings{"Revoke BMM", "BMM freigeben", "Rétablir BMM", "Riattiva BMM"}},
	{selectLastRBC, 0, 'L', anyPress, wordings{"Call last RBC", "Letztes RBC", "Dernier RBC", "Ultimo RBC"}},
	{selectShortNumber, 0, 'S', anyPress, wordings{"Short number", "Kurzwahl", "Numéro abrégé", "Numero breve"}},
	{enterLevel, 1, '1', anyPress, wordings{"Level 1", "Niveau 1", "Livello 1"}},
	{enterLevel, 2, '2', anyPress, wordings{"Level 2", "Niveau 2", "Livello 2"}},
	{enterLevel, level0, '0', anyPress, wordings{"Level 0", "Niveau 0", "Livello 0"}},
	{enterLevel, levelNTC, 'N', anyPress, wordings{"NTC"}},
}

// The buttons that stand beside the planning area while no window is open. The ATO's button shows the
// ATO's status, and switches to the other one.
var (
	atoButtons = [...]button{
		{selectEngageATO, 0, 'A', anyPress, wordings{
			"ATO", "ATO ready", "ATO klar", "ATO prêt", "ATO pron.", "ATO fault", "ATO Stör.",
			"ATO panne", "ATO guas.",
		}},
		{selectDisengageATO, 0, 'A', anyPress, wordings{
			"ATO runs", "ATO fährt", "ATO actif", "ATO att.", "ATO ends", "ATO endet", "ATO fin", "ATO fine",
		}},
	}
	skipButtons       = [...]button{{selectSkipStop, 0, 'N', heldFinger, wordings{">|", "=>", ">>"}}}
	skipConfirmations = [...]button{
		{selectSkipStop, 0, 'N', heldFinger, wordings{
			"Skip next stop", "Halt auslassen", "Sauter l'arrêt", "Salta fermata",
		}},
		{selectSkipStop, 0, 'N', heldFinger, wordings{
			"Keep next stop", "Halt bedienen", "Garder l'arrêt", "Tieni fermata",
		}},
	}
	trackFreeButtons = [...]button{{selectTrackAheadFree, 0, 'Y', anyPress, wordings{"Yes", "Ja", "Oui", "Sì"}}}
)

// The buttons that confirm a window. Yes shows the name of its key too.
var (
	yes   = wordings{"Yes Enter", "Ja Enter", "Oui Enter", "Sì Enter"}
	enter = wordings{"Enter", "Entry complete? Yes", "Eingabe fertig? Ja", "Saisie finie ? Oui", "Dati completi? Sì"}
)

// Where an entry holds each value.
const (
	atDriverID, atEnteredLevel, atLength, atBrakes, atMaxSpeed, atRunningNumber = 1, 17, 18, 22, 24, 26
	atDetails, atYes, atNetworkType, atNetwork, atStaffSpeed, atStaffDistance   = 30, 34, 35, 36, 40, 42
	atCover, atRBC, atPhone                                                     = 46, 50, 54
)

// charactersMax is the size of a field that holds characters. Every other field holds a number.
const charactersMax = 16

// field is a line of a window, with a label on the left and a value on the right.
type field struct {
	at, size int        // of the value in an entry, in bytes
	unit     uint64     // what the answer holds for a shown 1, if that is not 1
	choices  []wordings // by the number that the answer holds for them; nil if the value is shown in digits
	label    wordings
}

// numbered makes choices that count from 1, and that no language changes.
func numbered(names string) []wordings {
	choices := []wordings{nil}
	for name := range strings.SplitSeq(names, "|") {
		choices = append(choices, wordings{name})
	}
	return choices
}

var (
	categories = numbered("PASS 1|PASS 2|PASS 3|TILT 1|TILT 2|TILT 3|TILT 4|TILT 5|TILT 6|TILT 7|" +
		"FP 1|FP 2|FP 3|FP 4|FG 1|FG 2|FG 3|FG 4")
	axleLoads    = numbered("A|HS17|B1|B2|C2|C3|C4|D2|D3|D4|D4XL|E4|E5")
	gauges       = append(numbered("G1|GA|GB|GC"), wordings{"Out of GC", "Über GC", "Hors GC", "Oltre GC"})
	networkTypes = numbered("FRMCS|FRMCS+GSM-R|GSM-R")
	noOrYes      = []wordings{{"No", "Nein", "Non"}, {"Yes", "Ja", "Oui", "Sì"}}
	selectors    = []wordings{{"Stand-by", "Bereitschaft", "Veille", "In attesa"}, {"On", "Ein", "Marche", "Attivo"}}
	adhesions    = []wordings{
		{"Non slippery", "Nicht glatt", "Non glissant", "Non scivoloso"},
		{"Slippery rail", "Glatte Schiene", "Rail glissant", "Scivoloso"},
	}
)

var trainFields = []field{
	{atLength, 4, 0, nil, wordings{"Length (m)", "Länge (m)", "Longueur (m)", "Lunghezza (m)"}},
	{atBrakes, 2, 0, nil, wordings{"Brake percentage", "Bremshundertstel", "% de freinage", "% massa frenata"}},
	{atMaxSpeed, 2, uint64(kmh), nil, wordings{
		"Max speed (km/h)", "Vmax (km/h)", "Vit. max (km/h)", "Vel. max (km/h)",
	}},
	{atDetails, 1, 0, categories, wordings{"Train category", "Zugart", "Catégorie", "Categoria"}},
	{atDetails + 1, 1, 0, axleLoads, wordings{"Axle load", "Achslast", "Charge à l'essieu", "Peso assiale"}},
	{atDetails + 3, 1, 0, noOrYes, wordings{"Airtight", "Druckdicht", "Étanche", "Stagno"}},
	{atDetails + 2, 1, 0, gauges, wordings{"Loading gauge", "Lichtraumprofil", "Gabarit", "Sagoma"}},
}

// form is a window that sends the values of its fields.
type form struct {
	kind   entryKind
	least  int // how many of the fields it must show; the answer holds zeros for those that it lacks
	title  wordings
	fields []field
}

// forms are confirmed with Enter.
var forms = [...]form{
	{
		enterDriverID, 1,
		wordings{"Driver ID", "Tf-Nummer", "ID conducteur", "ID macchinista"},
		[]field{
			{atDriverID, charactersMax, 0, nil, wordings{"Driver ID", "Tf-Nummer", "ID conducteur", "ID macchinista"}},
		},
	},
	{
		enterRunningNumber, 1,
		wordings{"Train running number", "Zugnummer", "Numéro de train", "Numero treno"},
		[]field{
			{atRunningNumber, 4, 0, nil, wordings{"Running number", "Zugnummer", "Numéro de train", "Numero treno"}},
		},
	},
	{
		enterAdhesion, 1,
		wordings{"Adhesion", "Reibwert", "Adhérence", "Aderenza"},
		[]field{
			{atYes, 1, 0, adhesions, wordings{"Adhesion", "Reibwert", "Adhérence", "Aderenza"}},
		},
	},
	{
		enterStaffLimits, 2,
		wordings{"SR speed / distance", "SR-Geschwindigkeit / Weg", "Vitesse / distance SR", "Velocità / distanza SR"},
		[]field{
			{atStaffSpeed, 2, uint64(kmh), nil, wordings{
				"SR speed (km/h)", "SR-Tempo (km/h)", "Vitesse SR (km/h)", "Vel. SR (km/h)",
			}},
			{atStaffDistance, 4, 0, nil, wordings{
				"SR distance (m)", "SR-Weg (m)", "Distance SR (m)", "Distanza SR (m)",
			}},
		},
	},
	{
		enterATOSelector, 1,
		wordings{"ATO selector", "ATO-Wahlschalter", "Sélecteur ATO", "Selettore ATO"},
		[]field{
			{atYes, 1, 0, selectors, wordings{"ATO selector", "ATO-Wahlschalter", "Sélecteur ATO", "Selettore ATO"}},
		},
	},
	{
		enterRBCData, 1,
		wordings{"RBC data", "RBC-Daten", "Données RBC", "Dati RBC"},
		[]field{
			{atRBC, 4, 0, nil, wordings{"RBC ID", "RBC-Kennung", "ID du RBC", "ID RBC"}},
			{atPhone, charactersMax, 0, nil, wordings{
				"RBC phone number", "RBC-Rufnummer", "Numéro du RBC", "Telefono RBC",
			}},
		},
	},
	{
		enterNetworkType, 1,
		wordings{"Radio network type", "Funknetztyp", "Type de réseau radio", "Tipo di rete radio"},
		[]field{
			{atNetworkType, 1, 0, networkTypes, wordings{"Network type", "Netztyp", "Type de réseau", "Tipo di rete"}},
		},
	},
	{
		enterNetworkID, 1,
		wordings{"GSM-R network ID", "GSM-R-Netzkennung", "ID du réseau GSM-R", "ID della rete GSM-R"},
		[]field{
			{atNetwork, 4, 0, nil, wordings{"GSM-R network", "GSM-R-Netz", "Réseau GSM-R", "Rete GSM-R"}},
		},
	},
	{
		enterOneRadio, 1,
		wordings{
			"Mission with one radio system", "Fahrt mit einem Funksystem", "Mission avec une seule radio",
			"Missione con una sola radio",
		},
		[]field{
			{atYes, 1, 0, noOrYes, wordings{"One radio only", "Ein Funksystem", "Une seule radio", "Una sola radio"}},
		},
	},
}

// validations list the values again, and are confirmed with Yes.
var validations = [...]form{
	{
		enterTrainData, 3,
		wordings{"Validate train data", "Zugdaten bestätigen", "Valider les données train", "Convalida dati treno"},
		trainFields,
	},
	{
		enterSetVBC, 1,
		wordings{"Validate set VBC", "VBC setzen: bestätigen", "Valider la pose VBC", "Convalida VBC da impostare"},
		[]field{
			{atCover, 4, 0, nil, wordings{"VBC code", "VBC-Code", "Code VBC", "Codice VBC"}},
		},
	},
	{
		enterRemoveVBC, 1,
		wordings{
			"Validate remove VBC", "VBC entfernen: bestätigen", "Valider le retrait VBC", "Convalida VBC da rimuovere",
		},
		[]field{
			{atCover, 4, 0, nil, wordings{"VBC code", "VBC-Code", "Code VBC", "Codice VBC"}},
		},
	},
}

var dataViewTitle = wordings{"Data view (1/2)", "Datenansicht (1/2)", "Vue des données (1/2)", "Vista dati (1/2)"}
