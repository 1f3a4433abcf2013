package faultinject

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// heldMax bounds the frames that a wire holds back. Beyond it they are lost, as in any queue.
const heldMax = 512

// Wire sits between one endpoint and the networks, and does to real frames what a bad network or
// an attacker without the key can do. It acts on both directions, so one wire serves both ends.
// It is not safe for concurrent use.
type Wire struct {
	rng    *rand.Rand
	maxAge time.Duration
	onward [2]link.Carrier // by direction

	under  [conditionCount]bool
	bursts []*burst
	held   []heldPacket
}

type direction uint8

const (
	outbound direction = iota
	inbound
)

type heldPacket struct {
	link.Packet
	direction direction
	due       time.Duration
	reorder   bool // it may go sooner, once a later frame has overtaken it
}

// NewWire makes a wire for a link whose oldest usable message is maxAge. What passes it goes on to
// the networks or to the endpoint.
func NewWire(rng *rand.Rand, maxAge time.Duration, toNetworks, toEndpoint link.Carrier) *Wire {
	return &Wire{rng: rng, maxAge: maxAge, onward: [2]link.Carrier{outbound: toNetworks, inbound: toEndpoint}}
}

// Inject starts a fault of the Library that is OnWire. A threat ends by itself; a cut or
// a network condition lasts until it is injected again.
func (w *Wire) Inject(now time.Duration, name string) error {
	if w.toggle(name) {
		return nil
	}
	i := slices.IndexFunc(threats, func(t threat) bool { return t.Name == name })
	if i < 0 {
		return fmt.Errorf("%q is not a fault of the link", name)
	}
	w.bursts = slices.DeleteFunc(w.bursts, func(b *burst) bool { return b.Name == name })
	w.bursts = append(w.bursts, newBurst(&threats[i], now, w.maxAge))
	return nil
}

// Outbound takes a packet from the endpoint. It is the endpoint's Transmit.
func (w *Wire) Outbound(now time.Duration, packet link.Packet) { w.pass(now, outbound, packet) }

// Inbound takes a packet from the networks.
func (w *Wire) Inbound(now time.Duration, packet link.Packet) { w.pass(now, inbound, packet) }

// Tick lets go of the frames that have been held long enough. Call it once a cycle, and not from
// within a call of the endpoint.
func (w *Wire) Tick(now time.Duration) {
	w.bursts = slices.DeleteFunc(w.bursts, func(b *burst) bool { return now >= b.until })
	w.release(now, func(h *heldPacket) bool { return now >= h.due })
}

func (w *Wire) pass(now time.Duration, way direction, packet link.Packet) {
	for _, b := range w.bursts {
		if nth, hit := b.claim(now, way, packet.Data); hit {
			b.act(attack{w, now, way, packet, nth})
			return
		}
	}
	if !w.stops(now, way, packet) {
		w.forward(now, way, packet)
	}
}

func (w *Wire) forward(now time.Duration, way direction, packet link.Packet) {
	if !w.Cut(packet.Network) {
		w.onward[way](now, packet)
	}
}

func (w *Wire) hold(h heldPacket) {
	if len(w.held) < heldMax {
		h.Data = bytes.Clone(h.Data)
		w.held = append(w.held, h)
	}
}

// release takes each packet off the list before it forwards it, since the endpoint may answer at
// once and the answer may be held.
func (w *Wire) release(now time.Duration, ready func(*heldPacket) bool) {
	for i := 0; i < len(w.held); {
		if !ready(&w.held[i]) {
			i++
			continue
		}
		h := w.held[i]
		w.held = slices.Delete(w.held, i, i+1)
		w.forward(now, h.direction, h.Packet)
	}
}
