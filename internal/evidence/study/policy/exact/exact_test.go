package exact

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/modes"
)

func unit(policy modes.Policy, gap float64) Unit {
	return Unit{Policy: policy, DMI: dmi.DefaultConfig(), Gap: gap}
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*want) {
		t.Errorf("%s is %.8g, want %.8g within %g of it", what, got, want, share)
	}
}

func TestRunsOfShortGapsHaveAClosedFormHoweverRare(t *testing.T) {
	for _, gap := range []float64{0.5, 15, 60, 3600, 1e11} {
		for policy, c := range map[modes.Policy]struct{ run, forgive float64 }{modes.Never: {0, 1}, modes.Count: {3, 10}, modes.PenaltyReward: {5, 30}} {
			want, short := gap, -math.Expm1(-c.forgive/gap)
			for k := 1.0; k <= c.run; k++ {
				want += gap / math.Pow(short, k)
			}
			s := Solve(unit(policy, gap))
			near(t, policy.String()+"'s mean", s.Mean(), want, 1e-12)
			near(t, policy.String()+"'s errors", s.Restarts()+1, want/gap, 1e-12)
		}
	}
}

func TestAlphaCountMeetsIndependentRuns(t *testing.T) {
	near(t, "the mean at 15 s", Solve(unit(modes.AlphaCount, 15)).Mean(), 63.6, 0.01)
	near(t, "the mean at 60 s", Solve(unit(modes.AlphaCount, 60)).Mean(), 550, 0.01)
}

// Where errors are very rare, only the fewest that can reach the threshold matter, and those can be counted.
func TestRareAlphaCountMeetsACountOfTheWaysToSafe(t *testing.T) {
	const gap = 1e10
	for _, decay := range []float64{0.95, 0.99, 0.999} {
		for _, threshold := range []float64{2.3, 2.5, 2.9, 2.985, 3} {
			ways := 0.0
			for first := 0.0; 2+math.Pow(decay, first) >= threshold; first++ {
				for second := 0.0; (1+math.Pow(decay, first))*math.Pow(decay, second)+1 >= threshold; second++ {
					ways++
				}
			}
			u := unit(modes.AlphaCount, gap)
			u.DMI.Rules.AlphaDecay, u.DMI.Rules.AlphaThreshold = decay, threshold
			near(t, "the mean", Solve(u).Mean(), gap*gap*gap/ways, 0.03)
		}
	}
}

func TestAPolicyThatNeverForgivesHasErlangsDistribution(t *testing.T) {
	for _, errors := range []int{1, 4, 25, 80} {
		u := unit(modes.Count, 10)
		u.DMI.Rules.CountRestarts, u.DMI.Rules.CountForgiveAfter = errors-1, 1000*time.Hour
		s, erlang := Solve(u), distuv.Gamma{Alpha: float64(errors), Beta: 0.1}
		for _, share := range []float64{0.05, 0.5, 0.95} {
			near(t, "a quantile", s.Quantile(share), erlang.Quantile(share), 2e-3)
		}
		for _, part := range []float64{0.1, 0.8, 1, 1.3, 50} {
			near(t, "a chance", s.SafeWithin(part*s.Mean()), erlang.CDF(part*s.Mean()), 1e-3)
		}
	}
}

func TestARareMistakeGrowsWithTheMission(t *testing.T) {
	s := Solve(unit(modes.PenaltyReward, 1e7))
	near(t, "the chance", s.SafeWithin(1e6), 1e6/s.Mean(), 1e-3)
	near(t, "the restarts", s.RestartsWithin(1e6), 0.1, 1e-4)
}

func TestWhatNoNumberCanHoldIsInfinite(t *testing.T) {
	u := unit(modes.Count, 1e9)
	u.DMI.Rules.CountRestarts = 60
	if s := Solve(u); !math.IsInf(s.Mean(), 1) || !math.IsInf(s.Quantile(0.5), 1) || s.SafeWithin(3600) != 0 || s.Uncertainty() != 0 {
		t.Error(s.Mean(), s.Quantile(0.5), s.SafeWithin(3600), s.Uncertainty())
	}
}
