package ale

import (
	"net/netip"
	"time"
)

// window is how many frames one network may lag the other and still have its copies recognised.
const window = 64

// Arrival is a frame with the circumstances in which it came.
type Arrival struct {
	Frame
	At          time.Duration
	Network     uint8
	From        netip.AddrPort
	Fingerprint uint64 // of the body
}

// Path is what is known of a node on one network.
type Path struct {
	Addr     netip.AddrPort
	Bound    bool // Addr is known
	Frames   int  // good frames
	Crossed  int  // good frames that were labelled for the other network
	LastSeen time.Duration
	Lag      time.Duration // of the latest frame behind its first copy

	claimed time.Duration // when anything last came from Addr
}

// Node is a row of the node table.
type Node struct {
	// Patience is how long an address must be silent before another may take its place.
	Patience time.Duration

	Paths      [Networks]Path
	Duplicates int
	Restarts   int

	sent, latest uint64
	recent       [window]receipt
}

// receipt remembers an accepted frame until its other copy comes.
type receipt struct {
	sequence, fingerprint uint64
	at                    time.Duration
	awaited               [Networks]bool
}

// Next is the sequence number for the next frame to this node.
func (n *Node) Next() uint64 {
	n.sent++
	return n.sent
}

// Duplicate reports whether a is the other network's copy of an accepted frame, and counts it if
// so. UniPRP discards every number up to the highest seen, which lets a corrupt first copy displace
// the good one, and one wild number shut out all later frames. Here the body must match as well.
//
// Implements: SR-26.
func (n *Node) Duplicate(a *Arrival) bool {
	if path := &n.Paths[a.Network]; path.Addr == a.From {
		path.claimed = a.At
	}
	first := &n.recent[a.Sequence%window]
	if !first.awaited[a.Network] || first.sequence != a.Sequence || first.fingerprint != a.Fingerprint {
		return false
	}
	first.awaited[a.Network] = false
	n.Duplicates++
	n.see(a, a.At-first.at)
	return true
}

// Accept records the first good copy of a frame.
func (n *Node) Accept(a *Arrival) {
	if a.Sequence < n.latest && n.latest-a.Sequence >= window {
		n.Restarts++
	}
	n.latest = a.Sequence
	r := &n.recent[a.Sequence%window]
	r.sequence, r.fingerprint, r.at = a.Sequence, a.Fingerprint, a.At
	r.awaited[0], r.awaited[1] = a.Network != 0, a.Network != 1
	n.see(a, 0)
}

// Reopen accepts the frame that opened a connection. The node may have moved, and if its numbers
// went back at all it has restarted.
func (n *Node) Reopen(a *Arrival) {
	if a.Sequence <= n.latest {
		n.Restarts++
	}
	n.latest = 0
	clear(n.recent[:])
	for i := range n.Paths {
		n.Paths[i].Bound = false
	}
	n.Accept(a)
}

// Forget lets the next good frame take the place of an address that can no longer be reached.
func (n *Node) Forget(network uint8, addr netip.AddrPort) {
	if path := &n.Paths[network]; path.Addr == addr {
		path.Bound = false
	}
}

// see records a good frame and its address. An address is kept for as long as it is in use, so that a copy
// of a good frame, sent from elsewhere, cannot redirect our answers.
func (n *Node) see(a *Arrival, lag time.Duration) {
	path := &n.Paths[a.Network]
	if !path.Bound || a.At-path.claimed > n.Patience {
		path.Addr, path.Bound, path.claimed = a.From, true, a.At
	}
	if a.SentOn != a.Network {
		path.Crossed++
	}
	path.Frames++
	path.LastSeen, path.Lag = a.At, lag
}
