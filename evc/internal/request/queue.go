// Package request queues the EVC's requests for acknowledgement, and times the one that is presented.
package request

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

const (
	// gap is the pause between two requests (ERA_ERTMS_015560 5.4.1).
	gap = time.Second
	// textsMax bounds the queue: of the other kinds there is at most one each.
	textsMax = 8
)

// Request is something to acknowledge. Its ID is given when it is presented.
type Request struct {
	etcs.AckRequest
	// Timed is false for a request that keeps a standing train from starting, and so may wait.
	Timed bool

	excused, overdue bool
}

// Queue presents requests one at a time, oldest first.
type Queue struct {
	Timeout time.Duration
	Events  event.Sink

	waiting   []Request
	lastID    uint32
	free      time.Duration // when the next may be presented
	presented time.Duration
}

// Add queues a request, and reports whether there was room.
func (q *Queue) Add(r Request) bool {
	if r.Kind == etcs.AckText && len(q.waiting) >= textsMax {
		return false
	}
	q.waiting = append(q.waiting, r)
	return true
}

// Len counts the requests, the presented one included.
func (q *Queue) Len() int { return len(q.waiting) }

// Has reports whether a request of a kind is queued.
func (q *Queue) Has(kind etcs.AckKind) bool { return q.find(kind) >= 0 }

// Asks reports whether a request for a mode is queued.
func (q *Queue) Asks(mode etcs.Mode) bool {
	i := q.find(etcs.AckMode)
	return i >= 0 && q.waiting[i].Mode == mode
}

func (q *Queue) find(kind etcs.AckKind) int {
	for i := range q.waiting {
		if q.waiting[i].Kind == kind {
			return i
		}
	}
	return -1
}

// Presented gives the request that the driver is to see, or a zero one.
func (q *Queue) Presented() Request {
	if !q.presenting() {
		return Request{}
	}
	return q.waiting[0]
}

func (q *Queue) presenting() bool { return len(q.waiting) > 0 && q.waiting[0].ID != 0 }

// Deadline is when the presented request times out, if it is timed.
func (q *Queue) Deadline() time.Duration { return q.presented + q.Timeout }

// Present presents the next request if it is due.
func (q *Queue) Present(now time.Duration) {
	if len(q.waiting) == 0 || q.presenting() || now < q.free {
		return
	}
	q.lastID++
	q.waiting[0].ID, q.presented = q.lastID, now
	q.report(now, event.Requested)
}

// Hold keeps the next request back until the pause between two has passed.
func (q *Queue) Hold(now time.Duration) { q.free = now + gap }

// Hear takes a reply of the DMI in charge. If it names the presented request, Hear removes that request
// and returns it.
//
// Implements: SR-16.
func (q *Queue) Hear(now time.Duration, reply etcs.AckReply) (Request, bool) {
	if !q.presenting() || reply.ID != q.waiting[0].ID {
		return Request{}, false
	}
	return q.end(now, event.Answered), true
}

// Expire reports, once, that the presented request has not been acknowledged in time. The request stays in
// the queue.
//
// Implements: SR-30.
func (q *Queue) Expire(now time.Duration) bool {
	if !q.timing() || now < q.Deadline() {
		return false
	}
	q.waiting[0].overdue = true
	q.report(now, event.TimedOut)
	return true
}

func (q *Queue) timing() bool { return q.presenting() && q.waiting[0].Timed && !q.waiting[0].overdue }

// Overdue reports whether a request whose time is up still waits for its answer.
func (q *Queue) Overdue() bool { return len(q.waiting) > 0 && q.waiting[0].overdue }

// StartTime gives the request of a kind, if there is one, a time limit from now on.
func (q *Queue) StartTime(now time.Duration, kind etcs.AckKind) {
	if i := q.find(kind); i >= 0 && !q.waiting[i].Timed {
		if q.waiting[i].Timed = true; i == 0 {
			q.presented = now
		}
	}
}

// PostponeOnce is Postpone, but only once for each request, so that a link that keeps failing cannot put
// off its timeout for ever.
func (q *Queue) PostponeOnce(now time.Duration) {
	if q.timing() && !q.waiting[0].excused {
		q.waiting[0].excused = true
		q.Postpone(now)
	}
}

// Postpone takes back a timed request that the driver cannot see. It is presented again under a new
// ID, so that the driver has the whole time.
func (q *Queue) Postpone(now time.Duration) {
	if q.timing() {
		q.report(now, event.Withdrawn)
		q.waiting[0].ID, q.free = 0, now+gap
	}
}

// Withdraw drops the request of a kind, if there is one.
func (q *Queue) Withdraw(now time.Duration, kind etcs.AckKind) {
	switch i := q.find(kind); {
	case i == 0 && q.presenting():
		q.end(now, event.Withdrawn)
	case i >= 0:
		q.waiting = slices.Delete(q.waiting, i, i+1)
	}
}

// Clear drops every request.
func (q *Queue) Clear(now time.Duration) {
	for len(q.waiting) > 0 {
		q.Withdraw(now, q.waiting[0].Kind)
	}
}

func (q *Queue) end(now time.Duration, state event.AckState) Request {
	q.report(now, state)
	ended := q.waiting[0]
	q.waiting, q.free = slices.Delete(q.waiting, 0, 1), now+gap
	return ended
}

func (q *Queue) report(now time.Duration, state event.AckState) {
	r := &q.waiting[0]
	q.Events.Emit(now, event.Ack{ID: r.ID, State: state, Text: r.Text.String()})
}
