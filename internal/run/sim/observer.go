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

// observer stands outside one DMI, and brings before the judge what the driver sees, hears and presses
// there, with the reference's second opinion. It asks the DMI nothing.
type observer struct {
	judge  *judge.Judge
	maxAge time.Duration
	events event.Sink
	totals *Findings // of the run; the judge's own are added when they are asked for

	orders    orders
	reference reference
	shown     dmi.Picture
	screen    screen
}

func (o *observer) init(config *Config, events event.Sink, totals *Findings) {
	o.judge = judge.New(judge.Config{Dial: int(config.DMI.Dial), Cycle: config.DMI.Cycle, MaxAge: config.Link.MaxAge})
	o.maxAge, o.events, o.totals = config.Link.MaxAge, events, totals
	o.orders.init(o.maxAge, config.EVCCycle)
	o.reference.init(dmi.Tables(config.DMI.Dial))
}

// observe has the end of a cycle judged. The caller has put what the driver sees into shown.
func (o *observer) observe(in *dmi.Input, heard board.Sound) {
	TellPress(o.judge, in.Stroke)
	order, forged := o.orders.behind(in.Message)
	if forged {
		o.totals.FalseOrders++
	}
	sight := judge.Sight{Grid: o.screen.show(&o.shown.Cells), Heard: soundOf(heard)}
	if o.shown.Live {
		o.reference.step(in, order)
		sight.Objection, sight.Demanded = o.reference.opinion(&o.shown.Cells, in.Now-o.maxAge)
	} else {
		o.reference.restart()
	}
	o.report(in.Now, o.judge.Look(in.Now, sight))
}

// received has an answer judged that the EVC is about to act on.
func (o *observer) received(now time.Duration, answer *etcs.Answer) {
	heard := judge.Answer{
		Request: answer.Reply.ID, FalseReply: answer.Reply.ID != 0 && !o.reference.replied[answer.Reply.ID],
	}
	if answer.Entry.Kind != etcs.NoEntry {
		heard.Entry, heard.FalseEntry = EntryOf(&answer.Entry), !o.reference.entered[answer.Entry]
	}
	o.report(now, o.judge.Hear(heard))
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
		if c.observer.judge.Picture() == judge.Cab {
			cabs++
		}
	}
	for _, hazard := range s.brakeCheck.Look(s.now, cabs, state.Speed > 0 && !state.Braking && state.Protocol == etcs.Cyclic) {
		s.findings.Latest = hazard
		s.sink(event.EVC).Emit(s.now, hazard)
	}
}

func (o *observer) report(now time.Duration, hazards []Hazard) {
	for _, hazard := range hazards {
		o.totals.Latest = hazard
		o.events.Emit(now, hazard)
	}
}
