package guard

import "github.com/cabwatch/cabwatch/dmi/board"

// point is the place of a cell.
type point struct{ col, row int }

func (p point) plus(cols, rows int) point { return point{p.col + cols, p.row + rows} }

// box is a block of cells.
type box struct {
	point
	width, height int
}

// layout says where one size of the cab has the safety items and the buttons. Items that are not listed
// here have the same distance from the hub in both sizes.
type layout struct {
	rows                int
	hub, level          point
	text, symbol, brake box // the frames of the requests; the list of texts and the brake symbol stand in theirs

	overrideSymbol, adhesion, reversing, trackFree point
	signs                                          [3]point
	lowestDigits                                   point // the last of them
	scrollUp, scrollDown                           point // the arrows

	ato, skip, trackFreeYes  box // the buttons that send an entry while no window is open
	window                   box
	keypadEnter, complete    box    // the buttons that do what Enter does
	buttonHeight, firstField int    // in a window
	yesSlots                 [2]int // where Yes can stand
}

var (
	fullLayout = layout{
		rows: 30, hub: point{24, 10}, level: point{1, 19},
		text: box{point{0, 24}, 36, 5}, symbol: box{point{18, 19}, 13, 4}, brake: box{point{0, 21}, 11, 3},
		overrideSymbol: point{33, 21}, adhesion: point{1, 18}, reversing: point{33, 22}, trackFree: point{43, 5},
		signs: [3]point{{15, 18}, {22, 18}, {29, 18}}, lowestDigits: point{4, 2},
		scrollUp: point{39, 25}, scrollDown: point{39, 28},
		ato: box{point{42, 21}, 13, 3}, skip: box{point{74, 21}, 6, 3}, trackFreeYes: box{point{66, 4}, 7, 3},
		window: box{point{42, 1}, windowWidth, 26}, buttonHeight: 3, firstField: 2, yesSlots: [2]int{4, 8},
		keypadEnter: box{point{67, 18}, 12, 3}, complete: box{point{59, 24}, 21, 3},
	}
	compactLayout = layout{
		rows: 18, hub: point{24, 8}, level: point{1, 16},
		text: box{point{42, 12}, 31, 5}, symbol: box{point{18, 14}, 13, 4}, brake: box{point{0, 0}, 11, 3},
		overrideSymbol: point{33, 0}, adhesion: point{7, 15}, reversing: point{32, 17}, trackFree: point{43, 2},
		signs: [3]point{{74, 12}, {74, 13}, {74, 14}}, lowestDigits: point{41, 2},
		scrollUp: point{75, 15}, scrollDown: point{78, 15},
		ato: box{point{42, 16}, 13, 1}, skip: box{point{74, 16}, 6, 1}, trackFreeYes: box{point{66, 1}, 7, 3},
		window: box{point{42, 0}, windowWidth, 12}, buttonHeight: 1, firstField: 1, yesSlots: [2]int{4, 14},
		keypadEnter: box{point{67, 9}, 12, 1}, complete: box{point{59, 11}, 21, 1},
	}
)

// A window has a title, and below it either buttons in two columns, or fields with a label and a value.
const windowWidth, labelWidth, menuSlots, fieldsMax = 38, 18, 12, 4

func (l *layout) inWindow(col, row, width, height int) box {
	return box{l.window.plus(col, row), width, height}
}

// slot is the place of a window's button. They are counted row by row.
func (l *layout) slot(n int) box {
	return l.inWindow(n%2*windowWidth/2, 2+n/2*l.buttonHeight, windowWidth/2, l.buttonHeight)
}

func (l *layout) fieldRow(n int) box { return l.inWindow(0, l.firstField+n, windowWidth, 1) }

func layoutFor(compact bool) *layout {
	if compact {
		return &compactLayout
	}
	return &fullLayout
}

// traits say what a mode shows, after tables 8 to 15 of the ERA specification.
type traits uint16

const (
	gauge          traits = 1 << iota // the circular speed gauge
	hooks                             // basic hooks
	release                           // the release speed in digits
	distance                          // the distance to target in digits
	bar                               // and as a bar
	toggled                           // all these only at the driver's wish
	alwaysTarget                      // a distance without target speed monitoring
	noTargetColour                    // the pointer stays grey in target speed monitoring
	automatic                         // white for yellow, and no colour for overspeed
	tripped                           // the pointer is red
	national                          // level NTC is not shown
)

