package story

import (
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// brakeReach is how long after a DMI's trouble began a brake is still timed from it.
const brakeReach = 15 * time.Second

func (t *Teller) ack(f Fact) Line {
	id := "#" + f.Field("id")
	switch state := event.AckState(f.Field("state")); state {
	case event.Requested:
		t.request = mark{f.At, "the request"}
		return say(Routine, "request", join(" ", id, f.Field("text")))
	case event.Answered:
		return say(Routine, "answered", join(" ", id, t.request.after(f.At, time.Hour)))
	case event.TimedOut:
		return say(Degraded, "request", id+" was not answered in time")
	default:
		return say(Routine, "request", join(" ", id, string(state)))
	}
}

// BrakeCause words the EVC's reason for a brake.
func BrakeCause(cause event.BrakeCause) string {
	switch cause {
	case event.DMITimeout:
		return "no good status from the DMI"
	case event.DMISafe:
		return "the DMI is in Safe mode"
	case event.AckTimeout:
		return "a request went unanswered"
	case event.Overspeed:
		return "the train is too fast"
	case event.Trip:
		return "the train has passed its authority"
	}
	return string(cause)
}

func (t *Teller) brake(f Fact) Line {
	brake, cause := f.Field("kind")+" brake", event.BrakeCause(f.Field("cause"))
	if event.BrakeState(f.Field("state")) == event.Released {
		return say(Recovered, "released", brake)
	}
	for _, d := range t.displays {
		d.outage.braked = true
	}
	if cause == event.DMITimeout || cause == event.DMISafe {
		brake = join(" ", brake, t.failure.after(f.At, brakeReach))
	}
	return say(Grave, "BRAKE", join(": ", brake, BrakeCause(cause)))
}
