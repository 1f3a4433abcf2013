package unit

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/lifecycle"
	"github.com/cabwatch/cabwatch/link"
)

const ms = time.Millisecond

// way is a direction, and indexes what is kept for the unit at its end.
type way int

const (
	down way = iota // to the DMI
	up
)

type flight struct {
	link.Packet
	way       way
	sent, due time.Duration
}

// frameName tells the handshake's frames apart, on either kind of network.
func (f flight) frameName() string {
	const openHandshakeBytes = 150
	kind := f.Data[12]
	if open := f.Data[3] == 1; open && bytes.Equal(f.Data[12:20], make([]byte, 8)) {
		kind = f.Data[28]
	} else if open && f.way == down && len(f.Data) == openHandshakeBytes {
		return "AR"
	} else if open {
		return ""
	}
	return [256]string{1: "AU1", 2: "AU2", 3: "AU3", 9: "AR"}[kind]
}

// rig joins a DMI and an EVC by networks that a test controls. Like the live programs, each unit
// takes its packets at the start of its cycle.
type rig struct {
	t      *testing.T
	config Config
	dmi    *DMI
	evc    *EVC
	cores  oneExecutive
	// carry decides each packet's fate, and posts it as often and as late as it likes.
	carry func(flight)

	now     time.Duration
	wakes   [2]time.Duration
	inboxes [2][]flight
	sockets [2]uint16 // the DMI's port number, by network

	live           bool
	dark           time.Duration // without a picture
	brakes, tooOld int
	lateness       time.Duration // the most by which a message was held to be fresh for too long
}

// oneExecutive lets the guard's own executive stand for the core, since nothing here restarts the DMI.
type oneExecutive struct {
	lifecycle.Host
	now time.Duration
	in  dmi.Input
}

func (o *oneExecutive) Now() time.Duration                  { return o.now }
func (o *oneExecutive) StartCore(bool) error                { return nil }
func (o *oneExecutive) RunCycle(in *dmi.Input)              { o.in = *in }
func (o *oneExecutive) CycleEnded(time.Duration, dmi.Offer) {}
func (o *oneExecutive) CheckCode() error                    { return nil }

func (o *oneExecutive) tick(now time.Duration, runner *lifecycle.Runner) {
	o.now = now
	runner.Tick(now, lifecycle.Terminal{})
	runner.Gate().Expire(now)
	if runner.State() == lifecycle.Starting {
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreReady})
	} else {
		runner.CoreOutput(new(runner.Executive().Step(o.in)))
	}
}

// newRig runs until the picture is live.
func newRig(t *testing.T, seed uint64, changes ...func(*Config)) *rig {
	r := &rig{t: t, config: DefaultConfig()}
	r.config.Link.Closed, r.carry = seed%2 == 0, r.post
	for _, change := range changes {
		change(&r.config)
	}
	r.wakes[up] = time.Duration(rand.New(rand.NewPCG(seed, 0)).IntN(200)) * ms
	line, err := evc.NewLine("level", []evc.Section{{To: 200_000, Limit: 100}}, nil)
	if err == nil {
		r.evc, err = NewEVC(r.config, line, r.host(seed, down))
	}
	if err == nil {
		r.dmi, err = NewDMI(event.DMI, r.config, DMIHost{Host: r.host(seed, up), Cores: &r.cores, MaySwitchOff: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	r.dmi.Do(0, bench.SetWithout{Mechanisms: event.EveryMechanism}) // They have no bearing on the link, and take most of the time.
	r.run(3 * time.Second)
	if r.dark = 0; !r.live {
		t.Fatal("no picture on a faultless network")
	}
	return r
}

func (r *rig) host(seed uint64, sends way) Host {
	return Host{
		Key: make([]byte, link.MinKeyBytes), Entropy: rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8), byte(sends)}), Seed: seed,
		Events: r.record,
		Transmit: func(now time.Duration, packet link.Packet) {
			if packet.Data = bytes.Clone(packet.Data); sends == up {
				packet.Addr = r.socket(packet.Network)
			}
			r.carry(flight{packet, sends, now, now + ms})
		},
	}
}

func (r *rig) record(_ time.Duration, body event.Body) {
	switch e := body.(type) {
	case event.Picture:
		r.live = e.State == event.Live
	case event.Brake:
		if e.Brake == event.Emergency && e.State == event.Applied {
			r.brakes++
		}
	case event.Refused:
		if e.Reason == "message too old" {
			r.tooOld += e.Count
		}
	}
}

func (r *rig) socket(network link.Network) netip.AddrPort {
	return netip.AddrPortFrom(netip.IPv6Loopback(), r.sockets[network]+1)
}

func (r *rig) post(f flight) { r.inboxes[f.way] = append(r.inboxes[f.way], f) }

// reset closes a network's TCP connection with all that is in it. The DMI has another at once.
func (r *rig) reset(network link.Network) {
	for to := range r.inboxes {
		r.inboxes[to] = slices.DeleteFunc(r.inboxes[to], func(f flight) bool { return f.Network == network && f.due > r.now })
	}
	r.post(flight{link.Packet{Network: network, Addr: r.socket(network), Gone: true}, up, r.now, r.now})
	r.sockets[network]++
}

func (r *rig) run(span time.Duration) {
	end := r.now + span
	for min(r.wakes[down], r.wakes[up]) < end {
		if r.wakes[up] <= r.wakes[down] {
			r.now, r.wakes[up] = r.wakes[up], r.wakes[up]+r.config.EVCCycle
			r.deliver(up, r.evc.Receive, &r.evc.port, event.DMI)
			r.evc.Step(r.now)
			continue
		}
		r.now, r.wakes[down] = r.wakes[down], r.wakes[down]+r.config.DMI.Cycle
		r.deliver(down, r.dmi.Receive, &r.dmi.link.port, event.EVC)
		r.cores.tick(r.now, r.dmi.Runner)
		if !r.live {
			r.dark += r.config.DMI.Cycle
		}
	}
	r.now = end
}

// deliver hands a unit what is due, and holds each message that it takes to the true time of sending.
func (r *rig) deliver(to way, receive link.Carrier, p *port, from event.Unit) {
	slices.SortStableFunc(r.inboxes[to], func(a, b flight) int { return cmp.Compare(a.due, b.due) })
	for len(r.inboxes[to]) > 0 && r.inboxes[to][0].due <= r.now {
		f := r.inboxes[to][0]
		r.inboxes[to] = r.inboxes[to][1:]
		if to == down && f.Addr != r.socket(f.Network) {
			continue
		}
		before, had := p.newest(r.now, from)
		receive(r.now, f.Packet)
		if after, has := p.newest(r.now, from); has && (!had || after.Sequence != before.Sequence) {
			r.lateness = max(r.lateness, after.Expires-f.sent-r.config.Link.MaxAge)
		}
	}
}
