package link

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sai"
)

// straysPerTick bounds what a relay passes on from other addresses than a peer's own, so that a
// flood cannot fill the way to the unit.
const straysPerTick = 16

// RelayConfig describes a relay.
type RelayConfig struct {
	Role  Role     // of the unit that it serves
	Peers []NodeID // the nodes on the far side of the networks
	// Patience is how long a network or an address may be silent; the unit's MaxAge will do.
	Patience time.Duration

	ToUnit, ToNetworks Carrier
	Events             event.Sink // may be nil
}

func (c *RelayConfig) validate() error {
	if c.ToUnit == nil || c.ToNetworks == nil || len(c.Peers) == 0 {
		return errors.New("the fields Peers, ToUnit and ToNetworks must all be set")
	}
	return cmp.Or(c.Role.validate(), within("the patience", c.Patience, sai.MinCycle, longestMaxAge))
}

// Relay is ALE on a device of its own. It joins one endpoint, set to SingleNetwork, to the two
// networks: it numbers and doubles the endpoint's frames, discards second copies of the peers', and
// watches the networks. It holds no key, and is trusted no more than the networks are.
//
// Implements: SR-27.
type Relay struct {
	config RelayConfig
	nodes  map[NodeID]*ale.Node
	watch  ale.Watch
	tally  refusal.Tally
	strays int
	buffer []byte
}

// NewRelay makes a relay. It is not safe for concurrent use.
func NewRelay(config RelayConfig) (*Relay, error) {
	if err := config.validate(); err != nil {
		return nil, fmt.Errorf("link: %w", err)
	}
	r := &Relay{
		config: config, nodes: map[NodeID]*ale.Node{},
		watch: ale.Watch{Patience: config.Patience, Events: config.Events, Networks: ale.Networks},
	}
	for _, id := range config.Peers {
		r.nodes[id] = &ale.Node{Patience: config.Patience}
	}
	return r, nil
}

// FromUnit sends one of the endpoint's frames on both networks.
func (r *Relay) FromUnit(now time.Duration, packet Packet) {
	if packet.Gone {
		return
	}
	var frame ale.Frame
	reason := frame.Parse(packet.Data)
	if node := r.admit(now, reason, frame.Destination); node != nil {
		r.buffer = ale.Finish(append(ale.Begin(r.buffer, frame.Header), frame.Body...), node.Next())
		route{r.config.ToNetworks, ale.Networks, r.config.Role}.spread(now, node, r.buffer)
	}
}

// FromNetwork passes a frame to the endpoint, unless the other network has brought the same.
func (r *Relay) FromNetwork(now time.Duration, packet Packet) {
	in := ale.Arrival{At: now, Network: uint8(min(packet.Network, B)), From: packet.Addr}
	if packet.Gone {
		for _, node := range r.nodes {
			node.Forget(in.Network, in.From)
		}
		return
	}
	reason := in.Parse(packet.Data)
	node := r.admit(now, reason, in.Source)
	if node == nil {
		r.watch.Refused(in.Network)
		return
	}
	// A relay cannot ask which copy is good, so a forger must not be able to match a fingerprint.
	digest := sha256.Sum256(in.Body)
	in.Fingerprint = binary.BigEndian.Uint64(digest[:])
	if !node.Duplicate(&in) {
		node.Accept(&in)
		r.forward(&in, packet.Data, node.Paths[in.Network].Addr != in.From)
	}
	r.watch.Heard(now, in.Network, node.Paths[in.Network].Lag)
}

// Tick reports refusals and failed networks. Call it several times within Patience.
func (r *Relay) Tick(now time.Duration) {
	r.strays = 0
	r.tally.Report(now, r.config.Events)
	r.watch.Check(now)
}

func (r *Relay) admit(now time.Duration, reason refusal.Reason, id uint32) *ale.Node {
	node := r.nodes[NodeID(id)]
	if reason == refusal.None && node == nil {
		reason = refusal.Stranger
	}
	if reason != refusal.None {
		r.tally.Refuse(now, reason, 1)
		return nil
	}
	return node
}

func (r *Relay) forward(in *ale.Arrival, data []byte, stray bool) {
	if stray {
		r.strays++
		if r.strays > straysPerTick {
			r.tally.Refuse(in.At, refusal.Flood, 1)
			return
		}
	}
	r.buffer = append(r.buffer[:0], data...)
	ale.Label(r.buffer, uint8(A))
	r.config.ToUnit(in.At, Packet{Network: A, Data: r.buffer})
}
