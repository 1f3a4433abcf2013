package sim

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// Hazard is the event by which the judge reports a broken promise.
type Hazard = judge.Hazard

// The kinds of hazard.
const (
	WrongPicture = judge.WrongPicture
	OldPicture   = judge.OldPicture
	FalseAnswer  = judge.FalseAnswer
	MissingSound = judge.MissingSound
	MissingBrake = judge.MissingBrake
)

// Findings are the judges' totals for a run.
type Findings struct {
	judge.Findings
	Latest Hazard
	// FalseOrders counts the messages that the link gave a DMI, and that the EVC never sent like that.
	FalseOrders int
}

// witness stands outside one DMI, and brings before the judge what the driver sees, hears and presses
// there, with the twin's second opinion. It asks the DMI nothing.
type witness struct {
	judge  *judge.Judge
	maxAge time.Duration
	events event.Sink
	totals *Findings // of the run; the judge's own are added when they are asked for

	orders orders
	twin   twin
	shown  dmi.Picture
	screen screen
}

func (w *witness) init(config *Config, events event.Sink, totals *Findings) {
	w.judge = judge.New(judge.Config{Dial: int(config.DMI.Dial), Cycle: config.DMI.Cycle, MaxAge: config.Link.MaxAge})
	w.maxAge, w.events, w.totals = config.Link.MaxAge, events, totals
	w.orders.init(w.maxAge, config.EVCCycle)
	w.twin.init(dmi.Tables(config.DMI.Dial))
}

// observe has the end of a cycle judged. The caller has put what the driver sees into shown.
func (w *witness) observe(in *dmi.Input, heard board.Sound) {
	TellPress(w.judge, in.Stroke)
	order, forged := w.orders.behind(in.Message)
	if forged {
		w.totals.FalseOrders++
	}
	sight := judge.Sight{Grid: w.screen.show(&w.shown.Cells), Heard: soundOf(heard)}
	if w.shown.Live {
		w.twin.step(in, order)
		sight.Objection, sight.Demanded = w.twin.opinion(&w.shown.Cells, in.Now-w.maxAge)
	} else {
		w.twin.restart()
	}
	w.report(in.Now, w.judge.Look(in.Now, sight))
}

// received has an answer judged that the EVC is about to act on.
func (w *witness) received(now time.Duration, answer *etcs.Answer) {
	heard := judge.Answer{Request: answer.Reply.ID, FalseReply: answer.Reply.ID != 0 && !w.twin.replied[answer.Reply.ID]}
	if answer.Entry.Kind != etcs.NoEntry {
		heard.Entry, heard.FalseEntry = EntryOf(&answer.Entry), !w.twin.entered[answer.Entry]
	}
	w.report(now, w.judge.Hear(heard))
}

// newBrakeCheck allows for a last good status that arrives as late as it may.
func newBrakeCheck(c *Config) judge.BrakeCheck {
	most, window := c.EVC.OutageLimits()
	return judge.BrakeCheck{
		Timeout: c.EVC.DMITimeout, OutageMax: most, OutageWindow: window,
		Delay: c.Link.MaxAge + 2*c.EVCCycle, EVCCycle: c.EVCCycle, Cycle: max(c.EVCCycle, c.DMI.Cycle),
	}
}

// checkBrakes has the EVC's watch on the DMIs judged. Under the acyclic protocol it has none.
func (s *Sim) checkBrakes(state *evc.State) {
	cabs := 0
	for _, c := range s.cabs {
		if c.witness.judge.Picture() == judge.Cab {
			cabs++
		}
	}
	for _, hazard := range s.brakeCheck.Look(s.now, cabs, state.Speed > 0 && !state.Braking && state.Protocol == etcs.Cyclic) {
		s.findings.Latest = hazard
		s.sink(event.EVC).Emit(s.now, hazard)
	}
}

func (w *witness) report(now time.Duration, hazards []Hazard) {
	for _, hazard := range hazards {
		w.totals.Latest = hazard
		w.events.Emit(now, hazard)
	}
}
