package gate

import (
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
)

// wrongDigit changes the speed in a result after every check of the core.
func wrongDigit(out *dmi.Output) {
	out.Offer.Cells = new(*out.Offer.Cells)
	at := cab.SpeedCell(out.Offer.Cells)
	cell := out.Offer.Cells[at]
	out.Offer.Cells[at] = board.NewCell('7', cell.Foreground(), cell.Background())
}

// Verifies: SR-01, SR-37, SR-40.
func TestWhatTheGuardRefusesIsNeverShown(t *testing.T) {
	for want, damage := range map[string]func(*rig){
		"speed: the picture shows":  func(r *rig) { r.change = wrongDigit },
		"since it was read back":    func(r *rig) { r.change = func(out *dmi.Output) { out.Offer.Sum++ } },
		"told to run without":       func(r *rig) { r.in.Without = event.SetOf(event.Guard) },
		"picture that is not shown": func(r *rig) { r.change = func(out *dmi.Output) { out.Offer.Cells = nil } },
	} {
		r := inNormal(t, false)
		damage(r)
		passed := r.run()
		_, latest := r.gate.Errors()
		if passed || r.lookAt(r.in.Now).Live || latest == nil || !strings.Contains(latest.Detail, want) {
			t.Errorf("want %q: passed %t, with the error %+v", want, passed, latest)
		}
	}
}

func TestADetectionKeepsWhatTheGuardAndTheExecutiveHeld(t *testing.T) {
	r := inNormal(t, false)
	r.change = wrongDigit
	r.run()
	_, refusal := r.gate.Errors()
	if refusal.Refused == nil || len(refusal.Reading) == 0 {
		t.Errorf("the refusal is %+v", refusal)
	}
	r.change = func(out *dmi.Output) { out.Finding = new(dmi.Finding) }
	r.run()
	if _, latest := r.gate.Errors(); latest.Finding == nil || refusal.Finding != nil {
		t.Errorf("the finding is %v, and in the copy that a screen holds %v", latest.Finding, refusal.Finding)
	}
}

// Verifies: SR-37.
func TestWithoutTheGuardAWrongSpeedIsShown(t *testing.T) {
	r := inNormal(t, true)
	r.in.Without, r.change = event.SetOf(event.Guard), wrongDigit
	passed := r.run()
	if reading, _ := cab.Read(&r.lookAt(r.in.Now).Cells); !passed || reading.Speed != 87 {
		t.Errorf("passed %t, and it shows %+v", passed, reading)
	}
}

// Verifies: SR-12.
func TestABrokenAlarmLineLosesAnObjectionAndIsFoundWithinASweep(t *testing.T) {
	r := inNormal(t, true)
	r.alarms.Break(event.Guard)
	r.change = wrongDigit
	if !r.run() {
		t.Fatal("the objection got through")
	}
	r.change = nil
	for end := r.in.Now + dmi.DefaultConfig().Sweep; r.run(); {
		if r.in.Now > end {
			t.Fatal("a sweep has passed without an error")
		}
	}
	if _, latest := r.gate.Errors(); !strings.Contains(latest.Detail, "self-test") {
		t.Errorf("the error is %q", latest.Detail)
	}
}

// Verifies: SR-38, SR-40.
func TestOnlyASimulationCanStopTheGuardFromWatchingTheCore(t *testing.T) {
	for _, simulated := range []bool{false, true} {
		r := poweredOn(t, simulated)
		on, off := r.reviewer.WatchesCore(0), r.reviewer.WatchesCore(event.SetOf(event.Guard))
		r.alarms.Break(event.Guard)
		if broken := r.reviewer.WatchesCore(0); !on || off == simulated || broken == simulated {
			t.Errorf("simulated %t: it watches when on %t, when off %t, and with a broken line %t", simulated, on, off, broken)
		}
	}
}
