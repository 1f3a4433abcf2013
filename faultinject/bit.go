package faultinject

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
)

// Damage is what a fault does to one bit of memory.
type Damage string

// The kinds of damage.
const (
	Flip   Damage = "flip"   // the bit is inverted once
	Stuck0 Damage = "stuck0" // the bit holds 0 until the unit is replaced
	Stuck1 Damage = "stuck1" // the bit holds 1 until the unit is replaced
)

// Damages lists the kinds of damage.
func Damages() []Damage { return []Damage{Flip, Stuck0, Stuck1} }

// Of gives the name of the fault that does this damage to a bit of a named place.
func (d Damage) Of(place string, bit int) string { return fmt.Sprintf("%s:%s:%d", d, place, bit) }

// memoryBit is one bit of the board. The zero value is none.
type memoryBit struct {
	memory dmi.MemoryName
	board.Bit
}

var spelling = map[dmi.MemoryName]string{dmi.RAM: "RAM", dmi.ROM: "ROM", dmi.Display: "display"}

func (b memoryBit) String() string { return place(spelling[b.memory], b.Bit) }

// isOn reports whether a board has the bit. The size of its ROM depends on the settings.
func (b memoryBit) isOn(on *board.Board) bool {
	return b.memory == "" || b.Addr < b.memory.Of(on).All().End()
}

// verb words the damage, to follow the name of a bit.
func (d Damage) verb() string {
	return map[Damage]string{Flip: "flips", Stuck0: "sticks at 0", Stuck1: "sticks at 1"}[d]
}

// apply damages a bit, and gives the detail for the log.
func (d Damage) apply(on *board.Board, bit memoryBit) string {
	if memory := bit.memory.Of(on); d == Flip {
		memory.Flip(bit.Addr, 1<<bit.Index)
	} else {
		memory.Damage(board.Defect{Kind: board.StuckAt, Victim: bit.Bit, Value: d == Stuck1})
	}
	return bit.String() + " " + d.verb()
}

// memoryFault gives the facts that all faults of one bit of a memory share.
func memoryFault(memory dmi.MemoryName, stuck bool) Fault {
	fault := Fault{Target: Target(memory), Lasting: stuck, Latent: true}
	// The march finds any stuck bit of RAM, and the CRC any wrong bit of ROM.
	fault.MayBeHarmless = memory == dmi.Display || stuck == (memory == dmi.ROM)
	switch {
	case memory == dmi.RAM && stuck:
		fault.Mechanisms = event.SetOf(event.March, event.Duplicate, event.Integrity, event.Flow)
		fault.CaughtBy = "march within a sweep; duplicate, integrity or flow if the wrong bit is used first"
	case memory == dmi.RAM:
		fault.Mechanisms = event.SetOf(event.Duplicate, event.Integrity, event.Flow)
		fault.CaughtBy = "duplicate, integrity or flow, if the bit is in use"
	case memory == dmi.ROM:
		fault.Mechanisms = event.SetOf(event.Integrity, event.Duplicate, event.Panic)
		fault.CaughtBy = "integrity within a sweep; duplicate or panic if it is drawn first"
		if stuck {
			fault.CaughtBy += "; nothing if the bit should hold that value"
		}
	default:
		fault.Mechanisms = event.SetOf(event.Readback)
		fault.CaughtBy = "readback, once the cell differs from what was drawn"
	}
	return fault
}

// bitFault makes the fault that damages a chosen bit. What names the bit for people.
func bitFault(name string, damage Damage, bit memoryBit, what string) Fault {
	fault := memoryFault(bit.memory, damage != Flip)
	fault.Name, fault.bit, fault.at = name, bit, anyCycle
	fault.Does = "Bit " + what + " " + damage.verb()
	if damage == Flip {
		fault.at = beforeUse(bit)
	}
	fault.apply = func(l *landing) string { return damage.apply(l.board, bit) }
	return fault
}

// beforeUse gives the checkpoints that lie between the writing of a bit and its use. A flip that
// landed at any other would be overwritten unread, and would test nothing.
func beforeUse(bit memoryBit) []board.Checkpoint {
	if bit.memory == dmi.Display {
		return at("executive/read-back", "executive/blank", "executive/start-up")
	}
	for _, p := range defaultPlaces() {
		if p.Received && p.Contains(bit.memory, bit.Addr) {
			return at("executive/received", "executive/blank", "executive/start-up")
		}
	}
	return ramInUse
}
