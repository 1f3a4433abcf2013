package unit

import (
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/link"
)

// strokesMax bounds the keys that wait for a cycle. Only a key that repeats can fill it.
const strokesMax = 32

// DMI is a display unit with its end of the link. A simulated cycle is Begin, Execute and Finish.
// A live host runs the executive in another process, calls Review and Send for Finish, and KeepAlive
// while it waits, so that the link stands through a hang or a restart. One goroutine runs the
// cycles; the other methods are safe for concurrent use.
type DMI struct {
	name     event.Unit
	core     *dmi.DMI
	injector *faultinject.Injector
	watch    watch
	shutter  shutter

	errors     atomic.Int64
	detection  atomic.Pointer[bench.Detection]
	loggedMode atomic.Pointer[event.Mode]

	mu          sync.Mutex
	port        port
	next        dmi.Input             // the settings that the next cycle gets
	without     [2]event.MechanismSet // a mechanism is off only if both copies say so
	strokes     []board.Stroke
	driver      *cab.Driver
	autoDriver  bool
	seen        dmi.Picture // by the simulated driver
	sealed      []byte
	serial      uint64
	closed      bool // the network
	diagnostics dmi.Diagnostics
	silent      bool
}

// NewDMI powers on the main DMI or the spare. Replacing a unit is closing it and making another.
func NewDMI(name event.Unit, config Config, host Host) (*DMI, error) {
	u := &DMI{name: name, closed: config.Link.Closed, autoDriver: config.AutoDriver, next: dmi.Input{Policy: config.Policy}, watch: newWatch(config)}
	u.next.Layout.Language = config.Language
	u.shutter.events = host.Events
	u.loggedMode.Store(new(event.Startup))
	u.core = dmi.New(config.DMI, u.Report)
	u.injector = faultinject.NewInjector(u.core, host.Seed, host.Events)
	if host.RealTime {
		u.core.Board().Processor.Probe = nil // Faults land in the core's process.
	}
	u.driver = cab.NewDriver(rand.New(rand.NewPCG(host.Seed, driverStream)))
	u.diagnostics = u.core.Diagnostics()
	return u, u.port.open(name, config.DMI.Cycle, config.Link, host)
}

// Core gives the unit's own executive, for its board. In a live DMI it runs only between two cores.
func (u *DMI) Core() *dmi.DMI { return u.core }

// Injector gives the keeper of the faults that wait.
func (u *DMI) Injector() *faultinject.Injector { return u.injector }

// Receive takes a packet from the networks.
func (u *DMI) Receive(now time.Duration, packet link.Packet) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if !u.silent {
		u.port.wire.Inbound(now, packet)
	}
}

// Begin serves the link and the keyboard, and gives the input for Execute.
func (u *DMI) Begin(now time.Duration) dmi.Input {
	u.mu.Lock()
	defer u.mu.Unlock()
	in := u.next
	in.Now, in.Stroke, u.next.Restart = now, u.nextStroke(now), false
	in.Without = u.without[0] & u.without[1]
	if !u.silent {
		u.port.tick(now)
		in.Message = u.freshest(now)
	}
	u.watch.begin(&in)
	return in
}

func (u *DMI) freshest(now time.Duration) dmi.Message {
	message, fresh := u.port.newest(now, event.EVC)
	if !fresh || len(message.Payload) == 0 {
		u.sealed = u.sealed[:0]
		return dmi.Message{}
	}
	if !slices.Equal(message.Sealed, u.sealed) {
		u.sealed = append(u.sealed[:0], message.Sealed...)
		u.serial++
	}
	const crcBytes = 8
	payload := u.sealed[len(u.sealed)-crcBytes-len(message.Payload):][:len(message.Payload)]
	return dmi.Message{Serial: u.serial, Payload: payload, Expires: message.Expires, Sealed: u.sealed, Closed: u.closed}
}

// nextStroke takes the oldest waiting key. A person at the keyboard goes before the simulated driver.
func (u *DMI) nextStroke(now time.Duration) board.Stroke {
	if len(u.strokes) > 0 {
		stroke := u.strokes[0]
		u.strokes = slices.Delete(u.strokes, 0, 1)
		return stroke
	}
	if u.autoDriver {
		u.Picture(now, u.next.Layout, &u.seen)
		if key := u.driver.Look(now, &u.seen.Cells); key != board.NoKey {
			return board.Stroke{Key: key, At: now}
		}
	}
	return board.Stroke{}
}

// Execute runs the unit's own executive.
func (u *DMI) Execute(in dmi.Input) dmi.Output { return u.core.Step(in) }

// Finish ends a simulated cycle.
func (u *DMI) Finish(now time.Duration, out dmi.Output) {
	u.Expire(now)
	if out.Answer == nil && u.missed(now) || out.Answer != nil && u.Review(&out) {
		out = u.Reject(now, event.Guard)
	}
	if stray := &u.core.Board().Stray; stray.Text != "" {
		u.shutter.scrawl(*stray)
		*stray = board.Stray{}
	}
	u.Send(now, out)
}

// Send sends the cycle's answer, or a keep-alive if it has none.
func (u *DMI) Send(now time.Duration, out dmi.Output) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.diagnostics = out.Diagnostics
	if out.Answer != nil { // So the driver's settings outlast a restart.
		u.next.Layout.Preferences = out.Diagnostics.Preferences
	}
	if u.silent = u.silent || out.Silent; !u.silent {
		u.port.sendAnswer(now, out.Answer)
	}
}

// KeepAlive holds the link through a cycle in which the executive is still busy.
func (u *DMI) KeepAlive(now time.Duration) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if !u.silent {
		u.port.tick(now)
		u.port.sendAnswer(now, nil)
	}
}

// Close leaves the link.
func (u *DMI) Close(now time.Duration) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if !u.silent {
		u.port.endpoint.Disconnect(now)
	}
	u.silent = true
}

// Summary gives the totals of this unit, since it was last replaced.
func (u *DMI) Summary() event.Summary {
	u.mu.Lock()
	defer u.mu.Unlock()
	return event.Summary{
		slog.String("mode", u.mode().String()), slog.String("policy", u.next.Policy.String()),
		slog.Int64("errors", u.errors.Load()), slog.Int("restarts", u.diagnostics.Policy.Restarts),
	}
}
