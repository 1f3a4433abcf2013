package judge

// This file is all that the judge knows of how the cab looks. A new mode, level, symbol, button or kind of
// request is a row here, written down from the specification and from the screen.

// showing says when a mode shows its limits.
type showing uint8

const (
	never showing = iota
	always
	toggled // at the driver's wish: all of them or none
)

// modeLook is a mode's row in tables 8 to 15 and 60 of the ERA specification.
type modeLook struct {
	symbol [2]string
	limits showing

	// What its limits consist of.
	gauge, hook, targetHook, release, distance, bar bool
	distanceAlways                                  bool // even without a target

	braking   Colour // of the pointer and the gauge, above the target speed
	planning  bool   // it has the planning area; if its limits are toggled, only together with them
	automatic bool   // the ATO drives: no colour or sound warns
	hidesNTC  bool   // the level is not shown if it is a national one
	tripped   bool   // the pointer is red at any speed
}

var modes = map[string]*modeLook{
	"FS": {symbol: [2]string{"⡏⣉⠭⠭⣉⢹", "⣇⣉⣒⣒⣉⣸"}, limits: always, gauge: true, release: true, distance: true, bar: true, braking: Yellow, planning: true},
	"OS": {symbol: [2]string{"⣀⠤⠔⢒⣽⡄", "⠉⠒⠢⠬⣻⠃"}, limits: toggled, hook: true, targetHook: true, release: true, distance: true, braking: Yellow, planning: true},
	"SR": {symbol: [2]string{"⡏⠫⢍⡩⠝⢹", "⣇⣔⣊⣑⣢⣸"}, limits: toggled, hook: true, targetHook: true, distance: true, braking: Yellow},
	"SH": {symbol: [2]string{"⠐⠗⠂⠐⠺⠂", "⠸⣭⠷⠶⣷⠆"}, limits: toggled, hook: true},
	"SB": {symbol: [2]string{" ⡔⢸⡇⢢ ", " ⠣⣀⣀⠜ "}},
	"TR": {symbol: signal, tripped: true},
	"PT": {symbol: signal},
	"SF": {symbol: [2]string{" ⢠⢪⡕⡄ ", "⣔⣁⣐⣂⣈⣢"}},
	"AD": {symbol: [2]string{" ⣠⡾⢷⣄ ", "⠾⠋  ⠙⠷"}, limits: always, gauge: true, release: true, distance: true, bar: true, braking: White, automatic: true, planning: true},
	"SM": {symbol: [2]string{"⡔⢪⣍⣩⡑⢢", "⠣⢌⣋⣙⡡⠜"}, limits: always, hook: true, targetHook: true, release: true, distance: true, bar: true, braking: Yellow, planning: true},
	"LS": {symbol: [2]string{"⡏⡉⣭⣭⢉⢹", "⣇⣁⣛⣛⣈⣸"}, limits: always, release: true, braking: Grey},
	"UN": {symbol: [2]string{"  ⡰⠚⡲⠚", "⡤⠯⡭⠏⠁ "}, braking: Yellow},
	"SN": {symbol: [2]string{"⣀⠔⠊⠑⠢⣀", "⠉⠢⢄⡠⠔⠉"}, hidesNTC: true},
	"RV": {symbol: [2]string{"⠐⠗⠒⠒⠒ ", "⢿⡿⠿⠯⣵⠤"}, limits: always, hook: true, distance: true, bar: true, distanceAlways: true},
	"NL": {symbol: [2]string{"⢀⠤⡄⢠⠤⡀", "⠻⠻⠓⠚⠟⠟"}, hidesNTC: true},
}

var signal = [2]string{"  ⡯⢽  ", "  ⢯⡽  "}

// levels gives the end of each level's name, and the bar below it.
var levels = []struct{ level, name, bar string }{
	{"0", "0", "═══════"},
	{"NTC", "NTC", ""},
	{"1", "1", "━ ━ ━ ━"},
	{"2", "2", "━━━━━━━"},
}

// statuses gives the words by which the cab spells out a status, in every language.
var statuses = []struct {
	status string
	words  []string
}{
	{"NoS", []string{"normal"}},
	{"IndS", []string{"INDICATION"}},
	{"OvS", []string{"OVERSPEED"}},
	{"WaS", []string{"WARNING"}},
	{"IntS", []string{"INTERVENTION"}},
}

