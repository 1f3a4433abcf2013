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
		return heading
	}
	return append(heading, paint.Beside(s.marked(first, view, differing), s.marked(second, view, differing))...)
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
