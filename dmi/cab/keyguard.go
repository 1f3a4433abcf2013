package cab

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
)

// quietGap is how long Enter must have been silent before a press counts as a new one. A terminal
// reports no release, and sends a held key as a press, a delay and then more presses. The gap
// exceeds the usual delays, of which the X Window System's 660 ms is the longest.
const quietGap = 700 * time.Millisecond

const adviceTime = 1500 * time.Millisecond

// keyGuard tells a new press of Enter from the repeats of a held one.
type keyGuard struct {
	startedAt   time.Duration
	enterAt     time.Duration // the last Enter, whether it counted or not
	adviceUntil time.Duration
	advice      words.Phrase
}

// start is called after a restart. It assumes that Enter was held down until now.
func (g *keyGuard) start(now time.Duration) { g.startedAt, g.enterAt = now, now }

// admit records a press, and reports whether it is a new one. A click never repeats.
func (g *keyGuard) admit(key board.Key, at time.Duration) bool {
	if key != board.Enter {
		return true
	}
	quiet := at - g.enterAt
	g.enterAt = max(g.enterAt, at)
	return quiet >= quietGap
}

// advise tells the driver why a press has done nothing.
func (g *keyGuard) advise(now time.Duration, advice words.Phrase) {
	g.advice, g.adviceUntil = advice, now+adviceTime
}
