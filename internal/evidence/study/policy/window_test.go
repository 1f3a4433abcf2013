package policy

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// unitsCompared is raised by the build tag long.
var unitsCompared = 600

// meetsLedger compares the solution's mean and its distribution with units that run the DMI's own code.
func meetsLedger(t *testing.T, u exact.Unit, units int) {
	t.Helper()
	solved, rng := exact.Solve(u), rand.New(rand.NewPCG(3, 4))
	var mean stats.Mean
	in95, limit := 0, solved.Quantile(0.95)
	for range units {
		l := runUntilSafe(u, rng)
		mean.Add(l.seconds)
		if l.seconds <= limit {
			in95++
		}
	}
	sampled, share := mean.Interval(), stats.Proportion(in95, units)
	if math.Abs(sampled.Value-solved.Mean()) > 2*(sampled.High-sampled.Value)+solved.Uncertainty()*solved.Mean() ||
		math.Abs(share.Value-0.95) > 2*(share.Value-share.Low) {
		t.Errorf("%+v:\nmean %v, solved %v; %v within the time for 95 %%", u, sampled, solved.Mean(), share)
	}
}

func TestTheWindowSolutionMeetsTheLedger(t *testing.T) {
	testsize.SkipIfShort(t)
	for _, c := range []struct {
		restarts     int
		gap, failure float64
	}{{1, 600, 0}, {3, 60, 0}, {3, 15, 0}, {10, 8, 0}, {40, 1.7, 0}, {3, 1, 0}, {3, 60, 0.2}, {2, 900, 0.1}} {
		m := newModel(nil)
		m.gap, m.restartFailure, m.settings.DMI.Rules.WindowRestarts = c.gap, c.failure, c.restarts
		meetsLedger(t, m.failing(modes.Window), unitsCompared)
	}
}

func TestBurstsThatOnlyRetireAUnitWhenTheyMeetAnotherTransient(t *testing.T) {
	for _, policy := range modes.Policies()[1:] {
		u := newModel(nil).failing(policy)
		u.Gap, u.Bursts = 1000, exact.Bursts{Share: 0.4, Errors: 3, Gap: 4}
		u.DMI.Rules.CountForgiveAfter = time.Minute
		meetsLedger(t, u, unitsCompared)
	}
}

// With one restart allowed, the two policies are the same rule, and their solutions share no code.
func TestAWindowOfOneRestartIsTheCountPolicyHoweverRareSafeIs(t *testing.T) {
	for _, gap := range []float64{5, 60, 1e4, 1e9} {
		for _, bursts := range []exact.Bursts{{}, {Share: 0.3, Errors: 3, Gap: 100}} {
			u := newModel(nil).failing(modes.Count)
			u.Gap, u.Bursts = gap, bursts
			u.DMI.Rules.CountRestarts, u.DMI.Rules.CountForgiveAfter, u.DMI.Rules.WindowRestarts = 1, time.Minute, 1
			count := exact.Solve(u)
			u.Policy = modes.Window
			window := exact.Solve(u)
			for _, pair := range [][2]float64{
				{count.Mean(), window.Mean()}, {count.SafeWithin(2 * gap), window.SafeWithin(2 * gap)},
				{count.RestartsWithin(20*gap + 1e4), window.RestartsWithin(20*gap + 1e4)},
				{count.ServiceWithin(20 * gap), window.ServiceWithin(20 * gap)},
			} {
				if !(math.Abs(pair[1]/pair[0]-1) < 0.02) {
					t.Errorf("a gap of %g s, %+v: %v", gap, bursts, pair)
				}
			}
		}
	}
}
