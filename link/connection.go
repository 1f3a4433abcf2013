package link

import (
	"io"
	"time"

	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/apl"
	"github.com/cabwatch/cabwatch/link/internal/sai"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// peer is all that is kept for one node. Its size is fixed, whatever arrives.
type peer struct {
	Peer
	node ale.Node

	current *connection
	// offered is a responder's handshake in the state WFAU3. A call can be a replay, so the current
	// connection is kept until the caller has answered with AU3.
	offered *connection
	// former is the connection closed last. It delivers nothing; it is kept so that its late frames
	// are refused for their true reason.
	former *connection
	// calls are an initiator's latest attempts, kept to time the answers that come too late for them.
	calls    [8]*connection
	toRepeat sl.Type // the frame to repeat in the next cycle, or zero
	pace     pace

	latest      Message
	latestText  []byte // the buffer that latest lies in
	connections int
	reported    []string // the reasons given since the link was last up
}

// connection lives from a handshake's first frame to its return to IDLE, and is never used again.
type connection struct {
	sl.Machine
	nonces     sl.Nonces
	number     uint64         // zero until both nonces are known
	agreed     time.Duration  // when they became known
	seal, open *apl.Protector // nil on a closed network
	session    sai.Session
	proved     sai.Instant // when the newest AU3 was sent
	ended      cause
}

func (c *connection) is(state sl.State) bool { return c != nil && c.State() == state }

// numbered finds the connection that a frame claims.
func (p *peer) numbered(number uint64) *connection {
	for _, c := range [...]*connection{p.current, p.former} {
		if c != nil && c.number == number {
			return c
		}
	}
	return nil
}

// newConnection draws our nonce and counters, and enters the first state of the handshake.
func (e *Endpoint) newConnection(p *peer, first sl.State) *connection {
	var random [sl.NonceBytes + sai.SeedBytes]byte
	if _, err := io.ReadFull(e.config.Entropy, random[:]); err != nil {
		e.reportDown(p, "no entropy for a nonce")
		return nil
	}
	c := &connection{Machine: sl.NewMachine()}
	c.session = sai.NewSession(&e.sai, e.now, [sai.SeedBytes]byte(random[sl.NonceBytes:]))
	nonce := sl.Nonce(random[:])
	offer(&nonce, e.config.PayloadVersion)
	if e.config.Role == Initiator {
		c.nonces.Initiator = nonce
	} else {
		c.nonces.Responder = nonce
	}
	e.enter(c, first)
	return c
}

// agree fixes the connection's nonces and derives its keys.
func (e *Endpoint) agree(c *connection, nonces sl.Nonces) {
	c.nonces, c.number, c.agreed = nonces, nonces.Connection(), e.now
	if e.config.Closed {
		return
	}
	c.seal, c.open = apl.Connection(e.config.Key, nonces.Append(nil), c.number)
	if e.config.Role == Responder {
		c.seal, c.open = c.open, c.seal
	}
}

// enter starts a state and its timer.
func (e *Endpoint) enter(c *connection, state sl.State) {
	e.receiving.note(c.Enter(state, e.now+e.config.handshakeTimeout()))
}
