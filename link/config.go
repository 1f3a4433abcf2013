package link

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link/internal/sai"
	"github.com/cabwatch/cabwatch/link/sfda"
)

// MinKeyBytes is the size of the shortest key.
const MinKeyBytes = 16

const longestMaxAge = time.Hour

// NodeID identifies a device. The PVS paper calls it nSAcePID.
type NodeID uint32

// Role says which end opens the connection.
type Role uint8

// The roles.
const (
	Initiator Role = iota // calls its one peer, and calls again whenever the connection is lost
	Responder             // takes calls from any of its peers
)

// Peer is a node that an endpoint talks to.
type Peer struct {
	ID   NodeID
	Name string // for events and screens; may be empty
}

// Config describes an endpoint.
type Config struct {
	Role  Role
	Local NodeID
	Peers []Peer

	// Closed declares the network closed (EN 50159 category 1): there is no access protection, and
	// Key is not used. Both ends must agree.
	Closed bool
	// Key is the secret that all nodes of an open network share: MinKeyBytes or more, random.
	Key []byte
	// SingleNetwork sends on A alone, for example to a Relay.
	SingleNetwork bool

	Cycle    time.Duration // how often this end calls Tick and Send, from 1 ms to 2 s
	MaxAge   time.Duration // MAXD: the oldest usable message
	MinDelay time.Duration // MND: no frame crosses faster. Zero is always safe
	PPM      int           // the tolerance of each end's clock, in parts per million
	// FixedEstimate keeps the handshake's estimate of the peer's clock, as SFDA was published. The
	// drift allowance then adds up until it closes the connection.
	FixedEstimate bool
	// NearWrap starts the sequence number and the execution cycle just below their wrap.
	NearWrap bool
	// PayloadVersion is the newest version of its own payloads that the user speaks; it must speak all
	// older ones too. The handshake agrees on one: see Endpoint.PayloadVersion. Zero means 1.
	PayloadVersion uint8

	// Entropy gives nonces. Outside a simulation it must be crypto/rand.Reader.
	Entropy io.Reader
	// Transmit takes every outgoing packet. It must not call the endpoint.
	Transmit Carrier
	// Events takes Link, Network and Refused events. It may be nil, and must not call the endpoint.
	Events event.Sink
}

func (c *Config) validate() error {
	if c.Entropy == nil || c.Transmit == nil {
		return errors.New("the fields Entropy and Transmit must both be set")
	}
	if !c.Closed && len(c.Key) < MinKeyBytes {
		return fmt.Errorf("the key has %d bytes; an open network needs at least %d", len(c.Key), MinKeyBytes)
	}
	return cmp.Or(
		c.validatePeers(),
		c.Role.validate(),
		within("the cycle", c.Cycle, sai.MinCycle, sai.MaxCycle),
		within("the oldest usable age (MAXD)", c.MaxAge, c.Cycle, longestMaxAge),
		within("the least delay (MND)", c.MinDelay, 0, c.MaxAge),
		within("the clock tolerance in ppm", c.PPM, 0, sfda.MaxPPM),
	)
}

func (r Role) validate() error {
	if r != Initiator && r != Responder {
		return fmt.Errorf("the role is %d; choose Initiator or Responder", r)
	}
	return nil
}

func (c *Config) validatePeers() error {
	if len(c.Peers) == 0 || (c.Role == Initiator && len(c.Peers) > 1) {
		return fmt.Errorf("there are %d peers; give an initiator one, and a responder one or more", len(c.Peers))
	}
	taken := map[NodeID]bool{c.Local: true}
	for _, peer := range c.Peers {
		if taken[peer.ID] {
			return fmt.Errorf("node identifier %d is used twice; give each node its own", peer.ID)
		}
		taken[peer.ID] = true
	}
	return nil
}

func within[T cmp.Ordered](name string, value, least, most T) error {
	if value < least || value > most {
		return fmt.Errorf("%s is %v; choose from %v to %v", name, value, least, most)
	}
	return nil
}

func (c *Config) networks() uint8 { return networksInUse(c.SingleNetwork) }

func networksInUse(single bool) uint8 {
	if single {
		return 1
	}
	return 2
}

// handshakeTimeout is the timer of each handshake state: the time for the oldest usable frame there, and
// another back.
func (c *Config) handshakeTimeout() time.Duration { return 2 * c.MaxAge }
