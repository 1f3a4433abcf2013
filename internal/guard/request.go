package guard

import (
	"encoding/binary"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// requestDelay is how long a request waits if it has closed a window in which the driver was typing.
const requestDelay = time.Second

// request is what the guard remembers of the request that the EVC is sending.
type request struct {
	id       uint32
	since    time.Duration
	seen     bool // it has been on the display
	pressed  bool // the driver has since made a press that can answer it
	answered bool
}

// requestRule says whether a picture must show the request.
type requestRule uint8

const (
	mustNotShow requestRule = iota
	mayShow
	mustShow
)

// follow checks the answer against the order, and against what the driver has seen and done.
func (q *request) follow(c *Cycle, o *order, given answer) *Objection {
	if o.requestID != q.id {
		*q = request{id: o.requestID, since: c.Now}
	}
	_, _, touch := c.Key.Touched()
	q.pressed = q.pressed || q.seen && (touch || c.Key == board.Enter)
	q.answered = given.reply != 0
	switch {
	case q.answered && (given.reply != q.id || !q.pressed):
		read := fmt.Sprintf("it acknowledges request %d, and the driver has not", given.reply)
		return &Objection{Item: "answer", Read: read}
	case given.live && given.shown != o.number:
		read, sent := fmt.Sprintf("order %d", given.shown), fmt.Sprintf("order %d", o.number)
		return &Objection{Item: "freshness", Read: read, Sent: sent}
	}
	return nil
}

func (q *request) due(now, cycle time.Duration) requestRule {
	switch {
	case q.id == 0 || q.answered:
		return mustNotShow
	case q.seen || now-q.since > requestDelay+cycle:
		return mustShow
	default:
		return mayShow
	}
}

// tag stands in the lower edge of a request's frame, and does not flash with it.
const tag = "━Enter━"

func (b box) tag() point { return b.plus(b.width-8, b.height-1) }

func (r *reading) tagged(b box) bool { return r.reads(b.tag(), tag) }

func (r *reading) frame() box {
	switch r.requestKind {
	case textRequest:
		return r.text
	case brakeRequest:
		return r.brake
	default:
		return r.symbol
	}
}

func (r *reading) showsRequest() bool { return r.inCharge && r.tagged(r.frame()) }

func (r *reading) checkRequest() string {
	for _, b := range [...]box{r.text, r.symbol, r.brake} {
		if r.tagged(b) && (r.due == mustNotShow || b != r.frame()) {
			return "a request that is not waiting"
		}
	}
	switch {
	case !r.showsRequest() && r.due == mustShow:
		return "no request"
	case r.showsRequest() && !r.showsRightRequest():
		return "another request"
	}
	return ""
}

func (r *reading) showsRightRequest() bool {
	corner := r.frame().plus(2, 1)
	switch r.requestKind {
	case modeRequest:
		return r.showsSymbol(corner, r.requestMode) && r.reads(corner.plus(7, 1), modes[r.requestMode].letters)
	case levelRequest:
		return r.reads(corner, "> ") && r.reads(corner.plus(2, 0), levels[r.requestLevel])
	case textRequest:
		return r.showsText(corner.plus(len("hh:mm "), 0), r.text.width-len("  hh:mm   "))
	}
	return true
}

// showsText finds the request's characters in two lines, wherever they are broken. The guard holds
// no translations, so of a translated text it only asks that there is one.
func (r *reading) showsText(corner point, width int) bool {
	if !r.english && r.translatable {
		return !r.blank(corner, width)
	}
	rest := r.requestText
	for n := range 2 * width {
		c := r.at(corner.plus(n%width, n/width))
		rest = skipSpaces(rest)
		if c.Glyph() == ' ' {
			continue
		}
		if len(rest) == 0 || c.Glyph() != rune(binary.BigEndian.Uint16(rest)) || !legible(c) {
			return false
		}
		rest = rest[2:]
	}
	return len(skipSpaces(rest)) == 0
}

func skipSpaces(text []byte) []byte {
	for len(text) > 0 && binary.BigEndian.Uint16(text) == ' ' {
		text = text[2:]
	}
	return text
}

func (r *reading) requestInWords() string {
	if r.due == mustNotShow {
		return "none that waits"
	}
	return fmt.Sprintf("request %d", r.requestID)
}
