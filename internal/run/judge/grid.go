package judge

import "strings"

// The size of the cab in cells, and of a cell in the pixels of the ERA specification.
const (
	Columns = 80
	Rows    = 30

	cellWidth  = 8
	cellHeight = 16
)

// Colour is a colour of the ERA specification's palette.
type Colour uint8

// The colours that a driver tells apart. Dark stands for the background, black and shadow alike.
const (
	Dark Colour = iota
	White
	Grey
	MediumGrey
	DarkGrey
	Yellow
	Orange
	Red
	Other
)

func (c Colour) String() string {
	return [...]string{"nothing", "white", "grey", "medium grey", "dark grey", "yellow", "orange", "red", "another colour"}[min(c, Other)]
}

// ColourOf names a colour as a true-colour terminal shows it.
func ColourOf(red, green, blue uint8) Colour {
	switch [3]uint8{red, green, blue} {
	case [3]uint8{3, 17, 34}, [3]uint8{0, 0, 0}, [3]uint8{8, 24, 57}:
		return Dark
	case [3]uint8{255, 255, 255}:
		return White
	case [3]uint8{195, 195, 195}:
		return Grey
	case [3]uint8{150, 150, 150}:
		return MediumGrey
	case [3]uint8{85, 85, 85}:
		return DarkGrey
	case [3]uint8{223, 223, 0}:
		return Yellow
	case [3]uint8{234, 145, 0}:
		return Orange
	case [3]uint8{191, 0, 2}:
		return Red
	}
	return Other
}

// ColourOfIndex names a colour of a terminal's palette of 256. The DMI changes to those if the terminal answers slowly.
func ColourOfIndex(index uint8) Colour {
	if colour, known := indexedColours[index]; known {
		return colour
	}
	return Other
}

var indexedColours = map[uint8]Colour{
	16: Dark, 233: Dark, 235: Dark, 231: White, 251: Grey, 246: MediumGrey, 240: DarkGrey, 184: Yellow, 208: Orange, 124: Red,
}

// Cell is a character on a screen.
type Cell struct {
	Glyph      rune
	Ink, Paper Colour
}

// Grid is the cab's part of a screen, from its top left corner. The compact form has 18 rows.
type Grid [Rows][Columns]Cell

type point struct{ col, row int }

func (p point) plus(cols, rows int) point { return point{p.col + cols, p.row + rows} }

type area struct {
	point
	width, height int
}

func (a area) holds(p point) bool {
	return p.col >= a.col && p.col < a.col+a.width && p.row >= a.row && p.row < a.row+a.height
}

func (g *Grid) at(p point) Cell { return g[p.row][p.col] }

// seen is the glyph that a driver sees: none if it has the colour of its paper.
func (c Cell) seen() rune {
	if c.Ink == c.Paper || c.Glyph == 0 {
		return ' '
	}
	return c.Glyph
}

func (c Cell) isDigit() bool { return c.seen() >= '0' && c.seen() <= '9' }

func (c Cell) isDots() bool { return c.Glyph&^0xFF == 0x2800 }

// says reports whether a text stands at a point.
func (g *Grid) says(p point, text string) bool {
	for _, glyph := range text {
		if p.col >= Columns || g.at(p).seen() != glyph {
			return false
		}
		p.col++
	}
	return true
}

// find reports whether any of the texts begins in an area.
func (g *Grid) find(a area, texts []string) bool {
	for row := range a.height {
		for col := range a.width {
			if p := a.plus(col, row); g.at(p).seen() != ' ' && g.saysAny(p, texts) {
				return true
			}
		}
	}
	return false
}

func (g *Grid) saysAny(p point, texts []string) bool {
	for _, text := range texts {
		if g.says(p, text) {
			return true
		}
	}
	return false
}

// words gives the glyphs of one colour in an area, without the spaces, so that it does not matter
// where the lines break.
func (g *Grid) words(a area, ink Colour) string { return g.wordsIn(a, 1<<ink) }

// enabledWords is words for every colour but that of borders and of disabled buttons.
func (g *Grid) enabledWords(a area) string { return g.wordsIn(a, ^uint16(1<<DarkGrey)) }

func (g *Grid) wordsIn(a area, inks uint16) string {
	var words strings.Builder
	for row := range a.height {
		for _, cell := range g[a.row+row][a.col:][:a.width] {
			if cell.Glyph != ' ' && inks>>cell.Ink&1 == 1 && cell.seen() != ' ' {
				words.WriteRune(cell.Glyph)
			}
		}
	}
	return words.String()
}

// What stands where a number is looked for, if no number does.
const (
	absent  = -1
	garbled = -2
)

// number reads a field of digits that is filled from the right, and ends at a point.
func (g *Grid) number(last point, width int) int {
	value, digits := 0, 0
	for _, cell := range g[last.row][last.col-width+1:][:width] {
		switch {
		case cell.isDigit():
			value, digits = 10*value+int(cell.Glyph-'0'), digits+1
		case digits > 0 || cell.seen() != ' ':
			return garbled
		}
	}
	if digits == 0 {
		return absent
	}
	return value
}

// numberWithin reads the digits among other characters, from a point on.
func (g *Grid) numberWithin(first point, width int) int {
	value := absent
	for _, cell := range g[first.row][first.col:][:width] {
		if cell.isDigit() {
			value = 10*max(value, 0) + int(cell.Glyph-'0')
		}
	}
	return value
}

// blockElements gives the quadrants that each of U+2580 to U+259F fills: 1 and 2 above, 4 and 8 below.
var blockElements = [32]uint8{
	'▀' & 31: 3, '▄' & 31: 12, '█' & 31: 15, '▌' & 31: 5, '▐' & 31: 10, '▖' & 31: 4, '▗' & 31: 8, '▘' & 31: 1,
	'▙' & 31: 13, '▚' & 31: 9, '▛' & 31: 7, '▜' & 31: 11, '▝' & 31: 2, '▞' & 31: 6, '▟' & 31: 14,
}

// quadrant gives the colour of one quarter of a cell. Any glyph but a block leaves it to the paper.
func (c Cell) quadrant(mask uint8) Colour {
	if c.Glyph&^31 == '▀' && blockElements[c.Glyph&31]&mask != 0 {
		return c.Ink
	}
	return c.Paper
}
