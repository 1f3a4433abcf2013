package link

import (
	"time"

	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/apl"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// Hint is the likely reason why no connection is made, with its remedy. It is drawn from frames that are
// not authenticated, so it is for people to read and decides nothing. It appears in Status, and once in
// each outage as the reason of a Link event.
type Hint string

// The hints.
const (
	WrongKey  Hint = "the other end seems to hold a different key; give both ends the same key"
	WrongKind Hint = "one end is set for an open network and the other for a closed one; set both alike"
	WrongNode Hint = "the two ends do not know each other's node identifiers; check them at both ends"
	// TooSlow also appears while a connection stands, if its messages keep growing too old.
	TooSlow    Hint = "the other end is heard, but the network is too slow for max_age; raise it at both ends"
	Unanswered Hint = "the other end is heard, but no handshake completes: " +
		"the network is too slow for max_age, or dead in one direction"
)

var hints = map[refusal.Reason]Hint{refusal.BadMAC: WrongKey, refusal.OtherKind: WrongKind, refusal.Stranger: WrongNode}

type suspicion struct {
	hint       Hint
	until      time.Duration
	quietUntil time.Duration // no RJ before this
}

// diagnose looks at a refused frame for signs of a wrong setting. A call with a good CRC was not
// damaged on the way. It is answered with RJ, from which the caller draws the same conclusion.
func (e *Endpoint) diagnose(in *inbound, reason refusal.Reason) {
	hint, telling := hints[reason]
	if !telling {
		return
	}
	switch kind := clearType(&in.Frame); {
	case kind == sl.RJ && e.config.Role == Initiator:
		e.suspect(&e.peers[0], hint)
	case kind == sl.AU1 && e.config.Role == Responder:
		e.suspect(in.peer, hint)
		if e.now >= e.suspicion.quietUntil {
			e.suspicion.quietUntil = e.now + e.config.Cycle
			e.reply(in, e.rejection(NodeID(in.Source), reason == refusal.Stranger))
		}
	}
}

// clearType is the type of an intact frame that is not encrypted, or else zero.
func clearType(frame *ale.Frame) sl.Type {
	text := frame.Body
	if frame.Open {
		_, text = apl.Peek(text)
	}
	var header sl.Header
	if _, reason := header.Parse(text); reason != refusal.None {
		return 0
	}
	return header.Type
}

// takeRejection handles an RJ that passed our own checks, so key and kind are right.
func (e *Endpoint) takeRejection(in *inbound) refusal.Reason {
	if len(in.body) == 1 && in.body[0] == 1 {
		e.suspect(in.peer, WrongNode)
	}
	return refusal.Rejected
}

func (e *Endpoint) suspect(p *peer, hint Hint) {
	if p != nil && p.current.is(sl.Data) {
		return
	}
	e.suspicion.hint, e.suspicion.until = hint, e.now+e.config.handshakeTimeout()
	if p != nil {
		e.reportDown(p, string(hint))
	}
}
