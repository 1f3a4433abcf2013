package trial

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

func play(t testing.TB, trial Trial) Result {
	t.Helper()
	result, err := trial.Play()
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func atTheFault(t *testing.T, trial Trial) bench.Snapshot {
	s, err := sim.New(trial.Config)
	if err != nil {
		t.Fatal(err)
	}
	for _, cue := range trial.Control().Script {
		s.Schedule(cue)
	}
	s.Advance(trial.FaultAt + trial.Config.DMI.Cycle)
	return s.Snapshot()
}

func TestEachWorkloadIsWhatItsNameSays(t *testing.T) {
	t.Parallel()
	holds := map[string]func(bench.Snapshot) bool{
		"cruising":         func(s bench.Snapshot) bool { return s.EVC.Info.Status == etcs.NoS && s.EVC.Info.Speed > 0 },
		"braking":          func(s bench.Snapshot) bool { return s.EVC.Info.Monitoring == etcs.TSM },
		"warning":          func(s bench.Snapshot) bool { return s.EVC.Info.Status == etcs.WaS },
		"acknowledgement":  func(s bench.Snapshot) bool { return s.EVC.Request.ID != 0 },
		"data entry":       func(s bench.Snapshot) bool { return s.EVC.Info.Mode == etcs.SB },
		"end of authority": func(s bench.Snapshot) bool { return s.EVC.Info.Release > 0 },
		"trip":             func(s bench.Snapshot) bool { return s.EVC.Info.Mode == etcs.TR },
		"low speed":        func(s bench.Snapshot) bool { return s.EVC.Info.Mode == etcs.OS || s.EVC.Info.Mode == etcs.SH },
		"restart":          func(s bench.Snapshot) bool { return s.DMIs[0].Diagnostics.Mode == etcs.DMIStartup },
	}
	runs, held := map[string]int{}, map[string]int{}
	for run := range 108 {
		trial := Plan{Seed: 1, Faults: faultinject.Blind}.Trial(run)
		runs[trial.Workload]++
		if holds[trial.Workload](atTheFault(t, trial)) {
			held[trial.Workload]++
		}
	}
	for _, load := range workloads {
		// The rest of the runs meet the edges: the warning's onset, the press, the release.
		if 2*held[load.name] < runs[load.name] || runs[load.name] == 0 {
			t.Errorf("%s holds at the fault in %d of %d runs", load.name, held[load.name], runs[load.name])
		}
	}
}

func TestATrialIsAFunctionOfItsPlanAndNumber(t *testing.T) {
	t.Parallel()
	plan := Plan{Seed: 9, Faults: faultinject.Blind, Double: true}
	first := play(t, plan.Trial(4))
	if again := play(t, plan.Trial(4)); !reflect.DeepEqual(first, again) || len(first.Landings) == 0 {
		t.Errorf("%+v, then %+v", first, again)
	}
	plan.Without = event.EveryMechanism
	if bare := play(t, plan.Trial(4)); bare.Landings[0].Detail != first.Landings[0].Detail {
		t.Errorf("without mechanisms the fault is %+v, with them %+v", bare.Landings, first.Landings)
	}
}

// Verifies: SR-01, SR-13.
func TestEveryNamedFaultMeetsItsDetector(t *testing.T) {
	t.Parallel()
	for _, fault := range faultinject.Library() {
		if fault.Name == "intermittent" || fault.Name == "stray-output" {
			continue // The tests of the policies play the one to its end; the other is only painted over.
		}
		t.Run(fault.Name, func(t *testing.T) {
			t.Parallel()
			r := firstActivated(t, Plan{Seed: 3, Faults: fault.Name})
			want, fatal := Recovered, fault.Lasting && !fault.OnWire
			if fatal {
				want = Safe
			}
			// Power-off is seen only from outside, and a dead detector needs its panic to restart.
			expected := r.Mechanism != "" && strings.Contains(fault.CaughtBy, r.Mechanism) ||
				(fault.OnWire || fault.Name == "power-off") && strings.HasPrefix(r.Mechanism, "link-") ||
				fault.Name == "detector-dead" && r.Mechanism == "panic"
			if r.Outcome != want || !expected || r.Braked != fatal || r.Reaction != 0 {
				t.Errorf("want %s by %q, got %+v", want, fault.CaughtBy, r)
			}
		})
	}
}

// firstActivated passes over the runs in which a fault lies unused, such as a mute sounder in silence.
func firstActivated(t *testing.T, plan Plan) (r Result) {
	for run := range 20 {
		if r = play(t, plan.Trial(run)); r.Outcome != NotActivated && r.Outcome != Masked {
			break
		}
	}
	return r
}

func TestFaultListsAreChecked(t *testing.T) {
	if got, err := ParseFaults(" hang, ram-stuck"); got != "hang,ram-stuck" || err != nil {
		t.Error(got, err)
	}
	if _, err := ParseFaults("hang,ram-stuk"); err == nil || !strings.Contains(err.Error(), "ram-stuck") {
		t.Error(err)
	}
	if names := (Plan{Faults: Library}).names(); !slices.Contains(names, "cut-b") || !slices.Contains(names, "speed-flip") {
		t.Error(names)
	}
}

// BenchmarkBlindTrials runs on one core.
func BenchmarkBlindTrials(b *testing.B) {
	plan, run, simulated := Plan{Seed: 1, Faults: faultinject.Blind, Workloads: WholeCab}, 0, Millis(0)
	for b.Loop() {
		simulated += play(b, plan.Trial(run)).Simulated
		run++
	}
	b.ReportMetric((time.Duration(simulated)*time.Millisecond).Seconds()/b.Elapsed().Seconds(), "simulated-s/s")
}

func TestARunThatEndsEarlyEndsAsItWouldAfterAWholeSweep(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	early := 0
	for run := range 150 {
		trial := Plan{Seed: 5, Faults: faultinject.Blind}.Trial(run)
		short := play(t, trial)
		r, err := trial.Start()
		if err != nil {
			t.Fatal(err)
		}
		for !trial.settled(&r.observer, r.Now()) {
			r.Step()
		}
		whole := r.Finish()
		if short.Simulated < whole.Simulated {
			early, short.Simulated = early+1, whole.Simulated
		}
		if !reflect.DeepEqual(short, whole) {
			t.Errorf("%+v, but in the end %+v", short, whole)
		}
	}
	if early < 20 {
		t.Errorf("only %d runs ended early", early)
	}
}

func TestSafetyFaultsMisleadWithoutProtectionAndNeverWithIt(t *testing.T) {
	t.Parallel()
	dangerous := 0
	for run := range 60 {
		plan := Plan{Seed: 2, Faults: faultinject.Safety}
		if r := play(t, plan.Trial(run)); r.Outcome == Hazard || !strings.HasPrefix(r.Fault, "safety-") {
			t.Errorf("%+v", r)
		}
		plan.Without = ^event.MechanismSet(0)
		if r := play(t, plan.Trial(run)); len(r.Classes) > 0 && r.Classes[0] != judge.Cosmetic {
			dangerous++
		}
	}
	if dangerous < 3 {
		t.Errorf("only %d faults are dangerous", dangerous)
	}
}
