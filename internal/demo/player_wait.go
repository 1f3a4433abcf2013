package demo

import (
	"errors"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// After a rewind the run is replayed from its start. For a long run that takes seconds. The screen must
// go on meanwhile, so the player keeps what needs the simulation in a queue until the replay has ended.
const (
	// shortRun is the length of run whose replay is quick enough to be waited for.
	shortRun = time.Minute
	// waitingMax bounds the queue. Further keys are dropped; only a key that is held down can fill it.
	waitingMax = 64

	catchingUp = "Catching up: the run is being played again from its start. " +
		"Keys take effect afterwards; q quits at once."
)

// replaying reports whether the run waits for a replay that is too long to block the screen for.
func (p *Player) replaying() bool { return p.run.now > shortRun && !p.run.settle(false) }

// whenReady does some work now, or else once the replay and all earlier work have ended.
func (p *Player) whenReady(work func()) {
	switch {
	case len(p.waiting) == 0 && !p.replaying():
		work()
	case len(p.waiting) < waitingMax:
		p.waiting = append(p.waiting, work)
	}
}

// doWaiting does the work in the queue, until some of it begins another replay.
func (p *Player) doWaiting() {
	for len(p.waiting) > 0 && !p.replaying() {
		work, rest := p.waiting[0], p.waiting[1:]
		p.waiting = nil // What the work itself puts off comes before the rest.
		work()
		p.waiting = append(p.waiting, rest...)
	}
}

// hasPicture reports whether the present can be shown without waiting for a replay.
func (p *Player) hasPicture() bool {
	if !p.replaying() || p.run.shown.replica != nil {
		return true
	}
	_, kept := p.run.checkpoints.snapshots[p.run.now]
	return kept
}

// needsNoReplay is true of the commands that only move back, change the pace or save the run.
func needsNoReplay(command bench.Command) bool {
	switch command {
	case bench.BackCycle, bench.BackToFault, bench.TogglePause, bench.Slower, bench.Faster, bench.SaveScenario:
		return true
	}
	return false
}

// CloseAtOnce ends the log like Close, but does not wait for the replay of a long run. If one is going
// on, the log gets no summaries, and complete is false. The error then leaves out hazards in the lanes.
func (r *Run) CloseAtOnce() (complete bool, err error) {
	r.settle(false)
	replaying := r.shown.replica == nil || slices.ContainsFunc(r.lanes, func(l *lane) bool { return l.replica == nil })
	if !replaying || r.now <= shortRun {
		return true, r.Close()
	}
	for _, l := range r.lanes {
		l.cancelReplay()
	}
	r.shown.cancelReplay()
	hazards := slices.DeleteFunc(slices.Clone(r.events), func(e event.Event) bool { return e.Body.Kind() != "hazard" })
	failures := r.expectations.failures(map[laneID][]event.Event{onScreen: hazards})
	return false, errors.Join(append(failures, r.log.err)...)
}
