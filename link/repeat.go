package link

import (
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// isRepeat reports whether the frame is a step of the handshake that the current connection has already
// taken.
func (in *inbound) isRepeat() bool {
	c := in.peer.current
	if c == nil || c.nonces.Initiator != in.greeting.Initiator {
		return false
	}
	return !c.is(sl.WFTC) && (!c.is(sl.WFAR) || in.header.Type != sl.AR)
}

// takeRepeat handles a repeated handshake frame. Repeats are allowed for as long as a handshake may last.
// One can replace a first frame that was late, or that came on a network with no way back.
func (e *Endpoint) takeRepeat(in *inbound) refusal.Reason {
	c := in.peer.current
	switch {
	case e.now > c.agreed+e.config.handshakeTimeout():
		return refusal.Replayed
	case in.header.Type == sl.AU2 && c.is(sl.WFAR):
		e.takeFurtherChallenge(in, c)
	case in.header.Type == sl.AU3 && c.nonces == in.greeting.Nonces && in.peer.latest.Payload == nil:
		e.takeFurtherProof(in, c)
	}
	return refusal.None
}

// takeFurtherChallenge handles another AU2 in the state WFAR. If it has a new nonce and answers an AU1
// that was sent after the first AU2 came, the responder has given up the first nonce.
func (e *Endpoint) takeFurtherChallenge(in *inbound, c *connection) {
	switch {
	case c.nonces == in.greeting.Nonces:
		c.session.HearIfQuicker(e.now, &in.stamp, in.greeting.Cycle)
	case c.session.Asked(e.now, &in.stamp) > c.agreed:
		e.agree(c, in.greeting.Nonces)
		c.session.Hear(e.now, &in.stamp)
		c.Extend(e.now + e.config.handshakeTimeout())
	}
}

// takeFurtherProof handles a repeated AU3, which shows that our AR has not arrived, and schedules another
// AR. Only an AU3 that is newer than all before it may set the peer's return address, and only on a
// network that has none.
//
// Implements: SR-26.
func (e *Endpoint) takeFurtherProof(in *inbound, c *connection) {
	in.peer.toRepeat = sl.AR
	if in.stamp.Sent.After(c.proved) {
		c.proved = in.stamp.Sent
		c.session.HearIfQuicker(e.now, &in.stamp, in.greeting.Cycle)
		e.acceptCopy(in)
	}
}

// repeatLast sends again the AR or DI that the peer has missed. It runs once a cycle, so that a flood of
// frames gets one answer, and both networks have had the chance to learn a return address.
func (e *Endpoint) repeatLast(p *peer) {
	switch {
	case p.toRepeat == sl.AR && p.current.is(sl.Data):
		e.transmit(p, e.greeting(p, p.current, sl.AR))
	case p.toRepeat == sl.DI && p.current == nil:
		e.sendDisconnect(p, p.former)
	}
	p.toRepeat = 0
}
