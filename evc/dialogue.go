package evc

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/request"
)

// takeAnswers takes the DMIs' answers. Replies and entries count only from the DMI in charge.
//
// Implements: SR-32.
func (e *EVC) takeAnswers(in Inputs) {
	for i, contact := range in {
		e.watch.Hear(e.now, i, contact.Connected, contact.Answer, e.nextOrder())
		if contact.Answer == nil || !e.watch.InCharge(i) {
			continue
		}
		if r, ok := e.requests.Hear(e.now, contact.Answer.Reply); ok {
			e.acknowledged(r.AckRequest)
		}
		e.takeEntry(&contact.Answer.Entry)
	}
}

func (e *EVC) acknowledged(r etcs.AckRequest) {
	switch r.Kind {
	case etcs.AckMode:
		e.modeAcknowledged(r.Mode)
	case etcs.AckBrake:
		e.brakes.releaseAcknowledged()
	case etcs.AckText:
		if r.Phrase == 0 { // A status message ends with its answer.
			e.list(etcs.Message{Text: r.Text, Acknowledged: true})
		}
	}
}

func (e *EVC) watchDMIs() {
	wasOut := e.watch.Outages.Ongoing
	failure := e.watch.Judge(e.now, e.standing())
	if e.watch.Outages.Ongoing != wasOut {
		e.reportOutage()
	}
	if failure != "" {
		e.fail(failure)
	}
	successor := 1 - e.watch.Active
	if progress := e.watch.SwitchOver(e.now, failure); progress != "" {
		e.events.Emit(e.now, switchOver(progress, successor))
	}
}

// updateRequests runs the timer of the request that is shown, raises those that are due, and presents the
// next. While the cyclic protocol shows that the driver has no picture, no request starts its timer: the
// supervision of the DMI applies instead.
func (e *EVC) updateRequests() {
	silent := e.watch.Silent(e.now)
	if !e.watch.Armed {
		e.requests.Postpone(e.now)
	} else if silent {
		e.requests.PostponeOnce(e.now)
	}
	if e.requests.Expire(e.now) {
		e.showText(etcs.TextBrakedUnanswered)
	}
	if e.generator != nil {
		e.askToRelease() // A recorded train need not ever stand.
	} else if e.standing() {
		e.askAtStandstill()
	}
	e.askAtRandom()
	if e.startingUp() {
		e.requests.Hold(e.now)
	} else if !silent && e.watch.Armed {
		e.requests.Present(e.now)
	}
}

// startingUp reports whether the driver is in the dialogue that opens a mission, for which requests
// wait (ERA_ERTMS_015560 11.7.1.8).
func (e *EVC) startingUp() bool {
	return e.mode == etcs.SB && !e.valid(1<<etcs.EnterDriverID|1<<etcs.EnterLevel)
}

func (e *EVC) askAtStandstill() {
	if e.mode == etcs.TR {
		e.propose(etcs.TR)
	}
	e.askToRelease()
}

// askToRelease asks the driver to release a brake that waits for that, once the DMI works.
func (e *EVC) askToRelease() {
	if (e.brakes.failure != "" || e.brakes.movement != "") && e.watch.Working(e.now) && !e.requests.Has(etcs.AckBrake) {
		e.requests.Add(request.Request{AckRequest: etcs.AckRequest{Kind: etcs.AckBrake, Text: etcs.NewText("Release the brake")}})
	}
}

// askAtRandom raises a request an exponentially distributed time after the last one has ended, for as long
// as the train is on its way.
func (e *EVC) askAtRandom() {
	switch {
	case e.nextRequest != 0 && e.nextRequest == e.config.FirstRequest:
	case !e.watch.Armed || !e.underWay() || e.track.arrived || e.brakes.emergency != "" || e.requests.Len() > 0:
		e.nextRequest = 0
	case e.nextRequest == 0 && e.config.AckInterval > 0:
		e.nextRequest = e.now + 1 + time.Duration(e.chance.ExpFloat64()*float64(e.config.AckInterval))
	}
	if e.nextRequest != 0 && e.now >= e.nextRequest {
		e.nextRequest = 0
		e.raiseRequest()
	}
}

func (e *EVC) raiseRequest() refusal {
	texts := [...]string{
		"Level crossing ahead: sound horn", "Track workers beside the line", "Low adhesion reported ahead",
		"Contact the signaller at next stop", "Animals reported near the line", "High wind warning",
	}
	text := etcs.NewText(texts[e.chance.IntN(len(texts))])
	if !e.requests.Add(request.Request{AckRequest: etcs.AckRequest{Kind: etcs.AckText, Text: text}, Timed: true}) {
		return "too many requests are waiting"
	}
	return ""
}
