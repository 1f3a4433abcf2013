package watch

import (
	"slices"
	"sort"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

const (
	// statusGapMax is the longest cycle of a DMI. A healthy one is not silent for longer.
	statusGapMax = time.Second
	// outagesKept is how many outages are remembered for the screen, besides those within the window.
	outagesKept = 256
)

// Outage is a time in which, as far as the EVC can tell, the driver had no picture.
type Outage struct{ From, To time.Duration }

// Outages is the account of the time without a picture. It is kept under the cyclic protocol, from the
// first good status on.
type Outages struct {
	List    []Outage // the latest ones, oldest first
	Ongoing bool     // the last of List has not ended, and its To is the present
	Count   int      // of the whole run
	Total   time.Duration

	// countsFrom is the time of the latest failure of the DMI. The train has been braked for what went before.
	countsFrom time.Duration
}

// Within gives the time without a picture that counts towards the brake, in a window that ends now.
func (o *Outages) Within(now, window time.Duration) (sum time.Duration) {
	from := max(now-window, o.countsFrom)
	for _, outage := range slices.Backward(o.List) {
		if outage.To <= from {
			break
		}
		sum += outage.To - max(outage.From, from)
	}
	return sum
}

func (o *Outages) begin(from, window time.Duration) {
	for len(o.List) >= outagesKept && o.List[0].To <= from-window {
		o.List = o.List[1:]
	}
	o.List, o.Ongoing = append(o.List, Outage{from, from}), true
	o.Count++
}

func (o *Outages) extend(to time.Duration) {
	last := &o.List[len(o.List)-1]
	o.Total += to - last.To
	last.To = to
}

// followOutage begins, extends or ends an outage. It ends with the next good status.
func (w *Watch) followOutage(now time.Duration) {
	watched := w.Armed && w.Protocol == etcs.Cyclic && w.Since != now
	if !w.Outages.Ongoing && watched {
		if from, lost := w.pictureLost(now); lost {
			w.Outages.begin(min(from, now), w.OutageWindow)
		}
	}
	if w.Outages.Ongoing {
		w.Outages.extend(now)
		w.Outages.Ongoing = watched
	}
}

// pictureLost reports whether the driver is without a picture, and from which cycle on. That is so when
// the DMI says it, when its link is down, and when it has shown nothing new for longer than a healthy DMI.
func (w *Watch) pictureLost(now time.Duration) (from time.Duration, lost bool) {
	d, cycle := &w.DMIs[w.Active], now-w.judgedAt
	switch {
	case !d.proven:
		return 0, false
	case !d.Status.Good():
		return max(w.Since, d.claimedAt) + cycle, true
	}
	return w.Since + cycle, w.Phase == Booting || now-w.Since > statusGapMax+2*cycle
}

// BrakeIn gives the time left until the brake if the ongoing outage lasts, and the cause that it will have.
func (w *Watch) BrakeIn(now time.Duration) (time.Duration, event.BrakeCause) {
	timeout := max(w.Since+w.Timeout-now, 0)
	// Old outages leave the window as this one grows, so the sum rises more slowly than the clock.
	const resolution = 10 * time.Millisecond
	steps := sort.Search(int(timeout/resolution), func(i int) bool {
		wait := time.Duration(i) * resolution
		return wait+w.Outages.Within(now, w.OutageWindow-wait) >= w.OutageMax
	})
	if steps < int(timeout/resolution) {
		return time.Duration(steps) * resolution, event.DMIUnsteady
	}
	return timeout, event.DMITimeout
}
