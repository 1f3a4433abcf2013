// Package paint puts text, boxes and shapes into a frame. Nothing here allocates, and a place
// outside the frame panics.
package paint

import "github.com/cabwatch/cabwatch/dmi/board"

// Canvas is a frame that is being drawn.
type Canvas board.Frame

// Point is the place of a cell.
type Point struct{ Col, Row int }

// Add gives the point some columns to the right and some rows down.
func (p Point) Add(cols, rows int) Point { return Point{p.Col + cols, p.Row + rows} }

// Rect is a block of cells.
type Rect struct {
	Point
	Width, Height int
}

// Area makes a Rect.
func Area(col, row, width, height int) Rect { return Rect{Point{col, row}, width, height} }

// Holds reports whether the point is in the block.
func (r Rect) Holds(p Point) bool {
	return p.Col >= r.Col && p.Col < r.Col+r.Width && p.Row >= r.Row && p.Row < r.Row+r.Height
}

// Ink is a cell's colours and boldness, without a character.
type Ink board.Cell

// On is the ink of one colour on another.
func On(fg, bg board.Colour) Ink { return Ink(board.NewCell(0, fg, bg)) }

// Plain is the ink of a colour on the display's background.
func Plain(fg board.Colour) Ink { return On(fg, board.DarkBlue) }

// Bold gives the same ink in bold.
func (i Ink) Bold() Ink { return i | Ink(board.Bold) }

// Cell gives a glyph in this ink.
func (i Ink) Cell(glyph rune) board.Cell { return board.Cell(i) | board.Cell(glyph&0xFFFF) }

// Blank is an empty cell of the display's background.
const Blank board.Cell = ' '

// At gives the cell at a point.
func (c *Canvas) At(p Point) *board.Cell { return &c[p.Row*board.Columns+p.Col] }

// Run gives some cells of a row, from a point on.
func (c *Canvas) Run(p Point, width int) []board.Cell {
	return c[p.Row*board.Columns+p.Col:][:width]
}

// Fill sets every cell of a block.
func (c *Canvas) Fill(r Rect, cell board.Cell) {
	first := c.Run(r.Point, r.Width)
	for i := range first {
		first[i] = cell
	}
	for row := 1; row < r.Height; row++ {
		copy(c.Run(r.Add(0, row), r.Width), first)
	}
}

// Text writes from a point on, and gives the point after the text.
func (c *Canvas) Text(p Point, text string, ink Ink) Point {
	for _, glyph := range text {
		*c.At(p) = ink.Cell(glyph)
		p.Col++
	}
	return p
}

// Centred writes ASCII text around a point.
func (c *Canvas) Centred(p Point, text string, ink Ink) { c.Text(p.Add(-len(text)/2, 0), text, ink) }

// Digits is the length of a number in decimal.
func Digits(n uint32) int {
	length := 1
	for ; n >= 10; n /= 10 {
		length++
	}
	return length
}

// Number writes a number from a point on, and gives the point after it.
func (c *Canvas) Number(p Point, n uint32, ink Ink) Point { return c.Padded(p, n, Digits(n), ink) }

// NumberBefore writes a number that ends just left of a point.
func (c *Canvas) NumberBefore(p Point, n uint32, ink Ink) { c.Number(p.Add(-Digits(n), 0), n, ink) }

// Padded writes the last digits of a number, with leading zeros, and gives the point after them.
func (c *Canvas) Padded(p Point, n uint32, digits int, ink Ink) Point {
	for i := digits - 1; i >= 0; i-- {
		*c.At(p.Add(i, 0)) = ink.Cell('0' + rune(n%10))
		n /= 10
	}
	return p.Add(digits, 0)
}

// Border is the set of glyphs that makes a box.
type Border struct{ across, down, topLeft, topRight, bottomLeft, bottomRight rune }

// Thin is the border of a button.
func Thin() Border { return Border{'─', '│', '┌', '┐', '└', '┘'} }

// Thick is the border of a request for acknowledgement.
func Thick() Border { return Border{'━', '┃', '┏', '┓', '┗', '┛'} }

// Box draws a border in the outermost cells of a block.
func (c *Canvas) Box(r Rect, b Border, ink Ink) {
	last := r.Width - 1
	top, bottom := c.Run(r.Point, r.Width), c.Run(r.Add(0, r.Height-1), r.Width)
	for i := range top {
		top[i], bottom[i] = ink.Cell(b.across), ink.Cell(b.across)
	}
	top[0], top[last] = ink.Cell(b.topLeft), ink.Cell(b.topRight)
	bottom[0], bottom[last] = ink.Cell(b.bottomLeft), ink.Cell(b.bottomRight)
	for row := 1; row < r.Height-1; row++ {
		*c.At(r.Add(0, row)), *c.At(r.Add(last, row)) = ink.Cell(b.down), ink.Cell(b.down)
	}
}
