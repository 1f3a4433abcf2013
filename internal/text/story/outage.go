package story

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/faultinject"
)

// involve adds causes to the outage that a DMI is in, if any. With no cause, the outage has one that
// is no injected fault.
func (d *display) involve(c causes) {
	o := d.outage
	if o == nil {
		return
	}
	o.other = o.other || c.none()
	o.causes.add(c)
	for _, e := range c.possible {
		e.MaybeOutage = e.MaybeOutage || !slices.Contains(e.Outages, o)
	}
	for _, e := range c.certain {
		if !slices.Contains(e.Outages, o) {
			e.Outages = append(e.Outages, o)
		}
	}
}

// pictureFails begins an outage, and finds its first cause.
func (n *Narrator) pictureFails(d *display, f Fact) {
	if d.outage != nil { // A second report gives trouble with the terminal or the guard, which is no injected fault.
		outside := []string{cab.CauseUnseen.String(), cab.CauseGuard.String(), cab.CauseSlowTerminal.String()}
		d.outage.other = d.outage.other || slices.Contains(outside, f.Field("reason"))
		return
	}
	d.outage = &Outage{From: f.At, To: f.At}
	// A cycle that hangs loses the picture before any error is logged, if its message expires first.
	stalled := d.faults.withTarget(faultinject.Process).where(func(e *Episode) bool { return !e.Overtaken })
	switch reason, unpowered := f.Field("reason"), d.faults.withTarget(faultinject.Power); {
	case d.erred:
		d.involve(d.errorCauses)
	case len(unpowered) > 0:
		d.involve(causes{certain: unpowered[:1]})
	case len(stalled) > 0 && reason == cab.CauseWatchdog.String():
		d.involve(oneOf(stalled))
	case len(stalled) > 0:
		c := n.causesOfLoss(f.At).doubted()
		c.add(causes{possible: stalled})
		d.involve(oneOf(c.possible))
	case reason == cab.CauseNoLink.String() || reason == "":
		d.involve(n.causesOfLoss(f.At))
	case reason == cab.CauseGarbled.String():
		d.involve(causes{possible: n.forgers(f.At)})
	case reason == cab.CauseWatchdog.String() || reason == cab.CauseError.String():
		// The error follows, and brings its causes.
	default:
		d.involve(causes{})
	}
}

// linkFaultLands notes that a new fault of the link may prolong an outage that is no restart.
func (n *Narrator) linkFaultLands(now time.Duration) {
	for _, d := range n.displays {
		if c := n.causesOfLoss(now); !d.erred && !d.safe && !c.none() {
			d.involve(c.doubted())
		}
	}
}

// pictureReturns ends an outage.
func (d *display) pictureReturns(now time.Duration) {
	if d.outage != nil {
		d.outage.To, d.outage.Ended = now, true
	}
	d.outage, d.erred, d.awaited = nil, false, false
}

// pass lets the time of the open outages run on. A picture that a restart has not brought back at once
// is kept away by something else.
func (n *Narrator) pass(now time.Duration) {
	for _, d := range n.displays {
		if d.outage == nil || d.ended {
			continue
		}
		d.outage.To = max(d.outage.To, now)
		if d.awaited && now-d.normalAt > sameCycle {
			d.awaited = false
			d.involve(n.causesOfLoss(d.normalAt).doubted())
		}
	}
}

// entersSafe finds the causes of Safe. The fault behind the last error is known to be one if it is alone
// in the outage, or is the only lasting one. Any other has at least used up a restart.
func (d *display) entersSafe(reason string) {
	var involved causes
	byPolicy := reason == "" || modes.GroundOf(reason) != modes.OutsidePolicy
	if !byPolicy { // The supervisor's own data may be damaged.
		involved.possible = d.faults.where(func(e *Episode) bool { return e.Fault.Target.IsMemory() && e.Fault.Latent })
	}
	if d.erred {
		involved.add(d.errorCauses.doubted())
	}
	if d.outage != nil {
		involved.add(d.outage.causes.doubted())
	}
	all := candidates(involved.possible).where(func(e *Episode) bool { return !e.Fault.OnWire })
	lasting := all.where(func(e *Episode) bool { return !e.transient() })
	d.safe, d.safeCauses = true, causes{possible: all}
	last := d.errorCauses.sole()
	if d.erred && last != nil && (len(all) == 1 || byPolicy && slices.Equal(lasting, candidates{last})) {
		d.safeCauses.add(d.errorCauses)
	}
	d.safeCauses.answer(func(e *Episode) *Answer { return &e.Safe })
}
