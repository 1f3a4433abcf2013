// Package watch is the EVC's watch on its two DMIs: it says when the one in charge has failed, and
// switches over to the other.
package watch

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// recent is how long a DMI counts as working after a good status, for decisions other than the brake.
const recent = time.Second

// DMI is what the EVC knows of one display.
type DMI struct {
	Connected bool
	Status    etcs.DmiStatus // the last one heard
	LastGood  time.Duration  // when it last proved that it shows a new picture

	heard  bool   // it has answered since it connected
	proven bool   // it has given a good status
	known  bool   // it has been connected
	shown  uint32 // the Order in its last good status
	// claimedAt is when it last said that it shows a picture, new or not.
	claimedAt time.Duration
}

// Times are the watch's settings.
type Times struct {
	Timeout, Switch, Boot time.Duration
	// More than OutageMax without a picture within OutageWindow is a failure.
	OutageMax, OutageWindow time.Duration
}

// Watch follows both DMIs. Its zero value, with Times set, has the first DMI in charge.
type Watch struct {
	Times
	Protocol etcs.Protocol
	DMIs     [2]DMI
	Active   int // the DMI that is in charge, or last was

	Phase    Phase
	PhaseEnd time.Duration
	// missedSince is the time from which the other DMI has worked while this one was not connected.
	missedSince time.Duration

	// Armed says that the train may run, and that a failure of the DMI is then a reason to brake.
	Armed bool
	// Since is the time from which the timeout counts.
	Since time.Duration

	Outages  Outages
	judgedAt time.Duration // the time of the cycle before
	// unsteady says that the switch-over under way is for too many outages, so a good status does not cancel it.
	unsteady bool
	orders   orderAge
}

// Hear takes what has come from one DMI, if anything, before the Order of the given number is sent.
// A status is good only if it shows an Order that was sent lately, and a later one than the last good
// status did. So a display that is frozen, goes back to old pictures or falls ever further behind does not count.
func (w *Watch) Hear(now time.Duration, index int, connected bool, answer *etcs.Answer, order uint32) {
	d := &w.DMIs[index]
	// An Order may be as old as the link allows when it is shown, and so may the answer. Boot is at least that age.
	w.orders.note(now, order, max(w.Timeout, 2*w.Boot))
	d.Connected, d.known = connected, d.known || connected
	if answer == nil {
		if !connected {
			d.heard, d.Status = false, etcs.DmiStatus{}
		}
		return
	}
	s := answer.Status
	d.heard, d.Status = true, s
	if !s.Good() {
		return
	}
	d.claimedAt = now
	if (later(s.Shown, d.shown) || !d.proven) && later(order, s.Shown) && !w.orders.tooOld(s.Shown) {
		d.proven, d.shown, d.LastGood = true, s.Shown, now
	}
}

// later compares the numbers of two Orders, which wrap.
func later(a, b uint32) bool { return int32(a-b) > 0 }

// orderAge tells old Orders from recent ones without keeping the time of each. It notes one number in
// each period. Orders before the last note but one are more than a period old.
type orderAge struct {
	notes        int
	notedAt      time.Duration
	older, newer uint32
}

func (a *orderAge) note(now time.Duration, order uint32, period time.Duration) {
	if a.notes == 0 || now-a.notedAt >= period {
		a.notes, a.notedAt, a.older, a.newer = min(a.notes+1, 2), now, a.newer, order
	}
}

func (a *orderAge) tooOld(order uint32) bool { return a.notes == 2 && later(a.older, order) }

// Judge gives the reason to brake, if there is one. Call it once a cycle, after Hear.
//
// Implements: SR-29.
func (w *Watch) Judge(now time.Duration, standstill bool) event.BrakeCause {
	d := &w.DMIs[w.Active]
	switch {
	case standstill && d.Status.Mode == etcs.DMIConfiguration:
		w.Armed = false // The train waits, as it did before the first good status.
	case !w.Armed && (w.Working(now) || !standstill): // A train that starts out rolling cannot wait.
		w.Armed, w.Since = true, now
	}
	if w.Protocol == etcs.Acyclic {
		w.Since = now
	} else if w.Phase != Booting {
		w.Since = max(w.Since, d.LastGood)
	}
	w.followOutage(now)
	w.judgedAt = now
	cause := w.failure(now)
	if cause != "" {
		w.Outages.countsFrom = now
	}
	return cause
}

func (w *Watch) failure(now time.Duration) event.BrakeCause {
	switch {
	case w.Protocol == etcs.Acyclic:
		return ""
	case w.DMIs[w.Active].Status.Mode == etcs.DMISafe:
		return event.DMISafe
	case w.Armed && now-w.Since >= w.Timeout:
		return event.DMITimeout
	case w.Outages.Within(now, w.OutageWindow) > w.OutageMax:
		return event.DMIUnsteady
	}
	return ""
}

// InCharge reports whether a DMI is the one in charge.
//
// Implements: SR-32.
func (w *Watch) InCharge(index int) bool { return index == w.Active && w.Phase != Booting }

// Working reports whether a DMI is in charge and, as far as the protocol can tell, serves the driver.
func (w *Watch) Working(now time.Duration) bool { return w.Phase != Booting && w.works(now, w.Active) }

// Silent reports whether the cyclic protocol has shown no picture for longer than a restart takes.
func (w *Watch) Silent(now time.Duration) bool {
	return now-w.Since > recent
}

func (w *Watch) works(now time.Duration, index int) bool {
	d := &w.DMIs[index]
	if w.Protocol == etcs.Acyclic {
		return d.heard && (d.Status.Mode == 0 || d.Status.Good())
	}
	return d.Status.Good() && d.proven && now-d.LastGood <= recent
}

// Holds reports whether a standing train must wait for its DMI. The acyclic protocol lets it start
// without a link.
func (w *Watch) Holds(now time.Duration) bool {
	return !w.Armed || !w.Working(now) && (w.Protocol == etcs.Cyclic || w.DMIs[w.Active].heard)
}
