package cab

import (
	"cmp"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
)

// The times of the specification's 5.3.2.
const (
	holdTime    = 2 * time.Second
	repeatDelay = 1500 * time.Millisecond
	repeatTime  = 300 * time.Millisecond
)

// finger is the button that is being held down.
type finger struct {
	since   time.Duration
	key     board.Key
	repeats uint16
	kind    paint.Kind
	blink   flasher
}

// drawnDown is the button to draw as pressed. One that must be held blinks until it has been.
func (f *finger) drawnDown() board.Key {
	if f.blink.dark {
		return board.NoKey
	}
	return f.key
}

// stroke is a press that is about to act.
type stroke struct {
	at    time.Duration // when it began
	key   board.Key
	fresh bool // it is no repeat of a held key
	held  bool
}

// press handles the key of a cycle. Shown is the dialogue as the last picture showed it.
func (s *State) press(in Input, shown *dialogue.State) {
	if s.finger.key != board.NoKey && s.unseen(in, s.finger.key, true, shown) {
		s.finger = finger{}
	}
	fresh := s.keys.admit(in.Key, in.PressedAt)
	if in.Key == board.NoKey || in.PressedAt <= s.keys.startedAt { // Or left over from before the restart.
		s.keepDown(in)
		return
	}
	before, button := s.finger, s.find(in, in.Key)
	s.finger, s.keys.adviceUntil = finger{}, 0
	_, _, touch := in.Key.Touched()
	if !s.unseen(in, cmp.Or(button.Key, in.Key), touch, shown) {
		s.pressButton(in, &button, before, fresh)
	}
}

// unseen reports whether a press would act on something that the driver cannot have seen yet. A request
// has a rule of its own for that.
func (s *State) unseen(in Input, key board.Key, touch bool, shown *dialogue.State) bool {
	if touch && s.compact != in.Layout.Compact {
		return true
	}
	return (key != board.Enter || !s.request.open()) && s.dialogue.Unseen(key, shown, &in.Order.Info)
}

func (s *State) pressButton(in Input, button *paint.Button, before finger, fresh bool) {
	_, _, touch := in.Key.Touched()
	switch down, lift := in.Key.Halves(); {
	case button.Disabled, touch && button.Key == board.NoKey:
	case down:
		s.putDown(in, button)
	case lift:
		s.lift(in, button, before)
	case button.Key == board.NoKey:
		s.act(in, stroke{at: in.PressedAt, key: in.Key, fresh: fresh})
	default:
		s.sounds.click(in.Now)
		s.act(in, stroke{at: in.PressedAt, key: button.Key, fresh: fresh})
	}
}

// find gives the button that a touch hits or a key belongs to, or else the zero value.
func (s *State) find(in Input, key board.Key) (found paint.Button) {
	var room paint.Room
	if b := paint.Find(s.buttons(room[:0], in), key); b != nil {
		found = *b
	}
	return found
}

func (s *State) putDown(in Input, b *paint.Button) {
	s.finger = finger{since: in.PressedAt, key: b.Key, kind: b.Kind}
	s.sounds.click(in.Now)
	if b.Kind == paint.Down || b.Kind == paint.Repeat {
		s.act(in, stroke{at: in.PressedAt, key: b.Key, fresh: true})
	}
}

// lift acts only on the button that the finger came down on.
func (s *State) lift(in Input, b *paint.Button, f finger) {
	switch {
	case b.Key != f.key || b.Kind != f.kind:
	case b.Kind == paint.Delay && in.PressedAt-f.since < holdTime:
		s.keys.advise(in.Now, words.HoldLonger)
	case b.Kind == paint.Up || b.Kind == paint.Delay:
		s.act(in, stroke{at: f.since, key: b.Key, fresh: true, held: true})
	}
}

// keepDown is a cycle in which the finger stays where it is.
func (s *State) keepDown(in Input) {
	switch f, elapsed := &s.finger, in.Now-s.finger.since; {
	case f.kind == paint.Delay && elapsed < holdTime:
		f.blink.follow(elapsed)
	case f.kind == paint.Delay:
		f.blink.dark = false
	case f.kind != paint.Repeat || elapsed < repeatDelay+time.Duration(f.repeats)*repeatTime:
	case s.find(in, f.key).Disabled:
		*f = finger{}
	default:
		f.repeats++
		s.sounds.click(in.Now)
		s.act(in, stroke{at: in.Now, key: f.key})
	}
}

func (s *State) act(in Input, st stroke) {
	window, refused := s.dialogue.Window, false
	switch {
	case st.key == board.Enter && s.request.open():
		refused = !s.request.acknowledge(st.at, st.fresh)
	case window == dialogue.None && s.actInDefaultWindow(st.key):
	default:
		press := dialogue.Press{Key: st.key, Deliberate: st.fresh && st.at > s.openedAt, Held: st.held}
		press.Present = s.Preferences(in.Layout.Preferences).choices()
		refused = s.dialogue.Handle(press, in.Order)
	}
	if refused {
		s.keys.advise(in.Now, words.PauseFirst)
	}
	s.noteWindow(window, in.Now)
}

// actInDefaultWindow reports false for a key that is the dialogue's.
func (s *State) actInDefaultWindow(key board.Key) bool {
	switch key {
	case '+':
		s.zoom--
	case '-':
		s.zoom++
	case board.Up:
		s.scroll--
	case board.Down:
		s.scroll++
	case limitsKey:
		s.dialogue.Limits = !s.dialogue.Limits
	case tunnelKey:
		s.tunnel = !s.tunnel
	case kilometreKey:
		s.kilometre = !s.kilometre
	default:
		return s.openMenu(key)
	}
	return true
}

func (s *State) openMenu(key board.Key) bool {
	for _, menu := range &menus {
		if menu.key == key {
			s.dialogue.Window = menu.window
		}
	}
	return s.dialogue.Window != dialogue.None
}
