// Package linktest runs link endpoints on a virtual clock and network, for tests, under a judge
// that knows the true time and what was really sent.
package linktest

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// The nodes of a test.
const (
	DMI   link.NodeID = 1
	Spare link.NodeID = 2
	EVC   link.NodeID = 100
)

// MaxAge is the oldest usable message.
const MaxAge = time.Second

// Config is the product's default setting for a node, without Transmit and Events.
func Config(id link.NodeID, seed byte) link.Config {
	config := link.Config{
		Local: id, Peers: []link.Peer{{ID: EVC}}, Key: []byte("a key for the tests, and no more"),
		Cycle: 100 * time.Millisecond, MaxAge: MaxAge, PPM: 100, Entropy: rand.NewChaCha8([32]byte{byte(id), seed}),
	}
	if id == EVC {
		config.Role, config.Cycle = link.Responder, 200*time.Millisecond
		config.Peers = []link.Peer{{ID: DMI, Name: "dmi"}, {ID: Spare, Name: "spare"}}
	}
	return config
}

// Option changes a node's setting.
type Option func(*link.Config)

// BothKinds runs a test on an open and on a closed network.
func BothKinds(t *testing.T, test func(t *testing.T, kind Option, closed bool)) {
	for _, kind := range []string{"open", "closed"} {
		closed := kind == "closed"
		t.Run(kind, func(t *testing.T) { test(t, func(c *link.Config) { c.Closed = closed }, closed) })
	}
}

// Flight is a packet on its way. Its Addr is the sender's.
type Flight struct {
	link.Packet
	From, To *Node
	Due      time.Duration
}

// Net is the two networks and the true clock.
type Net struct {
	Now      time.Duration
	DMI, EVC *Node
	// Carry decides the fate of each packet. It is Post until a test changes it.
	Carry func(Flight)
	// Violations are what the judge has found. Any that are left at the end fail the test.
	Violations []string

	tb    testing.TB
	nodes []*Node
	sent  []sent
}

// New starts a DMI and an EVC.
func New(tb testing.TB, options ...Option) *Net {
	n := &Net{tb: tb}
	n.Carry = n.Post
	n.DMI, n.EVC = n.Start(DMI, options...), n.Start(EVC, options...)
	tb.Cleanup(func() {
		if len(n.Violations) > 0 {
			tb.Errorf("the judge found %d offences, first: %s", len(n.Violations), n.Violations[0])
		}
	})
	return n
}

// Connected is New, run until messages flow both ways.
func Connected(tb testing.TB, options ...Option) *Net {
	n := New(tb, options...)
	n.Run(time.Second)
	if len(n.DMI.Got) == 0 || len(n.EVC.Got) == 0 {
		tb.Fatalf("no connection after a second: %v", n.DMI.Log)
	}
	return n
}

// Post puts a packet in its receiver's inbox.
func (n *Net) Post(f Flight) { f.To.inbox = append(f.To.inbox, f) }

// Run runs every cycle that starts within the span.
func (n *Net) Run(span time.Duration) {
	end := n.Now + span
	for {
		node := slices.MinFunc(n.nodes, func(a, b *Node) int { return cmp.Compare(a.Wakes, b.Wakes) })
		if node.Wakes >= end {
			n.Now = end
			return
		}
		n.Now = node.Wakes
		node.cycle()
	}
}

// RunUntil runs for at most five seconds, until done, and returns the time that it took.
func (n *Net) RunUntil(done func() bool) time.Duration {
	n.tb.Helper()
	start := n.Now
	for !done() {
		n.Run(10 * time.Millisecond)
		if n.Now > start+5*time.Second {
			n.tb.Fatalf("still waiting after five seconds; DMI %v, EVC %v", n.DMI.Log, n.EVC.Log)
		}
	}
	return n.Now - start
}

func (n *Net) route(from *Node, packet link.Packet) {
	for _, to := range n.nodes {
		if to.Addr == packet.Addr || (from != n.EVC && to == n.EVC) {
			n.Carry(Flight{
				link.Packet{Network: packet.Network, Addr: from.Addr, Data: bytes.Clone(packet.Data)}, from, to, n.Now,
			})
		}
	}
}

// Addr is an address that differs for each number.
func Addr(number int) netip.AddrPort {
	return netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), uint16(number+1))
}
