package link

import (
	"net/netip"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// Status describes an endpoint, for screens. It shares no memory with the endpoint.
type Status struct {
	Closed    bool // the network is closed, so APL is not in use
	Local     NodeID
	Hint      Hint           // empty unless a wrong setting is suspected now
	RoundTrip time.Duration  // with the hint TooSlow, what it was found to be
	Networks  []bool         // by Network: it is bringing good frames
	Layers    [4]LayerStatus // from the wire upwards
	Peers     []PeerStatus   // the node table, in the order of Config.Peers
}

// LayerStatus counts one layer's verdicts. A discarded second copy is neither.
type LayerStatus struct {
	Layer           event.Layer
	Passed, Refused int
	LastReason      string // of the latest refusal
	LastAt          time.Duration
}

// PeerStatus is a row of the node table.
type PeerStatus struct {
	Peer
	State          string        // IDLE, WFTC, WFAR, WFAU3, WFRESP or DATA
	Connected      bool          // the state is DATA
	Heard          bool          // it is connected, or frames have come lately without making a connection
	PayloadVersion uint8         // as agreed; zero without a connection
	Age            time.Duration // an upper bound for the freshest message; zero if there is none
	Connections    int           // handshakes completed
	Restarts       int           // times that the peer's frame numbers began again
	Duplicates     int           // second copies discarded
	Paths          [2]PathStatus // by Network
}

// PathStatus is what has come from a peer on one network.
type PathStatus struct {
	Addr     netip.AddrPort
	Bound    bool          // Addr is in use; if not, it is the last that was
	Frames   int           // good frames, second copies included
	Crossed  int           // those of them that were meant for the other network
	LastSeen time.Duration // meaningless while Frames is zero
	Lag      time.Duration // of the latest frame behind its first copy
}

// Status describes the endpoint at now.
func (e *Endpoint) Status(now time.Duration) Status {
	status := Status{Closed: e.config.Closed, Local: e.config.Local}
	if now <= e.suspicion.until {
		status.Hint = e.suspicion.hint
	}
	for network := range e.config.networks() {
		status.Networks = append(status.Networks, e.watch.Up(network))
	}
	for i, totals := range e.tally.Layers {
		status.Layers[i] = LayerStatus{
			refusal.Layers[i], totals.Passed, totals.Refused, totals.Last.String(), totals.LastAt,
		}
	}
	for i := range e.peers {
		p := &e.peers[i]
		status.Peers = append(status.Peers, p.status(now, e.config.MaxAge))
		if status.Hint == "" {
			status.Hint = p.paceHint(now, &e.config)
			if status.Hint == TooSlow {
				status.RoundTrip = p.pace.trip
			}
		}
	}
	return status
}

func (p *peer) status(now, maxAge time.Duration) PeerStatus {
	status := PeerStatus{
		Peer: p.Peer, State: p.state().String(), Connected: p.current.is(sl.Data),
		Heard: p.current.is(sl.Data) || p.pace.greeted.continues(now, maxAge) ||
			p.pace.slow.continues(now, maxAge), PayloadVersion: p.payloadVersion(),
		Connections: p.connections, Restarts: p.node.Restarts, Duplicates: p.node.Duplicates,
	}
	if p.latest.Payload != nil {
		status.Age = maxAge - (p.latest.Expires - now)
	}
	for network := range ale.Networks {
		path := &p.node.Paths[network]
		status.Paths[network] = PathStatus{path.Addr, path.Bound, path.Frames, path.Crossed, path.LastSeen, path.Lag}
	}
	return status
}

func (p *peer) state() sl.State {
	switch {
	case p.current != nil:
		return p.current.State()
	case p.offered != nil:
		return p.offered.State()
	default:
		return sl.Idle
	}
}
