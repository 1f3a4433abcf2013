package link

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/apl"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sai"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// inbound is the frame that is being received. Each layer fills in its part.
type inbound struct {
	ale.Arrival
	peer       *peer
	keyedFor   uint64 // the connection whose keys opened the frame
	header     sl.Header
	connection *connection
	body       []byte
	greeting   sl.Greeting
	stamp      sai.Header
	delivered  bool
}

// Receive takes one packet, which may hold any bytes, and neither keeps nor changes it. It returns
// the packet's message if it is a new one; a user who wants only the freshest can leave it to Latest.
func (e *Endpoint) Receive(now time.Duration, packet Packet) (Message, bool) {
	if packet.Network > B {
		return Message{}, false
	}
	e.advance(now)
	if packet.Gone {
		e.forget(packet)
		return Message{}, false
	}
	in := &e.in
	in.At, in.Network, in.From, in.delivered = e.now, uint8(packet.Network), packet.Addr, false
	reason := e.passUp(in, packet.Data)
	e.receiving.enter(atRest)
	if reason != refusal.None {
		e.tally.Refuse(e.now, reason, 1)
		e.watch.Refused(in.Network)
		e.diagnose(in, reason)
	}
	if e.closeOnViolation() || !in.delivered {
		return Message{}, false
	}
	return in.peer.latest, true
}

// passUp passes a received frame up through the layers, and returns why one of them refused it.
func (e *Endpoint) passUp(in *inbound, data []byte) refusal.Reason {
	if reason := e.checkALE(in, data); reason != refusal.None {
		return reason
	}
	if in.peer.node.Duplicate(&in.Arrival) {
		e.acceptDuplicate(in)
		return refusal.None
	}
	e.tally.Pass(refusal.ALE)
	if in.Open == e.config.Closed {
		return refusal.OtherKind
	}
	if e.config.Closed {
		e.inText = append(e.inText[:0], in.Body...)
	} else if reason := e.checkAPL(in); reason != refusal.None {
		return reason
	}
	if reason := e.checkSL(in); reason != refusal.None {
		return reason
	}
	return e.dispatch(in)
}

// checkALE parses the outermost layer, and finds the peer.
func (e *Endpoint) checkALE(in *inbound, data []byte) refusal.Reason {
	e.receiving.enter(inALE)
	if reason := in.Parse(data); reason != refusal.None {
		return reason
	}
	in.peer = e.peer(NodeID(in.Source))
	if in.peer == nil || NodeID(in.Destination) != e.config.Local {
		return refusal.Stranger
	}
	in.Fingerprint = ale.Fingerprint(in.Body)
	return refusal.None
}

// checkAPL checks the MAC, and decrypts the frame.
func (e *Endpoint) checkAPL(in *inbound) (reason refusal.Reason) {
	e.receiving.enter(inAPL)
	protector := e.handshake
	in.keyedFor, _ = apl.Peek(in.Body)
	if in.keyedFor != 0 {
		c := in.peer.numbered(in.keyedFor)
		if c == nil {
			return refusal.NoKeys
		}
		protector = c.open
	}
	e.inText, reason = protector.Open(e.inText, in.Body)
	if reason == refusal.None {
		e.tally.Pass(refusal.APL)
	}
	return reason
}

// checkSL checks the CRC and the node identifiers, and finds the connection.
func (e *Endpoint) checkSL(in *inbound) (reason refusal.Reason) {
	e.receiving.enter(inSL)
	h := &in.header
	in.body, reason = h.Parse(e.inText)
	if reason != refusal.None {
		return reason
	}
	if NodeID(h.Source) != in.peer.ID || NodeID(h.Destination) != e.config.Local {
		return refusal.WrongNode
	}
	if in.Open && h.Connection != in.keyedFor {
		return refusal.Malformed
	}
	if h.Type.Connected() {
		in.connection = in.peer.numbered(h.Connection)
		if in.connection == nil {
			return refusal.NoConnection
		}
	}
	e.tally.Pass(refusal.SL)
	return refusal.None
}

func (e *Endpoint) dispatch(in *inbound) refusal.Reason {
	switch in.header.Type {
	case sl.DT:
		return e.takeData(in)
	case sl.AU1, sl.AU2, sl.AU3, sl.AR:
		return e.takeGreeting(in)
	case sl.DI:
		return e.takeDisconnect(in)
	case sl.RJ:
		return e.takeRejection(in)
	default:
		return refusal.Malformed
	}
}

// takeData checks a DT frame's sequence number and age, and delivers its message.
func (e *Endpoint) takeData(in *inbound) refusal.Reason {
	e.receiving.enter(inSAI)
	c := in.connection
	payload, ok := in.stamp.Parse(in.body, e.sai.Coded)
	switch {
	case !ok || len(payload) > MaxPayload:
		return refusal.Malformed
	case c.is(sl.Idle) && c.session.Stale(e.now, &in.stamp):
		return refusal.TooOld
	case c.is(sl.Idle):
		in.peer.toRepeat = sl.DI
		return refusal.NoConnection
	case !c.is(sl.Data):
		return refusal.NoConnection
	}
	missing, reason := c.session.Accept(e.now, &in.stamp)
	e.noteTrip(in.peer, c.session.LatestTrip)
	switch reason {
	case refusal.None:
		e.deliver(in, payload, missing)
	case refusal.BadTime, refusal.Miscoded:
		e.close(in.peer, failedCheck)
	}
	return reason
}

// deliver makes the received frame the peer's latest message. It swaps buffers, and copies nothing.
func (e *Endpoint) deliver(in *inbound, payload []byte, missing int) {
	e.receiving.enter(inUser)
	e.tally.Pass(refusal.SAI)
	if missing > 0 {
		e.tally.Refuse(e.now, refusal.Missing, missing)
	}
	p, expires := in.peer, min(in.connection.session.Expiry(), e.now+e.config.MaxAge)
	if e.now > p.latest.Expires && p.latest.Payload != nil {
		p.pace.noteLapse(e.now, &e.config)
	}
	latest := &p.latest // Field by field: a whole struct would be built aside and copied.
	latest.From, latest.Sequence, latest.Expires = p.ID, in.stamp.Sequence, expires
	latest.Payload, latest.Sealed = slices.Clip(payload), slices.Clip(e.inText)
	p.latestText, e.inText = e.inText, p.latestText
	in.connection.Extend(expires)
	in.delivered = true
	e.acceptCopy(in)
}
