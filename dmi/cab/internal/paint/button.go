package paint

import (
	"strconv"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
)

// Kind says when a button acts under a finger. A whole stroke, which has no length, acts at once.
type Kind uint8

// The specification's kinds of button.
const (
	Up     Kind = iota // when the finger lifts
	Down               // when it comes down
	Repeat             // then, and again and again while it stays
	Delay              // when it lifts after two seconds
)

// Button is a place on the display that stands for a key. Drawing and touching use the same value,
// so whatever is drawn answers to both the mouse and the keyboard. It bears the first that it has of
// Label, Glyph and Number; one with none is not drawn.
type Button struct {
	Rect
	Number   uint32
	Glyph    rune
	Label    words.Phrase
	Key      board.Key
	Kind     Kind
	Disabled bool
}

// Room is an array for all the buttons that can be in use at once, so that listing them allocates nothing.
type Room [28]Button

// Find gives the first button that a touch hits, or that has a key.
func Find(buttons []Button, key board.Key) *Button {
	col, row, touch := key.Touched()
	for i := range buttons {
		if b := &buttons[i]; b.Key == key || touch && b.Holds(Point{col, row}) {
			return b
		}
	}
	return nil
}

// Button draws a button: boxed with its key in the lower edge if it has three rows, else in brackets
// with its key at the end. A disabled button shows no key, which tells it apart without colour, and
// a pressed one no border.
func (s *Sheet) Button(b *Button) {
	var digits [10]byte
	label := s.Get(b.Label)
	if b.Number != 0 {
		label = strconv.AppendUint(digits[:0], uint64(b.Number), 10)
	}
	if len(label) == 0 && b.Glyph == 0 {
		return
	}
	s.border(b)
	ink, name := Plain(board.Grey), b.keyName(len(label))
	at := b.Add((b.Width-max(len(label), 1))/2, b.Height/2)
	if b.Height == 1 && name != "" {
		at = b.Add(1, 0)
	}
	if b.Disabled {
		ink, name = Plain(board.DarkGrey), ""
	}
	s.Text(b.KeyEnd().Add(1-utf8.RuneCountInString(name), 0), name, Plain(board.MediumGrey))
	if s.Letters(at, label, ink) == at {
		*s.At(at) = ink.Cell(b.Glyph)
	}
}

// KeyEnd is where the name of a button's key ends.
func (r Rect) KeyEnd() Point { return r.Add(r.Width-2-r.Height/3, r.Height-1) }

func (s *Sheet) border(b *Button) {
	middle, edge := b.Add(0, b.Height/2), Plain(board.DarkGrey)
	s.Fill(Rect{middle, b.Width, 1}, Blank)
	switch {
	case b.Key == s.Down:
		s.Fill(b.Rect, Blank)
	case b.Height == 1:
		*s.At(middle), *s.At(middle.Add(b.Width-1, 0)) = edge.Cell('['), edge.Cell(']')
	default:
		s.Box(b.Rect, Thin(), edge)
	}
}

// keyName is empty if the button bears its key anyway, or has no room for it beside its label.
func (b *Button) keyName(label int) string {
	name := nameOf(b.Key)
	if label == 0 || b.Label == words.Enter || b.Height == 1 && label+1+utf8.RuneCountInString(name) > b.Width-2 {
		return ""
	}
	return name
}

func nameOf(key board.Key) string {
	const characters = "0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if key >= '0' && key <= 'Z' {
		return characters[key-'0':][:1]
	}
	if key > board.Down {
		return ""
	}
	return [...]string{board.Enter: "Enter", board.Escape: "Esc", board.Up: "▲", board.Down: "▼"}[key]
}
