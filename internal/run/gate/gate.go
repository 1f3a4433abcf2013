// Package gate stands between the guard and the driver. A Gate holds the latest picture that the
// guard has passed, and takes it away when its time is up or an error is found. A Reviewer has the
// guard read each cycle's result, and is the only way to put a picture into the gate.
//
// It has no clock and no goroutine, so the live DMI and the simulator run the same gate.
package gate

import (
	"math"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/guard"
)

// Gate holds what the driver sees. It outlasts the core. Any goroutine may call its methods, and its
// lock is never held while anything else is waited for.
type Gate struct {
	events event.Sink

	mu         sync.Mutex
	open       bool // the cells are shown, until pass.Until
	cells      board.Frame
	layout     cab.Layout
	pass       guard.Pass
	cause      cab.Cause // of the failure picture; while open, of the one that follows at pass.Until
	progress   uint8
	stray      []strayCell
	logged     event.PictureState
	slow       bool // the terminal is too slow
	slowLogged bool // the log has said so since the latest live picture

	errors    int
	detection *Detection
}

// New makes a gate that shows the failure picture. It logs each change between that and a live one.
func New(events event.Sink) *Gate { return &Gate{events: events} }

// Look fills in what the driver sees at a time, and gives the guard's pass if that is a live picture.
// A picture past its time is the failure picture, in the layout given, even if nothing has run since.
//
// Implements: SR-01, SR-02, SR-20.
func (g *Gate) Look(now time.Duration, layout cab.Layout, p *dmi.Picture) (pass guard.Pass) {
	g.mu.Lock()
	p.Live = g.open && now <= g.pass.Until
	p.Cause, p.Until = g.cause, g.pass.Until
	if p.Live {
		p.Cells, p.Layout, pass = g.cells, g.layout, g.pass
		for _, stray := range g.stray {
			p.Cells[stray.at] = stray.shown
		}
	}
	progress := g.progress
	g.mu.Unlock()
	if !p.Live {
		p.Layout = layout
		cab.FailurePicture(&p.Cells, layout, cab.Failure{Cause: p.Cause, Progress: progress})
	}
	return pass
}

// show puts up a live picture until its pass ends.
func (g *Gate) show(cells *board.Frame, in *dmi.Input, pass guard.Pass) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.open, g.cells, g.layout, g.pass = true, *cells, in.Layout, pass
	g.cause = cab.CauseWatchdog
	if pass.Until == in.Message.Expires {
		g.cause = cab.CauseNoLink
	}
}

// Hide puts up the failure picture. The progress is that of an update or a restart, in percent.
func (g *Gate) Hide(cause cab.Cause, progress uint8) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if cause == cab.CauseUnseen && g.slow {
		cause = cab.CauseSlowTerminal
	}
	g.open, g.cause, g.progress, g.stray = false, cause, progress, g.stray[:0]
}

// SetSlowTerminal says whether the terminal is too slow. The executive only knows that the display cannot
// be seen; the failure picture and the log then give this as the cause.
func (g *Gate) SetSlowTerminal(slow bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.slow = slow
}

// HoldsLivePicture reports whether the driver is meant to see a live picture at a time.
func (g *Gate) HoldsLivePicture(now time.Duration) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.open && now <= g.pass.Until
}

// Expire logs the failure picture if the time of the live one is up. The live picture is gone by
// then whether or not this is called.
func (g *Gate) Expire(now time.Duration) {
	if g.closeIfExpired(now, false) {
		g.logChange(now)
	}
}

// ExpireUnlogged is Expire for a picture that the core has taken off the terminal, which the caller
// will log under the true time. It reports whether the time of a live picture was up.
func (g *Gate) ExpireUnlogged(now time.Duration) bool { return g.closeIfExpired(now, true) }

func (g *Gate) closeIfExpired(now time.Duration, loggedElsewhere bool) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.open || now <= g.pass.Until {
		return false
	}
	g.open = false
	if loggedElsewhere {
		g.logged = event.Failure
	}
	return true
}

// Freeze keeps the live picture up for ever. A simulation calls it when the core dies while the
// guard is switched off, since nothing is then left that could take the picture away.
func (g *Gate) Freeze() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.pass.Until = math.MaxInt64
}

// logChange logs the picture if it has changed between live and failure. It also logs a slow terminal
// that follows another cause, since no other event tells of it.
func (g *Gate) logChange(now time.Duration) {
	g.mu.Lock()
	defer g.mu.Unlock()
	picture := event.Picture{State: event.Live}
	if !g.open {
		picture = event.Picture{State: event.Failure, Reason: g.cause.String()}
	}
	slow := g.cause == cab.CauseSlowTerminal
	if picture.State != g.logged || slow && !g.slowLogged {
		g.logged, g.slowLogged = picture.State, slow
		g.events.Emit(now, picture)
	}
}
