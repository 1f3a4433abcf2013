// Package demo plays a scenario on the simulator: flat out for a script, or at the pace of a clock
// for an audience. It checks the scenario's expectations, and can save a run as a scenario.
//
// It may import internal/config, and the rows below it in docs/architecture.md.
package demo

import (
	"context"
	"io"
	"time"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

const (
	// settling is how long a stranded train is given to answer a command, such as a new unit.
	settling = 15 * time.Second
	// patience is how long a stranded train waits for the next cue.
	patience = time.Hour
)

// Script is a scenario with all that it takes to run it.
type Script struct {
	config.Scenario
	Track   *evc.Line
	Version string
	// Replay is the command that repeats a campaign's run, if this is one.
	Replay string
	// Caveat says why it may not be the run that the campaign made.
	Caveat string
	// StopAt cuts the run short, or lets it go on beyond its end. Zero does neither.
	StopAt time.Duration
	// Tap, if set, sees the frames of the run that is shown, up to its first rewind.
	Tap sim.Tap
}

// Run is a script under way. How it is cut into calls of advance makes no difference to it.
type Run struct {
	script Script
	progress
	shown   actor
	lanes   []*lane
	lastID  laneID
	log     logbook
	referee referee
	paused  bool

	memory *memory // nil unless a player may rewind the run
	take   int     // how often one has
}

// progress is how far a run has come. Its lists only grow, so that a copy of it stays as it was.
type progress struct {
	now         time.Duration
	ahead       []sim.Cue // the script's cues that are still to come
	deeds       []deed
	commandedAt time.Duration
	histories   [len(unit.DMIs)]*faultinject.Schedule
	story       []event.Event // what the screen is told
	faults      []eve
	over        bool // the scenario has come to its end
	caption     string
	page        bench.Page
	speed       float64
}

// Start sets a run up at time zero.
func Start(script Script, log io.Writer) (r *Run, err error) {
	r = &Run{script: script, log: logbook{out: log}, progress: progress{ahead: script.Cues, speed: 1, commandedAt: -settling}}
	for place := range r.histories {
		r.histories[place] = faultinject.NewSchedule(script.Seed ^ uint64(place)<<63)
	}
	r.referee = newReferee(script.Expectations, script.AllLanes(), r.log.write)
	shown := script.simulation(script.Settings)
	shown.Tap = script.Tap
	if r.shown.follower, err = newFollower(shown, nil, r.hear); err != nil {
		return nil, err
	}
	for _, settings := range script.AllLanes() {
		l := r.newLane(settings)
		if l.follower, err = newFollower(r.simulationOf(l), newCareer(), r.hearLane(l)); err != nil {
			return nil, err
		}
		r.lanes = append(r.lanes, l)
	}
	if script.Without != 0 {
		r.noteWithout(script.Without)
	}
	r.arrive()
	return r, nil
}

func (s *Script) simulation(settings config.Settings) sim.Config {
	return sim.Config{Config: settings.Config, Line: s.Track, Seed: s.Seed, Spare: s.Spare, Without: s.Without, Version: s.Version}
}

// hear takes an event of the run that is shown.
func (r *Run) hear(e event.Event) {
	r.tell(e)
	r.referee.take(onScreen, e)
}

// tell gives an event to the log and to the screen.
func (r *Run) tell(e event.Event) {
	r.log.write(e)
	if r.log.forgetful {
		return
	}
	r.story = append(r.story, e)
	if fault, is := e.Body.(event.Fault); is {
		r.faults = append(r.faults, r.eveOf(fault.Name, e.At))
	}
}

// Finish plays flat out to the end, unless ctx ends or the log fails first.
func (r *Run) Finish(ctx context.Context) {
	r.log.forgetful = true
	for !r.finished() && ctx.Err() == nil {
		r.advance(r.now + r.script.DMI.Cycle)
	}
}

func (r *Run) stopped() bool { return r.script.StopAt > 0 && r.now >= r.script.StopAt }

// finished reports whether a run without a presenter goes no further.
func (r *Run) finished() bool {
	return r.stopped() || r.over && r.script.StopAt == 0 || r.log.err != nil
}

// advance goes towards a time, but no further than the next moment at which something is due, and
// over no more than one cycle of the DMI.
func (r *Run) advance(until time.Duration) {
	r.settle(true)
	cycle := r.script.DMI.Cycle
	until = min(until, r.now.Truncate(cycle)+cycle)
	onMain, _ := r.histories[0].Next()
	onSpare, _ := r.histories[1].Next()
	for _, due := range [...]time.Duration{r.nextDue(), onMain, onSpare, r.script.Duration, r.script.StopAt} {
		if due > r.now {
			until = min(until, due)
		}
	}
	r.now = until
	r.lead()
	r.arrive()
	if r.memory != nil && r.now%cycle == 0 {
		r.remember()
	}
}

// lead has every simulation that is present follow to the present.
func (r *Run) lead() {
	r.shown.follow(r.deeds, r.now)
	for _, l := range r.lanes {
		if l.follower != nil {
			l.follow(r.deeds, r.now)
		}
	}
}

// Settle waits for every simulation that is catching up after a rewind or a change of a lane.
func (r *Run) Settle() {
	r.settle(true)
	for _, l := range r.lanes {
		l.join(&r.progress, true, r.hearLane(l))
	}
}

// settle takes in the simulations that have caught up. It reports whether those are there that the run
// cannot go on without: the one shown, and lanes of which something is still expected.
func (r *Run) settle(wait bool) (ready bool) {
	if ready = r.shown.join(&r.progress, wait, r.hear); ready && len(r.shown.stills) > 0 {
		r.memory.adopt(r.shown.stills)
		r.shown.stills = nil
	}
	for _, l := range r.lanes {
		if l.follower == nil {
			needed := r.referee.awaits(l.id)
			ready = (l.join(&r.progress, wait && needed, r.hearLane(l)) || !needed) && ready
		}
	}
	return ready
}

// nextDue is the time of the next cue or deadline, or zero if there is none.
func (r *Run) nextDue() time.Duration {
	deadline := r.referee.nextDeadline()
	if len(r.ahead) > 0 && (deadline == 0 || r.ahead[0].At < deadline) {
		return r.ahead[0].At
	}
	return deadline
}

// arrive does what is due at the present time, before any cycle of that time.
func (r *Run) arrive() {
	r.referee.reach(r.now)
	if !r.over && r.atEnd() {
		r.over = true
		r.referee.conclude(r.now)
	}
	r.recur()
	for len(r.ahead) > 0 && r.ahead[0].At <= r.now {
		r.do(r.ahead[0].Command, theScript)
		r.ahead = r.ahead[1:]
	}
}

func (r *Run) atEnd() bool {
	switch {
	case r.script.Duration > 0:
		return r.now >= r.script.Duration
	case r.now%r.script.DMI.Cycle != 0 || !r.shown.sim.Finished():
		return false
	case r.shown.sim.Totals().Arrived:
		return true
	}
	due := r.nextDue()
	awaited := due > 0 && due-r.now <= patience
	return !awaited && r.now-r.commandedAt >= settling
}
