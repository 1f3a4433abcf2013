package modes

import (
	"fmt"
	"time"
)

// windowRestartsMax is how many restarts the window policy can remember. The ledger lies in the board's
// RAM, so its size is fixed.
const windowRestartsMax = 64

// restartWindow is the state of the window policy. Its clock runs only while the DMI is in Normal.
type restartWindow struct {
	clock   time.Duration
	granted [windowRestartsMax]time.Duration // the clock at each restart that still counts, oldest first
	count   uint64
}

// add notes a restart, and gives the number of those that count.
func (w *restartWindow) add() float64 {
	// The count is bounded here too, so that a damaged one cannot index outside the list.
	at := min(w.count, windowRestartsMax-1)
	w.granted[at] = w.clock
	w.count = at + 1
	return float64(w.count)
}

// advance lets time in Normal pass, forgets the restarts that are now as old as the window is long,
// and gives the number of those that still count.
func (w *restartWindow) advance(elapsed, length time.Duration) float64 {
	w.clock += elapsed
	kept := w.granted[:min(w.count, windowRestartsMax)]
	for len(kept) > 0 && w.clock-kept[0] >= length {
		kept = kept[1:]
	}
	w.count = uint64(copy(w.granted[:], kept))
	return float64(w.count)
}

// ForSweep gives the rules that a DMI with this sweep of the periodic tests works by. They differ from r
// in one case: if the window policy's parameters are at their defaults, and the sweep is so long that
// a permanent fault could not fill the window, the window is lengthened until it can.
func (r Rules) ForSweep(sweep time.Duration) Rules {
	defaults := DefaultRules()
	if r.Window == defaults.Window && r.WindowRestarts == defaults.WindowRestarts && r.windowFillable(sweep) != nil {
		r.Window = time.Duration(r.WindowRestarts+1) * sweep
	}
	return r
}

// windowFillable refuses a window in which errors that are one sweep apart never need too many restarts.
func (r Rules) windowFillable(sweep time.Duration) error {
	needed := time.Duration(r.WindowRestarts) * sweep
	if r.WindowRestarts == 0 || r.Window > needed {
		return nil
	}
	return fmt.Errorf("the window policy allows %d restarts within %s, but the periodic tests may take %s to find a "+
		"permanent fault again, so it might never reach Safe; make the window longer than %s, or allow fewer restarts",
		r.WindowRestarts, r.Window, sweep, needed)
}
