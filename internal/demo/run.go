// Package demo plays a scenario on the simulator: as fast as possible for a script, or at the pace of a clock
// for an audience. It checks the scenario's expectations, and can save a run as a scenario.
//
// It may import internal/config, and the rows below it in docs/architecture.md.
package demo

import (
	"context"
	"io"
	"log/slog"
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/run/workbench"
)

const (
	// strandedGrace is how long a stranded train is given to answer a command, such as a new unit.
	strandedGrace = 15 * time.Second
	// cueWaitMax is how long a stranded train waits for the next cue.
	cueWaitMax = time.Hour
)

// Script is a scenario with all that it takes to run it.
type Script struct {
	scenario.Scenario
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
	shown        slot
	lanes        []*lane
	lastID       laneID
	log          rewindableLog
	expectations expectations
	paused       bool

	checkpoints *checkpoints // nil unless a player may rewind the run
	rewinds     int
}

// progress is how far a run has come. Its lists only grow, so that a copy of it stays as it was.
type progress struct {
	now         time.Duration
	ahead       []sim.Cue // the script's cues that are still to come
	commands    []timedCommand
	commandedAt time.Duration
	histories   [len(unit.DMIs)]*faultinject.Schedule
	events      []event.Event // for the screen
	faults      []beforeFault
	over        bool // the scenario has come to its end
	caption     string
	page        bench.Page
	speed       float64
}

// Start sets a run up at time zero.
func Start(script Script, log io.Writer) (r *Run, err error) {
	if err := CheckFaults(FaultsOf(script.Cues), script.Settings, script.Track); err != nil {
		return nil, err
	}
	r = &Run{script: script, log: rewindableLog{out: log}, progress: progress{ahead: script.Cues, speed: 1, commandedAt: -strandedGrace}}
	for place := range r.histories {
		r.histories[place] = faultinject.NewSchedule(script.Seed ^ uint64(place)<<63)
	}
	r.expectations = newExpectations(script.Expectations, script.AllLanes(), r.log.write)
	shown := script.simulation(script.Settings)
	shown.Tap = script.Tap
	if r.shown.replica, err = newReplica(shown, nil, r.onEvent); err != nil {
		return nil, err
	}
	r.publish(event.Event{Unit: event.DMI, Body: script.setup()})
	for _, settings := range script.AllLanes() {
		l := r.newLane(settings)
		if l.replica, err = newReplica(r.simulationOf(l), workbench.NewHistory(), r.laneListener(l)); err != nil {
			return nil, err
		}
		r.lanes = append(r.lanes, l)
	}
	if script.Without != 0 {
		r.noteWithout(script.Without)
	}
	r.doDue()
	return r, nil
}

// setup is the event that tells the log's reader with which settings the run began.
func (s *Script) setup() config.Setup {
	return append(s.Setup(true), slog.String("scenario", s.Title), slog.String("seed", strconv.FormatUint(s.Seed, 10)))
}

func (s *Script) simulation(settings config.Settings) sim.Config {
	settings.MeasureTimeLost = true
	return sim.Config{Config: settings.Config, Line: s.Track, Seed: s.Seed, Spare: s.Spare, Without: s.Without, Version: s.Version}
}

// onEvent takes an event of the run that is shown.
func (r *Run) onEvent(e event.Event) {
	r.publish(e)
	r.expectations.take(onScreen, e)
}

// publish gives an event to the log and to the screen.
func (r *Run) publish(e event.Event) {
	r.log.write(e)
	if r.log.noRewind {
		return
	}
	r.events = append(r.events, e)
	if fault, is := e.Body.(event.Fault); is {
		r.faults = append(r.faults, r.momentBefore(fault.Name, e.At))
	}
}

// Finish plays to the end as fast as possible, unless ctx ends or the log fails first.
func (r *Run) Finish(ctx context.Context) {
	r.log.noRewind = true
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
	if r.now%cycle == 0 && until > r.now {
		r.beginCycle()
	}
	r.now = until
	r.advanceReplicas()
	r.doDue()
	if r.checkpoints != nil && r.now%cycle == 0 {
		r.saveCheckpoint()
	}
}

// beginCycle lets every DMI run the cycle that is due now, before any replica goes further. What a lane's DMI
// does then stands in the log before the EVC's next event, however finely the time is stepped.
func (r *Run) beginCycle() {
	r.advanceReplicas()
	r.shown.sim.Advance(r.now + 1)
	for _, l := range r.lanes {
		if l.replica != nil {
			l.sim.Advance(r.now + 1)
		}
	}
}

// advanceReplicas brings every replica that is not being replayed to the present.
func (r *Run) advanceReplicas() {
	r.shown.follow(r.commands, r.now)
	for _, l := range r.lanes {
		if l.replica != nil {
			l.follow(r.commands, r.now)
		}
	}
}

// Settle waits for every simulation that is catching up after a rewind or a change of a lane.
func (r *Run) Settle() {
	r.settle(true)
	for _, l := range r.lanes {
		l.join(&r.progress, true, r.laneListener(l))
	}
}

// settle collects the replicas whose replay has ended. It reports whether the run can go on, which needs the replica
// on the screen and every lane with a pending expectation.
func (r *Run) settle(wait bool) (ready bool) {
	if ready = r.shown.join(&r.progress, wait, r.onEvent); ready && len(r.shown.snapshots) > 0 {
		r.checkpoints.keep(r.shown.snapshots)
		r.shown.snapshots = nil
	}
	for _, l := range r.lanes {
		if l.replica == nil {
			needed := r.expectations.awaits(l.id)
			ready = (l.join(&r.progress, wait && needed, r.laneListener(l)) || !needed) && ready
		}
	}
	return ready
}

// nextDue is the time of the next cue or deadline, or zero if there is none.
func (r *Run) nextDue() time.Duration {
	deadline := r.expectations.nextDeadline()
	if len(r.ahead) > 0 && (deadline == 0 || r.ahead[0].At < deadline) {
		return r.ahead[0].At
	}
	return deadline
}

// doDue does what is due at the present time, before any cycle of that time.
func (r *Run) doDue() {
	r.expectations.reach(r.now)
	if !r.over && r.atEnd() {
		r.over = true
		r.expectations.conclude(r.now)
	}
	r.recur()
	for len(r.ahead) > 0 && r.ahead[0].At <= r.now {
		r.do(r.ahead[0].Command, byScript)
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
	awaited := due > 0 && due-r.now <= cueWaitMax
	return !awaited && r.now-r.commandedAt >= strandedGrace
}
