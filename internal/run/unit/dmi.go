package unit

import (
	"log/slog"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/gate"
	"github.com/cabwatch/cabwatch/internal/run/lifecycle"
	"github.com/cabwatch/cabwatch/link"
)

// DMI is a display unit with its end of the link and its keyboard. These outlast the core, so the
// link stands through a hang or a restart. The host drives the unit through its Runner, from one
// goroutine. The unit's own methods are safe for concurrent use.
type DMI struct {
	// Runner runs the cycles and the restarts.
	Runner *lifecycle.Runner
	// Injector keeps the faults that wait. They land in the core, so the host passes them there.
	Injector *faultinject.Injector

	name event.Unit

	mu          sync.Mutex
	link        dmiLink
	keyboard    keyboard
	next        dmi.Input             // the settings that the next cycle gets
	without     [2]event.MechanismSet // a mechanism is off only if both copies say so
	rules       modes.Rules
	diagnostics dmi.Diagnostics
}

// DMIHost is what a DMI gets from the program that runs it, beyond what every unit gets.
type DMIHost struct {
	Host
	Cores lifecycle.Host
	// HasTerminal says that the picture goes to a real terminal.
	HasTerminal bool
	// MaySwitchOff lets the unit obey SetWithout. Only a simulation sets it.
	MaySwitchOff bool
}

// NewDMI powers on the main DMI or the spare. Replacing a unit is closing it and making another.
func NewDMI(name event.Unit, config Config, host DMIHost) (*DMI, error) {
	u := &DMI{name: name, rules: config.DMI.Rules, keyboard: newKeyboard(host.Seed, config.AutoDriver)}
	u.next.Policy, u.next.Layout.Language = config.Policy, config.Language
	u.Runner = lifecycle.NewRunner(lifecycle.Config{
		Config: gate.Config{
			DMI: config.DMI, ClosedNetwork: config.Link.Closed, MaySwitchOff: host.MaySwitchOff, Keyboard: u.recordedPress,
		},
		HasTerminal: host.HasTerminal,
	}, host.Cores, u, host.Events)
	u.Injector = faultinject.NewInjector(u.Runner.Executive(), host.Seed, host.Events)
	u.Runner.Board().Processor.Probe = nil // No fault lands while the guard's own executive runs.
	u.diagnostics = u.Runner.Executive().Diagnostics()
	u.link.closed = config.Link.Closed
	return u, u.link.open(name, config.DMI.Cycle, config.Link, host.Host)
}

// Receive takes a packet from the networks.
func (u *DMI) Receive(now time.Duration, packet link.Packet) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if !u.link.silent {
		u.link.wire.Inbound(now, packet)
	}
}

// Begin implements lifecycle.Unit.
func (u *DMI) Begin(now time.Duration) dmi.Input {
	u.mu.Lock()
	defer u.mu.Unlock()
	in := u.next
	u.next.Restart = false
	in.Now, in.Without = now, u.without[0]&u.without[1]
	in.Stroke = u.keyboard.next(now, u.Runner.Gate(), in.Layout)
	in.Message = u.link.freshest(now)
	return in
}

func (u *DMI) recordedPress() gate.Keyboard {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.keyboard.record
}

// Without implements lifecycle.Unit.
func (u *DMI) Without() event.MechanismSet {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.without[0] & u.without[1]
}

// Rules implements lifecycle.Unit.
func (u *DMI) Rules() modes.Rules {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.rules
}

// Send implements lifecycle.Unit.
func (u *DMI) Send(now time.Duration, out *dmi.Output) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.rules.RestartDelay > 0 && u.diagnostics.Mode == etcs.DMISuspect && out.Diagnostics.Mode != etcs.DMISafe {
		for _, name := range u.Injector.DropTransients() {
			u.link.events.Emit(now, FaultInPause{Name: name})
		}
	}
	u.logScore(now, out.Diagnostics.Policy)
	u.diagnostics = out.Diagnostics
	if out.Answer != nil { // So the driver's settings outlast a restart.
		u.next.Layout.Preferences = out.Diagnostics.Preferences
	}
	u.link.silent = u.link.silent || out.Silent
	if !u.link.silent {
		u.link.sendAnswer(now, out.Answer)
	}
}

// KeepAlive implements lifecycle.Unit.
func (u *DMI) KeepAlive(now time.Duration) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if !u.link.silent {
		u.link.tick(now)
		u.link.sendAnswer(now, nil)
	}
}

// Close implements lifecycle.Unit.
func (u *DMI) Close(now time.Duration) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if !u.link.silent {
		u.link.endpoint.Disconnect(now)
	}
	u.link.silent = true
}

// Summary gives the totals of this unit, since it was last replaced.
func (u *DMI) Summary() event.Summary {
	u.mu.Lock()
	defer u.mu.Unlock()
	errors, _ := u.Runner.Gate().Errors()
	return event.Summary{
		slog.String("mode", u.mode().String()), slog.String("policy", u.next.Policy.String()),
		slog.Int("errors", errors), slog.Int("restarts", u.diagnostics.Policy.Restarts),
	}
}
