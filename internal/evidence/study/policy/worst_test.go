package policy

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// The rates follow from the rules: so many errors a cycle apart, their restarts, and one wait.
func TestTheSearchFindsTheRatesThatTheRulesImply(t *testing.T) {
	alphaWait := math.Log(2.0/3) / math.Log(0.99) // from just below 3 to just below 2
	for flags, want := range map[string][]float64{
		"":                    {0, 3 / 11.4, 1 / (alphaWait + 0.4), 5 / 32.4, 3 / 61.2},
		"restart-duration=8s": {0, 3 / 34.2, 1 / (alphaWait + 8), 5 / 70.4, 3 / 84.0},
		"count-restarts=0 alpha-decay=1 penalty-other=3 penalty-memory=1 window-restarts=0": {0, 0, 0, 5 / 32.4, 0},
	} {
		for i, row := range rows(t, "worst-case=true "+flags, policiesKey) {
			studytest.Near(t, row, "worst_errors_per_hour", want[i]*hour, 0.015*want[i]*hour)
		}
	}
	for flags, want := range map[string]string{
		"": "no", "count-restarts=1000": "dmi-unsteady", "restart-duration=8s": "dmi-timeout", "restart-duration=8s dmi-timeout=10s": "dmi-unsteady",
	} {
		if got := rows(t, "policy=count worst-case=true "+flags, policiesKey)[0].Get("worst_brake").Text; got != want {
			t.Errorf("%s: the brake is %q", flags, got)
		}
	}
}

func TestNoHistoryThatSometimesWaitsLongerIsDenser(t *testing.T) {
	m, rng := newModel(nil), rand.New(rand.NewPCG(7, 8))
	for _, policy := range modes.Policies()[1:] {
		worst := m.searchWorst(m.failing(policy)).perHour
		for range 10 {
			a, seconds, hesitates := newAdversary(m.failing(policy), event.Flow), 0.0, rng.Float64()/4
			const errors = 500
			for range errors {
				before := a.ledger
				s, _ := a.next()
				if rng.Float64() < hesitates {
					s.after += time.Duration(rng.IntN(300)) * a.unit.DMI.Cycle
					a.ledger = before
					a.ledger, _ = a.try(int(s.after / a.unit.DMI.Cycle))
				}
				seconds += (s.after + a.unit.DMI.RestartTime()).Seconds()
			}
			if rate := errors / seconds * hour; rate > 1.012*worst { // The first errors come without a wait.
				t.Errorf("%s: %.1f errors an hour, and the search found %.1f", policy, rate, worst)
			}
		}
	}
}

// Verifies: SR-14.
func TestTheWholeDMIBearsTheWorstCaseAndNotACycleLess(t *testing.T) {
	line, _ := config.ReadLine("")
	m := newModel(nil)
	m.settings.DMI.Rules.AlphaDecay, m.settings.DMI.Rules.RewardAfter, m.settings.DMI.Rules.Window = 0.95, 6*time.Second, 16*time.Second
	for _, policy := range modes.Policies()[1:] {
		strikes, _ := newAdversary(m.failing(policy), event.Flow).history(1)
		for _, early := range []time.Duration{0, m.settings.DMI.Cycle} {
			safe := false
			config := sim.Config{Config: m.settings.Config, Events: func(e event.Event) {
				change, _ := e.Body.(event.ModeChange)
				safe = safe || change.To == event.Safe
			}}
			config.Policy, config.Line = policy, line
			s, err := sim.New(config)
			if err != nil {
				t.Fatal(err)
			}
			at := time.Second
			for _, strike := range strikes {
				if at += strike.after; strike.waited {
					at -= early
				}
				s.Schedule(sim.Cue{At: at, Command: bench.Inject{Unit: event.DMI, Fault: benchFault}})
				at += m.settings.DMI.RestartTime()
			}
			if s.Advance(at); safe != (early > 0) {
				t.Errorf("%s, with the last error %s early: Safe is %t", policy, early, safe)
			}
		}
	}
}
