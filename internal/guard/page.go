package guard

import (
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// page is the cells of a picture, with the layout that says where things are in them.
type page struct {
	cells *board.Frame
	*layout
}

func (p page) at(place point) board.Cell { return p.cells[place.row*board.Columns+place.col] }

// legible reports whether a cell's glyph stands out from its background.
func legible(c board.Cell) bool {
	return Bright(c.Foreground()) != Bright(c.Background()) || contrasting(c)
}

// contrasting reports whether a cell has one of the pairs of bright colours that the cab uses for text.
func contrasting(c board.Cell) bool {
	fg, bg := c.Foreground(), c.Background()
	return fg == board.White && (bg == board.Red || bg == board.DarkGrey) || fg == board.Red && bg == board.Grey
}

// Bright reports whether a colour is one of the cab's light colours, and not one of its dark backgrounds.
func Bright(c board.Colour) bool {
	const dark = 1<<board.DarkBlue | 1<<board.Black | 1<<board.Shadow | 1<<board.ProfileDark | 1<<board.ProfileLight
	return dark>>c&1 == 0
}

// reads reports whether a text stands legibly from a place on.
func (p page) reads(place point, text string) bool {
	for _, glyph := range text {
		if c := p.at(place); c.Glyph() != glyph || glyph != ' ' && !legible(c) {
			return false
		}
		place.col++
	}
	return true
}

func (p page) blank(place point, width int) bool {
	for i := range width {
		if p.at(place.plus(i, 0)).Glyph() != ' ' {
			return false
		}
	}
	return true
}

// quote gives the glyphs at a place, for an objection.
func (p page) quote(place point, width int) string {
	glyphs := make([]rune, width)
	for i := range glyphs {
		glyphs[i] = p.at(place.plus(i, 0)).Glyph()
	}
	if text := strings.TrimSpace(string(glyphs)); text != "" {
		return strconv.Quote(text)
	}
	return "nothing"
}

// letters are the characters of a text without its spaces, so that it does not matter where the text
// stands or where its lines break.
type letters []rune

// lettersIn appends the legible letters in a box, row by row. It leaves out what is dark grey, which is
// the colour of a button's border and of a disabled button's label.
func (p page) lettersIn(b box, to letters) letters {
	for row := b.row; row < b.row+b.height; row++ {
		for _, c := range p.cells[row*board.Columns+b.col:][:b.width] {
			if c.Glyph() != ' ' && c.Foreground() != board.DarkGrey && legible(c) {
				to = append(to, c.Glyph())
			}
		}
	}
	return to
}

// anyName stands in a text of the guard's tables for a name, such as that of a station.
const anyName = '%'

// spell reports whether the letters are those of a text.
func (l letters) spell(text string) bool {
	for _, glyph := range text {
		switch {
		case glyph == ' ':
		case len(l) == 0 || l[0] != glyph:
			return false
		default:
			l = l[1:]
		}
	}
	return len(l) == 0
}

// wordings are the ways in which the cab writes one thing in its languages.
type wordings []string

func (l letters) spellAny(texts wordings) bool {
	for _, text := range texts {
		if l.spell(text) {
			return true
		}
	}
	return false
}

// windowOpen reports whether a window covers the planning area. Only a window has a black title bar.
func (p page) windowOpen() bool { return p.at(p.window.point).Background() == board.Black }

// titled reports whether the open window has a title.
func (p page) titled(title wordings) bool {
	var room [windowWidth]rune
	return p.lettersIn(p.inWindow(0, 0, windowWidth, 1), room[:0]).spellAny(title)
}
