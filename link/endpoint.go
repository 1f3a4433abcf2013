package link

import (
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/apl"
	"github.com/cabwatch/cabwatch/link/internal/refusal"
	"github.com/cabwatch/cabwatch/link/internal/sai"
	"github.com/cabwatch/cabwatch/link/internal/sl"
	"github.com/cabwatch/cabwatch/link/sfda"
)

// Endpoint is one end of the link. It is not safe for concurrent use.
type Endpoint struct {
	config    Config
	sai       sai.Config
	handshake *apl.Protector // nil on a closed network
	peers     []peer
	now       time.Duration

	receiving, sending monitor
	watch              ale.Watch
	tally              refusal.Tally
	suspicion          suspicion

	in      inbound
	inText  []byte // the safety layer's part of the frame that is being received
	outData []byte
}

// New makes an endpoint. An initiator calls at its first Tick.
func New(config Config) (*Endpoint, error) {
	if err := config.validate(); err != nil {
		return nil, fmt.Errorf("link: %w", err)
	}
	config.Key = slices.Clone(config.Key)
	e := &Endpoint{
		config: config,
		sai: sai.Config{
			Params: sfda.Params{MaxAge: config.MaxAge, MinDelay: config.MinDelay, PPM: config.PPM},
			Cycle:  config.Cycle, Coded: !config.Closed, FixedEstimate: config.FixedEstimate, NearWrap: config.NearWrap,
		},
		peers: make([]peer, len(config.Peers)),
		watch: ale.Watch{Patience: config.MaxAge, Events: config.Events, Networks: config.networks()},
	}
	e.receiving, e.sending = newMonitors(config.Closed)
	if !config.Closed {
		e.handshake = apl.Handshake(config.Key)
	}
	for i, named := range config.Peers {
		e.peers[i].Peer, e.peers[i].node.Patience = named, config.MaxAge
	}
	return e, nil
}

// Tick runs the timers, moves handshakes on and reports refusals. Call it once a cycle.
func (e *Endpoint) Tick(now time.Duration) {
	e.advance(now)
	e.tally.Report(e.now, e.config.Events)
	e.watch.Check(e.now)
	for i := range e.peers {
		p := &e.peers[i]
		e.repeatLast(p)
		e.expire(p)
		if hint := p.paceHint(e.now, &e.config); hint != "" && !p.current.is(sl.Data) {
			e.reportDown(p, string(hint))
		}
		if e.config.Role == Initiator {
			e.call(p)
		} else if p.current.is(sl.WFRESP) {
			e.acceptCall(p)
		}
	}
	e.closeOnViolation()
}

// Connected reports whether the connection to a peer stands.
func (e *Endpoint) Connected(id NodeID) bool {
	p := e.peer(id)
	return p != nil && p.current.is(sl.Data)
}

// Latest returns the freshest message from a peer, if the connection is up and the message is not too old.
// The message has waited in memory, so its CRC is checked again.
//
// Implements: SR-22, SR-24.
func (e *Endpoint) Latest(now time.Duration, from NodeID) (Message, bool) {
	e.advance(now)
	p := e.peer(from)
	if p == nil || p.latest.Payload == nil || e.now > p.latest.Expires {
		return Message{}, false
	}
	if !sl.Intact(p.latestText) {
		e.close(p, damagedState)
		return Message{}, false
	}
	return p.latest, true
}

// Disconnect closes every connection and handshake, and tells the peers. If Tick is called again,
// the endpoint starts afresh.
func (e *Endpoint) Disconnect(now time.Duration) {
	e.advance(now)
	e.tally.Flush(e.now, e.config.Events)
	e.closeAll(released)
	e.watch.Suspend()
}

// DisconnectPeer is Disconnect for one of a responder's peers.
func (e *Endpoint) DisconnectPeer(now time.Duration, id NodeID) {
	e.advance(now)
	if p := e.peer(id); p != nil {
		p.offered = nil
		e.close(p, released)
	}
}

// advance never lets time run backwards.
func (e *Endpoint) advance(now time.Duration) { e.now = max(e.now, now) }

func (e *Endpoint) peer(id NodeID) *peer {
	for i := range e.peers {
		if e.peers[i].ID == id {
			return &e.peers[i]
		}
	}
	return nil
}
