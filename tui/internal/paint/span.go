package paint

import (
	"fmt"
	"strings"
	"unicode"

	"charm.land/lipgloss/v2"
	"golang.org/x/text/unicode/norm"
)

// Span is a piece of text in one ink. It holds no character that could steer a terminal.
type Span struct {
	text  string
	width int
	ink   Ink
	key   string // what a click on it presses
}

// Text makes a span of any text. Control characters become spaces, and characters that take no
// column are left out.
//
// Implements: SR-19.
func (i Ink) Text(text string) Span {
	if strings.ContainsFunc(text, func(r rune) bool { return !narrow(r) }) {
		text = strings.Map(harmless, norm.NFC.String(strings.ToValidUTF8(text, "?")))
	}
	span := Span{text: text, ink: i}
	for _, r := range text {
		span.width += columns(r)
	}
	return span
}

// Textf is Text with a format.
func (i Ink) Textf(format string, args ...any) Span { return i.Text(fmt.Sprintf(format, args...)) }

// Repeat is a span of n times the same narrow glyph.
func (i Ink) Repeat(glyph rune, n int) Span {
	n = max(n, 0)
	return Span{text: strings.Repeat(string(glyph), n), width: n, ink: i}
}

// Gap is n blank columns.
func Gap(n int) Span { return Plain.Repeat(' ', n) }

// Foreign wraps text that has its own colours and is known to take exactly width columns.
func Foreign(text string, width int) Span { return Span{text: text, width: width, ink: foreign} }

// narrow is true of the characters that the screens are made of. They need no look-up.
func narrow(r rune) bool {
	return ' ' <= r && r <= '~' || r == '·' || 0x2500 <= r && r <= 0x25CF || 0x2800 <= r && r <= 0x28FF
}

func columns(r rune) int {
	if narrow(r) {
		return 1
	}
	return lipgloss.Width(string(r))
}

func harmless(r rune) rune {
	switch {
	case unicode.IsControl(r), unicode.IsSpace(r):
		return ' '
	case !unicode.IsGraphic(r), unicode.IsMark(r), columns(r) == 0:
		return -1
	case unicode.Is(unicode.Regional_Indicator, r), unicode.Is(unicode.Sk, r) && r > 0xFFFF:
		return '?' // It would fuse with its neighbour.
	}
	return r
}

// split divides a span after at most width columns.
func (s Span) split(width int) (head, tail Span) {
	head, tail = s, s
	head.width = 0
	for at, r := range s.text {
		if head.width+columns(r) > width {
			head.text, tail.text, tail.width = s.text[:at], s.text[at:], s.width-head.width
			return head, tail
		}
		head.width += columns(r)
	}
	return s, Span{}
}
