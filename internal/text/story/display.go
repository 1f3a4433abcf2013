package story

import (
	"cmp"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// display is what the narrator remembers of one DMI.
type display struct {
	faults    candidates
	restart   restart
	outage    *Outage // nil while the picture is live
	blanked   mark
	mode      event.Mode    // empty until the log has given one
	startedAt time.Duration // the latest Start-up
	linked    bool
	ended     bool // its program has logged its summary

	// erred says that an error has been found since the DMI last worked, and errorCauses why the latest was.
	erred       bool
	errorCauses causes
	reacting    *Detection // the one whose reaction is being timed
	// awaited says that the DMI has been back in Normal since normalAt, and its picture is not.
	awaited  bool
	normalAt time.Duration

	safe       bool
	safeCauses causes
}

// restart runs from the first Suspect to the end of the attempts.
type restart struct {
	open     bool
	since    time.Duration
	attempts int
	linkLost bool // at some time in it
	braked   bool
}

func (n *Narrator) display(unit event.Unit) *display {
	if n.displays == nil {
		n.displays = map[event.Unit]*display{}
	}
	if n.displays[unit] == nil {
		n.displays[unit] = &display{}
	}
	return n.displays[unit]
}

func displayName(unit event.Unit) string {
	if unit == event.DMI {
		return "the main DMI"
	}
	return "the " + string(unit)
}

// ModeName is a mode's name as the papers print it.
func ModeName(mode event.Mode) string {
	switch mode {
	case event.Startup:
		return "Start-up"
	case event.Configuration:
		return "Configuration"
	case event.Normal:
		return "Normal"
	case event.Suspect:
		return "Suspect"
	case event.Safe:
		return "Safe"
	}
	return string(mode)
}

func (n *Narrator) fault(f Fact) Line {
	e := &Episode{Fault: faultinject.Describe(f.Field("name")), At: f.At, Unit: f.Unit, Detail: f.Field("detail")}
	e.WithoutChecks = n.without != 0
	switch {
	case e.Fault.Toggles && e.Detail != "": // The log format gives such a fault a detail only when it ends.
		same := func(other *Episode) bool { return other.Fault.Name == e.Fault.Name && other.Unit == e.Unit }
		for _, begun := range n.link.where(same) {
			begun.Over = cmp.Or(begun.Over, f.At)
		}
		return say(Injected, "injected", join(": ", e.Fault.Name, e.Detail))
	case e.Fault.OnWire || f.Unit == event.EVC:
		n.link.add(e)
		n.linkFaultLands(f.At)
	default:
		n.land(n.display(f.Unit), e)
	}
	n.latest = e
	return say(Injected, "injected", join(": ", e.Fault.Name, e.Detail))
}

func (n *Narrator) land(d *display, e *Episode) {
	d.faults.add(e)
	if e.Fault.Target == faultinject.Power {
		d.involve(causes{certain: []*Episode{e}})
	}
	if e.Fault.Target == "" { // A fault of a later release may act on the link as well.
		n.link.add(e)
	}
}

func (n *Narrator) detection(f Fact) Line {
	d, found := n.display(f.Unit), event.Mechanism(f.Field("mechanism"))
	c := n.causesOfError(d, found, f.At)
	if c.none() {
		n.unexplained++
	}
	first := c.detect(Detection{By: string(found), At: f.At, Mechanism: found})
	// Only a picture that was live, or that this very fault had let expire, can be reacted to.
	if first != nil && !d.erred && d.outage.atMostFor(first) {
		d.reacting = first.Detection
	}
	d.erred, d.errorCauses, d.awaited = true, c, false
	d.involve(c)
	for _, e := range d.faults {
		e.Overtaken = true
	}
	return say(Caught, "caught", join(": ", join(" ", "by", string(found), first.after()), f.Field("detail")))
}

func (n *Narrator) mode(f Fact) Line {
	d, to, reason := n.display(f.Unit), event.Mode(f.Field("to")), f.Field("reason")
	r, name := &d.restart, ModeName(to)
	wasOpen := r.open
	n.enter(d, to, f.At, reason)
	switch {
	case to == event.Suspect && wasOpen:
		return say(Degraded, name, fmt.Sprintf("attempt %d failed", r.attempts))
	case to == event.Suspect:
		*r = restart{open: true, since: f.At, linkLost: !d.linked, braked: len(n.brakes) > 0}
		return say(Degraded, name, "failure picture shown")
	case to == event.Startup && wasOpen:
		r.attempts++
		return say(Notable, name, fmt.Sprintf("attempt %d", r.attempts), reason)
	case to == event.Normal && wasOpen:
		return n.recovery(d, f.At)
	case to == event.Safe:
		return say(Grave, name, "out of service until replaced", reason)
	case to == event.Normal && n.without != 0:
		return say(Degraded, name, "started without "+n.withoutInWords())
	case to == event.Normal:
		return say(Recovered, name, "every start-up test has passed")
	}
	return say(Notable, name, reason)
}

// enter follows a change of mode.
func (n *Narrator) enter(d *display, mode event.Mode, now time.Duration, reason string) {
	if d.reacting != nil && mode == event.Suspect {
		d.reacting.Reaction = new(now - d.reacting.At)
	}
	planned := mode == event.Configuration || mode == event.Startup && d.mode != event.Suspect
	d.reacting, d.mode = nil, mode
	switch mode {
	case event.Startup:
		d.startedAt = now
	case event.Safe:
		d.restart.open = false
		d.entersSafe(reason)
	case event.Normal, event.Configuration:
		d.restart.open, d.erred = false, false
		d.awaited, d.normalAt = mode == event.Normal, now
		n.restarted(d, now)
	}
	if planned && d.outage != nil {
		d.outage.other = true
	}
}

// recovery tells how the link and the brake stand after a restart, and how they stood through it.
func (n *Narrator) recovery(d *display, now time.Duration) Line {
	tone, link, brake := Recovered, "link held", "no brake"
	switch {
	case !d.linked:
		tone, link = Degraded, "link down"
	case n.link.silenced() == silence:
		tone, link = Degraded, "both networks cut"
	case d.restart.linkLost:
		link = "link lost and back"
	}
	switch {
	case !n.seesEVC:
		brake = ""
	case len(n.brakes) > 0:
		tone, brake = Degraded, "brake applied"
	case d.restart.braked:
		brake = "brake released since"
	}
	return say(tone, ModeName(event.Normal), "restarted in "+Span(now-d.restart.since), link, brake)
}

func (n *Narrator) picture(f Fact) Line {
	d := n.display(f.Unit)
	if event.PictureState(f.Field("state")) == event.Failure {
		n.pictureFails(d, f)
		d.blanked = mark{f.At, "it went"}
		if f.Field("reason") == cab.CauseGuard.String() { // No change of mode tells of this one.
			return say(Degraded, "picture", "failure picture, from the core", f.Field("reason"))
		}
		return say(Routine, "picture", "failure picture", f.Field("reason"))
	}
	d.pictureReturns(f.At)
	back := d.blanked.after(f.At)
	d.blanked = mark{}
	return say(Routine, "picture", join(" ", "live", back))
}

func (n *Narrator) replacement(f Fact) Line {
	n.renew(f)
	return say(Recovered, "replaced", "a healthy unit is put in")
}

// start follows the first event of a program. A DMI that starts again, as after an update, has a new board.
func (n *Narrator) start(f Fact) Line {
	if n.displays[f.Unit] != nil {
		n.renew(f)
	}
	return Line{}
}

func (n *Narrator) summary(f Fact) Line {
	if f.Unit != event.EVC {
		n.display(f.Unit).ended = true
	}
	return Line{}
}

// renew forgets the faults of a DMI that has been exchanged. An outage goes on until the new one shows a picture.
func (n *Narrator) renew(f Fact) {
	d := n.display(f.Unit)
	d.faults.remove(f.At, func(*Episode) bool { return true })
	*d = display{outage: d.outage, mode: event.Suspect}
	if d.outage != nil && d.outage.causes.none() {
		d.outage.other = true
	}
}

func (*Narrator) unconfirmed(f Fact) Line {
	return say(Degraded, "entry", f.Field("name")+" may not have reached the EVC; the driver is asked to check it")
}

func (*Narrator) maintenance(f Fact) Line {
	return say(Notable, "update", join(": ", f.Field("step"), f.Field("detail")))
}

func (n *Narrator) hazard(f Fact) Line {
	var c causes
	if f.Unit == event.EVC { // It has failed to brake, which no fault of one DMI explains by itself.
		for _, d := range n.displays {
			c.add(causes{possible: d.faults})
		}
		c.add(causes{possible: n.linkFaults(f.At)})
	} else {
		c = n.causesOfHazard(n.display(f.Unit), f.At)
	}
	c.answer(func(e *Episode) *Answer { return &e.Hazard })
	return say(Grave, "HAZARD", join(": ", f.Field("kind"), f.Field("detail")))
}
