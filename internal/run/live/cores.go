package live

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/guard"
	"github.com/cabwatch/cabwatch/internal/host/code"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/lifecycle"
)

// cores is the lifecycle.Host of a live DMI: each core is a child process. Only the goroutine of the
// guard's loop uses it.
type cores struct {
	*DMI
	core *coreProcess // nil between two
	seal *code.Seal

	safeChanged func(safe bool)
	wasSafe     bool

	expiry  *time.Timer // fires when the time of the live picture is up
	damage  error       // to the guard's own code, which has ended the run
	watched atomic.Bool // a core has become ready at some time
}

func newCores(d *DMI) *cores {
	if d.options.Terminal != nil { // The first core may have to restore the mode before the screen has said more.
		d.fallback.Store(&tty.Fallback{Modes: tty.PresentModes(d.options.Terminal)})
	}
	return &cores{DMI: d, seal: code.New(guard.ConstantTables()...), expiry: time.NewTimer(time.Hour)}
}

// StartCore implements lifecycle.Host.
func (c *cores) StartCore(onlyWatches bool) (err error) {
	first := setup{
		Unit: c.name, Began: time.Now().Add(-c.Now()), Config: c.Unit().Runner.Config(), Seed: rand.Uint64(),
		Wear: c.Unit().Runner.Board().Wear(), Fallback: c.fallback.Load(),
		MemoryBytes: len(c.memory.Bytes), MemoryKey: c.memory.Key, Guard: os.Getpid(), Logged: c.logged.Load() + 1,
	}
	c.core, err = startCore(first, [lentFiles]*os.File{
		lentMemory: c.memory.File, lentTerminal: c.options.Terminal,
		lentLog: c.options.LogFile, lentCrashes: c.options.Crashes,
	}, c.fallback.Load)
	if err != nil {
		return err
	}
	started := event.Process{Role: event.CoreRole, State: event.Started, PID: c.core.PID()}
	if onlyWatches {
		started.Reason = "it only watches the guard"
	}
	c.Emit(started)
	return nil
}

// RunCycle implements lifecycle.Host.
func (c *cores) RunCycle(in *dmi.Input) {
	sent := *in
	// The unit reuses these bytes, and another goroutine sends them.
	sent.Message.Sealed, sent.Message.Payload = slices.Clone(in.Message.Sealed), slices.Clone(in.Message.Payload)
	next := request{Input: &sent, Armed: c.Unit().Injector.Armed()}
	if rules := c.Unit().Runner.Config().Rules; rules != c.core.rules {
		c.core.rules, next.Rules = rules, new(rules)
	}
	offer(c.core.cycles, next)
}

// StopCore implements lifecycle.Host.
func (c *cores) StopCore(reason string) {
	if c.core == nil {
		return
	}
	offer(c.changes, struct{}{})
	c.awaitFailurePicture()
	// Until the next core is ready, nobody reads the report of a crash. It is better lost than written over the
	// failure picture. But if a live picture still stands, the report at least takes that away.
	tty.SetDiverted(!c.pictureStands())
	c.core.stop()
	c.Emit(event.Process{Role: event.CoreRole, State: event.Ended, PID: c.core.PID(), Reason: reason})
	c.core = nil
}

// awaitFailurePicture keeps the core for as long as a live picture is on the terminal. If it is the
// guard that has failed, nobody else would take that away. A terminal that is blocked is not waited for.
//
// Implements: SR-21, SR-38.
func (c *cores) awaitFailurePicture() {
	// fullPatience tells a blocked terminal from one that a failure picture has just filled.
	const fullPatience = 80 * time.Millisecond
	if c.options.Terminal == nil {
		return
	}
	deadline := c.Now() + c.options.Config.DMI.Watchdog + finalWriteWait
	for c.pictureStands() && !c.terminalIsSlow() && c.Now() < deadline {
		if !tty.Writable(c.options.Terminal, fullPatience) {
			return
		}
		time.Sleep(time.Millisecond)
	}
}

// CycleEnded implements lifecycle.Host.
func (c *cores) CycleEnded(begunAt time.Duration, picture dmi.Offer) {
	c.noteSafe()
	offer(c.changes, struct{}{})
	c.latestCycle.Store(int64(begunAt))
	if picture.Cells != nil {
		const afterWatchdog = 5 * time.Millisecond // The core's watchdog says why, so it goes first.
		c.expiry.Reset(picture.Until - c.Now() + afterWatchdog)
	}
}

// CheckCode implements lifecycle.Host.
func (c *cores) CheckCode() error { return c.seal.Check(code.Parts) }

// Exit implements lifecycle.Host. If a core is left, the process ends at once, and the core writes
// the failure picture and the rest of the log. Otherwise Run returns the error.
func (c *cores) Exit(cause string) {
	c.Fail()
	c.damage = fmt.Errorf("%s; start the program again, and test the machine's memory if this recurs", cause)
	if c.core != nil {
		_ = c.options.Log.Close()
		println(c.damage.Error()) // It goes where the report of a crash would, and the core passes it on.
		os.Exit(1)
	}
}

// reports gives the channel of the core's reports, or nil between two cores.
func (c *cores) reports() <-chan report {
	if c.core == nil {
		return nil
	}
	return c.core.reports
}

func (c *cores) sendFallback() {
	if c.core != nil {
		offer(c.core.fallbacks, struct{}{})
	}
}

// hear passes a report of the core to the Runner, or the news of its death.
func (c *cores) hear(r report, alive bool) {
	runner := c.Unit().Runner
	switch {
	case !alive:
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreDied, Detail: c.core.end})
	case r.Output != nil:
		runner.CoreOutput(r.Output)
	case r.Event != nil:
		c.hearEvent(r)
	case r.Ready:
		tty.SetDiverted(true)
		c.watched.Store(true)
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreReady})
	case r.TimedOut:
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreTimedOut})
	case r.Damaged:
		runner.Handle(lifecycle.Input{Kind: lifecycle.CoreCodeDamaged})
	}
}

func (c *cores) hearEvent(r report) {
	u := c.Unit()
	if fault, landed := r.Event.(event.Fault); landed {
		u.Runner.Board().Suffer(r.Wear)
		u.Injector.Landed(u.Runner.Input().Now, fault.Name)
	}
	u.Runner.CoreEvent(min(r.At, c.Now()), r.Event) // A damaged core must not put the log's time ahead.
	if _, failed := r.Event.(event.Error); failed {
		offer(c.changes, struct{}{})
	}
}
