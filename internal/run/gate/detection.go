package gate

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/guard"
)

// Detection is the latest error, with what the DMI and the guard held at that moment. It never changes.
type Detection struct {
	At time.Duration
	event.Error
	// Finding is nil unless the executive found the error in the course of a cycle.
	*dmi.Finding
	// Refused is the picture that the guard objected to, if it did, and Reading what it read there.
	Refused *board.Frame
	Reading []guard.Objection
}

// Fail puts up the failure picture for an error, and only then logs that error.
//
// Implements: SR-13.
func (g *Gate) Fail(at time.Duration, found event.Error) {
	cause := cab.CauseError
	if found.Mechanism == event.Watchdog {
		cause = cab.CauseWatchdog
	}
	g.Hide(cause, 0)
	g.mu.Lock()
	g.errors++
	g.detection = &Detection{At: at, Error: found}
	g.mu.Unlock()
	g.events.Emit(at, found)
	g.logChange(at)
}

// Errors gives the number of errors so far, and the latest of them or nil.
func (g *Gate) Errors() (count int, latest *Detection) {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.errors, g.detection
}

// annotate adds details to the latest detection. It works on a copy, since a screen may hold the old one.
func (g *Gate) annotate(add func(*Detection)) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.detection != nil {
		g.detection = new(*g.detection)
		add(g.detection)
	}
}
