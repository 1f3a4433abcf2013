package dmi

import (
	"cmp"
	"errors"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/dmi/monitor"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// selfTests has a test for each detector. It gives the detector a known error, for which the detector must
// raise its alarm.
var selfTests = [...]struct {
	mechanism event.Mechanism
	run       func(*DMI) *checks.Alarm
}{
	{event.March, func(d *DMI) *checks.Alarm { return d.panel.Raise(event.March, d.samples.March()) }},
	{event.Integrity, func(d *DMI) *checks.Alarm { return d.panel.Raise(event.Integrity, d.samples.Integrity()) }},
	{event.Duplicate, func(d *DMI) *checks.Alarm { d.makeFramesDiffer(); return d.compare() }},
	{event.Readback, func(d *DMI) *checks.Alarm { d.makeDisplayDiffer(); return d.readBack() }},
	{event.Flow, func(d *DMI) *checks.Alarm { defer d.sound.Rewind(); return d.sound.Enter(sensingSound) }},
	{event.Plausibility, func(d *DMI) *checks.Alarm {
		return d.panel.Raise(event.Plausibility, checks.Plausible(&noOrder))
	}},
	{event.Watchdog, (*DMI).testWatchdog},
	{event.Panic, func(d *DMI) *checks.Alarm { return d.catchPanic(func() *checks.Alarm { panic("self-test") }) }},
}

var errSilentDetector = errors.New("the detector stayed silent in its self-test")

// noOrder has no mode, and so is implausible. It is never written.
var noOrder etcs.Order

// testDetectors proves that every detector that is switched on can still raise its alarm.
//
// Implements: SR-12.
func (d *DMI) testDetectors() *checks.Alarm {
	for n := range selfTests {
		if alarm := d.testDetector(n); alarm != nil {
			return alarm
		}
	}
	return nil
}

func (d *DMI) testDetector(n int) *checks.Alarm {
	p := &selfTests[n]
	if d.panel.Off(p.mechanism) {
		return nil
	}
	if alarm := p.run(d); alarm == nil || alarm.Mechanism != p.mechanism {
		return &checks.Alarm{Mechanism: p.mechanism, Finding: errSilentDetector}
	}
	return nil
}

// testInTurn runs the detectors' self-tests that are due in this cycle, so that each runs once in a sweep.
// The sounder and the keyboard are tested in the middle of the sweep. All this comes before the cycle
// draws, so the tests may overwrite the frames and the display.
//
// Implements: SR-12.
func (d *DMI) testInTurn() (alarm *checks.Alarm) {
	slices := d.config.slices()
	slice := d.test % slices
	for n := range selfTests {
		if alarm == nil && n*slices/len(selfTests) == slice {
			alarm = d.testDetector(n)
		}
	}
	if alarm == nil && slice == slices/2 {
		alarm = d.panel.Raise(event.Plausibility,
			cmp.Or(checks.Sounder(&d.board.Sounder), checks.InputLines(&d.board.Keyboard)))
	}
	return alarm
}

// makeDisplayDiffer makes the display differ from both frames in the last bit alone.
func (d *DMI) makeDisplayDiffer() {
	d.makeFramesDiffer()
	d.show()
	d.board.RAM.Write(d.channels[0].frame.Start, d.channels[1].cells())
}

// makeFramesDiffer makes the channels' frames differ in the last bit alone.
func (d *DMI) makeFramesDiffer() {
	for i := range d.channels {
		c := &d.channels[i]
		clear(c.canvas[:])
		c.canvas[len(c.canvas)-1] = board.Cell(i) << (board.WordBits - 1)
		d.board.RAM.Write(c.frame.Start, c.canvas[:])
	}
}

// testWatchdog lets a second timer of the same type run out. Waiting for the real one would take longer
// than a restart may.
func (d *DMI) testWatchdog() *checks.Alarm {
	timer := monitor.NewWatchdog(d.config.Watchdog)
	timer.Kick(0)
	if _, bit := timer.Poll(d.config.Watchdog); !bit {
		return nil
	}
	return d.panel.Raise(event.Watchdog, errors.New("starved"))
}
