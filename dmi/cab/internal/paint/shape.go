package paint

import (
	"math/bits"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// The size of a cell in the ERA specification's pixels, which makes its 640×480 exactly 80×30.
const (
	CellWidth  = 8
	CellHeight = 16
)

// Quarters is a set of a cell's quadrants: bit 0 is top left, 1 top right, 2 and 3 those below.
type Quarters uint8

// Whole is all four quadrants.
const Whole Quarters = 15

const firstBlock = '▀'

var (
	blocks = [16]rune{' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'}
	// quartersOf inverts blocks.
	quartersOf = func() (table [32]Quarters) {
		for quarters, glyph := range blocks[1:] {
			table[glyph-firstBlock] = Quarters(quarters + 1)
		}
		return table
	}()
)

// Count is the number of quadrants in the set.
func (q Quarters) Count() int { return bits.OnesCount8(uint8(q)) }

// Shade colours some quadrants of a cell, and keeps those shaded before. A cell has only two
// colours: where it would need a third, the larger of the two shapes colours both.
func Shade(cell *board.Cell, quarters Quarters, colour board.Colour) {
	if quarters == 0 {
		return
	}
	var older Quarters
	if block := uint(cell.Glyph() - firstBlock); block < uint(len(quartersOf)) {
		older = quartersOf[block] &^ quarters
	}
	shape, behind := quarters|older, cell.Background()
	switch {
	case older == 0 || cell.Foreground() == colour:
	case shape == Whole:
		shape, behind = quarters, cell.Foreground()
	case older.Count() > quarters.Count():
		colour = cell.Foreground()
	}
	*cell = board.NewCell(blocks[shape&Whole], colour, behind)
}

// DotSize is the distance between braille dots, in pixels.
const DotSize = 4

const noDots = 0x2800

// Dot sets one braille dot, counted from the frame's top left corner. It adds to dots of the same
// colour, and replaces anything else in the cell.
func (c *Canvas) Dot(x, y int, colour board.Colour) {
	cell := c.At(DotCell(x, y))
	if empty := board.NewCell(noDots, colour, board.DarkBlue); *cell&^0xFF != empty {
		*cell = empty
	}
	*cell |= dotBit(x, y)
}

// DotCell is the cell that holds a dot.
func DotCell(x, y int) Point { return Point{x >> 1, y >> 2} }

func dotBit(x, y int) board.Cell {
	return board.Cell("\x01\x02\x04\x40\x08\x10\x20\x80"[x&1<<2|y&3])
}

// Picture draws rows of text as dots from a cell on: one for each '#'.
func (c *Canvas) Picture(p Point, rows []string, colour board.Colour) {
	for y, row := range rows {
		for x := range len(row) {
			if row[x] == '#' {
				c.Dot(2*p.Col+x, 4*p.Row+y, colour)
			}
		}
	}
}
