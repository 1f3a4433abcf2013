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
	"github.com/cabwatch/cabwatch/dmi/cab/internal/planning"
	"github.com/cabwatch/cabwatch/etcs"
)

// Input is what the cab is given in one cycle.
type Input struct {
	Now       time.Duration
	Order     *etcs.Order   // the freshest; never nil
	Key       board.Key     // the press to handle in this cycle, if any
	PressedAt time.Duration // when it was made, on the clock of Now
	Layout    Layout
	// EntryUnconfirmed tells the driver that the last entry may not have reached the EVC.
	EntryUnconfirmed bool
}

// State is all that the cab remembers. It holds no pointer and can be compared with ==. The zero
// value is a display that has just restarted; go back to it whenever the picture was taken away.
type State struct {
	keys     keyGuard
	request  request
	sounds   sounds
	finger   finger
	openedAt time.Duration // when the open window was first drawn
	dialogue dialogue.State
	cursor   flasher
	zoom     planning.Zoom
	scroll   uint8 // the first line of the messages that is shown
	newest   newest
	// The driver's toggles for the tunnel stopping area and the geographical position.
	tunnel, kilometre bool
	running           bool
	compact           bool // the size of the last picture
}

// Update changes the state for a cycle's order and key press.
func (s *State) Update(in Input) {
	info := &in.Order.Info
	if !in.Order.InCharge {
		*s = State{} // Taking charge is like a restart.
		return
	}
	in.PressedAt = min(in.PressedAt, in.Now) // A host may take a press just after it has read the clock.
	if !s.running {
		s.running = true
		s.keys.start(in.Now)
		s.sounds.remember(info, s.showsTime(info))
		s.newest.follow(&info.Messages)
	}
	news := s.newest.follow(&info.Messages)
	if news {
		s.scroll = 0 // The newest important message is the first.
	}
	before := s.dialogue
	asked := s.followDialogue(in)
	s.sounds.follow(in, causes{news: asked || news, answered: s.request.answered, timed: s.showsTime(info)})
	s.press(in, &before)
	s.compact = in.Layout.Compact
	s.dialogue.NoteShown(in.Order)
	s.cursor.follow(in.Now)
	if s.scroll > 0 {
		s.scroll = min(s.scroll, s.scrollMax(in))
	}
}

// followDialogue follows the window and the request, and reports whether a request has just appeared.
func (s *State) followDialogue(in Input) bool {
	window, id := s.dialogue.Window, s.request.id
	if s.dialogue.Follow(in.Order) {
		s.request.notBefore = in.Now + requestDelay
	}
	s.noteWindow(window, in.Now)
	if in.Order.Request.ID != id && s.finger.key == board.Enter {
		s.finger = finger{}
	}
	return s.request.follow(in)
}

// noteWindow keeps a press that began in one window from acting in the next.
func (s *State) noteWindow(before dialogue.Window, now time.Duration) {
	if s.dialogue.Window != before {
		s.openedAt, s.finger = now, finger{}
	}
}

// Answer returns the driver's acknowledgement and entry, for the EVC. Each is repeated until the EVC shows
// that it has received it.
func (s *State) Answer() (etcs.AckReply, etcs.DriverEntry) {
	return s.request.reply(), s.dialogue.Entry
}

// Entry gives the place of the entry that is being sent, so that a fault injector can find it in RAM.
func (s *State) Entry() *etcs.DriverEntry { return &s.dialogue.Entry }
