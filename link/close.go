package link

import (
	"slices"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// cause is why a connection closed. It is the body of DI.
type cause uint8

const (
	released cause = iota
	noFreshMessage
	noAnswer
	replaced
	failedCheck
	flowViolation
	damagedState
	unknownCause
)

var causeTexts = [...]string{
	released:       event.LinkReleased,
	noFreshMessage: "no fresh message",
	noAnswer:       "no answer",
	replaced:       "the same node called again",
	failedCheck:    "a message failed the acceptance checks",
	flowViolation:  "control-flow violation",
	damagedState:   "the stored message was damaged",
	unknownCause:   "unknown cause",
}

func (c cause) String() string { return causeTexts[min(c, unknownCause)] }

// asReceived words a cause that the other end has sent.
func (c cause) asReceived() string {
	switch c {
	case released:
		return event.PeerReleased
	case replaced:
		return event.PeerReplaced
	default:
		return "closed by the other end: " + c.String()
	}
}

// expire closes a handshake or a connection whose timer has run out. In the state DATA, the timer runs out
// when the freshest message becomes too old.
//
// Implements: SR-24.
func (e *Endpoint) expire(p *peer) {
	if p.offered != nil && p.offered.Overdue(e.now) {
		p.offered = nil
		e.tally.Refuse(e.now, refusal.Abandoned, 1)
	}
	switch {
	case p.current == nil || !p.current.Overdue(e.now):
	case p.current.is(sl.Data):
		e.close(p, noFreshMessage)
	default:
		e.close(p, noAnswer)
	}
}

func (e *Endpoint) closeAll(why cause) {
	for i := range e.peers {
		e.peers[i].offered = nil
		e.close(&e.peers[i], why)
	}
}

// close ends the current connection, and tells the peer if there are keys to do it with.
func (e *Endpoint) close(p *peer, why cause) {
	if p.current == nil {
		return
	}
	p.current.ended = why
	if p.current.number != 0 {
		e.sendDisconnect(p, p.current)
	}
	e.drop(p, why.String())
}

// drop returns to IDLE. It logs the reason only if no reason has been logged for this outage yet.
func (e *Endpoint) drop(p *peer, reason string) {
	if len(p.reported) == 0 {
		e.reportDown(p, reason)
	}
	if p.current.ended != released {
		p.pace.noteLapse(e.now, &e.config)
	}
	if !p.current.is(sl.Idle) {
		e.enter(p.current, sl.Idle)
	}
	if p.current.number != 0 {
		p.former = p.current
	}
	p.current, p.latest = nil, Message{}
}

// takeDisconnect needs no freshness check: a connection is closed only once.
func (e *Endpoint) takeDisconnect(in *inbound) refusal.Reason {
	if len(in.body) != 1 {
		return refusal.Malformed
	}
	e.acceptCopy(in)
	if in.connection != in.peer.current {
		return refusal.None // Both ends closed at once.
	}
	why := cause(in.body[0])
	in.connection.ended = why
	e.drop(in.peer, why.asReceived())
	if why == released {
		e.watch.Suspend()
	}
	return refusal.None
}

// reportDown gives each reason once in an outage, however often the handshake is tried.
func (e *Endpoint) reportDown(p *peer, reason string) {
	if !slices.Contains(p.reported, reason) {
		p.reported = append(p.reported, reason)
		e.config.Events.Emit(e.now, event.Link{State: event.Down, Reason: reason, Peer: p.Name})
	}
}
