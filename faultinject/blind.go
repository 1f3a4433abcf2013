package faultinject

import (
	"math/rand/v2"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
)

// Blind is the name under which an Injector draws a fault without any knowledge of the detectors:
// any bit of RAM, ROM or display with equal chance, flipped once or stuck for good with equal chance,
// at any checkpoint. Its event is named for what was drawn, such as "blind-rom-permanent".
const Blind = "blind"

func (i *Injector) drawBlind() armedFault {
	l := landing{Injector: i}
	memory := l.anyMemory()
	return l.anyFaultOf(Blind, memoryBit{memory, l.bitIn(memory.Of(l.board).All())})
}

// Safety is like Blind, but draws only from the bits that hold safety items, which few blind faults
// meet. So it estimates no coverage. Only a simulation may inject it.
const Safety = "safety"

func (i *Injector) drawSafety() armedFault {
	l := landing{Injector: i}
	ram, display := i.safetyBits()
	n := l.rng.IntN(len(ram) + len(display))
	if n < len(ram) {
		return l.anyFaultOf(Safety, memoryBit{dmi.RAM, ram[n]})
	}
	return l.anyFaultOf(Safety, memoryBit{dmi.Display, display[n-len(ram)]})
}

// anyFaultOf has a bit flip or stick, at any checkpoint.
func (l *landing) anyFaultOf(draw string, bit memoryBit) armedFault {
	permanent, value := l.coin(), l.coin()
	damage := Flip
	if permanent {
		damage = map[bool]Damage{false: Stuck0, true: Stuck1}[value]
	}
	fault := drawnFault(draw, bit.memory, permanent)
	fault.apply = func(l *landing) string { return damage.apply(l.board, bit) }
	return armedFault{Fault: fault, anywhere: true, cycle: -1}
}

// drawnFault describes a fault that was drawn as Blind or Safety, under the name that its event has.
func drawnFault(draw string, memory dmi.MemoryName, permanent bool) Fault {
	fault := memoryFault(memory, permanent)
	fault.Name, fault.Does = draw+"-"+string(memory)+"-transient", "Flips one random bit of "+spelling[memory]
	if permanent {
		fault.Name = draw + "-" + string(memory) + "-permanent"
		fault.Does = "One random bit of " + spelling[memory] + " sticks for good"
	}
	return fault
}

// drawnFaults describes every fault that Blind and Safety can draw.
var drawnFaults = sync.OnceValue(func() (faults []Fault) {
	for _, draw := range []string{Blind, Safety} {
		for _, memory := range dmi.Memories() {
			faults = append(faults, drawnFault(draw, memory, false), drawnFault(draw, memory, true))
		}
	}
	return faults
})

// anyMemory picks a memory in proportion to its size.
func (l *landing) anyMemory() dmi.MemoryName {
	ram, rom := l.board.RAM.All().Words, l.board.ROM.All().Words
	switch word := l.rng.IntN(l.board.Words()); {
	case word < ram:
		return dmi.RAM
	case word < ram+rom:
		return dmi.ROM
	default:
		return dmi.Display
	}
}

// checkpointsMax is more than the number of checkpoints that any cycle passes.
const checkpointsMax = 40

// chosen gives each checkpoint of a cycle the same chance. It draws a place for every cycle anew,
// until it draws one that the cycle has.
func (s *armedFault) chosen(now time.Duration, rng *rand.Rand) bool {
	if now != s.cycle {
		s.cycle, s.toSkip = now, rng.IntN(checkpointsMax)
	}
	s.toSkip--
	return s.toSkip == -1
}
