package sim

import (
	"testing"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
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
