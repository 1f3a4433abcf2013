package screen

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/guard"
)

const (
	allQuadrants = 15     // a block has one bit for each of its four quadrants
	noDots       = 0x2800 // the first braille character
)

// matches reports whether a cell of the terminal is a faithful form of a cell of the picture.
func (c *Cab) matches(want board.Cell, got cell) bool {
	if c.Depth == NoColour {
		return got.fg == 0 && got.bg == 0 && c.matchesWithoutColour(want, got)
	}
	return !got.reverse && c.keepsGlyph(want.Glyph(), got.glyph) && c.keepsColours(want, got)
}

// keepsColours allows a block its own colour as the background, if its glyph should fill the cell.
func (c *Cab) keepsColours(want board.Cell, got cell) bool {
	quadrants := guard.Quadrants(want.Glyph())
	fg, bg := palette[want.Foreground()][c.Depth], palette[want.Background()][c.Depth]
	filled := got.bg == fg && (quadrants == allQuadrants || c.ASCII && quadrants&(quadrants-1) != 0)
	return (got.fg == fg || got.glyph == ' ') && (got.bg == bg || filled)
}

func (c *Cab) matchesWithoutColour(want board.Cell, got cell) bool {
	quadrants := guard.Quadrants(want.Glyph())
	switch {
	case want.Background() == board.ProfileLight && isShading(got.glyph):
		return quadrants != 0 || want.Glyph() == ' ' || want.Glyph() == '─'
	case quadrants != 0:
		return c.keepsShape(want, got)
	default:
		return c.keepsGlyph(want.Glyph(), got.glyph)
	}
}

// isShading is true of the glyphs that show the planning area's speed profile without colours.
func isShading(glyph rune) bool { return glyph == '░' || glyph == ':' }

// keepsGlyph allows a substitute only for a glyph beyond ASCII.
func (c *Cab) keepsGlyph(want, got rune) bool {
	switch {
	case want == got:
		return true
	case want >= ' ' && want <= '~':
		return false
	case c.ASCII:
		return isASCIISubstitute(want, got)
	default:
		return got == '?' && guard.Quadrants(want) == 0 && want&^0xFF != noDots
	}
}

// isASCIISubstitute refuses a character that could be read as a digit, and a blank for a mark.
func isASCIISubstitute(want, got rune) bool {
	return got > ' ' && got <= '~' && !isDigit(got) || want == noDots && got == ' '
}

// keepsShape checks a block on a terminal without colours: its bright quadrants must be lit, and no others.
func (c *Cab) keepsShape(want board.Cell, got cell) bool {
	bright := brightQuadrants(want)
	switch {
	case want.Foreground() == board.ProfileLight && bright != allQuadrants:
		return isShading(got.glyph)
	case c.ASCII && got.glyph != ' ':
		inverted := bright&guard.Quadrants(want.Glyph()) == 0
		return c.keepsGlyph(want.Glyph(), got.glyph) && (bright != 0 || got.reverse) && got.reverse == inverted
	default:
		return lights(got, bright)
	}
}

func brightQuadrants(block board.Cell) (bright uint8) {
	quadrants := guard.Quadrants(block.Glyph())
	if guard.Bright(block.Foreground()) {
		bright = quadrants
	}
	if guard.Bright(block.Background()) {
		bright |= allQuadrants &^ quadrants
	}
	return bright
}

// lights reports whether a cell is a block or a blank that lights exactly the given quadrants.
func lights(got cell, quadrants uint8) bool {
	lit := guard.Quadrants(got.glyph)
	if lit == 0 && got.glyph != ' ' {
		return false
	}
	if got.reverse {
		lit ^= allQuadrants
	}
	return lit == quadrants
}
