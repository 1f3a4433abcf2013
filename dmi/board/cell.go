package board

// The display's size in character cells.
const (
	Columns = 80
	Rows    = 30
)

// Colour is an entry of the display's palette.
type Colour uint8

// The ERA palette. The zero Colour is the background.
const (
	DarkBlue Colour = iota
	White
	Black
	Grey
	MediumGrey
	DarkGrey
	Shadow
	Yellow
	Orange
	Red
	ProfileDark
	ProfileLight
)

// Cell is one character cell: a glyph of the basic plane in bits 0 to 15, the foreground in 16 to
// 19, the background in 20 to 23, and bold in 24. A fault can set any bit, so whoever shows a cell
// must cope with every value.
type Cell = Word

// Bold marks a cell as bold.
const Bold Cell = 1 << 24

// NewCell makes a cell.
func NewCell(glyph rune, fg, bg Colour) Cell {
	return Cell(glyph&0xFFFF) | Cell(fg&0xF)<<16 | Cell(bg&0xF)<<20
}

// Glyph is the cell's character.
func (c Cell) Glyph() rune { return rune(c & 0xFFFF) }

// Foreground is the colour of the cell's glyph.
func (c Cell) Foreground() Colour { return Colour(c >> 16 & 0xF) }

// Background is the colour behind the cell's glyph.
func (c Cell) Background() Colour { return Colour(c >> 20 & 0xF) }

// Frame is a whole picture, row by row. A smaller layout uses its first rows.
type Frame [Rows * Columns]Cell
