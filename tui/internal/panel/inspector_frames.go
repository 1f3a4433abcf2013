package panel

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

const (
	wholePicture, leastRows = board.Rows, 5
	// marking is no colour of the cab's, so it is drawn in one that looks like no status.
	marking board.Colour = 15
)

type namedFrame struct {
	name  string
	frame *board.Frame
}

// window is a part of a frame.
type window struct{ left, top, columns, rows int }

func windowAround(cell, columns, rows int) window {
	columns, rows = min(columns, board.Columns), min(rows, board.Rows)
	return window{
		left: max(min(cell%board.Columns-columns/2, board.Columns-columns), 0), columns: columns,
		top: max(min(cell/board.Columns-rows/2, board.Rows-rows), 0), rows: rows,
	}
}

func (s Scene) crop(frame *board.Frame, view window) (block paint.Block) {
	for _, line := range cells.Lines(frame, view.top+view.rows, s.Style)[view.top:] {
		block = append(block, paint.Line{paint.Foreign(ansi.Cut(line, view.left, view.left+view.columns), view.columns)})
	}
	return block
}

// sideBySide shows two frames around their difference, which is marked in the cells and in the margins.
func (s Scene) sideBySide(width, rows int, first, second namedFrame) paint.Block {
	const frameRows = 3 // the heading, the names and the marks of the columns
	var differing []int
	for i := range first.frame {
		if first.frame[i] != second.frame[i] {
			differing = append(differing, i)
		}
	}
	centre := cab.SpeedCell(first.frame)
	if len(differing) > 0 && !slices.Contains(differing, centre) {
		centre = differing[len(differing)/2]
	}
	view := windowAround(centre, width/2-2, max(rows-frameRows, leastRows))
	heading := paint.Block{Heading(width, "the two pictures", difference(differing, first.frame, second.frame))}
	if !s.showsOldPictures() {
		return append(heading, differenceMap(width, rows-1, first, second, differing)...)
	}
	return append(heading, paint.Beside(s.marked(first, view, differing), s.marked(second, view, differing))...)
}

// differenceMap lists the cells that differ, and marks them in an empty outline of the picture. A live DMI
// shows this in place of the pictures, because nothing in it can be taken for a speed.
func differenceMap(width, rows int, first, second namedFrame, differing []int) paint.Block {
	const listedMax, mapColumns, mapRows = 4, board.Columns / 2, board.Rows / 4
	table := [][]paint.Span{headings("cell", first.name, second.name)}
	for _, at := range differing[:min(len(differing), listedMax)] {
		place := paint.Plain.Textf("row %d, column %d", at/board.Columns+1, at%board.Columns+1)
		table = append(table, []paint.Span{place, cellCode(first.frame[at]), cellCode(second.frame[at])})
	}
	block := paint.Indent(paint.Table(width-1, 0, table...)...)
	if rows-len(block) <= mapRows || width <= mapColumns {
		return block
	}
	var marked [mapRows + 1][mapColumns]bool
	for _, at := range differing {
		marked[at/board.Columns/4][at%board.Columns/2] = true
	}
	block = append(block, item(paint.Dim, " Where they lie in the picture:"))
	for _, row := range marked {
		block = append(block, paint.Line{paint.Gap(1)}.With(paint.Strip(mapColumns, func(column int) (rune, paint.Ink) {
			if row[column] {
				return '█', paint.Special
			}
			return '·', paint.Faint
		})...))
	}
	return block
}

func cellCode(cell board.Cell) paint.Span {
	return paint.Note.Textf("%q, in memory %#08x", cell.Glyph(), uint32(cell))
}

func difference(differing []int, first, second *board.Frame) string {
	if len(differing) != 1 {
		return fmt.Sprintf("%d cells differ", len(differing))
	}
	at := differing[0]
	place := fmt.Sprintf("row %d, column %d", at/board.Columns+1, at%board.Columns+1)
	if first[at].Glyph() == second[at].Glyph() {
		return place + " differs in its look"
	}
	return fmt.Sprintf("%s: %q against %q", place, first[at].Glyph(), second[at].Glyph())
}

func (s Scene) marked(e namedFrame, view window, differing []int) paint.Block {
	frame := *e.frame
	var inRow [board.Rows]bool
	var inColumn [board.Columns]bool
	for _, i := range differing {
		frame[i] = board.NewCell(frame[i].Glyph(), board.White, marking)
		inRow[i/board.Columns], inColumn[i%board.Columns] = true, true
	}
	pointer := func(marks bool, glyph rune) rune {
		if marks {
			return glyph
		}
		return ' '
	}
	block := paint.Block{item(paint.Plain, " %s", e.name), paint.Line{paint.Gap(1)}.With(paint.Strip(view.columns, func(column int) (rune, paint.Ink) {
		return pointer(inColumn[view.left+column], '▼'), paint.Special
	})...)}
	for row, line := range s.crop(&frame, view) {
		block = append(block, paint.Line{paint.Special.Repeat(pointer(inRow[view.top+row], '▶'), 1)}.With(line...))
	}
	return block.Fit(view.columns+2, len(block))
}
