package dmi

import (
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/flow"
)

const (
	testingRAMSlice flow.Block = iota + 1
	testingROMSlice
	testingROM
	testingRAM
	testingDevices
	testingDetectors
	testingInTurn
)

var testsGraph = flow.NewGraph("tests", []flow.Node{
	resting:          {Name: "rest", After: []flow.Block{testingInTurn, testingROM, testingRAM, testingDetectors}},
	testingRAMSlice:  {Name: "ram-slice", After: []flow.Block{resting}},
	testingROMSlice:  {Name: "rom-slice", After: []flow.Block{testingRAMSlice}},
	testingROM:       {Name: "rom", After: []flow.Block{resting}},
	testingRAM:       {Name: "ram", After: []flow.Block{resting}},
	testingDevices:   {Name: "devices", After: []flow.Block{resting}},
	testingDetectors: {Name: "detectors", After: []flow.Block{testingDevices}},
	testingInTurn:    {Name: "in-turn", After: []flow.Block{testingROMSlice}},
})

// startupTests lists the tests of Start-up. Each element takes one cycle, so that a person can see a
// restart.
var startupTests = [...][]flow.Block{{testingROM}, {testingRAM}, {testingDevices, testingDetectors}}

func (d *DMI) testSteps() []checks.Step {
	return []checks.Step{
		testingRAMSlice: d.when(event.March, func() error { return d.ramTester.Slice(d.test, d.config.slices()) }),
		testingROMSlice: d.when(event.Integrity, func() error { return d.rom.Slice(d.test) }),
		testingROM:      d.when(event.Integrity, func() error { return d.rom.Full() }),
		testingRAM:      d.when(event.March, func() error { return d.ramTester.Full(d.retained) }),
		testingDevices:  d.testDevices, testingDetectors: d.testDetectors, testingInTurn: d.testInTurn,
	}
}

// when turns a test into a step, which does nothing if the test's mechanism is switched off.
func (d *DMI) when(m event.Mechanism, test func() error) checks.Step {
	return func() *checks.Alarm {
		if d.panel.Off(m) {
			return nil
		}
		return d.panel.Raise(m, test())
	}
}

// startUp runs the next start-up test, or ends Start-up if all have passed.
//
// Implements: SR-03.
func (d *DMI) startUp() *checks.Alarm {
	if d.booting() {
		return nil
	}
	n, alarm := d.monitor.NextTest()
	if alarm != nil {
		return alarm
	}
	if n < len(startupTests) {
		return d.tests.Run(startupTests[n]...)
	}
	for i := range d.channels {
		d.channels[i].forget()
	}
	trigger := modes.Operate
	d.peekAtOrder()
	if d.mayConfigure() {
		trigger = modes.Configure
	}
	if alarm := d.monitor.Pass(trigger); alarm != nil {
		return alarm
	}
	return d.readMode()
}

func (d *DMI) testDevices() *checks.Alarm {
	err := checks.Display(&d.board.Display, &d.channels[0].canvas)
	if err == nil {
		err = d.terminalTakesOutput()
	}
	if alarm := d.panel.Raise(event.Readback, err); alarm != nil {
		return alarm
	}
	if err = checks.Keyboard(&d.board.Keyboard); err == nil {
		err = checks.Sounder(&d.board.Sounder)
	}
	return d.panel.Raise(event.Plausibility, err)
}

// testSlice runs this cycle's part of the periodic tests: a slice of the RAM, a block of the ROM, and any
// self-test that is due.
//
// Implements: SR-04, SR-05.
func (d *DMI) testSlice() (alarm *checks.Alarm) {
	d.test, alarm = d.monitor.NextTest()
	if alarm != nil {
		return alarm
	}
	done, slices := d.test+1, d.config.slices()
	d.out.Diagnostics.Sweep, d.out.Diagnostics.Sweeps = float64(done%slices)/float64(slices), done/slices
	return d.tests.Run(testingRAMSlice, testingROMSlice, testingInTurn)
}
