package cells

import (
	"fmt"

	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// shade is one colour in the three depths. The indices are chosen, not computed: the nearest
// colour would merge orange with yellow, and the dark greys with the background.
type shade struct {
	r, g, b, of256, of16 uint8
}

var shades = [...]shade{
	board.DarkBlue:     {3, 17, 34, 233, 0},
	board.White:        {255, 255, 255, 231, 15},
	board.Black:        {0, 0, 0, 16, 0},
	board.Grey:         {195, 195, 195, 251, 7},
	board.MediumGrey:   {150, 150, 150, 246, 7},
	board.DarkGrey:     {85, 85, 85, 240, 8},
	board.Shadow:       {8, 24, 57, 235, 0},
	board.Yellow:       {223, 223, 0, 184, 11},
	board.Orange:       {234, 145, 0, 208, 9},
	board.Red:          {191, 0, 2, 124, 1},
	board.ProfileDark:  {33, 49, 74, 236, 0},
	board.ProfileLight: {41, 74, 107, 24, 4},
}

// damaged stands for the colour numbers that only a fault produces. Magenta looks like no status.
var damaged = shade{255, 0, 255, 201, 13}

// palette holds the SGR parameters for every value of a cell's colour fields.
type palette struct {
	fg, bg [16]string
	// brightens marks the colours that must not be bold. Many terminals show the first eight of their
	// colours brighter then, which turns black into grey, and red into our orange.
	brightens [16]bool
}

var (
	trueColour = newPalette(func(s shade, base int) string { return fmt.Sprintf("%d;2;%d;%d;%d", base+8, s.r, s.g, s.b) })
	indexed    = newPalette(func(s shade, base int) string { return fmt.Sprintf("%d;5;%d", base+8, s.of256) })
	basic      = newPalette(func(s shade, base int) string { return fmt.Sprint(base + int(s.of16%8+s.of16/8*60)) })
)

func newPalette(parameter func(s shade, base int) string) *palette {
	var p palette
	for colour := range p.fg {
		s := damaged
		if colour < len(shades) {
			s = shades[colour]
		}
		p.fg[colour], p.bg[colour] = parameter(s, 30), parameter(s, 40)
		p.brightens[colour] = s.of16 < 2 && p.fg[colour] == fmt.Sprint(30+s.of16)
	}
	return &p
}

// paletteOf is nil for a terminal without colour.
func paletteOf(profile colorprofile.Profile) *palette {
	switch profile {
	case colorprofile.TrueColor:
		return trueColour
	case colorprofile.ANSI256:
		return indexed
	case colorprofile.ANSI:
		return basic
	default:
		return nil
	}
}

// monochrome keeps the shapes that a cell makes with colour alone.
func monochrome(glyph rune, fg, bg board.Colour) (shown rune, reverse bool) {
	block := glyph >= '▀' && glyph <= '▟'
	switch {
	case block && lit(fg) && lit(bg):
		return '█', false
	case bg == board.ProfileLight && (block || glyph == ' ' || glyph == '─'), block && fg == board.ProfileLight:
		return '░', false
	case block && !lit(fg) && !lit(bg):
		return ' ', false
	default:
		return glyph, lit(bg) && (block || bg != board.DarkGrey)
	}
}

func lit(c board.Colour) bool {
	switch c {
	case board.DarkBlue, board.Black, board.Shadow, board.ProfileDark, board.ProfileLight:
		return false
	default:
		return true
	}
}
