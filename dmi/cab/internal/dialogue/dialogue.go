// Package dialogue holds the windows that open over the planning area: menus, the start of mission
// and data entry. It turns the driver's keys into at most one numbered entry at a time.
package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

// Window names a window.
type Window uint8

// The windows. The first five open from the buttons of the default window.
const (
	None Window = iota
	Main
	Override
	DataView
	Special
	Settings
	DriverID
	Level
	TrainData
	Validation
	RunningNumber
	Shunting
	ExitShunting
)

var windows = [...]struct {
	title string
	makes etcs.EntryKind // the entry that a window below Main is there for
}{
	Main:          {title: "Main"},
	Override:      {title: "Override"},
	DataView:      {title: "Data view"},
	Special:       {title: "Special"},
	Settings:      {title: "Settings"},
	DriverID:      {"Driver ID", etcs.EnterDriverID},
	Level:         {"Level", etcs.EnterLevel},
	TrainData:     {"Train data", etcs.EnterTrainData},
	Validation:    {"Validate train data", etcs.EnterTrainData},
	RunningNumber: {"Train running number", etcs.EnterRunningNumber},
	Shunting:      {"Shunting", etcs.SelectShunting},
	ExitShunting:  {"Exit Shunting", etcs.SelectExitShunting},
}

// State is the dialogue's memory. In the zero value no window is open.
type State struct {
	Entry  etcs.DriverEntry // repeated until the EVC has taken it
	form   form
	Window Window
	// Limits is the toggle that shows the supervised speeds in OS, SR and SH.
	Limits bool
	// Words is the driver's wish for the status in words.
	Words bool
	mode  etcs.Mode // as last seen
}

// Press is a key or a touch.
type Press struct {
	Key board.Key
	// Deliberate says that the press is no repeat of a held key, and came after the window opened.
	Deliberate bool
}

// Follow brings the dialogue into line with the EVC.
func (s *State) Follow(order *etcs.Order) {
	info := &order.Info
	if info.Mode != s.mode {
		s.enterMode(info.Mode)
	}
	if taken := s.Entry.Kind; taken != etcs.NoEntry && order.EntryTaken+1 != s.Entry.Number {
		s.Entry = etcs.DriverEntry{}
		s.afterEntry(taken, info)
	}
	if due := startUp(info); due != None && s.Window <= Main && s.Entry.Kind == etcs.NoEntry {
		s.open(due, info)
	}
	if s.aborted(order) {
		s.open(Main, info)
	}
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

func (s *State) afterEntry(taken etcs.EntryKind, info *etcs.CyclicInfo) {
	if taken == etcs.EnterTrainData && s.Window == Main && !info.Mission.Valid.Has(etcs.EnterRunningNumber) {
		s.open(RunningNumber, info)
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

// aborted reports whether a request, or the end of its enabling condition, closes an entry window.
func (s *State) aborted(order *etcs.Order) bool {
	kind := windows[s.Window].makes
	return kind != etcs.NoEntry && (order.Request.ID != 0 || !order.Info.Allowed.Has(kind))
}

func (s *State) open(window Window, info *etcs.CyclicInfo) {
	s.Window, s.form = window, newForm(window, &info.Mission)
}

// Handle acts on a press in the open window, which covers an area. It reports whether it refused a
// confirmation for not being deliberate.
func (s *State) Handle(press Press, order *etcs.Order, area paint.Rect) (refused bool) {
	var room buttonRoom
	switch key := paint.Pressed(s.buttons(&room, &order.Info, area), press.Key); {
	case key == board.Escape:
		s.close(&order.Info)
	case s.Window.confirms():
		if key == board.Enter && press.Deliberate {
			s.confirm(order)
		}
		return key == board.Enter && !press.Deliberate
	case s.Window.hasFields():
		s.edit(key, order)
	default:
		s.choose(key, order)
	}
	return false
}

func (w Window) confirms() bool  { return w == Validation || w == Shunting || w == ExitShunting }
func (w Window) hasFields() bool { return w == DriverID || w == TrainData || w == RunningNumber }

func (s *State) close(info *etcs.CyclicInfo) {
	switch {
	case s.Window == Validation:
		s.Window = TrainData
		s.form.focus(0)
	case s.Window >= DriverID:
		s.open(Main, info)
	default:
		s.open(None, info)
	}
}

// confirm sends the very values that the window echoes.
//
// Implements: SR-17.
func (s *State) confirm(order *etcs.Order) {
	entry := etcs.DriverEntry{Kind: windows[s.Window].makes}
	if s.Window == Validation {
		entry.Train = s.form.train
	}
	s.send(entry, order)
}

// send numbers an entry. Data lead back to Main, whose buttons wait for the EVC; a selection closes
// the window.
func (s *State) send(entry etcs.DriverEntry, order *etcs.Order) {
	entry.Number = order.EntryTaken + 1
	s.Entry = entry
	if entry.Kind >= etcs.SelectStart {
		s.open(None, &order.Info)
	} else {
		s.open(Main, &order.Info)
	}
}
