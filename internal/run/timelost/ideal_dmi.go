package timelost

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
)

// reactionTime is the simulated driver's mean time to acknowledge a request.
const reactionTime = 2250 * time.Millisecond

// idealDMI is the reference's DMI and driver. It shows every order at once and never fails. Its driver
// does what the real driver does, as long as the real DMI allows that, so that a run without faults
// loses no time however slowly a person works the cab.
type idealDMI struct {
	// started is false until the real DMI has first worked or failed. Until then the reference hears the
	// real one: waiting for a program to start is no fault.
	started bool

	// What is known of the real train.
	realWorks      bool
	realRequest    etcs.AckRequest
	realEntryTaken uint32
	answered       etcs.AckKind     // the kind of request that its driver has just acknowledged
	entry          etcs.DriverEntry // the entry that its EVC has just taken

	// The reference's latest order.
	number, entryTaken uint32
	request            etcs.AckRequest
	requestedAt        time.Duration
	standing           bool

	reply etcs.Answer
}

// inCharge is the place of the DMI in charge. During a switch-over, when none is, it is the main one's.
func inCharge(said evc.Outputs) int {
	if said[evc.Spare].InCharge {
		return evc.Spare
	}
	return evc.Main
}

// observe takes a cycle of the real EVC.
func (d *idealDMI) observe(heard evc.Inputs, said evc.Outputs) {
	place := inCharge(said)
	order, answer := said[place], heard[place].Answer
	if answer != nil {
		d.hear(answer, order)
	}
	d.realWorks = d.realWorks && heard[place].Connected
	d.realRequest, d.realEntryTaken = order.Request, order.EntryTaken
}

func (d *idealDMI) hear(answer *etcs.Answer, order *etcs.Order) {
	mode := answer.Status.Mode
	d.realWorks = answer.Status.Good() || mode == 0 // The acyclic protocol has no status.
	d.started = d.started || d.realWorks || mode == etcs.DMISuspect || mode == etcs.DMISafe
	if d.realRequest.ID != 0 && answer.Reply.ID == d.realRequest.ID {
		d.answered = d.realRequest.Kind
	}
	if order.EntryTaken != d.realEntryTaken {
		d.entry = answer.Entry
	}
}

// show takes the reference's orders.
func (d *idealDMI) show(now time.Duration, said evc.Outputs) {
	order := said[inCharge(said)]
	if order.Request.ID != d.request.ID {
		d.requestedAt = now
	}
	d.number, d.entryTaken, d.request = order.Number, order.EntryTaken, order.Request
	d.standing = order.Info.Speed == 0
}

// answer returns what the reference hears in its next cycle.
func (d *idealDMI) answer(now time.Duration, heard evc.Inputs) evc.Inputs {
	if !d.started {
		return heard
	}
	d.reply = etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: d.number}, Entry: d.entry}
	d.reply.Entry.Number = d.entryTaken + 1
	if d.acknowledges(now) {
		d.reply.Reply.ID = d.request.ID
	}
	d.answered, d.entry = 0, etcs.DriverEntry{}
	contact := evc.Contact{Connected: true, Answer: &d.reply}
	return evc.Inputs{contact, contact}
}

// acknowledges decides whether the reference's request is answered now. A standing train may wait for
// the answer, so the driver waits for the real driver while that one can see the same request.
func (d *idealDMI) acknowledges(now time.Duration) bool {
	waits := d.standing && d.realWorks && d.realRequest.Kind == d.request.Kind
	switch {
	case d.request.Kind == etcs.AckText, d.request.Kind == d.answered:
		return true
	case waits:
		return false
	}
	return now-d.requestedAt >= reactionTime
}
