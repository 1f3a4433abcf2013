package watch

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// Phase is how far a switch-over has got.
type Phase uint8

// The phases. While switching, the failed DMI keeps its place and may still recover. While the other
// boots nobody is in charge, so that the last Order that put the failed one in charge grows too old.
const (
	Steady Phase = iota
	Switching
	Booting
)

// Progress is a step of a switch-over, as the log spells it.
type Progress string

// The steps.
const (
	Started   Progress = "started"
	Cancelled Progress = "cancelled"
	Booted    Progress = "booting"
	Done      Progress = "done"
)

// SwitchOver moves a switch-over on, given this cycle's result of Judge, and tells of any step taken.
func (w *Watch) SwitchOver(now time.Duration, failure event.BrakeCause) Progress {
	otherWorks := w.works(now, 1-w.Active)
	if !otherWorks || w.DMIs[w.Active].Connected {
		w.missedSince = now
	}
	// A DMI that never came brakes no train, since the train waits for it; it is gone all the same.
	wanted := otherWorks && (failure != "" || w.gone() || now-w.missedSince >= w.Timeout)
	switch {
	case w.Phase == Steady && wanted:
		w.Phase, w.PhaseEnd = Switching, now+w.Switch
		w.unsteady = failure == event.DMIUnsteady
		return Started
	case w.Phase == Switching && w.works(now, w.Active) && !w.unsteady:
		w.Phase = Steady
		return Cancelled
	case w.Phase == Switching && now >= w.PhaseEnd:
		w.Phase, w.PhaseEnd = Booting, now+w.Boot
		return Booted
	case w.Phase == Booting && now >= w.PhaseEnd:
		w.Phase, w.Active = Steady, 1-w.Active
		return Done
	}
	return ""
}

// gone is all that the acyclic protocol can know of a failure.
func (w *Watch) gone() bool {
	d := &w.DMIs[w.Active]
	return w.Protocol == etcs.Acyclic && d.known && (!d.Connected || d.Status.Mode == etcs.DMISafe)
}
