package link

import (
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// call is the initiator's work in each cycle. Until it is connected, it repeats its last frame. If AR is
// late it repeats AU1 as well, since the responder may no longer accept the nonce that it gave in AU2.
func (e *Endpoint) call(p *peer) {
	if p.current == nil {
		p.current = e.newConnection(p, sl.WFTC)
		copy(p.calls[1:], p.calls[:])
		p.calls[0] = p.current
	}
	c := p.current
	if c.is(sl.WFAR) {
		e.transmit(p, e.greeting(p, c, sl.AU3))
	}
	if c.is(sl.WFTC) || c.is(sl.WFAR) && e.now-c.agreed >= e.config.Cycle {
		e.transmit(p, e.greeting(p, c, sl.AU1))
	}
}

// takeGreeting checks a frame of the handshake (AU1, AU2, AU3 or AR), and moves the handshake on.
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
	if in.header.Type == sl.AU2 {
		e.timeChallenge(in)
	}
	return e.takeStep(in)
}

func (e *Endpoint) takeStep(in *inbound) refusal.Reason {
	switch {
	case in.isRepeat():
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

// takeCall answers AU1 with AU2, at the address that it came from. Every caller gets the same nonce until
// one answers it, and AU3 repeats all that AU1 said. So replayed calls cannot displace a real one.
func (e *Endpoint) takeCall(in *inbound) refusal.Reason {
	p := in.peer
	if !p.current.is(sl.Data) {
		p.pace.greeted.note(e.now, e.config.MaxAge)
	}
	if p.offered == nil {
		p.offered = e.newConnection(p, sl.WFAU3)
	}
	if c := p.offered; c != nil {
		c.Extend(e.now + e.config.handshakeTimeout())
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

// takeProof handles AU3. Only this frame proves that the call is no replay, so only now may the new
// connection replace the current one.
func (e *Endpoint) takeProof(in *inbound) refusal.Reason {
	p, c := in.peer, in.peer.offered
	if c == nil || c.nonces.Responder != in.greeting.Responder {
		return refusal.Replayed
	}
	if reason := e.startSession(in, c); reason != refusal.None {
		return reason
	}
	e.close(p, replaced)
	p.current, p.offered, c.proved = c, nil, in.stamp.Sent
	e.agree(c, in.greeting.Nonces)
	e.enter(c, sl.WFRESP)
	e.acceptOpening(in)
	return refusal.None
}

// startSession checks the freshness of the frame that answers our last one, and starts SAI with it.
func (e *Endpoint) startSession(in *inbound, c *connection) refusal.Reason {
	reason := c.session.Start(e.now, &in.stamp, in.greeting.Cycle)
	if reason != refusal.BadTime {
		e.noteTrip(in.peer, c.session.LatestTrip)
	}
	return reason
}

// acceptCall sends AR. It runs in Tick, so AR shows the caller that our user's cycle is running.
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
	if reason := e.startSession(in, c); reason != refusal.None {
		return reason
	}
	e.acceptOpening(in)
	e.establish(in.peer)
	return refusal.None
}

// establish enters DATA. The first message has a handshake state's time to come.
func (e *Endpoint) establish(p *peer) {
	e.enter(p.current, sl.Data)
	p.connections++
	p.reported, p.toRepeat, p.pace.greeted = p.reported[:0], 0, streak{}
	e.suspicion.hint = ""
	e.config.Events.Emit(e.now, event.Link{State: event.Up, Reason: "handshake complete", Peer: p.Name})
}
