package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
)

// Seen returns the window whose title the cells of an area show. It is for code that has only the picture.
func Seen(c *paint.Canvas, a Area) Window {
	if *c.At(a.Add(1, 0))&^0xFFFF != board.Cell(titleInk.Bold()) {
		return None
	}
	for window := Main; window < Confirmation; window++ {
		if Titled(c, a, windows[window].title) {
			return window
		}
	}
	return Confirmation
}

// Titled reports whether the whole title of a window is a phrase, in any language.
func Titled(c *paint.Canvas, a Area, title words.Phrase) bool {
	for language := range words.Languages {
		if spells(c.Run(a.Add(1, 0), Width-1), title.In(language)) {
			return true
		}
	}
	return false
}

func spells(cells []board.Cell, text string) bool {
	for _, glyph := range text {
		if cells[0].Glyph() != glyph {
			return false
		}
		cells = cells[1:]
	}
	return cells[0]&board.Bold == 0
}

// FirstField gives the cells that hold the value of a window's first field.
func FirstField(c *paint.Canvas, a Area) []board.Cell {
	return c.Run(a.fields().Add(valueCol+1, 0), valueWidth-1)
}

// Offers reports whether the cells of a menu show a key on an enabled button.
func Offers(c *paint.Canvas, a Area, menu Window, key board.Key) bool {
	for i := range items {
		if it := &items[i]; it.menu == menu && it.key == key {
			return c.At(a.slot(it.slot).KeyEnd()).Glyph() == rune(key)
		}
	}
	return false
}
