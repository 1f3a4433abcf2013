// Package lifecycle decides when a DMI's core starts, gets a cycle, is given up and is ended. The
// core is the part that runs the executive and draws; the guard starts a new one for each restart.
//
// A Machine makes the decisions, and a Runner carries them out. Neither has a clock, a socket or a
// goroutine. A Host supplies the time and the cores: the live DMI starts a process for each, and the
// simulator a new executive in its own process. So both run the same restart logic.
//
// Whether another restart is granted, and when, is not decided here but by the restart policy in
// dmi/modes. Between two cores the guard runs that policy on an executive of its own, which never
// draws. No core starts while that executive stays in Suspect, and Start-up may take any number of
// cycles.
package lifecycle

import "github.com/looplab/fsm"

// State is what the guard knows of its core.
type State string

// The states.
const (
	NoCore       State = "no core"       // the guard's own executive runs the cycles
	Starting     State = "starting"      // a core was started, and has not said that it is ready
	StartingLate State = "starting late" // the same, and a cycle is due
	Idle         State = "idle"          // the core waits for its next cycle
	Busy         State = "busy"          // the core runs a cycle
	Late         State = "late"          // the same, and the next cycle is due
	Watching     State = "watching"      // the DMI is out of service; the core only watches the guard
	Ended        State = "ended"         // the run is over, or the unit has been replaced
)

// trigger is a reason to change state.
type trigger string

const (
	start     trigger = "the policy grants a start"
	ready     trigger = "ready"
	cycleDue  trigger = "a cycle is due"
	cycleEnds trigger = "the cycle ends"
	halt      trigger = "Safe, or no power"
	stop      trigger = "error or restart"
	end       trigger = "the run ends"
)

// transitions declares every change of state. The diagram in docs/architecture.md is made from it.
var transitions = fsm.Events{
	transition(start, Starting, NoCore),
	transition(cycleDue, StartingLate, Starting),
	transition(ready, Idle, Starting, StartingLate),
	transition(cycleDue, Busy, Idle),
	transition(cycleDue, Late, Busy),
	transition(cycleEnds, Idle, Busy, Late),
	transition(halt, Watching, NoCore, Idle),
	transition(stop, NoCore, Starting, StartingLate, Idle, Busy, Late, Watching),
	transition(end, Ended, NoCore, Starting, StartingLate, Idle, Busy, Late, Watching),
}

func transition(on trigger, to State, from ...State) fsm.EventDesc {
	description := fsm.EventDesc{Name: string(on), Dst: string(to)}
	for _, state := range from {
		description.Src = append(description.Src, string(state))
	}
	return description
}

// next gives the state that a trigger leads to. A trigger that is not declared for a state leaves it
// as it is. The declarations are read directly, since an fsm.FSM holds locks and closures, which a
// simulation could not take back to an earlier moment.
func (s State) next(on trigger) State {
	for _, t := range transitions {
		if t.Name != string(on) {
			continue
		}
		for _, from := range t.Src {
			if from == string(s) {
				return State(t.Dst)
			}
		}
	}
	return s
}

// hasCore reports whether a core exists, in whatever state.
func (s State) hasCore() bool { return s != NoCore && s != Ended }

func (s State) isStarting() bool { return s == Starting || s == StartingLate }

// isWorking reports whether a core may be writing to the board.
func (s State) isWorking() bool { return s == Busy || s == Late }
