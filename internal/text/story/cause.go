package story

import (
	"cmp"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// No event says which fault it is due to, since no detector knows. So the narrator keeps the candidates:
// the faults that may still be at work. It puts an event down to one of them only if no other candidate
// can have such an effect. This file has the rules for the faults of a DMI, and cause_link.go those for the link.

const (
	// sameCycle is more than the time between two events that one cycle of a live program logs.
	sameCycle = 50 * time.Millisecond
	// hazardReach is how long after a fault that does not last the judge may report what it did.
	hazardReach = 10 * time.Second
	// candidatesMax bounds the memory of a narrator whose run has faults without end.
	candidatesMax = 256
)

// timing holds the settings that decide how long a fault may take to show. A zero stands for a log that does not say.
type timing struct{ cycle, watchdog, maxAge time.Duration }

// useReach is how long a wrong value lies in the DMI before a cycle has read or overwritten it.
func (t timing) useReach() time.Duration {
	const withSlowestCycle = 2500 * time.Millisecond
	if t.cycle == 0 {
		return withSlowestCycle
	}
	return t.watchdog + 2*t.cycle
}

func (t timing) oldestMessage() time.Duration { return cmp.Or(t.maxAge, time.Second) }

// candidates are the faults that may still be at work in one DMI, or on the link.
type candidates []*Episode

func (all *candidates) add(e *Episode) {
	if len(*all) == candidatesMax { // Nothing more will be learnt about the oldest.
		(*all)[0].doubt(e.At)
		*all = slices.Delete(*all, 0, 1)
	}
	*all = append(*all, e)
}

// remove takes out the faults that are over.
func (all *candidates) remove(now time.Duration, over func(*Episode) bool) {
	for _, e := range all.where(over) {
		e.Over = cmp.Or(e.Over, now)
	}
	*all = slices.DeleteFunc(*all, over)
}

func (all candidates) where(keep func(*Episode) bool) (kept candidates) {
	for _, e := range all {
		if keep(e) {
			kept = append(kept, e)
		}
	}
	return kept
}

func (all candidates) withTarget(target faultinject.Target) candidates {
	return all.where(func(e *Episode) bool { return e.Fault.Target == target })
}

// transient reports whether a restart wipes the fault out. One that returns by itself logs each return.
func (e *Episode) transient() bool { return !e.Fault.Lasting || e.Fault.Period > 0 }

// weakened reports whether a mechanism of a DMI is switched off or may be broken. A fault that it
// would have caught then runs on, and any other may catch it later.
func (n *Narrator) weakened(d *display) bool {
	return n.without != 0 || len(d.faults.withTarget(faultinject.Detector)) > 0
}

// mayRaise reports whether a fault can be behind an error that a mechanism finds now.
func (n *Narrator) mayRaise(d *display, e *Episode, found event.Mechanism, now time.Duration) bool {
	f, readsData := &e.Fault, found.Info().ReadsData
	switch {
	case f.Target == faultinject.Terminal || f.Target == faultinject.Power:
		return false
	case f.Target == faultinject.Detector:
		return f.Mechanisms.Has(found) && (found == event.Duplicate || !e.Overtaken)
	case f.Target == faultinject.Process: // It stops the cycle, so the very next error is its own.
		return !e.Overtaken && (f.Mechanisms.Has(found) || found == event.Guard || found == event.Watchdog)
	case f.Target == faultinject.RAM && f.Latent && found == event.March && now-e.At < sameCycle:
		return true // The injection thread can flip a bit between the march's writing and its reading.
	case n.weakened(d):
		return f.Mechanisms.Has(found) || readsData || found == event.Watchdog
	case e.transient() && !f.Latent && e.Overtaken:
		return false // The cycle that it had spoilt has been given up.
	case e.transient() && f.Target != faultinject.ROM && now-e.At > n.timing.useReach():
		// Only the signature of a routine that seldom runs lies unread for longer.
		return f.Target == faultinject.RAM && f.Latent && found == event.Flow
	case f.Target == faultinject.Display: // Nothing is computed from what the display holds.
		return f.Mechanisms.Has(found) || found == event.Guard
	}
	return f.Mechanisms.Has(found) || f.Target.IsMemory() && readsData
}

// causesOfError gives the faults behind an error of a DMI.
func (n *Narrator) causesOfError(d *display, found event.Mechanism, now time.Duration) causes {
	all := d.faults.where(func(e *Episode) bool { return n.mayRaise(d, e, found, now) })
	if found == event.Plausibility {
		all = append(all, n.forgers(now)...)
	}
	// A fault that acts at once, and was the last to land, accounts for the error that its own mechanism
	// then finds. The faults that have lain there unnoticed are not needed to explain it.
	fresh := all.where(func(e *Episode) bool { return !e.Overtaken && !e.Fault.Latent || now-e.At <= sameCycle })
	if len(fresh) == 1 && !n.weakened(d) {
		if e := fresh[0]; e.transient() && !e.Fault.Latent && e.Fault.Mechanisms.Has(found) {
			return oneOf(fresh)
		}
	}
	return oneOf(all)
}

// causesOfHazard gives the faults behind a hazard that the judge has seen at a DMI.
func (n *Narrator) causesOfHazard(d *display, now time.Duration) causes {
	all := d.faults.where(func(e *Episode) bool {
		return !e.transient() || e.Fault.Latent || e.Fault.Target == faultinject.Process || now-e.At <= hazardReach
	})
	stray, forgers := all.withTarget(faultinject.Terminal), n.forgers(now)
	switch last := len(stray) - 1; {
	case n.weakened(d) || len(stray)+len(forgers) == 0:
		return oneOf(append(all, forgers...))
	case last >= 0 && len(forgers) == 0 && now-stray[last].At < sameCycle:
		// The judge allows for a short disturbance, so earlier ones may have used up its patience.
		return causes{certain: stray[last:], possible: stray[:last]}
	}
	// With every mechanism at work, the causes to consider are those that pass them all by design.
	return oneOf(append(stray, forgers...))
}

// restarted follows a Start-up that has passed. It has wiped out the transient faults before it, but a
// flipped bit of ROM only if the ROM was checked.
func (n *Narrator) restarted(d *display, now time.Duration) {
	d.faults.remove(now, func(e *Episode) bool {
		survives := e.Fault.Target == faultinject.ROM && n.without.Has(event.Integrity) && !e.Overtaken
		return e.transient() && e.At < d.startedAt && !survives
	})
}

// causesOfBrake gives the faults behind a brake that the EVC has applied for the lack of a display.
func (n *Narrator) causesOfBrake(cause event.BrakeCause, now time.Duration) (all causes) {
	if !ForDisplay(cause) {
		return all
	}
	unexplained := false
	for _, d := range n.displays {
		switch {
		case cause == event.DMISafe && d.safe:
			all.add(d.safeCauses)
			unexplained = unexplained || d.safeCauses.none()
		case cause != event.DMISafe && d.outage != nil:
			all.add(d.outage.causes)
			unexplained = unexplained || d.outage.Shared()
		}
	}
	if cause != event.DMISafe { // The DMI's answers may have been lost, whatever it showed.
		all.add(n.causesOfLoss(now).doubted())
	}
	if unexplained || cause != event.DMISafe && cause != event.DMITimeout || len(all.certain) > 1 {
		return all.doubted()
	}
	return all
}
