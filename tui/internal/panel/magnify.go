package panel

import (
	"slices"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The part of the full picture that holds the dial and the distance to target.
const dialLeft, dialTop, dialRows = 3, 0, 19

// Dial is the cab's dial at twice its size, cell for cell. It is dark behind a failure picture.
func (s Scene) Dial(rank, width int, picture *dmi.Picture) paint.Panel {
	block := make(paint.Block, 2*dialRows)
	margin := paint.Line{paint.Gap((width - board.Columns) / 2)}
	if picture == nil || !picture.Live || picture.Layout.Compact {
		copy(block[dialRows-4:], paint.Indent(paint.Large(width-1, 2, paint.Bad, "NO SPEED")))
		return paint.Fixed(rank, block)
	}
	var pair board.Frame
	for row := range dialRows {
		magnify(picture.Cells[(dialTop+row)*board.Columns+dialLeft:][:board.Columns/2], &pair)
		for half, line := range cells.Lines(&pair, 2, s.Style) {
			block[2*row+half] = margin.With(paint.Foreign(line, board.Columns))
		}
	}
	return paint.Fixed(rank, block)
}

// quadrants are in the order of their bits: upper left, upper right, lower left, lower right.
var quadrants = []rune(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█")

// magnify spreads half a row over the first two rows of a frame. Words keep their letters together.
func magnify(row []board.Cell, into *board.Frame) {
	for column, cell := range row {
		for part := range 4 {
			into[part/2*board.Columns+2*column+part%2] = board.NewCell(quarter(cell.Glyph(), part), cell.Foreground(), cell.Background())
		}
	}
	for start := 0; start < len(row); start++ {
		end := start
		for end < len(row) && isText(row[end].Glyph()) {
			end++
		}
		if start > 0 && end < len(row) { // At an edge it may be a piece of a word.
			copy(into[2*start+(end-start)/2:], row[start:end])
		}
		start = end
	}
}

func isBraille(glyph rune) bool { return glyph&^0xFF == 0x2800 }

func isText(glyph rune) bool {
	return !isBraille(glyph) && !slices.Contains(quadrants, glyph) && glyph != '─' && glyph != '━'
}

// quarter is one of the four cells that a glyph becomes.
func quarter(glyph rune, part int) rune {
	if isBraille(glyph) {
		dots := [4][2]rune{{0x01, 0x02}, {0x08, 0x10}, {0x04, 0x40}, {0x20, 0x80}}[part]
		return [...]rune{' ', '▀', '▄', '█'}[min(glyph&dots[0], 1)+2*min(glyph&dots[1], 1)]
	}
	switch bits := slices.Index(quadrants, glyph); {
	case bits > 0 && bits>>part&1 == 1:
		return '█'
	case bits < 0 && !isText(glyph) && part < 2:
		return glyph
	}
	return ' '
}
