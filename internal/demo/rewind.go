package demo

import (
	"maps"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// A simulation cannot run backwards, so a rewind plays the run again from the start. That takes
// longer the longer the run is. Meanwhile the screen gets a still: a snapshot kept from the first time.
const (
	recentStills = 100 // of the latest cycles
	eveStills    = 20  // of the eves of the latest faults
)

// landingTime is how long after its injection a fault that lands is still put down to it.
const landingTime = 2 * time.Second

// memory is what a run keeps in order to go back.
type memory struct {
	marks  []mark // by time; one for each cycle that changed more than the time
	stills map[time.Duration]bench.Snapshot
}

// mark is a run at the start of a cycle, before the presenter had a say.
type mark struct {
	progress
	claims []claim
	tally  tally
}

// tally differs between two marks if anything but the time does.
type tally struct {
	deeds, logged, seen int
	over                bool
}

// eve is the moment just before a fault.
type eve struct {
	at    time.Duration // the start of a cycle
	deeds int           // how many came before the fault, perhaps some of them after at
}

// eveOf goes back before the injection, if one has just led to this fault. The script's own must lie
// ahead again, so their eve is the cycle before.
func (r *Run) eveOf(name string, landed time.Duration) eve {
	cycle := r.script.DMI.Cycle
	for i := len(r.deeds) - 1; i >= 0 && landed-r.deeds[i].At <= landingTime; i-- {
		d := r.deeds[i]
		if inject, is := d.Command.(bench.Inject); !is || !strings.HasPrefix(name, inject.Fault) {
			continue
		}
		if arrivedBy(r.deeds, d.At) > i {
			return eve{at: max(d.At-1, 0).Truncate(cycle)}
		}
		if d.by == aHistory { // The presenter's command before it began the history.
			i--
		}
		return eve{d.At.Truncate(cycle), i}
	}
	return eve{at: landed.Truncate(cycle)}
}

func (r *Run) remember() {
	m, now := r.memory, tally{len(r.deeds), len(r.log.entries), r.referee.seen(), r.over}
	if len(m.marks) == 0 || m.marks[len(m.marks)-1].tally != now {
		m.marks = append(m.marks, mark{r.apart(), slices.Clone(r.referee.claims), now})
	}
	m.stills[r.now] = r.shown.sim.Snapshot()
	if len(m.stills) > 2*recentStills {
		eves := r.faults[max(len(r.faults)-eveStills, 0):]
		maps.DeleteFunc(m.stills, func(at time.Duration, _ bench.Snapshot) bool {
			return r.now-at > recentStills*r.script.DMI.Cycle && !slices.ContainsFunc(eves, func(e eve) bool { return e.at == at })
		})
	}
}

func (m *memory) adopt(stills []bench.Snapshot) {
	for _, still := range stills {
		m.stills[still.Now] = still
	}
}

// apart is a copy that shares nothing that either may change.
func (p progress) apart() progress {
	p.deeds, p.story, p.faults = slices.Clip(p.deeds), slices.Clip(p.story), slices.Clip(p.faults)
	for place, schedule := range p.histories {
		p.histories[place] = schedule.Clone()
	}
	return p
}

// rewind goes back to the start of a cycle, and gives what the presenter has done since.
func (r *Run) rewind(to time.Duration) (undone []sim.Cue) {
	m := r.memory
	m.marks = m.marks[:sort.Search(len(m.marks), func(i int) bool { return m.marks[i].now > to })]
	maps.DeleteFunc(m.stills, func(at time.Duration, _ bench.Snapshot) bool { return at > to })
	back, speed := m.marks[len(m.marks)-1], r.speed
	for _, d := range r.deeds[len(back.deeds):] {
		if _, paced := d.Command.(bench.SetSpeed); paced {
			speed = back.speed
		} else if d.by == thePresenter {
			undone = append(undone, d.Cue)
		}
	}
	r.progress, r.referee.claims = back.apart(), slices.Clone(back.claims)
	r.now, r.speed, r.paused = to, speed, true
	r.take++
	r.log.rewind(back.tally.logged, to)
	r.shown.recast(r.script.simulation(r.script.Settings), nil, &r.progress, recentStills)
	for _, l := range r.lanes {
		l.interim = l.careerSoFar().before(to)
		l.recast(r.simulationOf(l), newCareer(), &r.progress, 0)
	}
	return undone
}

// snapshot describes the present, from a still if the simulation is not there yet.
func (r *Run) snapshot() (snapshot bench.Snapshot) {
	if r.settle(false); r.shown.follower == nil {
		var kept bool
		snapshot, kept = r.memory.stills[r.now]
		if !kept {
			r.settle(true)
		}
	}
	if r.shown.follower != nil {
		snapshot = r.shown.sim.Snapshot()
	}
	snapshot.Events, snapshot.EventCount = slices.Clip(r.story), len(r.story)
	snapshot.Repeating = slices.Concat(r.histories[0].Repeating(), r.histories[1].Repeating())
	return snapshot
}
