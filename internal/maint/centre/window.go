package centre

import (
	"math"
	"time"
)

// The bounds of the window, in chunks.
const (
	windowMin = 3
	windowMax = 64
)

const (
	// headroom is how much more than the link holds may be under way. It lets the window grow.
	headroom = 1.5
	// jitter is the delay that is not taken for a queue, on a link with next to no round trip.
	jitter = 5 * time.Millisecond
)

// window decides how many chunks may be unanswered: enough to keep the link busy, and so few that
// diagnostics find no long queue. The zero value is ready for use.
type window struct {
	underWay []departure
	size     int
	shortest time.Duration // round trip
}

type departure struct {
	at       time.Time
	underWay int // with this chunk
}

func (w *window) open() bool { return len(w.underWay) < min(max(w.size, windowMin), windowMax) }

func (w *window) sent(now time.Time) {
	w.underWay = append(w.underWay, departure{now, len(w.underWay) + 1})
}

// answered takes the answer to the oldest chunk, and gives its round trip. The link has delivered
// the chunks that were under way in that time, which says how many it holds without a queue.
func (w *window) answered(now time.Time) time.Duration {
	chunk := w.underWay[0]
	w.underWay = w.underWay[1:]
	roundTrip := now.Sub(chunk.at)
	if w.shortest == 0 || roundTrip < w.shortest {
		w.shortest = roundTrip
	}
	held := float64(chunk.underWay) * float64(w.shortest+jitter) / float64(roundTrip+jitter)
	w.size = int(math.Ceil(headroom * held))
	return roundTrip
}
