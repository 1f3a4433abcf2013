// Package bench holds what a screen and a running program exchange. A bench is the program as its
// screen sees it: the screen draws a Snapshot of it, and sends it a Command for each key. The live
// programs and the demo are benches.
package bench

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// Bench is a running program as its screen sees it.
type Bench interface {
	Snapshot() Snapshot
	Do(Command)
}

// Command is what a key asks for. A unit ignores the commands that are not its business.
type Command interface{ command() }

type (
	// Press is the driver's key, or touch, on a DMI.
	Press struct {
		Unit event.Unit
		Key  board.Key
	}
	// Inject puts in a fault of the library. Faults of the link ignore Unit.
	Inject struct {
		Unit  event.Unit
		Fault string
	}
	// Recur injects a fault after Delay, and again in a rhythm. The program's schedule obeys it, and the
	// units get each Inject.
	Recur struct {
		Unit   event.Unit
		Fault  string
		Rhythm faultinject.Rhythm
		Delay  time.Duration
		// Position, if it is not zero, takes the place of Delay. Then the rhythm may be none.
		Position faultinject.Position
	}
	// Calm ends every fault that recurs.
	Calm struct{}
	// Replace exchanges a DMI for one without faults.
	Replace struct{ Unit event.Unit }
	// Restart sends a working DMI through Start-up.
	Restart struct{ Unit event.Unit }
	// SetLayout tells every DMI how much room its picture has.
	SetLayout struct{ Layout cab.Layout }
	// SetPolicy chooses every DMI's restart policy.
	SetPolicy struct{ Policy modes.Policy }
	// Set changes parameters of the restart policy while the program runs. Assignments has one line for
	// each, such as "restart.alpha_threshold=5". They are checked together, as settings are, and then
	// reach the units as SetPolicy and SetRules. If they are refused, nothing changes and a notice says why.
	Set struct{ Assignments string }
	// SetRules gives every DMI restart rules that have been checked. The log tells of one setting that
	// has changed: its name, and its values before and after.
	SetRules struct {
		Rules          modes.Rules
		Name, From, To string
	}
	// SetFaultThread starts the injection thread of a live DMI, with this mean time between two flips.
	// Zero stops it.
	SetFaultThread struct{ Mean time.Duration }
	// SetWithout says which mechanisms are off. Only a simulation obeys it.
	SetWithout struct{ Mechanisms event.MechanismSet }
	// SetDriver hands the keyboard and the controls to the simulated driver, or takes them back.
	SetDriver struct{ Auto bool }
	// Drive is a command to the EVC.
	Drive struct{ Command evc.Command }
	// Play is a command to the demo's player.
	Play uint8
)

// The player's commands.
const (
	TogglePause Play = iota
	StepCycle
	Slower
	Faster
	SaveScenario
	BackCycle
	BackToFault
)

func (Press) command()          {}
func (Inject) command()         {}
func (Recur) command()          {}
func (Calm) command()           {}
func (Replace) command()        {}
func (Restart) command()        {}
func (SetLayout) command()      {}
func (SetPolicy) command()      {}
func (Set) command()            {}
func (SetRules) command()       {}
func (SetFaultThread) command() {}
func (SetWithout) command()     {}
func (SetDriver) command()      {}
func (Drive) command()          {}
func (Play) command()           {}

// Timed is the fault for a schedule, if the command is given now.
func (c Recur) Timed(now time.Duration) faultinject.Timed {
	return faultinject.Timed{Name: c.Fault, At: now + c.Delay, Rhythm: c.Rhythm, Position: c.Position}
}
