package demo

import (
	"maps"
	"slices"
	"sort"
	"time"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/workbench"
)

// A simulation cannot run backwards, so a rewind plays the run again from the start. That takes
// longer the longer the run is. Meanwhile the screen gets a snapshot that was kept from the first time.
const (
	recentSnapshots = 100 // of the latest cycles
	faultSnapshots  = 20  // of the moments before the latest faults
)

// landingTime is how long after its injection a fault that lands is still attributed to it.
const landingTime = 2 * time.Second

// checkpoints is what a run keeps in order to go back.
type checkpoints struct {
	saved     []checkpoint // by time; one for each cycle that changed more than the time
	snapshots map[time.Duration]bench.Snapshot
}

// checkpoint is the state of a run at the start of a cycle, before the presenter's commands of that time.
type checkpoint struct {
	progress
	list  []expectation
	tally tally
}

// tally differs between two checkpoints if anything but the time does.
type tally struct {
	commands, logged, seen int
	over                   bool
}

// beforeFault is the moment just before a fault.
type beforeFault struct {
	at       time.Duration // the start of a cycle
	commands int           // how many came before the fault, perhaps some of them after at
}

// landsAs reports whether an injected fault can have an event of this name. A drawn fault is named for what was drawn.
func landsAs(injected, name string) bool {
	return injected == name || injected == faultinject.Blind || injected == faultinject.Safety
}

// momentBefore finds the moment before the injection that caused a fault. A step of the script must be played again
// after a rewind, so for such a step it is the cycle before.
func (r *Run) momentBefore(name string, landed time.Duration) beforeFault {
	cycle := r.script.DMI.Cycle
	for i := len(r.commands) - 1; i >= 0 && landed-r.commands[i].At <= landingTime; i-- {
		d := r.commands[i]
		if inject, is := d.Command.(bench.Inject); !is || !landsAs(inject.Fault, name) {
			continue
		}
		if countBeforePresenter(r.commands, d.At) > i {
			return beforeFault{at: max(d.At-1, 0).Truncate(cycle)}
		}
		if d.by == byHistory { // The presenter's command before it began the history.
			i--
		}
		return beforeFault{d.At.Truncate(cycle), i}
	}
	return beforeFault{at: landed.Truncate(cycle)}
}

func (r *Run) saveCheckpoint() {
	m, now := r.checkpoints, tally{len(r.commands), len(r.log.entries), r.expectations.seen(), r.over}
	if len(m.saved) == 0 || m.saved[len(m.saved)-1].tally != now {
		m.saved = append(m.saved, checkpoint{r.clone(), slices.Clone(r.expectations.list), now})
	}
	m.snapshots[r.now] = r.shown.sim.Snapshot()
	if len(m.snapshots) > 2*recentSnapshots {
		latest := r.faults[max(len(r.faults)-faultSnapshots, 0):]
		maps.DeleteFunc(m.snapshots, func(at time.Duration, _ bench.Snapshot) bool {
			return r.now-at > recentSnapshots*r.script.DMI.Cycle && !slices.ContainsFunc(latest, func(e beforeFault) bool { return e.at == at })
		})
	}
}

func (m *checkpoints) keep(snapshots []bench.Snapshot) {
	for _, snapshot := range snapshots {
		m.snapshots[snapshot.Now] = snapshot
	}
}

// clone returns a copy that shares no mutable memory with p.
func (p progress) clone() progress {
	p.commands, p.events, p.faults = slices.Clip(p.commands), slices.Clip(p.events), slices.Clip(p.faults)
	for place, schedule := range p.histories {
		p.histories[place] = schedule.Clone()
	}
	return p
}

// rewind goes back to the start of a cycle, and gives what the presenter has done since.
func (r *Run) rewind(to time.Duration) (undone []sim.Cue) {
	m := r.checkpoints
	m.saved = m.saved[:sort.Search(len(m.saved), func(i int) bool { return m.saved[i].now > to })]
	maps.DeleteFunc(m.snapshots, func(at time.Duration, _ bench.Snapshot) bool { return at > to })
	back, speed := m.saved[len(m.saved)-1], r.speed
	for _, d := range r.commands[len(back.commands):] {
		if _, paced := d.Command.(bench.SetSpeed); paced {
			speed = back.speed
		} else if d.by == byPresenter {
			undone = append(undone, d.Cue)
		}
	}
	r.log.rewind(back.tally.logged, r.now, to)
	r.progress, r.expectations.list = back.clone(), slices.Clone(back.list)
	r.now, r.speed, r.paused = to, speed, true
	r.rewinds++
	r.shown.replayAsync(r.script.simulation(r.script.Settings), nil, &r.progress, recentSnapshots)
	for _, l := range r.lanes {
		l.partial = l.historySoFar().Before(to)
		l.replayAsync(r.simulationOf(l), workbench.NewHistory(), &r.progress, 0)
	}
	return undone
}

// snapshot describes the present. During a replay it uses the snapshot that was kept for this cycle.
func (r *Run) snapshot() (snapshot bench.Snapshot) {
	if r.settle(false); r.shown.replica == nil {
		var kept bool
		snapshot, kept = r.checkpoints.snapshots[r.now]
		if !kept {
			r.settle(true)
		}
	}
	if r.shown.replica != nil {
		snapshot = r.shown.sim.Snapshot()
	}
	snapshot.Events, snapshot.EventCount = slices.Clip(r.events), len(r.events)
	snapshot.Repeating = slices.Concat(r.histories[0].Repeating(), r.histories[1].Repeating())
	return snapshot
}
