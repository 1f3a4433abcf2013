package lifecycle

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
)

// do carries out one action.
func (r *Runner) do(a Action) {
	switch a.Kind {
	case StartCore, StartWatcher:
		r.startCore(a.Kind == StartWatcher)
	case RunCycle:
		r.begin()
		r.in.Resumed = a.Resumed
		r.host.RunCycle(&r.in)
	case RunPolicy:
		r.runPolicy()
	case Deliver:
		r.deliver(a.Late)
	case KeepAlive:
		r.unit.KeepAlive(r.now)
	case Freeze:
		r.gate.Freeze()
	default:
		r.doToStop(a)
	}
}

// doToStop carries out the actions that follow an error, or end the run.
func (r *Runner) doToStop(a Action) {
	switch a.Kind {
	case LogError:
		r.gate.Fail(r.now, event.Error{Mechanism: a.Found, Detail: a.Detail})
	case StopCore:
		r.host.StopCore(a.Detail)
		r.now = r.host.Now() // Stopping a process takes time.
	case BookError:
		r.Board().RAM.Write(r.retainedAt.Start, r.retained)
		r.book(a.Found)
	case SwitchOff:
		r.gate.Hide(cab.CausePowerOff, 0)
	case LeaveLink:
		r.unit.Close(r.now)
	case SaySafe:
		r.saySafe()
	default:
		r.host.Exit(a.Detail)
	}
}

func (r *Runner) startCore(onlyWatches bool) {
	if err := r.host.StartCore(onlyWatches); err != nil {
		r.step(Input{Kind: CoreNotStarted, Detail: err.Error()})
	}
}

// begin takes the input of the next cycle from the unit, and gives the guard its own copy.
func (r *Runner) begin() {
	if rules := r.unit.Rules(); rules != r.config.Rules { // No core is at work, so the ROM may be written.
		r.config.Rules = rules
		r.executive.SetRules(rules)
	}
	r.in = r.unit.Begin(r.now)
	r.in.Suspended = r.machine.suspended
	r.in.TerminalBlocked = r.terminal.Blocked && r.now >= r.machine.awakeFrom
	// A slow terminal is excused until it counts as frozen. The executive must then draw, and find the error.
	r.in.Unseen = r.terminal.Unseen && (!r.terminal.Slow || !r.in.TerminalBlocked)
	r.gate.SetSlowTerminal(r.terminal.Slow)
	r.reviewer.Begin(&r.in)
}

// runPolicy runs a cycle on the guard's own executive.
func (r *Runner) runPolicy() {
	r.begin()
	in, before, wasHalted := r.in, r.out.Diagnostics, r.halted()
	in.Resumed, in.Unseen = true, true
	r.out = r.executive.Step(in)
	if wasHalted { // The executive has read nothing in this cycle, and may not know what the last core did.
		r.out.Diagnostics.Mode, r.out.Diagnostics.Policy = before.Mode, before.Policy
	}
	if r.out.Answer == nil { // It has hung, which only a simulation without the panic mechanism allows.
		r.unit.KeepAlive(r.now)
		return
	}
	r.deliver(false)
}

// deliver has the guard read the result of a whole cycle, and sends its answer if the guard agrees.
// The answer is dated from the beginning of its cycle.
func (r *Runner) deliver(late bool) {
	r.retain()
	if !r.reviewer.Review(&r.out) {
		r.step(Input{Kind: CycleRefused})
		return
	}
	if late {
		r.out.Answer = nil
	}
	r.send(r.in.Now)
	r.step(Input{Kind: CyclePassed, Mode: r.out.Diagnostics.Mode})
}

func (r *Runner) send(begunAt time.Duration) {
	r.unit.Send(begunAt, &r.out)
	r.host.CycleEnded(begunAt, r.out.Offer)
}

// book has the guard's own executive charge an error that was found outside it, and tells the EVC.
// No core may be at work on the board.
func (r *Runner) book(found event.Mechanism) {
	r.unit.KeepAlive(r.now) // The link dates an answer by its latest tick.
	in := r.in
	in.Now, in.Found, in.Stroke, in.Restart = r.now, found, board.Stroke{}, false
	r.out = r.executive.Step(in)
	if r.out.Answer != nil {
		r.gate.Hide(r.out.Offer.Cause, r.out.Offer.Progress)
	}
	r.out.Answer = r.reviewer.ReviewWithoutPicture(r.out.Answer)
	r.retain()
	r.send(r.now)
}

func (r *Runner) saySafe() {
	if !r.halted() {
		r.record(r.now, event.ModeChange{To: event.Safe, Reason: "the guard has failed"})
	}
	r.book(event.Guard)
}

func (r *Runner) retain() {
	r.retained = append(r.retained[:0], r.Board().RAM.Peek()[r.retainedAt.Start:r.retainedAt.End()]...)
}
