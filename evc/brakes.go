package evc

import (
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// systemFailure is the cause of the emergency brake in mode SF.
const systemFailure event.BrakeCause = "system-failure"

// brakes are the EVC's brake commands, and their tally.
type brakes struct {
	service   bool
	emergency event.BrakeCause // the first reason; empty while the brake is released
	// failure is a failure of the DMI or of the driver. It lasts until the driver acknowledges the
	// release of the brake, at a standstill.
	failure event.BrakeCause

	services, emergencies, warnings int
}

// fail brakes the train for a failure of the DMI or of the driver.
//
// Implements: SR-29, SR-30.
func (e *EVC) fail(cause event.BrakeCause) {
	if e.brakes.failure != "" {
		return
	}
	e.brakes.failure = cause
	if cause == event.AckTimeout {
		e.tell("Braked: no acknowledgement", important)
	} else {
		e.tell("Braked: display failure", important)
	}
}

// commandBrakes applies and releases the brakes. Each reason for the emergency brake lasts at least
// until a standstill.
func (e *EVC) commandBrakes() {
	b := &e.brakes
	switch cause := e.emergencyCause(); {
	case cause != "" && b.emergency == "":
		b.emergency = cause
		b.emergencies++
		e.events.Emit(e.now, event.Brake{Brake: event.Emergency, State: event.Applied, Cause: cause})
	case cause == "" && b.emergency != "":
		e.events.Emit(e.now, event.Brake{Brake: event.Emergency, State: event.Released, Cause: b.emergency})
		b.emergency = ""
	}
	if e.monitor.Service != b.service {
		state := event.Released
		if b.service = e.monitor.Service; b.service {
			state = event.Applied
			b.services++
		}
		e.events.Emit(e.now, event.Brake{Brake: event.Service, State: state, Cause: event.Overspeed})
	}
}

func (e *EVC) emergencyCause() event.BrakeCause {
	switch {
	case e.mode == etcs.SF:
		return systemFailure
	case e.mode == etcs.TR:
		return event.Trip
	case e.monitor.Emergency:
		return event.Overspeed
	}
	return e.brakes.failure
}
