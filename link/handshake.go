package link

import (
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// call is the initiator's cycle. Until it is connected, it repeats its last frame.
func (e *Endpoint) call(p *peer) {
	if p.current == nil {
		p.current = e.newConnection(p, sl.WFTC)
	}
	switch {
	case p.current.is(sl.WFTC):
		e.transmit(p, e.greeting(p, p.current, sl.AU1))
	case p.current.is(sl.WFAR):
		e.transmit(p, e.greeting(p, p.current, sl.AU3))
	}
}

// takeGreeting handles the four frames of the handshake.
//
// Implements: SR-25, SR-26.
func (e *Endpoint) takeGreeting(in *inbound) refusal.Reason {
	forResponder := in.header.Type == sl.AU1 || in.header.Type == sl.AU3
	if forResponder != (e.config.Role == Responder) {
		return refusal.OutOfTurn
	}
	rest, _ := in.greeting.Parse(in.body)
	if extra, ok := in.stamp.Parse(rest, e.sai.Coded); !ok || len(extra) > 0 {
		return refusal.Malformed
	}
	switch {
	case in.overtaken():
		return e.takeRepeat(in)
	case in.header.Type == sl.AU1:
		return e.takeCall(in)
	case in.header.Type == sl.AU2:
		return e.takeChallenge(in)
	case in.header.Type == sl.AU3:
		return e.takeProof(in)
	default:
		return e.takeAcceptance(in)
	}
}

// overtaken reports whether the frame is a step that the current connection has already taken.
func (in *inbound) overtaken() bool {
	c := in.peer.current
	if c == nil || c.nonces.Initiator != in.greeting.Initiator {
		return false
	}
	return !c.is(sl.WFTC) && (!c.is(sl.WFAR) || in.header.Type != sl.AR)
}

// takeRepeat puts up with repeats for as long as a handshake may last. A repeated AU3 may mean
// that AR was lost.
func (e *Endpoint) takeRepeat(in *inbound) refusal.Reason {
	c := in.peer.current
	if e.now > c.agreed+e.config.patience() {
		return refusal.Replayed
	}
	if in.header.Type == sl.AU3 && c.is(sl.Data) && in.peer.latest.Payload == nil {
		e.transmit(in.peer, e.greeting(in.peer, c, sl.AR))
	}
	return refusal.None
}

// takeCall answers AU1 where it came from. Every caller gets the same challenge until one meets it,
// and AU3 repeats all that AU1 said, so replayed calls cannot crowd out a real one.
func (e *Endpoint) takeCall(in *inbound) refusal.Reason {
	p := in.peer
	if p.offered == nil {
		p.offered = e.newConnection(p, sl.WFAU3)
	}
	if c := p.offered; c != nil {
		c.Extend(e.now + e.config.patience())
		c.nonces.Initiator = in.greeting.Initiator
		c.session.Hear(e.now, &in.stamp)
		e.reply(in, e.greeting(p, c, sl.AU2))
	}
	return refusal.None
}

// takeChallenge handles AU2. The next Tick sends AU3.
func (e *Endpoint) takeChallenge(in *inbound) refusal.Reason {
	c := in.peer.current
	if !c.is(sl.WFTC) || c.nonces.Initiator != in.greeting.Initiator {
		return refusal.Replayed
	}
	e.agree(c, in.greeting.Nonces)
	c.session.Hear(e.now, &in.stamp)
	e.enter(c, sl.WFAR)
	return refusal.None
}

// takeProof handles AU3. Only now is the caller known to be live, so only now may it take the
// place of a standing connection.
func (e *Endpoint) takeProof(in *inbound) refusal.Reason {
	p, c := in.peer, in.peer.offered
	if c == nil || c.nonces.Responder != in.greeting.Responder {
		return refusal.Replayed
	}
	if reason := c.session.Start(e.now, &in.stamp, in.greeting.Cycle); reason != refusal.None {
		return reason
	}
	e.close(p, replaced)
	p.current, p.offered = c, nil
	e.agree(c, in.greeting.Nonces)
	e.enter(c, sl.WFRESP)
	e.creditOpening(in)
	return refusal.None
}

// acceptCall is the user's response, which shows that its cycle is running.
func (e *Endpoint) acceptCall(p *peer) {
	e.transmit(p, e.greeting(p, p.current, sl.AR))
	e.establish(p)
}

// takeAcceptance handles AR.
func (e *Endpoint) takeAcceptance(in *inbound) refusal.Reason {
	c := in.peer.current
	if c != in.connection || c.nonces != in.greeting.Nonces {
		return refusal.Replayed
	}
	if reason := c.session.Start(e.now, &in.stamp, in.greeting.Cycle); reason != refusal.None {
		return reason
	}
	e.creditOpening(in)
	e.establish(in.peer)
	return refusal.None
}

// establish enters DATA. The first message has a handshake state's time to come.
func (e *Endpoint) establish(p *peer) {
	e.enter(p.current, sl.Data)
	p.connections++
	p.reported = p.reported[:0]
	e.suspicion.hint = ""
	e.config.Events.Emit(e.now, event.Link{State: event.Up, Reason: "handshake complete", Peer: p.Name})
}
