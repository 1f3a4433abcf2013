package guard

import (
	"fmt"
	"time"
)

// requestDelay is how long a request waits if it has closed a window in which the driver was typing.
const requestDelay = time.Second

// request is what the guard remembers of the request that the EVC is sending.
type request struct {
	id       uint32
	since    time.Duration
	seen     bool // it has been on the display
	answered bool
}

// requestRule says whether a picture must show the request.
type requestRule uint8

const (
	mustNotShow requestRule = iota
	mayShow
	mustShow
)

// follow notes which request the EVC is sending, and whether the DMI has acknowledged it.
func (q *request) follow(now time.Duration, id uint32, answered bool) {
	if id != q.id {
		*q = request{id: id, since: now}
	}
	q.answered = answered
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
		return r.showsText(box{corner.plus(len("hh:mm "), 0), r.text.width - len("  hh:mm   "), 2}, r.requestText)
	}
	return true
}

func (r *reading) requestInWords() string {
	if r.due == mustNotShow {
		return "none that waits"
	}
	return fmt.Sprintf("request %d", r.requestID)
}
