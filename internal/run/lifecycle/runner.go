package lifecycle

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/gate"
)

// Host is the program that runs a DMI. It supplies the time and the cores, and decides nothing. What
// a core does, the host passes to the Runner afterwards, never from within one of these calls.
type Host interface {
	// Now is the time since the run began.
	Now() time.Duration
	// StartCore starts a new executive on the memory of the Runner's board, with that board's Wear.
	StartCore(onlyWatches bool) error
	// RunCycle hands a cycle to the core, and does not wait for it.
	RunCycle(in *dmi.Input)
	// StopCore ends the core, if there is one, and returns when that can no longer touch the board.
	StopCore(reason string)
	// CycleEnded tells of a cycle whose picture is in the gate, and whose answer has been sent.
	CycleEnded(begunAt time.Duration, offer dmi.Offer)
	// CheckCode gives an error if the guard's own machine code has changed.
	CheckCode() error
	// Exit ends the program after such a change. It need not return.
	Exit(cause string)
}

// Unit is the DMI's end of the link, and its keyboard.
type Unit interface {
	// Begin serves the link and the keyboard, and gives the input of the next cycle.
	Begin(now time.Duration) dmi.Input
	// Without gives the mechanisms that are switched off.
	Without() event.MechanismSet
	// Rules gives the restart rules, which a presenter may change while the unit runs.
	Rules() modes.Rules
	// Send sends a cycle's answer, or a keep-alive if it has none.
	Send(now time.Duration, out *dmi.Output)
	// KeepAlive holds the link while there is no answer.
	KeepAlive(now time.Duration)
	// Close leaves the link.
	Close(now time.Duration)
}

// Config holds a Runner's settings.
type Config struct {
	gate.Config
	// HasTerminal says that the picture goes to a real terminal.
	HasTerminal bool
}

// Terminal is the state of the DMI's terminal at the beginning of a cycle.
type Terminal struct {
	Blocked   bool // it has taken no output for so long that it counts as a frozen display
	Unseen    bool // the driver cannot see the cab on it, which is no fault of the unit
	Slow      bool // the reason for that is that the terminal is too slow, or has stalled
	Suspended bool // job control has stopped the program, or has only just let it go on
}

// Runner carries out what the Machine decides, for one DMI. One goroutine calls it.
type Runner struct {
	machine  Machine
	host     Host
	unit     Unit
	events   event.Sink
	gate     *gate.Gate
	reviewer *gate.Reviewer

	// executive is the guard's own. It runs the policy between two cores, and never draws.
	executive *dmi.DMI
	config    dmi.Config // of that executive, and of each new core
	// retained is the monitor's RAM after the latest whole cycle. A core may die while it writes there.
	retained   []board.Word
	retainedAt board.Region

	now        time.Duration
	terminal   Terminal
	in         dmi.Input  // of the latest cycle
	out        dmi.Output // of the latest cycle
	loggedMode event.Mode
}

// NewRunner powers a DMI on. Its first Tick runs the first start-up test, and starts a core.
func NewRunner(config Config, host Host, unit Unit, events event.Sink) *Runner {
	r := &Runner{host: host, unit: unit, events: events, gate: gate.New(events), loggedMode: event.Startup}
	r.config = config.DMI
	r.machine = NewMachine(host.Now(), config.DMI.Watchdog, config.HasTerminal)
	r.executive = dmi.New(config.DMI, r.record)
	r.retainedAt = r.executive.Landmarks().Retained
	r.reviewer = gate.NewReviewer(config.Config, r.gate, &r.Board().Alarms)
	r.retain()
	return r
}

// Executive gives the guard's own executive. Every core shares the memory of its board.
func (r *Runner) Executive() *dmi.DMI { return r.executive }

// Config gives the settings for a new core. The core that is at work must take on their rules before
// its next cycle, if they differ from its own.
func (r *Runner) Config() dmi.Config { return r.config }

// Board gives the board of the guard's own executive, which outlasts every core.
func (r *Runner) Board() *board.Board { return r.executive.Board() }

// Gate gives what the driver sees. Any goroutine may call it.
func (r *Runner) Gate() *gate.Gate { return r.gate }

// State says what the guard knows of its core.
func (r *Runner) State() State { return r.machine.state }

// Input is that of the latest cycle that has begun.
func (r *Runner) Input() dmi.Input { return r.in }

// Tick begins a cycle, or holds the link if the core is not ready for one.
func (r *Runner) Tick(now time.Duration, terminal Terminal) {
	r.now, r.terminal = now, terminal
	if !r.foundCodeDamaged() {
		r.step(Input{Kind: Tick, Suspended: terminal.Suspended})
	}
}

// Handle takes in anything else that has happened, except a core's events and results.
func (r *Runner) Handle(in Input) {
	r.now = r.host.Now()
	r.step(in)
}

// CoreOutput takes the result of the core's cycle.
func (r *Runner) CoreOutput(out *dmi.Output) {
	r.out = *out
	r.Handle(Input{Kind: CoreOutput})
}

// CoreEvent takes an event of the core's executive, or of the injector in the core.
func (r *Runner) CoreEvent(at time.Duration, body event.Body) {
	if r.machine.state != Watching {
		r.record(at, body)
	}
}

// step has the machine decide, and carries that out. Before a core is stopped, the guard checks its
// own code: a damaged guard must not end the only process that could still take the picture away.
//
// Implements: SR-42.
func (r *Runner) step(in Input) {
	in.halted, in.unguarded = r.halted(), !r.reviewer.WatchesCore(r.unit.Without())
	decided := r.machine
	actions := decided.Step(r.now, in)
	stopsCore := slices.ContainsFunc(actions, func(a Action) bool { return a.Kind == StopCore })
	if stopsCore && in.Kind != CodeDamaged && r.foundCodeDamaged() {
		return
	}
	r.machine = decided
	for _, action := range actions {
		r.do(action)
	}
}

// foundCodeDamaged reads all of the guard's code, and ends the run if that has changed. Nothing else
// checks the last step to the terminal, and a flaw in a check would go unnoticed until a second fault.
func (r *Runner) foundCodeDamaged() bool {
	err := r.host.CheckCode()
	if err != nil {
		r.step(Input{Kind: CodeDamaged, Detail: "the guard's " + err.Error()})
	}
	return err != nil
}

// halted reports whether the unit is out of service for good.
func (r *Runner) halted() bool { return r.Board().Safe.Pulled() || r.Board().PowerLost.Pulled() }

// record logs an event of either executive. An error takes the picture away before anyone is told.
func (r *Runner) record(at time.Duration, body event.Body) {
	switch e := body.(type) {
	case event.Picture: // Only the gate knows what the driver sees.
	case event.Error:
		r.gate.Fail(at, e)
	case event.ModeChange:
		if e.To == event.Safe {
			r.Board().Safe.Pull()
			r.gate.Hide(cab.CauseSafe, 0)
		}
		e.From, r.loggedMode = r.loggedMode, e.To // A new executive does not know what was logged before it.
		r.events.Emit(at, e)
	default:
		r.events.Emit(at, body)
	}
}
