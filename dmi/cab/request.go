package cab

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

// request is the request for acknowledgement that the EVC is sending.
type request struct {
	shownAt  time.Duration
	id       uint32
	clock    etcs.Clock // when it appeared
	answered bool
}

// follow reports whether a request has just appeared.
func (r *request) follow(in Input) bool {
	if in.Order.Request.ID == r.id {
		return false
	}
	*r = request{shownAt: in.Now, id: in.Order.Request.ID, clock: in.Order.Info.Clock}
	return r.id != 0
}

func (r *request) open() bool { return r.id != 0 && !r.answered }

// aimedAt reports whether a press is Enter, or a touch on the open request.
func (r *request) aimedAt(in Input) bool {
	col, row, touch := in.Key.Touched()
	frame, words := in.Layout.places().request(in.Order.Request.Kind)
	at := paint.Point{Col: col, Row: row}
	return r.open() && (in.Key == board.Enter || touch && (frame.Holds(at) || words.Holds(at)))
}

// acknowledge takes only a new press that was made after the request was drawn.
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

// request gives the place of the flashing frame, and that of the words.
func (p *places) request(kind etcs.AckKind) (frame, words paint.Rect) {
	switch kind {
	case etcs.AckMode:
		return p.modeAck, p.question
	case etcs.AckBrake:
		return p.brake, p.question
	default:
		return p.messages, p.messages
	}
}

const prompt = "Enter acknowledges"

var promptInk = paint.On(board.Yellow, board.Shadow)

func promptAt(words paint.Rect) paint.Point {
	return words.Add(words.Width-2-len(prompt), words.Height-2)
}

func (v *scene) request() {
	r, asked := &v.state.request, &v.in.Order.Request
	if !r.open() {
		return
	}
	frame, words := v.places.request(asked.Kind)
	v.requestWords(words, asked)
	ink := paint.Plain(board.Yellow)
	if asked.Kind == etcs.AckMode {
		v.modeSymbol(frame.Add(2, 1), asked.Mode, ink.Bold())
		v.Text(frame.Add(3+symbolWidth, 2), asked.Mode.String(), ink.Bold())
	}
	if flashOn(v.in.Now - r.shownAt) {
		v.Box(frame, paint.Thick(), paint.On(board.Yellow, v.At(frame.Point).Background()))
	}
}

// requestWords fits the longest text into two lines, by breaking a word if it must.
func (v *scene) requestWords(area paint.Rect, asked *etcs.AckRequest) {
	v.Fill(area, messageInk.Cell(' '))
	at, width := area.Add(2, 1), area.Width-4
	if asked.Kind == etcs.AckText {
		at, width = v.hoursAndMinutes(at, v.state.request.clock, messageInk).Add(1, 0), width-len("hh:mm ")
	}
	text := characters(&asked.Text)
	first, second := breakLine(text, width)
	if len(second) > width {
		first, second = text[:width], text[width:]
	}
	v.line(at, first, messageInk.Bold())
	v.line(at.Add(0, 1), second, messageInk.Bold())
	v.Text(promptAt(area), prompt, promptInk)
}
