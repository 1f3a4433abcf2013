package paint

import (
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Button is a place on the display that stands for a key. Drawing and touching use the same value,
// so whatever is drawn answers to both the mouse and the keyboard.
type Button struct {
	Rect
	Label    string
	Key      board.Key
	Disabled bool
}

// Pressed gives the key that a touch stands for among the buttons, or NoKey if it hits none that is
// enabled. A key of the keyboard stands for itself, unless it belongs to a disabled button.
func Pressed(buttons []Button, key board.Key) board.Key {
	col, row, touch := key.Touched()
	for i := range buttons {
		if b := &buttons[i]; b.Key == key || touch && b.Holds(Point{col, row}) {
			if b.Disabled {
				return board.NoKey
			}
			return b.Key
		}
	}
	if touch {
		return board.NoKey
	}
	return key
}

// Button draws a button: boxed with its key in the lower edge if it has three rows, else in brackets.
// A disabled button shows no key, which tells it apart without colour.
func (c *Canvas) Button(b *Button) {
	edge, label := On(board.DarkGrey, board.DarkBlue), Plain(board.Grey)
	if b.Disabled {
		label = Plain(board.DarkGrey)
	}
	middle := b.Add(0, b.Height/2)
	c.Fill(Rect{middle, b.Width, 1}, Blank)
	c.Text(middle.Add((b.Width-utf8.RuneCountInString(b.Label))/2, 0), b.Label, label)
	if b.Height < 3 {
		*c.At(middle), *c.At(middle.Add(b.Width-1, 0)) = edge.Cell('['), edge.Cell(']')
		return
	}
	c.Box(b.Rect, Thin(), edge)
	if name := keyName(b.Key); !b.Disabled && name != b.Label {
		c.Text(b.Add(b.Width-2-len(name), b.Height-1), name, Plain(board.MediumGrey))
	}
}

func keyName(key board.Key) string {
	const capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	switch {
	case key >= 'A' && key <= 'Z':
		return capitals[key-'A':][:1]
	case key == board.Enter:
		return "Enter"
	case key == board.Escape:
		return "Esc"
	default:
		return ""
	}
}
