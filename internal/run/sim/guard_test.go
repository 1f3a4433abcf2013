package sim

import (
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/gate"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// Verifies: SR-39.
func TestStrayTextIsPaintedOverAndOtherwiseStays(t *testing.T) {
	t.Parallel()
	for off, misleads := range map[event.MechanismSet]bool{0: false, event.SetOf(event.Guard): true} {
		b := newRig(t, func(c *Config) { c.Without, c.AutoDriver = off, false })
		b.inject(2*second, "stray-output")
		b.Advance(5 * second)
		if b.Snapshot().Verdict.HazardNow != misleads || b.Findings().WrongExposure == 0 || len(all[event.Error](b)) > 0 {
			t.Errorf("without %q: %+v, errors %v", off, b.Findings(), all[event.Error](b))
		}
	}
}

// Verifies: SR-12.
func TestAGuardThatHasDiedIsFoundWithinASweepAndEndsInSafe(t *testing.T) {
	t.Parallel()
	b := newRig(t)
	b.Advance(2 * second)
	b.cabs[0].unit.Runner.Board().Alarms.Break(event.Guard)
	b.Advance(b.Now() + b.config.DMI.Sweep)
	if found := all[event.Error](b); len(found) == 0 || found[0].Mechanism != event.Guard {
		t.Fatalf("errors %v", found)
	}
	if b.Advance(b.Now() + 3*second); b.cabs[0].unit.Diagnostics().Mode != etcs.DMISafe {
		t.Errorf("mode %s", b.cabs[0].unit.Diagnostics().Mode)
	}
}

// Verifies: SR-13, SR-37.
func TestAPictureThatTheGuardRefusesIsNeverSeenAndIsExplained(t *testing.T) {
	t.Parallel()
	b := newRig(t, overspeeding)
	b.inject(2*second, "common-mode")
	b.Advance(4 * second)
	view := b.Snapshot().DMIs[0]
	d := view.Detection
	if b.Findings().WrongExposure > 0 || !view.Picture.Live || d.Mechanism != event.Guard || d.Refused == nil {
		t.Fatalf("%+v, live %t, %+v", b.Findings(), view.Picture.Live, d.Error)
	}
	if speed := d.Reading[0]; speed.Item != "speed" || speed.Read == speed.Sent {
		t.Errorf("reading %v", d.Reading)
	}
}

// Verifies: SR-14, SR-38.
func TestThePolicyDecidesOnACoreThatKeepsDying(t *testing.T) {
	t.Parallel()
	b := newRig(t)
	for at := 2 * second; at <= 5*second; at += second {
		b.Schedule(Cue{At: at, Command: bench.Inject{Unit: event.DMI, Fault: "crash"}})
	}
	if b.Advance(5 * second); b.cabs[0].unit.Diagnostics().Mode != etcs.DMINormal || b.Totals().EmergencyBrakes > 0 {
		t.Fatalf("after three: %s, %+v", b.cabs[0].unit.Diagnostics().Mode, b.Totals())
	}
	if b.Advance(6 * second); b.cabs[0].unit.Diagnostics().Mode != etcs.DMISafe || b.Findings().Hazards > 0 {
		t.Errorf("after four: %s, %+v", b.cabs[0].unit.Diagnostics().Mode, b.Findings())
	}
}

// Verifies: SR-17, SR-37.
func TestAFalseEntryReachesTheEVCOnlyWithoutTheGuard(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		fault  string
		cold   bool // the fault waits for the simulated driver to confirm the train data
		detail string
	}{
		{"false-button", false, "it sends override, and the driver has not pressed that button"},
		{"false-data", false, "it sends train data, and the driver has not pressed that button"},
		{"false-data", true, "it sends train data with other values than the driver has confirmed"},
	} {
		for _, off := range []event.MechanismSet{0, event.SetOf(event.Guard)} {
			b := newRig(t, func(config *Config) { config.Without, config.EVC.Cold, config.EVC.Driver = off, c.cold, evc.Manual })
			b.inject(2*second, c.fault)
			b.Advance(20 * second)
			info, errors := b.Snapshot().EVC.Info, all[event.Error](b)
			harmed := info.Override || info.Mission.Train.Brakes == etcs.MaxBrakes
			refused := len(errors) == 1 && errors[0] == event.Error{Mechanism: event.Guard, Detail: "answer: " + c.detail}
			if harmed != (off != 0) || b.Findings().Classes.Has(judge.FalselyAnswered) != harmed || refused == harmed {
				t.Errorf("%+v without %q: harmed %t, errors %v, %+v", c, off, harmed, errors, b.Findings())
			}
		}
	}
}

// The core dies at each moment around the press. The Override is then either taken, or reported as
// unconfirmed in the log and on the cab.
//
// Verifies: SR-17.
func TestAnEntryAroundARestartIsNeverLostUnnoticedAndRaisesNoFalseAlarm(t *testing.T) {
	t.Parallel()
	const pressAt = 3 * second
	reported := 0
	for crashAt := pressAt - 50*ms; crashAt < pressAt+600*ms; crashAt += 100 * ms {
		b := newRig(t, func(c *Config) { c.AutoDriver, c.EVC.Driver = false, evc.Manual })
		b.Schedule(Cue{At: 2 * second, Command: bench.Press{Unit: event.DMI, Key: 'O'}})
		b.Schedule(Cue{At: pressAt, Command: bench.Press{Unit: event.DMI, Key: 'E'}})
		b.inject(crashAt, "crash")
		b.Advance(6 * second)
		unconfirmed, view := all[gate.Unconfirmed](b), b.view()
		told := view.Picture.Cells[28*board.Columns+43].Glyph() == 'C' // Check your last entry
		reported += len(unconfirmed)
		if len(all[event.Error](b)) != 1 || told != (len(unconfirmed) == 1) || !told && !b.Snapshot().EVC.Info.Override {
			t.Errorf("crash at %s: errors %v, unconfirmed %v, told %t", crashAt, all[event.Error](b), unconfirmed, told)
		}
	}
	if reported == 0 {
		t.Error("no entry was cut short")
	}
}
