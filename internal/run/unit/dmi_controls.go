package unit

import (
	"log/slog"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/guard"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// Do obeys a command. It does not look at which unit the command names: the host routes it, keeps
// SetWithout from a live unit, and carries out Replace.
func (u *DMI) Do(now time.Duration, command bench.Command) {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch c := command.(type) {
	case bench.Press:
		u.keyboard.press(now, c.Key)
	case bench.Inject:
		if !u.link.inject(now, c.Fault) {
			u.Injector.Inject(c.Fault)
		}
	case bench.Restart:
		u.next.Restart = true
	case bench.SetLayout:
		u.next.Layout.Compact, u.next.Layout.Words = c.Layout.Compact, c.Layout.Words
	case bench.SetPolicy:
		u.next.Policy = c.Policy
		u.link.events.Emit(now, ChangePolicy(u.mode(), u.diagnostics.Policy, c.Policy))
	case bench.SetRules:
		u.rules = c.Rules
		u.link.events.Emit(now, SettingsChange{Name: c.Name, From: c.From, To: c.To})
	case bench.SetWithout:
		u.without = [2]event.MechanismSet{c.Mechanisms, c.Mechanisms}
	case bench.SetDriver:
		u.keyboard.autoDriver = guard.FlagOf(c.Auto)
	}
}

// Replaced is the event of a DMI being exchanged for one without faults.
type Replaced struct{}

// Kind implements event.Body.
func (Replaced) Kind() string { return "replaced" }

// Fields implements event.Body.
func (Replaced) Fields() []slog.Attr { return nil }

// Inherit takes over the bench's settings from the unit that this one replaces, and logs the exchange.
func (u *DMI) Inherit(now time.Duration, old *DMI) {
	old.mu.Lock()
	next, rules, without, autoDriver, mode := old.next, old.rules, old.without, old.keyboard.autoDriver, old.mode()
	old.mu.Unlock()
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next, u.rules, u.without, u.keyboard.autoDriver = next, rules, without, autoDriver
	u.link.events.Emit(now, Replaced{})
	if mode != etcs.DMIStartup {
		u.link.events.Emit(now, event.ModeChange{From: event.Mode(mode.String()), To: event.Startup, Reason: "the unit was replaced"})
	}
}

// SetMaintenance passes on the wish of the maintenance port. Diagnostics.Moving tells why
// Configuration mode does not follow.
func (u *DMI) SetMaintenance(wish dmi.Maintenance) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next.Maintenance = wish
}

// Policy gives the restart policy that the next cycle will follow.
func (u *DMI) Policy() modes.Policy {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.next.Policy
}

// Diagnostics are those of the latest cycle that came to an end.
func (u *DMI) Diagnostics() dmi.Diagnostics {
	u.mu.Lock()
	defer u.mu.Unlock()
	diagnostics := u.diagnostics
	diagnostics.Mode = u.mode()
	return diagnostics
}

// View describes the unit for a screen.
func (u *DMI) View(now time.Duration) bench.DMIView {
	u.mu.Lock()
	defer u.mu.Unlock()
	view := bench.DMIView{
		Unit: u.name, Diagnostics: u.diagnostics, Link: u.link.endpoint.Status(now), Without: u.without[0] & u.without[1],
		Faults: append(u.Injector.Lasting(), u.link.cuts()...), Maintenance: u.next.Maintenance,
		AutoDriver: u.keyboard.autoDriver == guard.On, Rules: u.rules,
	}
	_, view.Detection = u.Runner.Gate().Errors()
	view.Diagnostics.Mode = u.mode()
	view.Pass = u.Runner.Gate().Look(now, u.next.Layout, &view.Picture)
	if !view.Picture.Live {
		view.Diagnostics.Sound = board.Silence
	}
	return view
}

// mode is the latest that the executive reported, unless the unit has gone to Safe since.
func (u *DMI) mode() etcs.DMIMode {
	if u.Runner.Board().Safe.Pulled() {
		return etcs.DMISafe
	}
	return u.diagnostics.Mode
}
