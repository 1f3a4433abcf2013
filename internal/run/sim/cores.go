package sim

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/lifecycle"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// cores is the lifecycle.Host of one simulated DMI. Where a live DMI starts a process, it makes a new
// executive in this one. As there, the new executive gets the same memory and the board's Wear, and
// nothing else of the one before.
type cores struct {
	sim  *Sim
	unit *unit.DMI

	core  *dmi.DMI  // nil between two cores, and once the unit is out of service
	ready bool      // the Runner has been told that the core is ready
	due   bool      // the core has been given a cycle, and has not run it
	in    dmi.Input // of that cycle
}

// Now implements lifecycle.Host.
func (c *cores) Now() time.Duration { return c.sim.now }

// StartCore implements lifecycle.Host.
func (c *cores) StartCore(bool) error {
	guards := c.unit.Runner.Board()
	c.core, c.ready, c.due = dmi.New(c.unit.Runner.Config(), c.emit), false, false
	moveMemories(c.core.Board(), guards)
	c.core.Board().Suffer(guards.Wear())
	c.unit.Injector.Attach(c.core, c.emit)
	return nil
}

// moveMemories hands RAM, ROM and display to the board that works next. The words are shared, as
// they are between two processes. The experimenter's notes on them go along.
func moveMemories(to, from *board.Board) {
	to.RAM, to.ROM, to.Display.Memory = from.RAM, from.ROM, from.Display.Memory
}

// RunCycle implements lifecycle.Host.
func (c *cores) RunCycle(in *dmi.Input) { c.in, c.due = *in, true }

// StopCore implements lifecycle.Host.
func (c *cores) StopCore(string) {
	if c.core != nil {
		moveMemories(c.unit.Runner.Board(), c.core.Board())
		c.core = nil
	}
}

// CycleEnded implements lifecycle.Host. A simulation has no screen to wake.
func (c *cores) CycleEnded(time.Duration, dmi.Offer) {}

// CheckCode implements lifecycle.Host. No simulated fault reaches machine code.
func (c *cores) CheckCode() error { return nil }

// Exit implements lifecycle.Host. It only follows an error of CheckCode.
func (c *cores) Exit(cause string) { panic(cause) }

// emit takes an event of the core. A fault passes its lasting damage to the guard's board.
func (c *cores) emit(at time.Duration, body event.Body) {
	if _, landed := body.(event.Fault); landed {
		guards := c.unit.Runner.Board()
		moveMemories(guards, c.core.Board())
		guards.Suffer(c.core.Board().Wear())
	}
	c.unit.Runner.CoreEvent(at, body)
}

// board gives the board that is at work: the core's, or else the guard's.
func (c *cores) board() *board.Board {
	if c.core != nil {
		return c.core.Board()
	}
	return c.unit.Runner.Board()
}

// tick lets one cycle's time pass: first for the guard, and then for the core.
func (c *cores) tick() {
	runner := c.unit.Runner
	runner.Tick(c.sim.now, lifecycle.Terminal{})
	switch {
	case c.core == nil:
	case !c.ready:
		c.ready = true
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreReady})
	case c.due:
		c.runCycle()
	default:
		c.watchHungCore()
	}
	runner.Gate().Expire(c.sim.now)
	if runner.State() == lifecycle.Watching { // Only a real terminal needs a core that watches.
		c.StopCore("")
	}
}

func (c *cores) runCycle() {
	c.due = false
	runner, b := c.unit.Runner, c.core.Board()
	c.core.SetRules(runner.Config().Rules)
	out := c.core.Step(c.in)
	runner.Gate().Expire(c.sim.now)
	if b.Processor.Dead() {
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreDied})
	} else if out.Answer != nil {
		runner.CoreOutput(&out)
	}
	if b.Stray.Text != "" {
		runner.Gate().AddStray(b.Stray)
		b.Stray = board.Stray{}
	}
}

// watchHungCore stands for the timer of the core's watchdog, and for the guard's wait for its child.
func (c *cores) watchHungCore() {
	runner := c.unit.Runner
	switch without := c.unit.Without(); {
	case c.core.Board().Processor.Dead():
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreDied})
	case without != c.in.Without: // Only a cycle's input can switch the watchdog on again.
		c.in.Now, c.in.Without, c.in.Stroke, c.in.Resumed = c.sim.now, without, board.Stroke{}, false
		c.runCycle()
	case c.core.Watch(c.sim.now):
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreTimedOut})
	}
}
