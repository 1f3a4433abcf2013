package story

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

func (n *Narrator) ack(f Fact) Line {
	id := "#" + f.Field("id")
	var request mark
	if at, open := n.requests[id]; open {
		request = mark{at, "the request"}
	}
	state := event.AckState(f.Field("state"))
	if state != event.TimedOut { // It may still be answered then.
		delete(n.requests, id)
	}
	switch state {
	case event.Requested:
		if n.requests == nil {
			n.requests = map[string]time.Duration{}
		}
		n.requests[id] = f.At
		return say(Routine, "request", join(" ", id, f.Field("text")))
	case event.Answered:
		return say(Routine, "answered", join(" ", id, request.after(f.At)))
	case event.TimedOut:
		return say(Degraded, "request", id+" was not answered in time")
	default:
		return say(Routine, "request", join(" ", id, string(state)))
	}
}

// ForDisplay reports whether a brake is the EVC's answer to a DMI that has failed, or to a request that
// went unanswered.
func ForDisplay(cause event.BrakeCause) bool {
	causes := []event.BrakeCause{event.DMITimeout, event.DMISafe, event.DMIUnsteady, event.AckTimeout}
	return slices.Contains(causes, cause)
}

// outage tells of a time without a picture, as the EVC sees it. The DMI's own events tell it better.
func (n *Narrator) outage(f Fact) Line {
	tone := Notable
	if n.seesDMI {
		tone = Routine
	}
	if _, ended := f.Number("seconds"); ended {
		return say(tone, "outage", "ended after "+Span(f.Seconds("seconds")))
	}
	return say(tone, "outage", "began: the driver has no picture")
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
		return "the train is tripped"
	}
	return string(cause)
}

func (n *Narrator) brake(f Fact) Line {
	brake, cause := f.Field("kind")+" brake", event.BrakeCause(f.Field("cause"))
	n.brakes = slices.DeleteFunc(n.brakes, func(applied string) bool { return applied == brake })
	if event.BrakeState(f.Field("state")) == event.Released {
		return say(Recovered, "released", brake)
	}
	for _, d := range n.displays {
		d.restart.braked = true
	}
	n.brakes = append(n.brakes, brake)
	c, after := n.causesOfBrake(cause, f.At), ""
	c.answer(func(e *Episode) *Answer { return &e.Braked })
	if e := c.sole(); e != nil {
		after = mark{e.At, e.Fault.Name}.after(f.At)
	}
	return say(Grave, "BRAKE", join(": ", join(" ", brake, after), BrakeCause(cause)))
}

func (*Narrator) trainMode(f Fact) Line {
	return say(Notable, "mode", join(": ", f.Field("to"), f.Field("reason")))
}

func (*Narrator) supervision(f Fact) Line {
	switch status := f.Field("status"); status {
	case "OvS":
		return say(Degraded, "speed", "above the permitted speed")
	case "WaS":
		return say(Degraded, "speed", "warning: the brake is about to intervene")
	default:
		return say(Routine, "speed", join(", ", f.Field("monitoring"), status))
	}
}

func (*Narrator) authority(f Fact) Line {
	return say(Routine, "signal", "authority to "+kilometre(f.Field("end_m")))
}

func (*Narrator) stop(f Fact) Line {
	return say(Notable, "train", join(" ", f.Field("state"), f.Field("name"), "at", kilometre(f.Field("position_m"))))
}

func kilometre(metres string) string {
	m, err := strconv.ParseFloat(metres, 64)
	if err != nil {
		return "an unknown place"
	}
	return fmt.Sprintf("km %.2f", m/1000)
}

func (*Narrator) switchOver(f Fact) Line {
	return say(Degraded, "switch", "over to "+displayName(event.Unit(f.Field("to")))+": "+f.Field("state"))
}

// input tells of a driver's entry or a presenter's command. Moving the controller is routine.
func (*Narrator) input(f Fact) Line {
	switch name := f.Field("name"); {
	case f.Field("reason") != "":
		return say(Degraded, f.Kind, name+" is refused: "+f.Field("reason"))
	case name == "throttle" || name == "brake":
		return say(Routine, f.Kind, name)
	default:
		return say(Notable, f.Kind, name)
	}
}
