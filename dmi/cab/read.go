package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// Reading is the speed and the mode, as read from the cells of a frame.
type Reading struct {
	Speed   int // in km/h, rounded up
	Mode    etcs.Mode
	Standby bool // the DMI is not in charge, and shows neither
}

// Expected returns the Reading that Read must give for the picture of an order.
func Expected(order *etcs.Order) Reading {
	if !order.InCharge {
		return Reading{Standby: true}
	}
	return Reading{Speed: shownSpeed(order), Mode: order.Info.Mode}
}

// Where the speed's first slot is in the full layout and in the compact one.
const (
	fullHub    = 10*board.Columns + 23
	compactHub = 8*board.Columns + 23
)

// SpeedCell is the index of the cell that holds the last digit of the speed. For a frame without a
// speed it is the place of that cell in the full layout.
func SpeedCell(frame *board.Frame) int {
	if _, ok := readSpeed(frame[compactHub:][:3]); ok {
		return compactHub + 2
	}
	return fullHub + 2
}

// SpeedCells gives the cell that holds the last digit of the speed in each layout. It lets a fault injector aim.
func SpeedCells() (full, compact int) { return fullHub + 2, compactHub + 2 }

// Read decodes the speed and the mode from the cells of a live or standby picture, in either
// layout. It reports false for any other frame, and for digits that cannot be told from their
// background. It shares no code, table or constant with Draw, so that one fault cannot mislead both.
//
// Implements: SR-07.
func Read(frame *board.Frame) (Reading, bool) {
	for _, hub := range [...]int{fullHub, compactHub} {
		speed, isSpeed := readSpeed(frame[hub:][:3])
		mode, isMode := readMode(frame[hub+9*board.Columns+15:])
		if isSpeed && isMode {
			return Reading{Speed: speed, Mode: mode}, true
		}
		if reads(frame[hub+12:], "STANDING BY") {
			return Reading{Standby: true}, true
		}
	}
	return Reading{}, false
}

// readSpeed takes three slots that are filled from the right, without a leading zero.
func readSpeed(slots []board.Cell) (speed int, ok bool) {
	for len(slots) > 1 && slots[0].Glyph() == ' ' {
		slots = slots[1:]
	}
	for _, cell := range slots {
		digit := int(cell.Glyph() - '0')
		if digit < 0 || digit > 9 || !inHubColours(cell) {
			return 0, false
		}
		speed = 10*speed + digit
	}
	return speed, len(slots) == 1 || slots[0].Glyph() != '0'
}

func inHubColours(cell board.Cell) bool {
	switch cell.Background() {
	case board.Grey, board.White, board.Yellow, board.Orange:
		return cell.Foreground() == board.Black
	case board.Red:
		return cell.Foreground() == board.White
	default:
		return false
	}
}

func readMode(cells []board.Cell) (etcs.Mode, bool) {
	for mode, letters := range [...]string{
		etcs.SB: "SB", etcs.SR: "SR", etcs.FS: "FS", etcs.OS: "OS", etcs.SH: "SH", etcs.TR: "TR", etcs.PT: "PT",
		etcs.SF: "SF",
		etcs.AD: "AD", etcs.SM: "SM", etcs.LS: "LS", etcs.UN: "UN", etcs.SN: "SN", etcs.RV: "RV", etcs.NL: "NL",
	} {
		if letters != "" && reads(cells, letters) {
			return etcs.Mode(mode), true
		}
	}
	return 0, false
}

func reads(cells []board.Cell, text string) bool {
	for i, letter := range text {
		if cells[i].Glyph() != letter || cells[i].Foreground() == cells[i].Background() {
			return false
		}
	}
	return true
}
