package faultinject

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// condition is a state of the networks that lasts until it is injected again.
type condition uint8

const (
	cutA condition = iota
	cutB
	oneWay
	lossy
	slow
	conditionCount
)

const lossRate = 0.3

// slowTenths is the delay of each network under slow, in tenths of the oldest usable age.
var slowTenths = [...]int{link.A: 7, link.B: 2}

var conditions = [conditionCount]Fault{
	cutA: {
		Name: "cut-a", Does: "Network A goes down; again, and it comes back", Ends: "the network is joined again",
		CaughtBy: "Both ends report it, and no message is lost",
		Toggles:  true, Symptoms: SilentA,
	},
	cutB: {
		Name: "cut-b", Does: "Network B goes down; again, and it comes back", Ends: "the network is joined again",
		CaughtBy: "Both ends report it, and no message is lost",
		Toggles:  true, Symptoms: SilentB,
	},
	oneWay: {
		Name: "one-way", Does: "Network A loses all that this end sends; again, and it ends", Ends: conditionEnds,
		CaughtBy: "The other end reports it, and no message is lost",
		Toggles:  true, Lasting: true, Symptoms: SilentA,
	},
	lossy: {
		Name: "lossy", Does: "Each network loses 30% of its frames; again, and it ends", Ends: conditionEnds,
		CaughtBy: "SAI reports the 9% of messages that both lose; rarely the picture fails",
		Toggles:  true, Lasting: true, Symptoms: MissingMessage | SilentA | SilentB, SideEffects: ofLoss,
	},
	slow: {
		Name: "slow", Does: "Frames take 0.7 MAXD on A and 0.2 MAXD on B; again, and it ends", Ends: conditionEnds,
		CaughtBy: "A is reported late. With B cut too, the link fails and names the cause",
		Toggles:  true, Lasting: true, Symptoms: LateNetwork, SideEffects: ofLoss | ofDelay,
	},
}

// conditionEnds is the detail that the released programs log. It keeps its wording for scripts that read the log.
const conditionEnds = "the weather has cleared"

// toggle reports whether the name is that of a condition.
func (w *Wire) toggle(name string) bool {
	i := slices.IndexFunc(conditions[:], func(f Fault) bool { return f.Name == name })
	if i >= 0 {
		w.under[i] = !w.under[i]
	}
	return i >= 0
}

// Lasting names the conditions that are in force.
func (w *Wire) Lasting() (names []string) {
	for c, on := range w.under {
		if on {
			names = append(names, conditions[c].Name)
		}
	}
	return names
}

// Cut reports whether a network is cut.
func (w *Wire) Cut(network link.Network) bool { return w.under[cutA+condition(network)] }

// stops reports whether a condition loses a packet or holds it back.
func (w *Wire) stops(now time.Duration, way direction, packet link.Packet) bool {
	switch {
	case w.under[oneWay] && way == outbound && packet.Network == link.A:
	case w.under[lossy] && w.rng.Float64() < lossRate:
	case w.under[slow]:
		w.hold(heldPacket{Packet: packet, direction: way, due: now + w.maxAge*time.Duration(slowTenths[packet.Network])/10})
	default:
		return false
	}
	return true
}
