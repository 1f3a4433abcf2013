package cab

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// requestDelay is the pause between the forced end of a data entry and the next request, so that an Enter
// meant for a field cannot acknowledge the request (11.7.1.9).
const requestDelay = time.Second

// request is the request for acknowledgement that the EVC is sending.
type request struct {
	notBefore time.Duration
	shownAt   time.Duration
	id        uint32     // zero until it is shown
	clock     etcs.Clock // when it appeared
	flash     flasher
	answered  bool
}

// follow tracks the order's request and the flashing of its frame. It reports whether a new request has
// just appeared.
//
// Implements: SR-16.
func (r *request) follow(in Input) bool {
	id := in.Order.Request.ID
	if in.Now < r.notBefore {
		id = 0
	}
	if id == r.id {
		r.flash.follow(in.Now - r.shownAt)
		return false
	}
	*r = request{notBefore: r.notBefore, shownAt: in.Now, id: id, clock: in.Order.Info.Clock}
	return id != 0
}

func (r *request) open() bool { return r.id != 0 && !r.answered }

// acknowledge answers the request, but only for a new key press that was made after the request was drawn.
// It reports whether it did.
//
// Implements: SR-16.
func (r *request) acknowledge(pressedAt time.Duration, fresh bool) bool {
	r.answered = fresh && pressedAt > r.shownAt
	return r.answered
}

func (r *request) reply() etcs.AckReply {
	if !r.answered {
		return etcs.AckReply{}
	}
	return etcs.AckReply{ID: r.id}
}

// requestButton returns the area inside the request's frame as a button. For SR it must be held
// (8.2.3.1.4).
func requestButton(p *places, asked *etcs.AckRequest) paint.Button {
	b := paint.Button{Rect: p.request(asked.Kind), Key: board.Enter}
	if asked.Mode == etcs.SR {
		b.Kind = paint.Delay
	}
	return b
}

// request gives the place of the flashing frame.
func (p *places) request(kind etcs.AckKind) paint.Rect {
	switch kind {
	case etcs.AckMode, etcs.AckLevel:
		return p.modeAck
	case etcs.AckBrake:
		return p.brake
	default:
		return p.messages
	}
}

// tag stands in the lower edge of a request's frame, as a button's key does. It does not flash, is
// the same in every language, and has strokes that no text can hold.
const tag = "━Enter━"

func tagAt(frame paint.Rect) paint.Point { return frame.Add(frame.Width-8, frame.Height-1) }

func (v *scene) request() {
	r, asked := &v.state.request, &v.in.Order.Request
	if !r.open() {
		return
	}
	frame, ink := v.places.request(asked.Kind), paint.Plain(board.Yellow)
	switch asked.Kind {
	case etcs.AckMode:
		v.modeSymbol(frame.Add(2, 1), asked.Mode, ink.Bold())
		v.Text(frame.Add(3+symbolWidth, 2), asked.Mode.String(), ink.Bold())
	case etcs.AckLevel:
		v.announcement(asked.Level, ink.Bold())
	case etcs.AckText:
		ink = paint.On(board.Yellow, board.Shadow)
		v.requestWords(frame, asked)
		v.SayBefore(frame.Add(frame.Width-2, frame.Height-2), words.Prompt, ink)
	}
	if !r.flash.dark {
		v.Box(frame, paint.Thick(), ink)
	}
	v.Text(tagAt(frame), tag, ink)
}

// requestWords fits the longest text into two lines, by breaking a word if it must.
func (v *scene) requestWords(area paint.Rect, asked *etcs.AckRequest) {
	v.Fill(area, messageInk.Cell(' '))
	at := v.hoursAndMinutes(area.Add(2, 1), v.state.request.clock, messageInk).Add(1, 0)
	width := area.Width - 4 - len("hh:mm ")
	var room translation
	text := room.of(&v.Book, &asked.Text, asked.Phrase)
	if len(text) > 2*width {
		text = characters(&asked.Text) // English is better than a name cut short.
	}
	first, second := breakLine(text, width)
	if len(second) > width {
		first, second = text[:width], text[width:]
	}
	v.line(at, first, messageInk.Bold())
	v.line(at.Add(0, 1), second, messageInk.Bold())
}

const flashTime = 250 * time.Millisecond

// flasher starts lit, and changes four times a second, or in every cycle if those are longer. Reading
// the phase off the clock would freeze it at a cycle of half a second.
type flasher struct {
	beat uint8
	dark bool
}

func (f *flasher) follow(elapsed time.Duration) {
	if beat := uint8(elapsed / flashTime); beat != f.beat {
		f.beat, f.dark = beat, !f.dark
	}
}
