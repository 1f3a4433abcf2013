// Package watch is the EVC's watch on its two DMIs: it says when the one in charge has failed, and
// switches over to the other.
package watch

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// recent is how long a good status vouches for a DMI, for decisions other than the brake.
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
}

// Times are the watch's settings.
type Times struct{ Timeout, Switch, Boot time.Duration }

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
}

// Hear takes what has come from one DMI, if anything, before the Order of the given number is sent.
// A status is good only if it shows another Order than the last, and one that was sent. So neither a
// frozen display nor a repeated answer counts.
func (w *Watch) Hear(now time.Duration, index int, connected bool, answer *etcs.Answer, order uint32) {
	d := &w.DMIs[index]
	d.Connected, d.known = connected, d.known || connected
	if answer == nil {
		if !connected {
			d.heard, d.Status = false, etcs.DmiStatus{}
		}
		return
	}
	s := answer.Status
	d.heard, d.Status = true, s
	if s.Good() && (s.Shown != d.shown || !d.proven) && int32(order-s.Shown) > 0 {
		d.proven, d.shown, d.LastGood = true, s.Shown, now
	}
}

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
		return ""
	}
	if w.Phase != Booting {
		w.Since = max(w.Since, d.LastGood)
	}
	switch {
	case d.Status.Mode == etcs.DMISafe:
		return event.DMISafe
	case w.Armed && now-w.Since >= w.Timeout:
		return event.DMITimeout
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
