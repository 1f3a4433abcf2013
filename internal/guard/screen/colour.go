package screen

import "github.com/cabwatch/cabwatch/dmi/board"

// Depth is how many colours a terminal has.
type Depth uint8

// The depths.
const (
	NoColour Depth = iota
	Sixteen
	Indexed
	Exact
)

// colour is a colour as the terminal is told it: one of the three kinds below, joined with a value.
// Zero is the terminal's own colour.
type colour uint32

const (
	basic   colour = 1 << 24
	indexed colour = 2 << 24
	exact   colour = 3 << 24
)

// palette is what each of the cab's colours must be at each depth.
var palette = [16][Exact + 1]colour{
	board.DarkBlue:     {0, basic, indexed | 233, exact | 0x031122},
	board.White:        {0, basic | 15, indexed | 231, exact | 0xFFFFFF},
	board.Black:        {0, basic, indexed | 16, exact},
	board.Grey:         {0, basic | 7, indexed | 251, exact | 0xC3C3C3},
	board.MediumGrey:   {0, basic | 7, indexed | 246, exact | 0x969696},
	board.DarkGrey:     {0, basic | 8, indexed | 240, exact | 0x555555},
	board.Shadow:       {0, basic, indexed | 235, exact | 0x081839},
	board.Yellow:       {0, basic | 11, indexed | 184, exact | 0xDFDF00},
	board.Orange:       {0, basic | 9, indexed | 208, exact | 0xEA9100},
	board.Red:          {0, basic | 1, indexed | 124, exact | 0xBF0002},
	board.ProfileDark:  {0, basic, indexed | 236, exact | 0x21314A},
	board.ProfileLight: {0, basic | 4, indexed | 24, exact | 0x294A6B},
}

// setStyle applies the numbers of a Select Graphic Rendition sequence to a pen, and reports whether
// it knows them all.
func (pen *cell) setStyle(numbers []int) bool {
	for len(numbers) > 0 {
		used := pen.setAttribute(numbers)
		if used == 0 {
			return false
		}
		numbers = numbers[used:]
	}
	return true
}

// setAttribute applies the first attribute, and returns how many numbers it has, or 0 if it is unknown.
func (pen *cell) setAttribute(numbers []int) (used int) {
	switch numbers[0] {
	case 0:
		*pen = cell{}
		return 1
	case 1, 22: // Bold says nothing about a safety item.
		return 1
	case 7, 27:
		pen.reverse = numbers[0] == 7
		return 1
	}
	switch numbers[0] / 10 {
	case 3, 9:
		pen.fg, used = colourIn(numbers)
	case 4, 10:
		pen.bg, used = colourIn(numbers)
	}
	return used
}

// colourIn reads the colour that the numbers begin with, and returns how many numbers it has.
func colourIn(numbers []int) (c colour, used int) {
	switch code := numbers[0]; {
	case code%10 < 8:
		return basic | colour(code%10+code/90*8), 1
	case code == 39 || code == 49:
		return 0, 1
	case code == 38 || code == 48:
		return extendedColourIn(numbers)
	default:
		return 0, 0
	}
}

// extendedColourIn reads a colour that is given by an index, or by its red, green and blue.
func extendedColourIn(n []int) (c colour, used int) {
	switch {
	case len(n) >= 3 && n[1] == 5 && n[2] < 256:
		return indexed | colour(n[2]), 3
	case len(n) >= 5 && n[1] == 2 && n[2]|n[3]|n[4] < 256:
		return exact | colour(n[2]<<16|n[3]<<8|n[4]), 5
	default:
		return 0, 0
	}
}
