// Package dialogue holds the windows that open over the planning area: menus, the start of mission
// and data entry. It turns the driver's keys into at most one numbered entry at a time.
package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// State is the dialogue's memory. In the zero value no window is open.
type State struct {
	Entry  etcs.DriverEntry // repeated until the EVC has taken it
	form   form
	Window Window
	// Chosen holds what the driver has set since the restart, and zeros for the rest.
	Chosen Choices
	// Limits is the toggle that shows the supervised speeds in OS, SR and SH.
	Limits bool
	// Words is the driver's wish for the status in words.
	Words      bool
	mode       etcs.Mode // as last seen
	item       uint8     // the one that Confirmation asks about
	secondPage bool      // of Data view
	shown      itemSet   // the buttons that were enabled in the last picture
}

// Choices are the language, the volume and the brightness, each as the number of its key.
type Choices [3]uint8

// Press is a key, or the button that a touch has hit.
type Press struct {
	Key board.Key
	// Deliberate says that the press is no repeat of a held key, and came after the window opened.
	Deliberate bool
	// Held says that a finger stayed on the button for as long as its kind demands.
	Held bool
	// Present is what the driver's settings are now.
	Present Choices
}

// Follow updates the dialogue for a new order: it ends an entry that the EVC has taken, and opens or
// closes windows. It reports whether it closed a window in which the driver was making an entry.
func (s *State) Follow(order *etcs.Order) (interrupted bool) {
	info, before := &order.Info, s.Window
	if info.Mode != s.mode {
		s.enterMode(info.Mode)
	}
	if s.mustClose(order) {
		s.open(s.menu(), info)
	}
	interrupted = before.takesEntry() && s.Window != before
	if taken := s.Entry.Kind; taken != etcs.NoEntry && order.EntryTaken+1 != s.Entry.Number {
		s.Entry = etcs.DriverEntry{}
		s.afterEntry(taken, order)
	}
	if due := startUp(info); due != None {
		s.openUnasked(due, order)
	}
	return interrupted
}

func (s *State) enterMode(mode etcs.Mode) {
	switch {
	case mode == etcs.SB:
		s.Window = Main
	case s.mode == etcs.SB:
		s.Window = None
	}
	s.mode, s.Limits = mode, false
}

// mustClose reports whether a request, or the end of its enabling condition, closes the window.
func (s *State) mustClose(order *etcs.Order) bool {
	if s.Window.takesEntry() && order.Request.ID != 0 {
		return true
	}
	if kind := s.makes(); kind != etcs.NoEntry {
		return !order.Info.Allows(kind)
	}
	return windows[s.Window].parent == Settings && !maySet(&order.Info)
}

func (s *State) afterEntry(taken etcs.EntryKind, order *etcs.Order) {
	if taken == etcs.EnterTrainData && !order.Info.Mission.Valid.Has(etcs.EnterRunningNumber) && s.Window == Main {
		s.openUnasked(RunningNumber, order)
	}
}

// openUnasked opens a window that the driver did not ask for, unless the driver or the EVC is busy with
// something else.
func (s *State) openUnasked(window Window, order *etcs.Order) {
	if s.Window <= Main && s.Entry.Kind == etcs.NoEntry && order.Request.ID == 0 &&
		order.Info.Allows(windows[window].makes) {
		s.open(window, &order.Info)
	}
}

// startUp is the window that the start of mission cannot go on without.
func startUp(info *etcs.CyclicInfo) Window {
	switch {
	case info.Mode != etcs.SB:
		return None
	case !info.Mission.Valid.Has(etcs.EnterDriverID):
		return DriverID
	case !info.Mission.Valid.Has(etcs.EnterLevel):
		return Level
	default:
		return None
	}
}

func (s *State) open(window Window, info *etcs.CyclicInfo) {
	s.Window, s.secondPage, s.form = window, false, form{}
	if window.hasFields() {
		s.form.propose(window, info)
	}
}

// Handle acts on the key of an enabled button, or on one that has no button. It reports whether it
// refused a confirmation for not being deliberate.
func (s *State) Handle(press Press, order *etcs.Order) (refused bool) {
	switch {
	case press.Key == board.Escape:
		s.close(&order.Info)
	case s.Window.confirms():
		if press.Key == board.Enter && press.Deliberate {
			s.confirm(order)
		}
		return press.Key == board.Enter && !press.Deliberate
	case s.Window.hasFields():
		return s.edit(press, order)
	case s.Window == DataView:
		s.secondPage = press.Key == board.Right || s.secondPage && press.Key != board.Left
	default:
		s.choose(press, order)
	}
	return false
}

// close goes back from a validation to its fields, with their values kept.
func (s *State) close(info *etcs.CyclicInfo) {
	if !s.Window.confirms() || s.Window == Confirmation {
		s.open(s.menu(), info)
		return
	}
	s.Window = windows[s.Window].parent
	s.form.focus(0)
}

// confirm sends the entry, with exactly the values that the validation window shows.
//
// Implements: SR-17.
func (s *State) confirm(order *etcs.Order) {
	if s.Window == Confirmation {
		s.selectItem(&items[s.item], order)
	} else {
		s.send(s.form.entry(s.makes()), s.menu(), order)
	}
}

// send numbers an entry, and goes on to a window whose buttons wait for the EVC.
func (s *State) send(entry etcs.DriverEntry, next Window, order *etcs.Order) {
	entry.Number = order.EntryTaken + 1
	s.Entry = entry
	s.open(next, &order.Info)
}
