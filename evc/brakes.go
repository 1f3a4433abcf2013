package evc

import (
	"cmp"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// The causes of a brake that only the EVC names.
const (
	systemFailure event.BrakeCause = "system-failure"
	dmiVersion    event.BrakeCause = "dmi-version"
	runaway       event.BrakeCause = "runaway"
	tooFarBack    event.BrakeCause = "reversing-distance"
	national      event.BrakeCause = "national-system"
)

// brakes are the EVC's brake commands, and their tally.
type brakes struct {
	service, emergency event.BrakeCause // the first reason of each; empty while it is released

	// These two last until the driver acknowledges the release of the brake at a standstill, each by
	// itself: a failure of the DMI, and a movement that is not allowed.
	failure, movement event.BrakeCause
	// reaction is a reason for the service brake that lasts until a standstill.
	reaction event.BrakeCause

	services, emergencies, warnings int
}

// fail commands the emergency brake for a failure of the DMI. The brake holds until the driver
// acknowledges its release at a standstill.
//
// Implements: SR-29.
func (e *EVC) fail(cause event.BrakeCause) {
	if e.brakes.failure == "" {
		e.brakes.failure = cause
		e.showText(etcs.TextBrakedDisplay)
	}
}

func (b *brakes) releaseAcknowledged() {
	if b.failure != "" {
		b.failure = ""
	} else {
		b.movement = ""
	}
}

// commandBrakes applies and releases the brakes.
func (e *EVC) commandBrakes() {
	b := &e.brakes
	if e.standing() || !e.underWay() {
		b.reaction = ""
	}
	e.commandBrake(event.Emergency, &b.emergency, e.emergencyCause(), &b.emergencies)
	e.commandBrake(event.Service, &b.service, e.serviceCause(), &b.services)
	if e.mode == etcs.AD && e.brakeCommand() != etcs.NoBrake {
		e.disengage("the on-board commands a brake")
	}
}

func (e *EVC) commandBrake(kind event.BrakeKind, commanded *event.BrakeCause, cause event.BrakeCause, tally *int) {
	switch {
	case cause != "" && *commanded == "":
		*commanded = cause
		*tally++
		e.events.Emit(e.now, event.Brake{Brake: kind, State: event.Applied, Cause: cause})
	case cause == "" && *commanded != "":
		e.events.Emit(e.now, event.Brake{Brake: kind, State: event.Released, Cause: *commanded})
		*commanded = ""
	}
}

// emergencyCause gives a reason for the emergency brake. That of a request which has timed out ends
// with its answer (SUBSET-026 3.14.1.7); every other lasts at least until a standstill.
//
// Implements: SR-30.
func (e *EVC) emergencyCause() event.BrakeCause {
	switch {
	case e.mode == etcs.SF:
		return systemFailure
	case e.mode == etcs.TR:
		return event.Trip
	case e.monitor.Emergency:
		return event.Overspeed
	case e.mode == etcs.SN && e.lineside.Emergency:
		return national
	case e.brakes.failure == "" && e.requests.Overdue():
		return event.AckTimeout
	}
	return cmp.Or(e.brakes.failure, e.brakes.movement)
}

func (e *EVC) serviceCause() event.BrakeCause {
	switch {
	case e.monitor.Service:
		return event.Overspeed
	case e.mode == etcs.SN && e.lineside.Service:
		return national
	}
	return e.brakes.reaction
}

func (e *EVC) brakeCommand() etcs.Brake {
	switch {
	case e.brakes.emergency != "":
		return etcs.EmergencyBrake
	case e.brakes.service != "":
		return etcs.ServiceBrake
	}
	return etcs.NoBrake
}
