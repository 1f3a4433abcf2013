package live

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/shared"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/run/workbench"
)

// DMI is a live display as the guard's process holds it: the link, the guard, the injector's
// schedule and the board. The executive runs in a child, the core. It is a bench.GuardedBench, and all its
// methods are safe from any goroutine.
type DMI struct {
	*host
	unit        atomic.Pointer[unit.DMI]
	cores       *cores
	thread      *faultThread
	workbench   workbench.Live
	changing    sync.Mutex     // keeps two changes of settings apart
	memory      *shared.Memory // holds the board, and serves each replacement too
	replace     chan struct{}
	latestCycle atomic.Int64 // when the latest whole cycle began

	// What passes between the screen and the guard's loop.
	changes, newFallback chan struct{}
	objections           chan string
	fallback             keptFallback
	sight                atomic.Uint32
	suspendedUntil       atomic.Int64
	heartbeats, covered  atomic.Uint32
	failed               atomic.Bool
}

// NewDMI powers on the main DMI or the spare. It shows the failure picture until it runs.
func NewDMI(name event.Unit, options Options) (*DMI, error) {
	d := &DMI{
		host: newHost(name, options), replace: make(chan struct{}, 1),
		changes: make(chan struct{}, 1), newFallback: make(chan struct{}, 1), objections: make(chan string, 1),
	}
	d.cores = newCores(d)
	if err := d.powerOn(); err != nil {
		return nil, err
	}
	d.thread = newFaultThread(d.Unit().Runner.Board(), options.FaultThread)
	d.logSetup()
	d.Emit(event.Process{Role: event.GuardRole, State: event.Started, PID: os.Getpid()})
	return d, nil
}

func (d *DMI) powerOn() error {
	host := unit.DMIHost{Host: d.forUnit(), Cores: d.cores, HasTerminal: d.options.Terminal != nil}
	fresh, err := unit.NewDMI(d.name, d.options.Config, host)
	if err != nil {
		return err
	}
	b := fresh.Runner.Board()
	if d.memory == nil {
		if d.memory, err = shared.New(memoryBytes(b)); err != nil {
			return fmt.Errorf("cannot make the memory that guard and core share: %w", err)
		}
		runtime.AddCleanup(d.host, (*shared.Memory).Close, d.memory) // The screen may outlast Run.
		d.logged = &signalsIn(d.memory).logged
	}
	b.Share(boardIn(d.memory), true)
	if old := d.Unit(); old != nil {
		fresh.Inherit(d.clock.Now(), old)
	}
	d.unit.Store(fresh)
	d.Emit(event.Start{Version: d.options.Version, RAMAddr: b.RAM.HostAddress(), RAMBytes: b.RAM.All().Words * board.WordBytes})
	return nil
}

// Unit is the unit now in place. It is another one after each bench.Replace.
func (d *DMI) Unit() *unit.DMI { return d.unit.Load() }

// SetMaintenance passes on the wish of the maintenance port.
func (d *DMI) SetMaintenance(wish dmi.Maintenance) { d.Unit().SetMaintenance(wish) }

// LatestCycle is when the latest cycle that came to an end began.
func (d *DMI) LatestCycle() time.Duration { return time.Duration(d.latestCycle.Load()) }

// Run works the DMI until ctx ends. Once a cycle it asks terminalBlocked, which must not wait,
// whether the terminal has stopped taking output.
func (d *DMI) Run(ctx context.Context, terminalBlocked func() bool) error {
	err := runAll(ctx,
		func(ctx context.Context) error { return d.inject(ctx, d.do) },
		func(ctx context.Context) error { return d.followTrain(ctx, d.locate) },
		func(ctx context.Context) error { return d.serveEach(ctx, terminalBlocked) },
		d.runFaultThread, d.play(d),
	)
	d.Emit(event.Process{Role: event.GuardRole, State: event.Ended, PID: os.Getpid()})
	d.Emit(d.Unit().Summary())
	return err
}

// Snapshot judges the picture at the moment of the call. So the first one after the process was
// stopped holds the failure picture, whichever goroutine wakes first.
//
// Implements: SR-20.
func (d *DMI) Snapshot() bench.Snapshot {
	now := d.clock.Now()
	view := d.Unit().View(now)
	snapshot := d.snapshot(now, view.Link)
	snapshot.DMIs = []bench.DMIView{view}
	d.workbench.Follow(&snapshot, d.options.Config.DMI.Sweep)
	snapshot.FaultThread = time.Duration(d.thread.mean.Load())
	return snapshot
}

// Do obeys a key without waiting.
func (d *DMI) Do(command bench.Command) {
	switch c := command.(type) {
	case bench.SetWithout: // A live DMI never runs without its mechanisms.
	case bench.Inject:
		offer(d.hotkeys, c.Fault)
	case bench.Recur, bench.Calm:
		d.arrange(c)
	case bench.OpenWorkbench, bench.StepParameter, bench.CopyLane, bench.DropLane:
		if change := d.workbench.Do(c); change != nil {
			d.Do(change)
		}
	case bench.SetFaultThread:
		d.thread.set(c.Mean)
	case bench.Set:
		d.change(c)
	case bench.Replace:
		offer(d.replace, struct{}{})
	default:
		d.do(d.clock.Now(), command)
	}
}

func (d *DMI) change(set bench.Set) {
	if d.options.Change == nil {
		return
	}
	d.changing.Lock()
	defer d.changing.Unlock()
	commands, err := d.options.Change(d.Unit().Policy(), d.Unit().Rules(), set)
	if err != nil {
		d.refusal.Store(&timedNotice{"Not changed: " + err.Error(), d.Now() + noticeFor})
		return
	}
	d.refusal.Store(nil)
	for _, command := range commands {
		d.do(d.Now(), command)
	}
}

func (d *DMI) do(now time.Duration, command bench.Command) { d.Unit().Do(now, command) }