func (t traits) has(trait traits) bool { return t&trait != 0 }

// modes are indexed by the message's byte. A symbol is two rows of six cells.
var modes = [...]struct {
	letters, symbol string
	traits
}{
	{},
	{"SB", " ⡔⢸⡇⢢  ⠣⣀⣀⠜ ", 0},
	{"SR", "⡏⠫⢍⡩⠝⢹⣇⣔⣊⣑⣢⣸", hooks | distance | toggled},
	{"FS", "⡏⣉⠭⠭⣉⢹⣇⣉⣒⣒⣉⣸", gauge | release | distance | bar},
	{"OS", "⣀⠤⠔⢒⣽⡄⠉⠒⠢⠬⣻⠃", hooks | release | distance | toggled},
	{"SH", "⠐⠗⠂⠐⠺⠂⠸⣭⠷⠶⣷⠆", hooks | toggled},
	{"TR", "  ⡯⢽    ⢯⡽  ", tripped},
	{"PT", "  ⡯⢽    ⢯⡽  ", 0},
	{"SF", " ⢠⢪⡕⡄ ⣔⣁⣐⣂⣈⣢", 0},
	{"AD", " ⣠⡾⢷⣄ ⠾⠋  ⠙⠷", gauge | release | distance | bar | automatic},
	{"SM", "⡔⢪⣍⣩⡑⢢⠣⢌⣋⣙⡡⠜", hooks | release | distance | bar},
	{"LS", "⡏⡉⣭⣭⢉⢹⣇⣁⣛⣛⣈⣸", release | noTargetColour},
	{"UN", "  ⡰⠚⡲⠚⡤⠯⡭⠏⠁ ", 0},
	{"SN", "⣀⠔⠊⠑⠢⣀⠉⠢⢄⡠⠔⠉", national},
	{"RV", "⠐⠗⠒⠒⠒ ⢿⡿⠿⠯⣵⠤", hooks | distance | bar | alwaysTarget},
	{"NL", "⢀⠤⡄⢠⠤⡀⠻⠻⠓⠚⠟⠟", national},
}

// levels are indexed by the message's byte. Number 3 is not in use.
var levels = [...]string{1: "Level 1", 2: "Level 2", level0: "Level 0", levelNTC: "NTC"}

const level0, levelNTC = 4, 5

var statusWords = [...]string{
	normal: "normal", indicating: "INDICATION", overspeed: "OVERSPEED",
	warning: "WARNING", intervention: "INTERVENTION",
}

var colourNames = [16]string{
	board.DarkBlue: "the background", board.White: "white", board.Black: "black", board.Grey: "grey",
	board.MediumGrey: "medium grey", board.DarkGrey: "dark grey", board.Shadow: "shadow", board.Yellow: "yellow",
	board.Orange: "orange", board.Red: "red", board.ProfileDark: "dark blue", board.ProfileLight: "light blue",
	"no colour of the cab", "no colour of the cab", "no colour of the cab", "no colour of the cab",
}

// filled gives the quadrants of each block glyph, from ▀ on: 1 and 2 are the upper ones, 4 and 8 the lower.
var filled = [32]uint8{
	0: 1 | 2, '▄' - '▀': 4 | 8, '█' - '▀': 15, '▌' - '▀': 1 | 4, '▐' - '▀': 2 | 8,
	'▖' - '▀': 4, '▗' - '▀': 8, '▘' - '▀': 1, '▝' - '▀': 2, '▚' - '▀': 1 | 8, '▞' - '▀': 2 | 4,
	'▙' - '▀': 1 | 4 | 8, '▛' - '▀': 1 | 2 | 4, '▜' - '▀': 1 | 2 | 8, '▟' - '▀': 2 | 4 | 8,
}

// Quadrants gives the quadrants that a glyph fills, if it is a block.
func Quadrants(glyph rune) uint8 {
	if n := uint32(glyph - '▀'); n < uint32(len(filled)) {
		return filled[n]
	}
	return 0
}
