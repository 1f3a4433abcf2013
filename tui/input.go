package tui

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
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

// forDriver is true of the keys that belong to the cab at all times.
func forDriver(key board.Key) bool {
	return key < ' ' || key == '+' || key == '-' || 'A' <= key && key <= 'Z'
}

// keyboard keeps from the cab the presses of Enter that were not meant for it. The cab refuses a
// held key itself, but cannot know of presses that it was not given.
type keyboard struct {
	latest   time.Time  // of any other key
	withheld time.Time  // of an Enter that the cab did not get
	typed    time.Time  // of a key that was meant for a window
	forBench bool       // the next key is
	touching event.Unit // the DMI on which the mouse's button is down
}

// press handles a key: for the open sheet, else for the cab, else by the key table.
//
// Implements: SR-16.
func (m *model) press(name string) tea.Cmd {
	key, known := cabKey(name)
	deliberate := m.keyboard.forBench
	m.keyboard.forBench = name == benchKey && !deliberate
	reachesCab := known && m.showsCab() && m.sheet.sheet == nil && !deliberate
	reachesCab = m.keyboard.admit(m.clock(), key, reachesCab, m.typing())
	switch {
	case name == "ctrl+c":
		m.quit()
	case m.sheet.sheet != nil && m.pressOnSheet(name):
	case reachesCab && (m.typing() || forDriver(key)):
		m.bench.Do(bench.Press{Unit: m.dmi().Unit, Key: key})
		m.noteCabKey(name, key)
	default:
		m.pressOnBench(name, deliberate)
	}
	if m.quitting {
		return tea.Quit
	}
	return nil
}

func (m *model) pressOnBench(name string, deliberate bool) {
	switch bound, _ := m.binding(name); {
	case bound.act == nil:
		m.answerStray(name)
	case !deliberate && m.worksUnits(name) && m.driverAtWork():
		m.holdOff(bound)
	default:
		m.remark = remark{}
		bound.act(m)
	}
}

// admit says whether a key may go to the cab. Besides the keys for which the cab is out of reach, it
// refuses the repeats of such an Enter, and an Enter inside text that a terminal pasted unmarked.
func (k *keyboard) admit(now time.Time, key board.Key, reachable, typing bool) bool {
	if key != board.Enter {
		k.latest = now
		return reachable
	}
	if !reachable || now.Sub(k.withheld) < repeatGap || !typing && now.Sub(k.latest) < burstGap {
		k.withheld = now
		return false
	}
	return true
}

// typing says whether an entry window of the cab takes every printable key.
func (m *model) typing() bool {
	return m.showsCab() && m.sheet.sheet == nil && cab.Typing(&m.dmi().Picture.Cells)
}

// click touches the cab, or presses the key that the text under the pointer names.
func (m *model) click(at tea.Mouse) tea.Cmd {
	if at.Button != tea.MouseLeft || at.X < 0 || at.Y < 0 || at.Y >= len(m.page.lines) {
		return nil
	}
	if row := at.Y - m.page.cabTop; m.showsCab() && at.X < board.Columns && row >= 0 && row < m.cabLayout().Rows() {
		m.keyboard.touching = m.dmi().Unit
		m.bench.Do(bench.Press{Unit: m.dmi().Unit, Key: board.Finger(at.X, row)})
		return nil
	}
	name := m.page.lines[at.Y].KeyAt(at.X)
	if bound, _ := m.binding(name); m.driverAtWork() && m.sheet.sheet == nil && bound.act != nil {
		m.keyboard.forBench = true // A click on a hint is deliberate, and no entry of data.
	}
	if name != "" {
		return m.press(name)
	}
	return nil
}

// release ends a touch on the cab, wherever the pointer has gone.
func (m *model) release(at tea.Mouse) {
	if m.keyboard.touching == "" {
		return
	}
	row := at.Y - m.page.cabTop
	if !m.showsCab() || m.dmi().Unit != m.keyboard.touching {
		row = board.Rows
	}
	m.bench.Do(bench.Press{Unit: m.keyboard.touching, Key: board.Lift(at.X, row)})
	m.keyboard.touching = ""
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
