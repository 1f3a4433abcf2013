// Package cab is what the train driver sees, hears and presses, after the ERA specification of the
// ETCS Driver Machine Interface.
//
// A cycle is State.Update, then Draw, State.Sound and State.Answer. They are functions of their
// arguments alone and allocate nothing, so that each of the DMI's two channels can run them on its
// own copies of the state, the order and the tables. With a corrupt copy they may panic, but they
// always end.
package cab

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/planning"
	"github.com/cabwatch/cabwatch/etcs"
)

// Input is what one cycle works from.
type Input struct {
	Now       time.Duration
	Order     *etcs.Order   // the freshest; never nil
	Key       board.Key     // the press to handle in this cycle, if any
	PressedAt time.Duration // when it was made, on the clock of Now
	Layout    Layout
}

// State is all that the cab remembers. It holds no pointer and can be compared with ==. The zero
// value is a display that has just restarted; go back to it whenever the picture was taken away.
type State struct {
	keys     keyGuard
	request  request
	sounds   sounds
	openedAt time.Duration // when the open window was first drawn
	dialogue dialogue.State
	zoom     planning.Zoom
	scroll   uint8 // the first line of the messages that is shown
	running  bool
}

// Update takes in an order and a press.
func (s *State) Update(in Input) {
	if !in.Order.InCharge {
		*s = State{} // Taking charge is like a restart.
		return
	}
	if !s.running {
		s.running = true
		s.keys.start(in.Now)
		s.sounds.start(&in.Order.Info)
	}
	window := s.window(in.Order)
	s.dialogue.Follow(in.Order)
	if s.window(in.Order) != window {
		s.openedAt = in.Now
	}
	s.sounds.follow(in, s.request.follow(in))
	if in.Key != board.NoKey {
		s.press(in)
	}
	s.scroll = min(s.scroll, scrollMax(&in.Order.Info.Messages, in.Layout.places()))
}

// Answer is what the driver has to say to the EVC. Both parts are repeated until the EVC shows
// that it has them.
func (s *State) Answer() (etcs.AckReply, etcs.DriverEntry) {
	return s.request.reply(), s.dialogue.Entry
}

// window is the window to draw. None is while the EVC asks for an acknowledgement.
func (s *State) window(order *etcs.Order) dialogue.Window {
	if order.Request.ID != 0 {
		return dialogue.None
	}
	return s.dialogue.Window
}

func (s *State) press(in Input) {
	fresh := s.keys.admit(in.Key, in.PressedAt)
	switch window := s.window(in.Order); {
	case in.PressedAt <= s.keys.startedAt: // Left over from before the restart.
	case s.request.aimedAt(in):
		s.keys.refused(in.Now, !s.request.acknowledge(in.PressedAt, fresh))
	case window != dialogue.None:
		press := dialogue.Press{Key: in.Key, Deliberate: fresh && in.PressedAt > s.openedAt}
		s.keys.refused(in.Now, s.dialogue.Handle(press, in.Order, in.Layout.places().window))
		if s.dialogue.Window != window {
			s.openedAt = in.Now
		}
	default:
		s.pressInDefaultWindow(in)
	}
}

func (s *State) pressInDefaultWindow(in Input) {
	places := in.Layout.places()
	if col, row, touch := in.Key.Touched(); touch && places.speedArea.Holds(paint.Point{Col: col, Row: row}) {
		s.dialogue.Limits = !s.dialogue.Limits
		return
	}
	buttons := s.buttons(in)
	switch key := paint.Pressed(buttons[:], in.Key); key {
	case '+':
		s.zoom--
	case '-':
		s.zoom++
	case board.Up:
		s.scroll--
	case board.Down:
		s.scroll++
	default:
		s.openMenu(key)
	}
}

func (s *State) openMenu(key board.Key) {
	for _, menu := range &menus {
		if menu.key == key {
			s.dialogue.Window = menu.window
		}
	}
}
