package live

import (
	"context"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/faultinject"
)

// A fault may be planned for a position on the line. The EVC knows where its train is. A DMI knows only
// the position in the latest fresh message, and nothing of the line's length. So it cannot refuse such
// a fault before the run, and warns as soon as it can tell that the fault will not be injected.

const (
	positionPeriod = 20 * time.Millisecond
	// stillFor is how long a moving train may keep one position before the EVC is taken to send none.
	stillFor = 20 * time.Second
)

// locator gives the train's position, if that is known now.
type locator func(now time.Duration) (at faultinject.Position, moving, known bool)

// followTrain tells the schedule where the train is, until ctx ends. Then it reports the faults whose
// position was not reached.
func (h *host) followTrain(ctx context.Context, locate locator) error {
	var (
		latest  faultinject.Position
		located bool
		movedAt time.Duration
	)
	for h.awaitLook(ctx) {
		now := h.clock.Now()
		at, moving, known := locate(now)
		if !known || !moving || at != latest {
			movedAt = now
		}
		if known {
			latest, located = at, true
			h.schedule.Pass(now, at)
		}
		h.positionStuck.Store(now-movedAt > stillFor)
	}
	why := "no position came from the EVC"
	if located {
		why = fmt.Sprintf("the run ended with the train at %v", latest)
	}
	for _, fault := range h.schedule.Ahead() {
		if h.options.Unplayed != nil {
			h.options.Unplayed(fmt.Sprintf("%s@%v was not injected, because %s", fault.Name, fault.Position, why))
		}
	}
	return nil
}

// awaitLook waits for the next look at the train's position, and reports false if ctx ends first. While no
// fault waits for a position, it sets no timer, since each wake-up costs processor time.
func (h *host) awaitLook(ctx context.Context) bool {
	for {
		var due <-chan time.Time
		planned := h.planned
		if len(h.schedule.Ahead()) > 0 {
			due, planned = time.After(positionPeriod), nil
		}
		select {
		case <-ctx.Done():
			return false
		case <-planned:
		case <-due:
			return true
		}
	}
}

// positionNotices warns of the faults at a position that will not be injected.
func (h *host) positionNotices() (notices []string) {
	for _, fault := range h.schedule.Missed() {
		notices = append(notices, fmt.Sprintf("%s@%v will not be injected: the train was past that position "+
			"when it was first reported; give a later one", fault.Name, fault.Position))
	}
	if h.positionStuck.Load() {
		notices = append(notices, "the train moves, but the position that the EVC sends does not; "+
			"inject at a time instead of a kilometre")
	}
	return notices
}

// locate asks the unit that is in place now.
func (d *DMI) locate(now time.Duration) (at faultinject.Position, moving, known bool) {
	return d.Unit().Locate(now)
}
