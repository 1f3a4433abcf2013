package ale

import (
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// Why a network is reported down.
const (
	silent  = event.NetworkSilent
	damaged = event.NetworkDamaged
	late    = event.NetworkLate
)

// Watch supervises the networks. Cyclic traffic exercises both, so it sends nothing itself.
type Watch struct {
	// Patience is how long a network may bring no good frame. A copy that lags by more than a
	// quarter of it is not good.
	Patience time.Duration
	Events   event.Sink
	Networks uint8 // how many are in use

	armed  bool
	health [Networks]health
}

type health struct {
	good        time.Duration
	heard, down bool
	trouble     string
}

// Heard notes a good frame, and how far it was behind its first copy.
func (w *Watch) Heard(now time.Duration, network uint8, lag time.Duration) {
	if !w.armed {
		w.arm(now)
	}
	h := &w.health[network]
	if lag > w.Patience/4 {
		h.trouble = late
		return
	}
	if h.down {
		w.Events.Emit(now, event.Network{Name: Name(network), State: event.Up})
	}
	*h = health{good: now, heard: true, trouble: silent}
}

func (w *Watch) arm(now time.Duration) {
	w.armed = true
	for i := range w.health {
		w.health[i].good, w.health[i].trouble = now, silent
	}
}

// Refused notes a frame that a layer turned down.
func (w *Watch) Refused(network uint8) { w.health[network].trouble = damaged }

// Suspend stops the supervision until the next good frame, because silence is expected.
func (w *Watch) Suspend() { w.armed = false }

// Check reports the networks that have failed since the last call.
func (w *Watch) Check(now time.Duration) {
	for network := range w.Networks {
		if h := &w.health[network]; w.armed && !h.down && now-h.good > w.Patience {
			h.down = true
			w.Events.Emit(now, event.Network{Name: Name(network), State: event.Down, Reason: h.trouble})
		}
	}
}

// Up reports whether a network is bringing good frames.
func (w *Watch) Up(network uint8) bool {
	h := &w.health[network]
	return w.armed && h.heard && !h.down
}

// Name is a network's name in the log.
func Name(network uint8) string { return string(rune('a' + network)) }