var (
	failureHeadlines = []string{"DISPLAY FAILED", "DISPLAY NOT READY"}
	standbyHeadlines = []string{"STANDING BY"}
	signOfLife       = []rune("◐◓◑◒")
)

const (
	brakeSymbol = "(●)"
	requestTag  = "━Enter━"
	frameCorner = "┏━"
)

// symbolLooks gives each symbol's words in every language, and its places in the full and the compact cab.
var symbolLooks = [...]struct {
	symbol Symbols
	name   string
	words  []string
	places [2][]point
}{
	{Override, "the Override symbol", []string{"OVERRIDE"}, [2][]point{{{33, 21}}, {{33, 0}}}},
	{SlipperyRail, "the symbol of slippery rail", []string{"Slip ~", "Glatt", "Glisse", "Scivol"},
		[2][]point{{{1, 18}}, {{7, 15}}}},
	{ReversingPermitted, "the symbol that permits reversing", []string{"<REV", "<RÜC", "<REC", "<RET"},
		[2][]point{{{33, 22}}, {{32, 17}}}},
	{LevelCrossing, "the symbol of a level crossing that is not protected", []string{"LX ", "BÜ ", "PN ", "PL "},
		[2][]point{{{15, 18}, {22, 18}, {29, 18}}, {{74, 12}, {74, 13}, {74, 14}}}},
	{TrackAheadFree, "the question whether the track ahead is free",
		[]string{"Track ahead free?", "Gleis voraus frei?", "Voie libre devant ?", "Binario libero avanti?"},
		[2][]point{{{43, 5}}, {{43, 2}}}},
	{Forward, "the direction ahead", []string{"▲ ahead", "▲ vor", "▲ avant"}, [2][]point{{{21, 14}}, {{21, 12}}}},
	{Backward, "the direction back", []string{"▼ back", "▼ zurück", "▼ recul", "▼ retro"},
		[2][]point{{{21, 14}}, {{21, 12}}}},
}

// The labels and titles that the judge asks for by name.
const (
	yes              = "Yes"
	complete         = "Entry complete? Yes"
	toggleLimits     = "Toggle limits"
	trackAheadIsFree = "Yes, the track ahead is free"
	trainDataWindow  = "Train data"
	dataView         = "Data view (1/2)"
)

// buttons gives what each button sends, by its label. The ATO's button shows the status that it ends.
var buttons = map[string]Entry{
	"Start": {Kind: "start"}, "EOA": {Kind: "override"}, trackAheadIsFree: {Kind: "track ahead free"},
	"Shunting": {Kind: "shunting"}, "Exit Shunting": {Kind: "exit shunting"},
	"Maintain Shunt.": {Kind: "maintain shunting"}, "Non-Leading": {Kind: "non-leading"},
	"Initiate SM": {Kind: "supervised manoeuvre"}, "Continue in SM": {Kind: "supervised manoeuvre"},
	"Exit SM": {Kind: "exit supervised manoeuvre"}, "Train integrity": {Kind: "train integrity"},
	"Inhibit BMM": {Kind: "BMM inhibition"}, "Revoke BMM": {Kind: "revoke BMM inhibition"},
	"Call last RBC": {Kind: "contact last RBC"}, "Short number": {Kind: "use short number"},
	"Level 0": {Kind: "level", Values: []string{"0"}}, "Level 1": {Kind: "level", Values: []string{"1"}},
	"Level 2": {Kind: "level", Values: []string{"2"}}, "NTC": {Kind: "level", Values: []string{"NTC"}},
	"ATO ready": {Kind: "engage ATO"}, "ATO runs": {Kind: "disengage ATO"}, "ATO ends": {Kind: "disengage ATO"},
	"Skip next stop": {Kind: "skip stop"}, "Keep next stop": {Kind: "skip stop"},
	">|": {Kind: "skip stop"}, ">>": {Kind: "skip stop"},
}

// heldKinds are sent by the buttons that must be held.
var heldKinds = []string{
	"shunting", "exit shunting", "maintain shunting", "non-leading", "supervised manoeuvre",
	"exit supervised manoeuvre", "train integrity", "skip stop",
}

