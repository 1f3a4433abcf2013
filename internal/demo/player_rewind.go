package demo

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

func (p *Player) backCycle() {
	if p.run.now == 0 {
		p.notify("This is the start of the run.")
		return
	}
	p.goBack(beforeFault{at: (p.run.now - 1).Truncate(p.run.script.DMI.Cycle)})
}

func (p *Player) backToFault() {
	if faults := p.run.faults; len(faults) > 0 {
		p.goBack(faults[len(faults)-1])
	} else {
		p.notify("No fault has landed before this moment. The comma goes back one cycle.")
	}
}

// goBack pauses the run at a moment of its past.
func (p *Player) goBack(to beforeFault) {
	r := p.run
	commands := r.commands
	undone := r.rewind(to.at)
	again := commands[len(r.commands):max(to.commands, len(r.commands))] // before the fault, in the same cycle
	finish := func() {
		for _, d := range again {
			if d.by == byPresenter {
				p.reach(d.At)
				r.do(d.Command, byPresenter)
				undone = undone[1:]
			}
		}
		p.redo = slices.DeleteFunc(append(undone, p.redo...), setsLayout)
		if p.layoutUndone() {
			r.do(p.layout, byPresenter)
		}
		p.halt()
	}
	if len(again) > 0 || p.layoutUndone() || !p.hasPicture() {
		p.whenReady(finish)
	} else {
		finish()
	}
}

func setsLayout(cue sim.Cue) bool {
	_, is := cue.Command.(bench.SetLayout)
	return is
}

// layoutUndone reports whether a rewind has taken back the command that told the DMI what fits the screen.
func (p *Player) layoutUndone() bool {
	var latest bench.Command
	for _, d := range p.run.commands {
		if setsLayout(d.Cue) {
			latest = d.Command
		}
	}
	return p.layout != nil && latest != p.layout
}

// step runs one cycle of each DMI, and pauses. After a rewind it does what the presenter did then.
func (p *Player) step() {
	r := p.run
	until := r.now + r.script.DMI.Cycle
	for len(p.redo) > 0 && p.redo[0].At < until {
		p.reach(p.redo[0].At)
		r.do(p.redo[0].Command, byPresenter)
		p.redo = p.redo[1:]
	}
	p.reach(until)
	p.halt()
}

func (p *Player) reach(until time.Duration) {
	for p.run.now < until && !p.run.stopped() {
		p.run.advance(until)
	}
}

// halt pauses the run. A hazard that is already on the screen is not held again.
func (p *Player) halt() {
	p.run.paused, p.ended, p.heldUntil, p.heldAfter = true, false, 0, -1
	p.hazards = p.run.snapshot().Verdict.Hazards
}
