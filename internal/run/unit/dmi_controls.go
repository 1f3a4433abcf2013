package unit

import (
	"log/slog"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// Do obeys a command. It does not look at which unit the command names: the host routes it, keeps
// SetWithout from a live unit, and carries out Replace.
func (u *DMI) Do(now time.Duration, command bench.Command) {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch c := command.(type) {
	case bench.Press:
		if len(u.strokes) < strokesMax {
			u.strokes = append(u.strokes, board.Stroke{Key: c.Key, At: now})
		}
	case bench.Inject:
		if !u.port.inject(now, c.Fault) {
			u.injector.Inject(c.Fault)
		}
	case bench.Restart:
		u.next.Restart = true
	case bench.SetLayout:
		u.next.Layout.Compact, u.next.Layout.Words = c.Layout.Compact, c.Layout.Words
	case bench.SetPolicy:
		u.next.Policy = c.Policy
		u.port.events.Emit(now, ChangePolicy(u.mode(), u.diagnostics.Policy, c.Policy))
	case bench.SetWithout:
		u.without = [2]event.MechanismSet{c.Mechanisms, c.Mechanisms}
	case bench.SetDriver:
		u.autoDriver = c.Auto
	}
}

// Replaced is the event of a DMI being exchanged for a sound one.
type Replaced struct{}

// Kind implements event.Body.
func (Replaced) Kind() string { return "replaced" }

// Fields implements event.Body.
func (Replaced) Fields() []slog.Attr { return nil }

// Inherit takes over the bench's settings from the unit that this one replaces, and logs the exchange.
func (u *DMI) Inherit(now time.Duration, old *DMI) {
	old.mu.Lock()
	next, without, autoDriver, mode := old.next, old.without, old.autoDriver, old.mode()
	old.mu.Unlock()
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next, u.without, u.autoDriver = next, without, autoDriver
	u.port.events.Emit(now, Replaced{})
	if mode != etcs.DMIStartup {
		u.port.events.Emit(now, event.ModeChange{From: event.Mode(mode.String()), To: event.Startup, Reason: "the unit was replaced"})
	}
}

// SetTerminalBlocked says whether the terminal has stopped taking output.
func (u *DMI) SetTerminalBlocked(blocked bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next.TerminalBlocked = blocked
}

// SetUnseen says whether the driver has lost sight of the cab.
func (u *DMI) SetUnseen(unseen bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next.Unseen = unseen
}

// SetMaintenance passes on the wish of the maintenance port. Diagnostics.Moving tells why
// Configuration mode does not follow.
func (u *DMI) SetMaintenance(wish dmi.Maintenance) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.next.Maintenance = wish
}

// Layout is the layout that the unit has been told to draw.
func (u *DMI) Layout() cab.Layout {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.next.Layout
}

// View describes the unit for a screen.
func (u *DMI) View(now time.Duration) bench.DMIView {
	u.mu.Lock()
	defer u.mu.Unlock()
	view := bench.DMIView{
		Unit: u.name, Diagnostics: u.diagnostics, Link: u.port.endpoint.Status(now), Without: u.without[0] & u.without[1], Detection: u.detection.Load(),
		Faults: append(u.injector.Lasting(), u.port.cuts()...), Maintenance: u.next.Maintenance, AutoDriver: u.autoDriver,
	}
	view.Diagnostics.Mode = u.mode()
	view.Pass = u.shutter.look(now, u.next.Layout, &view.Picture)
	if !view.Picture.Live {
		view.Diagnostics.Sound = board.Silence
	}
	return view
}

// mode is the latest that the executive reported, unless the watchdog has since given it up.
func (u *DMI) mode() etcs.DMIMode {
	if u.core.Board().Safe.Pulled() {
		return etcs.DMISafe
	}
	return u.diagnostics.Mode
}
