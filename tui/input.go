package tui

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/unit"
)

const (
	// repeatGap is longer than a keyboard's usual delay before it repeats a key.
	repeatGap = 700 * time.Millisecond
	// burstGap is shorter than the time between any two keys of a person.
	burstGap = 5 * time.Millisecond
)

var namedKeys = map[string]board.Key{
	"enter": board.Enter, "esc": board.Escape, "backspace": board.Backspace, "space": ' ',
	"up": board.Up, "down": board.Down, "left": board.Left, "right": board.Right,
}

// cabKey is the key of the driver's keyboard that has this name.
func cabKey(name string) (board.Key, bool) {
	if len(name) == 1 && name[0] > ' ' && name[0] <= '~' {
		return board.Key(name[0]), true
	}
	key, known := namedKeys[name]
	return key, known
}

func driverBindings() []binding {
	return []binding{
		{key: "enter", label: "acknowledge", does: "Acknowledges a request, or accepts an entry"},
		{key: "esc", label: "close", does: "Closes a window"},
		{key: "backspace", label: "delete", does: "Deletes a character of an entry"},
		{key: "up", label: "up", does: "Scrolls the messages, or goes to the field or button above"},
		{key: "down", label: "down", does: "Scrolls the messages, or goes to the field or button below"},
		{key: "left", label: "left", does: "Goes to the choice on the left"},
		{key: "right", label: "right", does: "Goes to the choice on the right"},
		{key: "+", label: "zoom in", does: "Shows less of the line in the planning area"},
		{key: "-", label: "zoom out", does: "Shows more of the line in the planning area"},
		{key: "A-Z", label: "buttons", does: "A capital presses the button that shows it; so does a click"},
	}
}

// keyboard keeps from the cab the presses of Enter that were not meant for it. The cab refuses a
// held key itself, but cannot know of presses that it was not given.
type keyboard struct {
	latest   time.Time // of any other key
	withheld time.Time // of an Enter that the cab did not get
}

// press handles a key: for the open sheet, else for an entry window, else by the key table.
//
// Implements: SR-16.
func (m *model) press(name string) tea.Cmd {
	key, forCab := cabKey(name)
	forCab = forCab && m.page.hasCab && m.sheet.sheet == nil
	typing := forCab && m.typing()
	if name == "enter" && !m.keyboard.admitEnter(m.clock(), forCab, typing) {
		forCab = false
	} else if name != "enter" {
		m.keyboard.latest = m.clock()
	}

	bound, isBound := m.binding(name)
	switch {
	case name == "ctrl+c":
		m.quit()
	case m.sheet.sheet != nil && m.pressOnSheet(name):
	case isBound && bound.act != nil && !typing:
		bound.act(m)
	case forCab && (typing || isBound || 'A' <= key && key <= 'Z'):
		m.bench.Do(unit.Press{Unit: m.dmi().Unit, Key: key})
	}
	if m.quitting {
		return tea.Quit
	}
	return nil
}

// admitEnter refuses an Enter while the cab is out of reach, the repeats of such a one, and one
// inside text that a terminal pasted without marking it.
func (k *keyboard) admitEnter(now time.Time, reachable, typing bool) bool {
	if !reachable || now.Sub(k.withheld) < repeatGap || !typing && now.Sub(k.latest) < burstGap {
		k.withheld = now
		return false
	}
	return true
}

// typing says whether an entry window of the cab takes every printable key.
func (m *model) typing() bool {
	return m.page.hasCab && m.sheet.sheet == nil && cab.Typing(&m.dmi().Picture.Cells)
}

// click touches the cab, or presses the key that the text under the pointer names.
func (m *model) click(at tea.Mouse) tea.Cmd {
	if at.Button != tea.MouseLeft || at.X < 0 || at.Y < 0 || at.Y >= len(m.page.lines) {
		return nil
	}
	if row := at.Y - m.page.cabTop; m.page.hasCab && at.X < board.Columns && row >= 0 && row < m.cabLayout().Rows() {
		m.bench.Do(unit.Press{Unit: m.dmi().Unit, Key: board.Touch(at.X, row)})
		return nil
	}
	if name := m.page.lines[at.Y].KeyAt(at.X); name != "" {
		return m.press(name)
	}
	return nil
}

func (m *model) wheel(button tea.MouseButton) {
	switch {
	case m.sheet.sheet == nil:
	case button == tea.MouseWheelUp:
		m.pressOnSheet("up")
	case button == tea.MouseWheelDown:
		m.pressOnSheet("down")
	}
}
