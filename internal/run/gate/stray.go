package gate

import (
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// strayCell is one character of foreign text on a simulated terminal, and the cell that it covers.
type strayCell struct {
	at           int
	shown, under board.Cell
}

// AddStray puts foreign text on the picture, as if another program had written to the terminal.
// Only a simulation calls it; a live DMI has a real terminal for such text to land on.
func (g *Gate) AddStray(text board.Stray) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for n, glyph := range []rune(text.Text) {
		at := text.Cell + n
		g.stray = append(g.stray, strayCell{at, board.NewCell(glyph, board.White, board.Black), g.cells[at]})
	}
}

// repaint removes the foreign text that the latest picture has overwritten on the terminal. A full
// repaint, which the guard asks for, overwrites all of it. Otherwise only the cells that have
// changed are written.
//
// Implements: SR-39.
func (g *Gate) repaint(full bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.stray = slices.DeleteFunc(g.stray, func(s strayCell) bool { return full || g.cells[s.at] != s.under })
}
