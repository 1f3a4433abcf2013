package lifecycle

import (
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// Input is something that has happened.
type Input struct {
	Kind InputKind
	// Detail is for the log: how a core died, what was objected to, or why the run ends.
	Detail string
	// Mode is the DMI's mode after a cycle, with CyclePassed.
	Mode etcs.DMIMode
	// Suspended says, with a Tick, that job control has stopped the program, which is no fault of it.
	Suspended bool

	// The Runner fills in these two for every input.
	halted    bool // the DMI is in Safe, or has lost its power
	unguarded bool // a simulation has switched the guard off, or broken its alarm line
}

// InputKind says what has happened.
type InputKind uint8

// The kinds of input.
const (
	Tick            InputKind = iota // a cycle is due
	CoreReady                        // a new core can take its first cycle
	CoreNotStarted                   // the host could not start a core
	CoreOutput                       // the core has ended a cycle
	CoreTimedOut                     // the core's watchdog has given a cycle up, and has logged that
	CoreCodeDamaged                  // the core has found itself damaged, and has logged that
	CoreDied                         // the core has ended by itself
	CyclePassed                      // the guard has passed a cycle's result, and its answer is sent
	CycleRefused                     // the guard has objected to a cycle's result, and has logged that
	Objection                        // the guard has refused the bytes that were to go to the terminal
	CodeDamaged                      // the guard's own machine code has changed
	GuardFailed                      // a part of the guard has stopped through a fault of its own
	Shutdown                         // the run ends in good order, or the unit is replaced
)

// Action is something that must be done.
type Action struct {
	Kind ActionKind
	// Detail is for the log: an error, or the reason why a core is stopped.
	Detail string
	// Found is the mechanism that has found an error, with LogError and BookError.
	Found event.Mechanism
	// Resumed says, with RunCycle, that the core's watchdog must not count the time before the cycle.
	Resumed bool
	// Late says, with Deliver, that the next cycle was due before this one ended. The link has sent a
	// keep-alive since, and the old answer would pass for a new one, so it is not sent.
	Late bool
}

// ActionKind says what must be done.
type ActionKind uint8

// The kinds of action.
const (
	StartCore    ActionKind = iota // start a core that will run the cycles
	StartWatcher                   // start a core that only watches the guard
	RunCycle                       // hand the next cycle to the core
	RunPolicy                      // run the next cycle on the guard's own executive
	Deliver                        // have the guard read the core's result, and send its answer
	KeepAlive                      // hold the link while there is no answer
	LogError                       // put up the failure picture, and log an error
	StopCore                       // end the core, if there is one
	BookError                      // charge a logged error to the policy, which leads to Suspect
	Freeze                         // leave the picture standing, as nothing is left to take it away
	SwitchOff                      // put up the failure picture of a unit without power
	LeaveLink                      // disconnect from the EVC
	SaySafe                        // go to Safe, and tell the EVC at once
	Exit                           // end the program, since its code cannot be trusted
)
