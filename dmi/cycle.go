package dmi

import (
	"fmt"
	"math"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// Step runs one cycle. Only one goroutine may call it.
func (d *DMI) Step(in Input) Output {
	d.in = in
	d.panel.Switch(in.Without)
	d.watchdogOff.Store(in.Without.Has(event.Watchdog))
	if in.Resumed || in.Found != "" {
		d.watchdog.Restart(in.Now)
		d.board.Processor.Reset()
	}
	d.Watch(in.Now)
	d.out.Answer, d.out.Offer, d.out.Finding = nil, Offer{}, nil
	d.out.Diagnostics.Preferences = in.Layout.Preferences
	d.board.Keyboard.Strike(in.Stroke)
	d.board.Processor.Run(in.Now, d.cycle)
	return d.out
}

func (d *DMI) cycle() {
	d.drawn, d.undecodable, d.answer = false, false, etcs.Answer{}
	d.monitor.Begin(d.in.Now)
	d.monitor.SetSuspended(d.in.Suspended)
	switch {
	case d.halted():
	case d.in.Found != "":
		d.suspect(d.in.Found)
	case d.watchdog.Acknowledge(d.in.Now):
		d.suspect(event.Watchdog)
	default:
		if alarm := d.catchPanic(d.work); alarm != nil {
			d.fail(d.in.Now, alarm, cab.CauseError)
			d.out.Finding = d.describe(alarm)
			d.suspect(alarm.Mechanism)
		}
	}
	d.finish()
}

// halted reports whether the unit has stopped for good: it is in Safe, or has lost its power.
func (d *DMI) halted() bool { return d.board.Safe.Pulled() || d.board.PowerLost.Pulled() }

// catchPanic runs a step and turns a panic in it into an alarm. If that mechanism is switched off or
// broken, a panic stops the processor.
//
// Implements: SR-10.
func (d *DMI) catchPanic(step checks.Step) (alarm *checks.Alarm) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if !board.Halts(cause) {
			alarm = d.panel.Raise(event.Panic, fmt.Errorf("the cycle panicked: %v", cause))
		}
		if alarm == nil {
			d.board.Processor.Stop(cause)
		}
	}()
	return step()
}

// fail reacts to an alarm. It shows the failure picture first, and only then logs the error.
//
// Implements: SR-13.
func (d *DMI) fail(now time.Duration, alarm *checks.Alarm, cause cab.Cause) {
	d.screen.cover(cause, 0)
	d.events.Emit(now, alarm.Event())
	d.screen.announce(now)
}

// suspect reports an error to the monitor, which enters Suspect. If the monitor panics, the DMI enters
// Safe.
func (d *DMI) suspect(found event.Mechanism) {
	d.drawn, d.answer = false, etcs.Answer{}
	for _, routine := range [...]*checks.Routine{d.executive, d.tests, d.sound} {
		routine.Rewind()
	}
	d.mode = etcs.DMISuspect
	intake := func() *checks.Alarm { d.monitor.Intake(found); return nil }
	if alarm := d.catchPanic(intake); alarm != nil {
		d.events.Emit(d.in.Now, alarm.Event())
		d.monitor.Fail(d.in.Now, "the monitor panicked")
	}
	d.rom.Reload() // The restart, if one is granted, must not meet the same flipped bit again.
}

// finish ends a cycle: it publishes the picture and the answer, and restarts the watchdog's timer.
func (d *DMI) finish() {
	if d.board.Safe.Pulled() {
		d.mode = etcs.DMISafe
	}
	_, timedOut := d.watchdog.Bitten()
	if d.drawn && d.mode == etcs.DMINormal && !d.halted() && !timedOut {
		d.out.Offer = Offer{Cells: d.board.Display.Cells(), Sum: d.referenceSum(), Until: d.validUntil()}
		d.screen.reveal(d.out.Offer, d.in.Layout)
		d.answer.Status.Live = true
	} else {
		d.out.Offer = Offer{Cause: d.cause(), Progress: d.progress()}
		d.screen.cover(d.out.Offer.Cause, d.out.Offer.Progress)
		d.board.Sounder.Play(board.Silence)
		d.answer = etcs.Answer{}
		d.peekAtOrder()
	}
	d.screen.announce(d.in.Now)
	d.report()
	d.watchdog.Kick(d.in.Now)
}

// validUntil returns the time at which this cycle's picture must be removed if no later cycle replaces it:
// when its message becomes too old or the watchdog's timeout ends, whichever is first.
//
// Implements: SR-02.
func (d *DMI) validUntil() time.Duration {
	if d.watchdogOff.Load() {
		return math.MaxInt64
	}
	return min(d.in.Message.Expires, d.in.Now+d.config.Watchdog)
}

func (d *DMI) cause() cab.Cause {
	switch {
	case d.board.PowerLost.Pulled():
		return cab.CausePowerOff
	case d.mode == etcs.DMISafe:
		return cab.CauseSafe
	case d.mode == etcs.DMIConfiguration:
		return cab.CauseConfiguration
	case d.mode == etcs.DMINormal:
		return d.causeInNormal()
	case d.mode == etcs.DMIStartup && !d.monitor.Recovering():
		return cab.CauseStarting
	default:
		return cab.CauseError
	}
}

func (d *DMI) causeInNormal() cab.Cause {
	switch {
	case d.undecodable:
		return cab.CauseGarbled
	case d.in.Unseen && d.in.Message.Serial != 0:
		return cab.CauseUnseen
	default:
		return cab.CauseNoLink
	}
}

func (d *DMI) report() {
	d.answer.Status.Mode = d.mode
	// Configuration is reported under either protocol, since it must hold the train.
	if d.protocol == etcs.Acyclic && d.mode != etcs.DMIConfiguration {
		d.answer.Status = etcs.DmiStatus{}
	}
	d.out.Answer = d.answer.AppendAs(d.encoded[:0], etcs.Newest)
	if d.board.PowerLost.Pulled() || d.mode == etcs.DMISafe && d.protocol == etcs.Acyclic {
		d.out.Silent = true
	}
	diagnostics := &d.out.Diagnostics
	diagnostics.Mode, diagnostics.Policy, diagnostics.Sound = d.mode, d.monitor.Standing(), d.board.Sounder.Playing()
}
