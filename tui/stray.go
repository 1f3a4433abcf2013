package tui

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
)

// benchKey keeps the next key from the cab, whose open window would otherwise take it or block it.
const benchKey = "ctrl+t"

// unshiftedDigits are what the row of digits gives on French, Belgian, Czech, Slovak and Lithuanian keyboards.
const unshiftedDigits = `&é"'(§è_çàěščřžýáíľťąęėįųū`

// windowOpen says whether the driver has a window in view.
func (m *model) windowOpen() bool { return m.showsCab() && cab.WindowOpen(&m.dmi().Picture.Cells) }

// driverAtWork says whether a key is likely to be meant for a window: one that is open, one that a
// capital is about to open, or one that has just vanished under the driver's fingers.
func (m *model) driverAtWork() bool {
	return m.windowOpen() || m.clock().Sub(m.keyboard.typed) < repeatGap
}

// noteCabKey follows the keys that go to the cab, and answers one that Caps Lock may have sent there.
func (m *model) noteCabKey(name string, key board.Key) {
	capital := 'A' <= key && key <= 'Z'
	meant := m.driverAtWork() || showsKey(&m.dmi().Picture.Cells, rune(key))
	switch {
	case key == board.Escape || key == board.Enter:
		m.keyboard.typed = m.clock().Add(-repeatGap)
	case capital || m.typing():
		m.keyboard.typed = m.clock()
	}
	if small, bound := m.binding(strings.ToLower(name)); capital && bound && !meant {
		m.say(name + " went to the cab. For " + small.label + ", press a small " + small.key + ". Is Caps Lock on?")
	}
}

// showsKey reports whether the picture offers a capital as the key of a button: the letter stands alone.
func showsKey(frame *board.Frame, capital rune) bool {
	for i := 1; i+1 < len(frame); i++ {
		if frame[i].Glyph() == capital && !unicode.IsLetter(frame[i-1].Glyph()) && !unicode.IsLetter(frame[i+1].Glyph()) {
			return true
		}
	}
	return false
}

// holdOff refuses a key that would inject a fault or work a unit while the driver is typing.
func (m *model) holdOff(b binding) {
	if m.keyboard.typed = m.clock(); m.windowOpen() {
		m.say("A cab window is open. For " + b.label + ", press Ctrl+T and then " + b.key + ".")
	} else {
		m.say("The driver was typing. For " + b.label + ", press Ctrl+T and then " + b.key + ".")
	}
}

// answerStray says why a character does nothing.
func (m *model) answerStray(name string) {
	character, size := utf8.DecodeRuneInString(name)
	_, small := m.binding(strings.ToLower(name))
	switch {
	case m.ownerOf(name) != "":
		m.say(name + " is a key of " + m.ownerOf(name) + ".")
	case name == "enter" && len(m.snapshot.DMIs) == 0:
		m.say("Enter acknowledges only in the terminal of dmi.")
	case size != len(name):
	case strings.ContainsRune(unshiftedDigits, unicode.ToLower(character)):
		m.say(name + " does nothing. For a digit, hold Shift.")
	case small && unicode.IsUpper(character):
		m.say(name + " does nothing. Is Caps Lock on?")
	default:
		m.say(name + " does nothing here.")
	}
}
