package demo

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

const (
	// catchUpMax is the most real time that one Snapshot makes up for, so that a demo which was stopped
	// or starved goes on from where it was.
	catchUpMax = 250 * time.Millisecond
	// hazardHold is how long the picture of a hazard stays on the screen. It may last only two cycles by itself.
	hazardHold = 4 * time.Second
	noticeTime = 8 * time.Second
)

// Stage is what a player needs from the program around it.
type Stage struct {
	Clock   func() time.Duration
	SaveDir string
	Quit    func() // called when the script's StopAt is reached
}

// Player paces a run by a clock, and is the bench of the demo's screen. The run advances only in calls of Snapshot.
// A Player is not safe for concurrent use.
type Player struct {
	run   *Run
	stage Stage
	enter enterGuard
	// unattended has the run end where it would without a screen.
	unattended bool

	polledAt time.Duration // the clock at the last Snapshot
	ended    bool          // paused by the end of the scenario
	hazards  int
	// The picture stands until heldUntil. The cue that came last before it was number heldAfter: one
	// cause gets one hold, however many hazards follow from it.
	heldUntil time.Duration
	heldAfter int

	redo []sim.Cue // what the presenter did after the moment that the run was rewound to

	waiting []func()       // the work that waits for a replay
	latest  bench.Snapshot // stands in for a present that has no picture yet

	layouts     []cab.Layout  // those that the script was made in
	layout      bench.Command // the screen's latest SetLayout
	notice      string
	noticeUntil time.Duration
	saved       []string
}

// NewPlayer takes over a run that has just been started.
func NewPlayer(run *Run, stage Stage) *Player {
	p := &Player{run: run, stage: stage, polledAt: stage.Clock(), heldAfter: -1}
	p.enter.passedAt = map[event.Unit]time.Duration{}
	// Only the screen knows what fits it, so the script's own layouts give way.
	for _, cue := range run.script.Cues {
		if set, is := cue.Command.(bench.SetLayout); is {
			p.layouts = append(p.layouts, set.Layout)
		}
	}
	run.ahead = slices.DeleteFunc(slices.Clone(run.ahead), setsLayout)
	run.checkpoints = &checkpoints{snapshots: map[time.Duration]bench.Snapshot{}}
	run.saveCheckpoint()
	for _, warning := range run.script.Warnings() {
		p.notify(warning)
	}
	return p
}

// Snapshot implements bench.Bench.
func (p *Player) Snapshot() bench.Snapshot {
	p.catchUp()
	r := p.run
	if !p.hasPicture() {
		snapshot := p.latest
		snapshot.Notices = []string{catchingUp}
		return snapshot
	}
	snapshot := r.snapshot()
	snapshot.Playback = &bench.Playback{
		Paused: r.paused || p.holding(), Speed: r.speed, Ended: p.ended, Take: r.rewinds, Undone: len(p.redo),
	}
	snapshot.Scenario = bench.Scenario{
		Title: r.script.Title, Caption: r.caption, Page: r.page, Expectations: r.expectations.states(),
	}
	for _, l := range r.lanes {
		snapshot.Lanes = append(snapshot.Lanes, l.view())
	}
	if p.polledAt < p.noticeUntil {
		snapshot.Notices = append(snapshot.Notices, p.notice)
	}
	if err := r.log.err; err != nil {
		snapshot.Notices = append(snapshot.Notices, err.Error())
	}
	if p.replaying() && (len(p.waiting) > 0 || !r.paused) {
		snapshot.Notices = append(snapshot.Notices, catchingUp)
	}
	p.latest = snapshot
	return snapshot
}

func (p *Player) holding() bool { return p.polledAt < p.heldUntil }

func (p *Player) catchUp() {
	now := p.stage.Clock()
	elapsed := min(now-p.polledAt, catchUpMax)
	p.polledAt = now
	p.doWaiting()
	if p.run.settle(false) {
		p.play(time.Duration(float64(elapsed) * p.run.speed).Round(time.Microsecond))
	}
}

// play lets simulated time pass, until a step pauses the run or changes its speed.
func (p *Player) play(length time.Duration) {
	r := p.run
	until, speed := r.now+length, r.speed
	for r.now < until && !r.paused && !p.holding() && !p.done() && r.speed == speed {
		wasOver := r.over
		r.advance(until)
		p.holdOnHazard()
		if r.over && !wasOver && r.script.hasEnd() && r.script.StopAt == 0 {
			r.paused, p.ended = true, true
		}
	}
	if r.stopped() {
		p.stage.Quit()
	}
}

func (p *Player) done() bool { return p.run.stopped() || p.unattended && p.run.finished() }

// hasEnd is true of a scenario, and false of a free run, which goes on until the user quits.
func (s *Script) hasEnd() bool { return s.Duration > 0 || len(s.Expectations) > 0 }

func (p *Player) holdOnHazard() {
	hazards, cues := len(p.run.shown.hazards), len(p.run.commands)
	if hazards > p.hazards && cues != p.heldAfter {
		p.heldUntil, p.heldAfter = p.polledAt+hazardHold, cues
	}
	p.hazards = hazards
}

// Do implements bench.Bench.
func (p *Player) Do(command bench.Command) {
	if len(p.waiting) == 0 && needsNoReplay(command) {
		p.carryOut(command)
	} else {
		p.whenReady(func() { p.carryOut(command) })
	}
}

func (p *Player) carryOut(command bench.Command) {
	switch c := command.(type) {
	case bench.Play:
		p.obey(c)
	case bench.Press:
		if p.enter.admits(c, p.stage.Clock(), p.run.now) {
			p.doAsPresenter(c)
		}
	case bench.SetLayout:
		if slices.ContainsFunc(p.layouts, func(made cab.Layout) bool { return made != c.Layout }) {
			p.notify("This run was made in a terminal of another size or colour depth. A touch, or a fault in a frame, may come out differently here.")
		}
		p.layout = c
		p.run.do(c, byPresenter)
	case bench.Set:
		if _, err := p.run.change(c); err != nil {
			p.notify("Not changed: " + err.Error())
		} else {
			p.doAsPresenter(c)
		}
	case bench.SetFaultThread:
		p.notify("The injection thread needs the real clock. Start it in dmi or dmi pair.")
	case bench.OpenWorkbench, bench.StepParameter, bench.CopyLane, bench.DropLane:
		p.noticeUntil = 0
		if err := p.run.work(c); err != nil {
			p.notify("Not changed: " + err.Error())
		}
	default:
		p.doAsPresenter(c)
	}
}

// doAsPresenter carries out a presenter's command. After a rewind, that discards the commands that were undone.
func (p *Player) doAsPresenter(command bench.Command) {
	p.redo = nil
	p.run.do(command, byPresenter)
}

func (p *Player) obey(command bench.Play) {
	r := p.run
	switch command {
	case bench.TogglePause: // During a hold it keeps the picture.
		r.paused, p.ended, p.heldUntil, p.redo = !r.paused, false, 0, nil
	case bench.StepCycle:
		p.step()
	case bench.BackCycle:
		p.backCycle()
	case bench.BackToFault:
		p.backToFault()
	case bench.Slower:
		r.speed = max(r.speed/2, bench.SpeedMin)
	case bench.Faster:
		r.speed = min(r.speed*2, bench.SpeedMax)
	case bench.SaveScenario:
		p.save()
	}
}

func (p *Player) notify(notice string) { p.notice, p.noticeUntil = notice, p.polledAt+noticeTime }
