package policy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// The number of lives to simulate. Fewer than the least give no interval worth the name.
const livesMin, livesMax = 30, 1_000_000

// life is what became of one unit.
type life struct {
	seconds  float64 // in Normal
	restarts int64
}

// runUntilSafe drives the DMI's own ledger with random errors, as the monitor does, until it gives up.
func runUntilSafe(u exact.Unit, rng *rand.Rand) (l life) {
	// No rule tells a longer gap from this one. Each gap begins at time zero, so the clock cannot overflow.
	const gapMax = 1e9
	ledger, rules := modes.Ledger{Policy: u.Policy}, &u.DMI.Rules
	for burstLeft := 0; ; burstLeft-- {
		gap := u.Bursts.Gap
		if burstLeft == 0 {
			gap, burstLeft = rng.ExpFloat64()*u.Gap, 1
			if u.Bursts.Share > 0 && rng.Float64() < u.Bursts.Share {
				burstLeft = u.Bursts.Errors
			}
		}
		l.seconds += gap
		now := time.Duration(min(gap, gapMax) * float64(time.Second))
		ledger.Recovered(0)
		ledger.Reward(now, rules)
		if !restart(&ledger, now, &u, rng) {
			l.restarts = ledger.Restarts
			return l
		}
	}
}

// restart takes an error through its restarts, and reports whether one succeeds.
func restart(ledger *modes.Ledger, now time.Duration, u *exact.Unit, rng *rand.Rand) bool {
	for failed := 0; ; failed++ {
		found := event.Duplicate
		if rng.Float64() < u.MemoryShare {
			found = event.March
		}
		ledger.Charge(now, &u.DMI.Rules, found)
		granted, _ := ledger.Decide(now+u.DMI.Rules.Pause(failed)+u.DMI.Cycle, &u.DMI.Rules)
		if now += u.AttemptTime(failed); !granted || ledger.Overdue(now, &u.DMI.Rules) {
			return false
		}
		if rng.Float64() >= u.RestartFailure {
			return true
		}
	}
}

type lives struct {
	seconds, restarts stats.Mean
	inTime            int // how many were Safe by the deadline
}

func sampleLives(run study.Run, u exact.Unit, n int, deadline float64) (total lives, err error) {
	tallies, err := study.Sample(run, n, func(t *lives, rng *rand.Rand) {
		l := runUntilSafe(u, rng)
		t.seconds.Add(l.seconds)
		t.restarts.Add(float64(l.restarts))
		if l.seconds <= deadline {
			t.inTime++
		}
	})
	for _, t := range tallies {
		total.seconds.Merge(t.seconds)
		total.restarts.Merge(t.restarts)
		total.inTime += t.inTime
	}
	return total, err
}

// addSimulation checks the solution against the shipping code, as far as the budget reaches.
func (m *model) addSimulation(run study.Run, results []result, point *study.Point) error {
	list := study.List{
		Key:   "simulated",
		Title: "The failing unit again, through the DMI's own policy code (95 % intervals)",
	}
	budget := float64(m.budget) / float64(len(results)*max(run.Points, 1))
	for i, r := range results {
		none := stats.Interval{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
		n, seconds, verdict := int(min(budget/(r.failing.Restarts()+1), livesMax)), none, "too rare"
		if n >= livesMin {
			total, err := sampleLives(run.Part(i, len(results)), m.failing(r.policy), n, m.within)
			if err != nil {
				return err
			}
			seconds, verdict = total.seconds.Interval(), "yes"
			if !agrees(seconds, r.failing.Mean(), r.failing.Uncertainty()) {
				verdict = "NO"
				point.Notes = append(point.Notes,
					fmt.Sprintf(
						"Under %s the DMI's code and the solution disagree. Trust neither until that is explained.",
						r.policy))
			}
		} else {
			n = 0
		}
		list.Rows = append(list.Rows, study.Row{
			policyFigure(r.policy), study.Count("units", "Units", n),
			study.Sampled(meanKey, "Mean time to Safe", seconds, study.Lapse), study.Word("agrees", "Agrees", verdict),
		})
	}
	point.Lists = append(point.Lists, list)
	return nil
}

// agrees allows three times the 95 % interval, so that chance alone raises no alarm in a long sweep.
func agrees(sampled stats.Interval, solved, uncertainty float64) bool {
	return math.Abs(
		sampled.Value-solved) <= 3*max(sampled.High-sampled.Value, 0)*max(solved/sampled.Value, 1)+uncertainty*solved
}
