package pvsnet

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link"
)

// Kind is a transport protocol.
type Kind string

// The kinds.
const (
	UDP Kind = "udp"
	TCP Kind = "tcp"
)

// PortConfig describes a port.
type PortConfig struct {
	Kind Kind
	// Addrs are HOST:PORT for network A and, if there is one, B. A missing host means loopback.
	Addrs []string
	// Silence is how long a dialled network may bring nothing before its name is resolved and it is
	// dialled again. Give the link's MaxAge. Zero means 5 s.
	Silence time.Duration
	// Tap, if set, sees every frame, from several goroutines. It must neither block nor keep it.
	Tap func(from, to netip.AddrPort, frame []byte)

	dial   func(ctx context.Context, network, address string) (net.Conn, error)
	lookUp lookUp
}

// Port carries an endpoint's packets over sockets. Every queue is bounded, and neither sending nor
// receiving ever waits. Its methods are safe from any goroutine.
type Port struct {
	config PortConfig
	// By network: the address listened on or dialled, this end's own, and the way out.
	addrs, locals [2]atomic.Pointer[netip.AddrPort]
	lanes         []sender
	inbox         *inbox

	ctx     context.Context
	stop    context.CancelFunc
	workers sync.WaitGroup

	outOfStep  atomic.Int64 // TCP streams closed because they held no frames
	reportedAt atomic.Int64
}

// sender sends packets on one network.
type sender interface{ send(packet link.Packet) }

// ListenPort opens a responder's port. Port number 0 takes a free one. The context only bounds the
// look-up of names.
func ListenPort(ctx context.Context, config PortConfig) (*Port, error) {
	return open(ctx, config, (*Port).listen)
}

// DialPort opens an initiator's port. The other end need not be there yet: each network is dialled
// until it answers, and again whenever it fails. The context only bounds the first look-up of names.
func DialPort(ctx context.Context, config PortConfig) (*Port, error) {
	return open(ctx, config, (*Port).dial)
}

func open(ctx context.Context, config PortConfig, start func(*Port, link.Network) (sender, error)) (*Port, error) {
	if config.Kind != UDP && config.Kind != TCP {
		return nil, fmt.Errorf("unknown transport %q; use udp or tcp", config.Kind)
	}
	config.complete()
	addrs, err := resolveAll(ctx, config.lookUp, config.Addrs)
	if err != nil {
		return nil, err
	}
	p := &Port{config: config, inbox: newInbox()}
	p.ctx, p.stop = context.WithCancel(context.Background())
	for network := range link.Network(len(addrs)) {
		p.addrs[network].Store(&addrs[network])
		sender, err := start(p, network)
		if err != nil {
			p.Close()
			return nil, err
		}
		p.lanes = append(p.lanes, sender)
	}
	return p, nil
}

func (c *PortConfig) complete() {
	c.Addrs = slices.Clone(c.Addrs)
	if c.Silence <= 0 {
		c.Silence = stuckAfter
	}
	if c.Tap == nil {
		c.Tap = func(_, _ netip.AddrPort, _ []byte) {}
	}
	if c.dial == nil {
		c.dial = new(net.Dialer).DialContext
	}
	if c.lookUp == nil {
		c.lookUp = net.DefaultResolver.LookupNetIP
	}
}

// Addrs are the addresses listened on or dialled, by network.
func (p *Port) Addrs() []string { return addressTexts(&p.addrs) }

func (p *Port) addr(network link.Network) netip.AddrPort { return *p.addrs[network].Load() }

// Send is a link.Carrier. A packet for which there is no room, or no way, is lost. A listening TCP
// port sends a packet without an address to every connection.
func (p *Port) Send(_ time.Duration, packet link.Packet) {
	if int(packet.Network) >= len(p.lanes) {
		return
	}
	if packet.Standing {
		p.inbox.addPeer(source{packet.Network, packet.Addr})
	}
	p.lanes[packet.Network].send(packet)
}

// Drain returns what has arrived since the last call, oldest first. Read the clock for
// link.Endpoint.Receive after it, not before.
func (p *Port) Drain() []link.Packet { return p.inbox.drain() }

// Ready yields when Drain may have something, for users who do not work in cycles.
func (p *Port) Ready() <-chan struct{} { return p.inbox.ready }

// Report emits what the port itself has had to refuse, at most once a second.
func (p *Port) Report(now time.Duration, events event.Sink) {
	if now-time.Duration(p.reportedAt.Load()) < time.Second {
		return
	}
	p.reportedAt.Store(int64(now))
	report := func(count *atomic.Int64, reason string) {
		if n := count.Swap(0); n > 0 {
			events.Emit(now, event.Refused{Layer: event.ALE, Reason: reason, Count: int(n)})
		}
	}
	report(&p.inbox.overflow, "no room in the receive queue")
	report(&p.outOfStep, "TCP stream out of step")
}

// Close sends what is queued, if that can be done at once, and ends every goroutine of the port.
func (p *Port) Close() {
	p.stop()
	p.workers.Wait()
}

// pause waits before another try, and reports whether the port is still open.
func (p *Port) pause() bool {
	select {
	case <-p.ctx.Done():
		return false
	case <-time.After(retryAfter):
		return true
	}
}
