package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// Keys that only a touch makes.
const (
	completeKey board.Key = 0x100 + iota
	firstFieldKey
)

// edit acts on a key in a window with fields. It reports whether an overruling was not deliberate.
func (s *State) edit(press Press, order *etcs.Order) (refused bool) {
	switch f, key := &s.form, press.Key; {
	case f.pick(key, &order.Info):
	case f.takes(key):
		f.write(key)
	case key == board.Backspace && !f.field().chosen():
		f.erase()
	case key == board.Enter || key == completeKey || key == firstFieldKey+board.Key(f.selected):
		refused = f.checkResult.operational() && !press.Deliberate
		s.enter(press, order)
	default:
		s.navigate(key, &order.Info)
	}
	return refused
}

// enter accepts a field and selects the next. The last of a page completes the entry.
func (s *State) enter(press Press, order *etcs.Order) {
	f := &s.form
	if _, end := f.page(); f.selected+1 < end && press.Key != completeKey {
		f.moveTo(f.selected+1, press.Deliberate)
		return
	}
	warned := f.checkResult == doubtful
	if !f.accept(press.Deliberate) {
		return
	}
	if found := f.crossCheck(); found == conflict || found == doubtful && (!warned || !press.Deliberate) {
		f.focus(uint8(speedField))
		f.checkResult = found
		return
	}
	s.complete(order)
}

func (s *State) complete(order *etcs.Order) {
	switch window := &windows[s.Window]; {
	case window.check != None:
		s.Window = window.check
	case window.makes == etcs.NoEntry:
		s.Chosen[s.Window-Language] = uint8(s.form.values[0])
		s.open(window.parent, &order.Info)
	default:
		s.send(s.form.entry(window.makes), window.parent, order)
	}
}

func (s *State) navigate(key board.Key, info *etcs.CyclicInfo) {
	switch f := &s.form; {
	case s.Window == startUp(info):
		s.openSideWindow(key, info)
	case f.count == 1:
	case key == board.Up:
		f.moveTo((f.selected+f.count-1)%f.count, false)
	case key == board.Down:
		f.moveTo((f.selected+1)%f.count, false)
	case key == board.Left:
		f.moveTo(0, false)
	case key == board.Right:
		f.moveTo(firstPage, false)
	case key >= firstFieldKey && key < firstFieldKey+fieldsMax:
		f.moveTo(uint8(key-firstFieldKey), false)
	}
}

// The side buttons of Driver ID in the start of mission. It opens again when their windows close.
const settingsKey, numberKey = board.Up, board.Down

func (s *State) openSideWindow(key board.Key, info *etcs.CyclicInfo) {
	switch key {
	case settingsKey:
		s.open(Settings, info)
	case numberKey:
		s.open(RunningNumber, info)
	}
}
