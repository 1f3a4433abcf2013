// Package cells turns the display's cells into terminal text. It adds nothing to the picture and
// holds no rules: it only spells each cell as well as the terminal allows.
package cells

import (
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Style is what the terminal can show.
type Style struct {
	// Profile gives the colours. colorprofile.ASCII, which NO_COLOR selects, still has bold and
	// reverse video; below it there are no escape sequences at all.
	Profile colorprofile.Profile
	// ASCII keeps to the printable ASCII characters.
	ASCII bool
}

// NeedsWords reports whether the terminal lacks the colours that tell one status from another, so
// that the cab must give it in words as well. Sixteen colours include no orange.
func (s Style) NeedsWords() bool { return s.Profile < colorprofile.ANSI256 }

// Lines spells the first rows of a frame. Whatever the cells hold, each line is board.Columns
// columns wide and leaves the terminal's attributes reset.
//
// Implements: SR-19.
func Lines(frame *board.Frame, rows int, style Style) []string {
	lines := make([]string, max(0, min(rows, board.Rows)))
	text := make([]byte, 0, 1024)
	for row := range lines {
		text = style.appendRow(text[:0], frame[row*board.Columns:][:board.Columns])
		lines[row] = string(text)
	}
	return lines
}

func (s Style) appendRow(text []byte, row []board.Cell) []byte {
	var current pen
	for _, cell := range row {
		glyph, wanted := s.spell(cell)
		if glyph == ' ' {
			wanted.fg, wanted.bold = current.fg, current.bold // A blank shows neither.
		}
		text = utf8.AppendRune(current.appendChange(text, wanted), glyph)
		current = wanted
	}
	if current != (pen{}) {
		text = append(text, "\x1b[m"...)
	}
	return text
}

// fills reports whether a glyph is better shown with its own colour behind it. Few fonts make the
// full block fill its cell, and ASCII has nothing like the larger blocks.
func (s Style) fills(glyph rune) bool {
	return glyph == '█' || s.ASCII && strings.ContainsRune("▀▄▌▐▛▜▙▟", glyph)
}

func (s Style) spell(cell board.Cell) (rune, pen) {
	glyph, bold := harmless(cell.Glyph()), cell&board.Bold != 0
	var p pen
	if palette := paletteOf(s.Profile); palette != nil {
		p = pen{fg: palette.fg[cell.Foreground()], bg: palette.bg[cell.Background()]}
		p.bold = bold && !palette.brightens[cell.Foreground()]
		if s.fills(glyph) {
			p.bg = palette.bg[cell.Foreground()]
		}
	} else {
		var reverse bool
		glyph, reverse = monochrome(glyph, cell.Foreground(), cell.Background())
		if s.Profile == colorprofile.ASCII {
			p = pen{bold: bold && !reverse, reverse: reverse} // PuTTY shows bold letters on a light ground in grey.
		}
	}
	if s.ASCII {
		glyph = toASCII(glyph)
	}
	return glyph, p
}
