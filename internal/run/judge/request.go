package judge

import (
	"slices"
	"time"
)

const (
	// requestDelay is how long a request may wait for a window to close: 11.7.1.9 of the ERA specification.
	requestDelay = time.Second
	// repeatWithin is how soon after one Enter the next is the same key held down, and no new press.
	repeatWithin = 500 * time.Millisecond
	// flashWithin is the longest time for which a request's frame may be dark. It is lit twice a second,
	// or in every second cycle if the cycles are long.
	flashWithin = time.Second
)

// requestWatch follows the requests, and what the driver has seen and done about them.
type requestWatch struct {
	due      uint32        // the request that the picture should show
	dueSince time.Duration // since when
	seen     uint32        // the last one that it did show
	onScreen bool          // at the last look
	framedAt time.Duration // the latest look that found its frame, or found no request
	lookedAt time.Duration

	enterAt   time.Duration
	confirmed []uint32
}

// missing objects to a picture that lacks a truth's request, unless that is answered or may still wait.
func (j *Judge) missing(now time.Duration, t *Truth, found *findings) {
	w, id := &j.request, t.Request.ID
	if id == 0 || j.grid.picture != Cab || j.grid.request.kind != "" || slices.Contains(w.confirmed, id) {
		return
	}
	if id == w.seen || id == w.due && now-w.dueSince > requestDelay+j.config.Cycle {
		found.add(RequestHidden, "the EVC's request about %s %q is not shown", t.Request.Kind, t.Request.Subject)
	}
}

// watchRequest notes what the picture just judged shows of a request.
func (j *Judge) watchRequest(now time.Duration, found *findings) {
	w, shown, id := &j.request, j.grid.request, j.shown.Request.ID
	w.skipUnwatched(now, j.config.Cycle)
	if !j.grid.hasButtons() {
		w.due, w.onScreen, w.framedAt = 0, false, now
		return
	}
	if id != w.due {
		w.due, w.dueSince = id, now
	}
	w.onScreen = shown.kind != "" && id != 0
	if w.onScreen {
		w.seen = id
	}
	if !w.onScreen || shown.framed {
		w.framedAt = now
	} else if len(*found) == 0 && now-w.framedAt > max(flashWithin, 2*j.config.Cycle) {
		found.add(RequestHidden, "the request's frame does not flash")
	}
}

// skipUnwatched does not hold against the frame a time in which the judge was not asked to look.
func (w *requestWatch) skipUnwatched(now, cycle time.Duration) {
	if gap := now - w.lookedAt; gap > 2*cycle {
		w.framedAt += gap - cycle
	}
	w.lookedAt = now
}

func (w *requestWatch) confirm() {
	const kept = 8 // An answer is repeated only until the EVC has it.
	if w.onScreen && !slices.Contains(w.confirmed, w.seen) {
		w.confirmed = append(w.confirmed[max(len(w.confirmed)-kept, 0):], w.seen)
	}
}