// entryWindows send their values on Enter, and validations on Yes. Both give the kind by the title.
var (
	entryWindows = map[string]string{
		"Driver ID": "driver ID", "Running number": "running number", "Adhesion": "adhesion",
		"SR speed / distance": "SR speed and distance", "ATO selector": "ATO selector", "RBC data": "RBC data",
		"Radio network type": "radio network type", "GSM-R network ID": "GSM-R network ID",
		"Mission with one radio system": "mission with one radio system",
	}
	validations = map[string]string{
		"Validate train data": "train data", "Validate set VBC": "set VBC", "Validate remove VBC": "remove VBC",
	}
)

var fieldLabels = map[string]content{
	"Driver ID": characters, "RBC phone number": characters,
	"Length (m)": number, "Brake percentage": number, "Max speed (km/h)": number, "Running number": number,
	"SR speed (km/h)": number, "SR distance (m)": number, "VBC code": number, "RBC ID": number, "GSM-R network": number,
	"Train category": choice, "Axle load": choice, "Airtight": choice, "Loading gauge": choice, "Adhesion": choice,
	"ATO selector": choice, "Network type": choice, "One radio only": choice,
}

// planningShares are the distances of the planning area's lines, as shares of its range.
var planningShares = [...]float64{0, 0.025, 0.05, 0.075, 0.1, 0.125, 0.25, 0.5, 1}

// form says where the full cab, or the compact one, has each thing.
type form struct {
	size                     int // 0 for the full cab, and 1 for the compact one
	hub, level, brake, clock point
	requests                 [3]requestPlace // about a mode, the brake and a text; the list of texts has the last

	lowest, scrollUp, scrollDown point
	planning                     point                    // the left end of its line at the train
	planningLines                [len(planningShares)]int // in rows above that

	ato, skip, trackFreeYes  area
	window                   point
	firstField, buttonHeight int
	enterButtons             [2]area
}

// requestPlace is the flashing frame around a request, which is also its button.
type requestPlace struct {
	kind  RequestKind
	frame area
}

// tag is where the words begin that stay while the frame flashes.
func (p requestPlace) tag() point { return p.frame.plus(p.frame.width-8, p.frame.height-1) }

var forms = [...]form{
	{
		hub: point{24, 10}, level: point{1, 19}, brake: point{1, 22}, clock: point{69, 28},
		requests: [...]requestPlace{
			{AboutMode, area{point{18, 19}, 13, 4}}, {AboutBrake, area{point{0, 21}, 11, 3}},
			{AboutText, area{point{0, 24}, 36, 5}},
		},
		lowest: point{4, 2}, scrollUp: point{39, 25}, scrollDown: point{39, 28},
		planning: point{42, 18}, planningLines: [...]int{0, 2, 4, 5, 6, 7, 10, 13, 16},
		ato: area{point{42, 21}, 13, 3}, skip: area{point{74, 21}, 6, 3}, trackFreeYes: area{point{66, 4}, 7, 3},
		window: point{42, 1}, firstField: 2, buttonHeight: 3,
		enterButtons: [...]area{{point{67, 18}, 12, 3}, {point{59, 24}, 21, 3}},
	},
	{
		size: 1, hub: point{24, 8}, level: point{1, 16}, brake: point{1, 1}, clock: point{69, 17},
		requests: [...]requestPlace{
			{AboutMode, area{point{18, 14}, 13, 4}}, {AboutBrake, area{point{0, 0}, 11, 3}},
			{AboutText, area{point{42, 12}, 31, 5}},
		},
		lowest: point{41, 2}, scrollUp: point{75, 15}, scrollDown: point{78, 15},
		planning: point{42, 11}, planningLines: [...]int{0, 1, 2, 3, 4, 5, 7, 9, 11},
		ato: area{point{42, 16}, 13, 1}, skip: area{point{74, 16}, 6, 1}, trackFreeYes: area{point{66, 1}, 7, 3},
		window: point{42, 0}, firstField: 1, buttonHeight: 1,
		enterButtons: [...]area{{point{67, 9}, 12, 1}, {point{59, 11}, 21, 1}},
	},
}

// These keep their place beside the hub. A number's is that of its last digit.
var (
	speedDigits    = point{1, 0}
	releaseDigits  = point{-13, 8}
	distanceDigits = point{-19, -5}
	barFoot        = point{-20, 7}
	modeSymbol     = point{12, 7}
	modeLetters    = point{14, 9}
	permittedWords = point{-3, 3}
	statusWords    = point{-7, 5}
	targetWords    = point{-5, 6}
)

func (f *form) beside(offset point) point { return f.hub.plus(offset.col, offset.row) }
