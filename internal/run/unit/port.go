package unit

import (
	"math/rand/v2"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/link"
)

// The streams that a unit draws from its host's seed. Each user of chance has its own, so that
// injecting a fault changes nothing else.
const (
	wireStream = iota + 1
	driverStream
)

// port is a unit's end of the link, with the injector's wire between it and the networks.
type port struct {
	endpoint  *link.Endpoint
	wire      *faultinject.Wire
	events    event.Sink
	nodes     Nodes
	converted [etcs.MaxAnswerBytesV2]byte
}

func (p *port) open(name event.Unit, cycle time.Duration, settings LinkConfig, host Host) (err error) {
	receive := func(now time.Duration, packet link.Packet) { p.endpoint.Receive(now, packet) }
	p.wire = faultinject.NewWire(rand.New(rand.NewPCG(host.Seed, wireStream)), settings.MaxAge, host.Transmit, receive)
	p.events, p.nodes = host.Events, settings.Nodes

	end := link.Config{Role: roleOf(name), Local: p.nodes.of(name), Peers: p.nodes.peersOf(name), Cycle: cycle, PayloadVersion: uint8(etcs.Newest)}
	end.Closed, end.Key, end.SingleNetwork = settings.Closed, host.Key, settings.SingleNetwork
	end.MaxAge, end.MinDelay, end.PPM = settings.MaxAge, settings.MinDelay, settings.PPM
	end.FixedEstimate, end.NearWrap = settings.FixedEstimate, settings.NearWrap
	end.Entropy, end.Transmit, end.Events = host.Entropy, p.wire.Outbound, host.Events
	p.endpoint, err = link.New(end)
	return err
}

func (p *port) tick(now time.Duration) {
	p.wire.Tick(now)
	p.endpoint.Tick(now)
}

// newest is the freshest message from a unit, if it is fresh.
func (p *port) newest(now time.Duration, from event.Unit) (link.Message, bool) {
	return p.endpoint.Latest(now, p.nodes.of(from))
}

// version is that of the messages to and from a unit, and zero if it is not connected.
func (p *port) version(peer event.Unit) etcs.Version {
	return etcs.Version(p.endpoint.PayloadVersion(p.nodes.of(peer)))
}

// send gives up on a peer that is not connected: the next cycle brings a fresher message anyway.
func (p *port) send(now time.Duration, to event.Unit, payload []byte) {
	_ = p.endpoint.Send(now, p.nodes.of(to), payload)
}

// sendAnswer sends an encoded Answer in the version that the EVC speaks. What is no Answer, such as
// an empty keep-alive, goes as it is.
func (p *port) sendAnswer(now time.Duration, encoded []byte) {
	var answer etcs.Answer
	if agreed := p.version(event.EVC); agreed != etcs.VersionOf(encoded) && answer.Decode(encoded) == nil {
		encoded = answer.AppendAs(p.converted[:0], agreed)
	}
	p.send(now, event.EVC, encoded)
}

// inject starts a fault of the link, and reports whether the name was one.
func (p *port) inject(now time.Duration, name string) bool {
	wasCut := len(p.cuts())
	if p.wire.Inject(now, name) != nil {
		return false
	}
	fault := event.Fault{Name: name}
	if len(p.cuts()) < wasCut {
		fault.Detail = faultinject.Describe(name).Ends
	}
	p.events.Emit(now, fault)
	return true
}

// cuts names the faults of the link that last.
func (p *port) cuts() []string { return p.wire.Lasting() }
