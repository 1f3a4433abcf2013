package refusal

import (
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// reportEvery is the least time between two events for one reason.
const reportEvery = time.Second

// Totals are one layer's verdicts so far.
type Totals struct {
	Passed, Refused int
	Last            Reason
	LastAt          time.Duration
}

// Tally counts verdicts and sums refusals into events. The zero value is ready.
type Tally struct {
	Layers     [len(Layers)]Totals
	unreported [count]int
	quietUntil [count]time.Duration
	waiting    int
}

// Pass counts a frame that a layer took.
func (t *Tally) Pass(layer Layer) { t.Layers[layer].Passed++ }

// Refuse counts n frames turned down for one reason.
func (t *Tally) Refuse(now time.Duration, reason Reason, n int) {
	totals := &t.Layers[reason.Layer()]
	totals.Refused += n
	totals.Last, totals.LastAt = reason, now
	t.unreported[reason] += n
	t.waiting += n
}

// Report emits the sums of the reasons that have not been reported lately.
func (t *Tally) Report(now time.Duration, events event.Sink) {
	if t.waiting == 0 {
		return
	}
	for reason := range count {
		if n := t.unreported[reason]; n > 0 && now >= t.quietUntil[reason] {
			events.Emit(now, event.Refused{Layer: Layers[reason.Layer()], Reason: reason.String(), Count: n})
			t.unreported[reason], t.quietUntil[reason] = 0, now+reportEvery
			t.waiting -= n
		}
	}
}

// Flush emits every sum, however lately its reason was reported.
func (t *Tally) Flush(now time.Duration, events event.Sink) {
	clear(t.quietUntil[:])
	t.Report(now, events)
}
