package demo

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// quietGap is the silence after which a cab takes Enter for a new press, and not for a held key.
const quietGap = 700 * time.Millisecond

// enterGuard drops the repeats of a held Enter that a cab would take for new presses. That happens at high
// speed, which stretches the gaps in simulated time, and on a spare, which has not seen the earlier ones.
type enterGuard struct {
	repeatsUntil time.Duration                // on the real clock
	passedAt     map[event.Unit]time.Duration // in simulated time
}

// admits reports whether a press may go on to its cab.
//
// Implements: SR-16.
func (g *enterGuard) admits(press bench.Press, clock, simulated time.Duration) bool {
	if press.Key != board.Enter {
		return true
	}
	repeat := clock < g.repeatsUntil
	g.repeatsUntil = clock + quietGap
	if repeat && simulated-g.passedAt[press.Unit] >= quietGap {
		return false
	}
	g.passedAt[press.Unit] = simulated
	return true
}
