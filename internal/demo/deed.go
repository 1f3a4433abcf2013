package demo

import (
	"log/slog"
	"sort"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// deed is a command that has been carried out.
type deed struct {
	sim.Cue
	by author
}

// author is who gave a command. At any one time the presenter comes last.
type author uint8

const (
	aHistory author = iota
	theScript
	thePresenter
)

func (d deed) reachesUnits() bool {
	switch d.Command.(type) {
	case bench.Narrate, bench.Show, bench.SetSpeed, bench.Pause, bench.Recur, bench.Calm:
		return false
	}
	return true
}

// arrivedBy counts the deeds before the presenter had a say at a time.
func arrivedBy(deeds []deed, now time.Duration) int {
	n := sort.Search(len(deeds), func(i int) bool { return deeds[i].At >= now })
	for n < len(deeds) && deeds[n].At == now && deeds[n].by != thePresenter {
		n++
	}
	return n
}

// do carries out a command now, and remembers it.
func (r *Run) do(command bench.Command, by author) {
	r.settle(true)
	r.deeds = append(r.deeds, deed{sim.Cue{At: r.now, Command: command}, by})
	if by != aHistory {
		r.commandedAt = r.now
	}
	switch c := command.(type) {
	case bench.Narrate:
		r.caption = c.Text
		r.log.write(r.remarkNow(remarkOf("caption", slog.String("text", c.Text))))
	case bench.SetWithout:
		r.noteWithout(c.Mechanisms)
	case bench.Show:
		if r.page = c.Page; c.Page == bench.WorkbenchPage {
			r.openWorkbench()
		}
	case bench.SetSpeed:
		r.speed = c.Speed
	case bench.Pause:
		r.paused = true
	case bench.Calm:
		for _, schedule := range r.histories {
			schedule.Calm()
		}
	case bench.Recur:
		r.historiesOf(c.Unit).Add(faultinject.Timed{Name: c.Fault, At: r.now, Rhythm: c.Rhythm})
		r.recur()
	}
	r.lead()
}

func (r *Run) remarkNow(body remark) event.Event {
	return event.Event{At: r.now, Unit: event.DMI, Body: body}
}

func (r *Run) noteWithout(off event.MechanismSet) {
	r.tell(r.remarkNow(remarkOf("without", slog.String("mechanisms", off.String()))))
}

func (r *Run) historiesOf(name event.Unit) *faultinject.Schedule {
	if name == event.Spare {
		return r.histories[1]
	}
	return r.histories[0]
}

// recur injects the faults that a history has due.
func (r *Run) recur() {
	for place, schedule := range r.histories {
		for name, due := schedule.Take(r.now); due; name, due = schedule.Take(r.now) {
			r.do(bench.Inject{Unit: unit.DMIs[place], Fault: name}, aHistory)
		}
	}
}
