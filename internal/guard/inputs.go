package guard

import (
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
)

const (
	// repeatWithin is how soon after one Enter the next one is the same key held down, and no new press.
	repeatWithin = 500 * time.Millisecond
	// leastHold is how long a finger must stay on a button that has to be held for two seconds.
	leastHold = 1900 * time.Millisecond
)

// inputs accounts for each reply and each entry by a press of the driver.
//
// Implements: SR-16, SR-17.
type inputs struct {
	granted meaning // of the latest press, until an answer has been read
	altered bool    // the core has been given another key than the driver pressed

	finger   meaning // of the place where a finger is down
	fingerAt time.Duration
	enterAt  time.Duration // the latest Enter

	sent answer // the latest that was passed
	// interrupted is the kind of an entry that a failure picture has cut short, and awaited is its number.
	interrupted entryKind
	awaited     uint32
	unconfirmed entryKind // the same, once the picture is back and the EVC still lacks the entry
}

// take works out what a press means on the last picture that was passed.
func (in *inputs) take(press Press, last *shownPicture) {
	var m meaning
	if last.layout != nil {
		m = last.meaningOf(press.Key)
	}
	finger := in.finger
	in.finger, in.granted = meaning{}, meaning{}
	switch down, lift := press.Key.Halves(); {
	case down:
		in.finger, in.fingerAt = m, press.At
	case lift && (m != finger || m.needs == heldFinger && press.At-in.fingerAt < leastHold):
	case lift, in.suffices(press, m.needs):
		in.granted = m
	}
	if press.Key == board.Enter {
		in.enterAt = press.At
	}
}

// suffices reports whether a key or a click is all that a button needs.
func (in *inputs) suffices(press Press, needs need) bool {
	repeats := press.Key == board.Enter && press.At-in.enterAt < repeatWithin
	return needs == anyPress || needs == newPress && !repeats
}

// account checks the answer that goes with a live picture, and uses up the latest press.
func (in *inputs) account(given *answer, o *order) *Objection {
	granted, altered := in.granted, in.altered
	wrong := in.wrongReply(given, o)
	if wrong == "" {
		wrong = in.wrongEntry(given, o)
	}
	if altered {
		wrong = "the core has been given a key that the driver did not press"
	}
	in.granted, in.altered = meaning{}, false
	if wrong != "" {
		in.interrupt(granted.entry.kind(), o.awaited)
		return &Objection{Item: "answer", Read: wrong}
	}
	if in.interrupted != noEntry && in.awaited == o.awaited {
		in.unconfirmed = in.interrupted
	}
	in.sent, in.interrupted, in.awaited = *given, noEntry, o.awaited
	return nil
}

func (in *inputs) wrongReply(given *answer, o *order) string {
	pressed := given.reply == in.sent.reply || given.reply == in.granted.request
	if given.reply == 0 || pressed && given.reply == o.requestID {
		return ""
	}
	return fmt.Sprintf("it acknowledges request %d, and the driver has not", given.reply)
}

func (in *inputs) wrongEntry(given *answer, o *order) string {
	kind, pressed := given.entry.kind(), in.granted.entry.kind()
	switch {
	case kind == noEntry:
		return ""
	case given.number != o.awaited:
		return fmt.Sprintf("it gives %s the number %d, and the EVC waits for %d", kind, given.number, o.awaited)
	case in.sent.entry.kind() != noEntry && given.number == in.sent.number:
		if given.entry != in.sent.entry {
			return fmt.Sprintf("it repeats entry %d with other content", given.number)
		}
	case pressed == noEntry:
		return fmt.Sprintf("it sends %s, and the driver has not pressed that button", kind)
	case pressed != kind:
		return fmt.Sprintf("it sends %s, and the driver has pressed %s", kind, pressed)
	case given.entry != in.granted.entry:
		return fmt.Sprintf("it sends %s with other values than the driver has confirmed", kind)
	}
	return ""
}

// interrupt notes an entry that may never reach the EVC.
func (in *inputs) interrupt(kind entryKind, number uint32) {
	if kind != noEntry {
		in.interrupted, in.awaited = kind, number
	}
}

// restart follows the failure picture. The core then forgets what the driver has pressed, so whatever it
// sends afterwards needs a new press.
func (in *inputs) restart() {
	in.interrupt(in.sent.entry.kind(), in.sent.number)
	in.interrupt(in.granted.entry.kind(), in.awaited)
	in.granted, in.finger, in.sent, in.altered = meaning{}, meaning{}, answer{}, false
}

// Unconfirmed names an entry of the driver that a failure picture has cut short, if the picture is back
// and the EVC has not confirmed the entry. It names each such entry once, and otherwise gives "".
// An acknowledgement needs no such care: the EVC asks again until it has one.
func (g *Guard) Unconfirmed() (kind string) {
	if g.inputs.unconfirmed != noEntry {
		kind = g.inputs.unconfirmed.String()
	}
	g.inputs.unconfirmed = noEntry
	return kind
}
