package centre

import "time"

// The bounds of the window, in chunks.
const (
	windowMin = 3
	windowMax = 64
)

// jitter is the delay that is not taken for a queue, on a link with next to no round trip.
const jitter = 10 * time.Millisecond

// window decides how many chunks may be unanswered: enough to keep the link busy, and so few that
// diagnostics find no long queue. It grows while a round trip takes less than one and a half times
// the shortest seen, and shrinks otherwise. The zero value is ready for use.
type window struct {
	underWay []time.Time // when each unanswered chunk was sent
	extra    int         // beyond windowMin
	shortest time.Duration
}

func (w *window) open() bool { return len(w.underWay) < windowMin+w.extra }

func (w *window) sent(now time.Time) { w.underWay = append(w.underWay, now) }

// answered takes the answer to the oldest chunk, and gives its round trip.
func (w *window) answered(now time.Time) time.Duration {
	roundTrip := now.Sub(w.underWay[0])
	w.underWay = w.underWay[1:]
	if w.shortest == 0 || roundTrip < w.shortest {
		w.shortest = roundTrip
	}
	if roundTrip < w.shortest*3/2+jitter {
		w.extra = min(w.extra+1, windowMax-windowMin)
	} else {
		w.extra = max(w.extra-1, 0)
	}
	return roundTrip
}
