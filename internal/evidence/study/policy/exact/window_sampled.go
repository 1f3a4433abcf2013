package exact

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
)

// sampledUncertainty is how far the window policy's mean may be off where it has to be sampled.
const sampledUncertainty = 0.05

// clustered is the window policy for a unit with bursts or failed restarts. Its restarts are no Poisson
// process, and no formula is known, so it is sampled, always from the same seed.
type clustered struct {
	Unit
	fatal   int     // so many restarts within one window are one too many
	length  float64 // of the window, in seconds
	charges []charge
	lost    float64
	effort  float64 // 1 for a solution, less for a sketch
	rng     *rand.Rand
}

func solveWindow(u Unit, effort float64) Solution {
	r := u.rule()
	charges, lost := u.charges(r)
	length := max(u.DMI.Rules.Window.Seconds(), 1e-9)
	if lost == 0 && u.RestartFailure == 0 && u.Bursts.Share == 0 {
		return solveScan(int(r.limit), length, u.Gap)
	}
	c := clustered{u, int(r.limit), length, charges, lost, effort, rand.New(rand.NewPCG(1, 1))}
	mean, restarts, perSecond := c.followSpell()
	// A time to Safe that is far longer than the policy's memory is exponential.
	if mean <= 50*(length+u.Bursts.length()) {
		return c.sampleLives(restarts)
	}
	return windowWithRate{windowSolution{
		mean: mean, restarts: restarts, uncertainty: sampledUncertainty,
		safeWithin:    func(seconds float64) float64 { return -math.Expm1(-seconds / mean) },
		serviceWithin: func(seconds float64) float64 { return meanOfCut(1/mean, seconds) },
	}, perSecond}
}

// sampleLives serves where Safe comes soon enough to wait for it.
func (c *clustered) sampleLives(restartsEach float64) Solution {
	lives := make([]float64, int(min(max(2e6/(restartsEach+1), 2000), 40_000)*c.effort))
	restarts, n := 0.0, float64(len(lives))
	for i := range lives {
		seconds, granted := c.runUntilSafe()
		lives[i], restarts = seconds, restarts+float64(granted)/n
	}
	slices.Sort(lives)
	serviceWithin := func(seconds float64) (mean float64) {
		for _, life := range lives {
			mean += min(life, seconds) / n
		}
		return mean
	}
	mean := serviceWithin(math.Inf(1))
	return windowWithRate{windowSolution{
		mean: mean, restarts: restarts, uncertainty: sampledUncertainty, serviceWithin: serviceWithin,
		safeWithin: func(seconds float64) float64 { return float64(sort.SearchFloat64s(lives, seconds)) / n },
	}, (restarts + 1) / mean}
}

// runUntilSafe follows one unit until Safe.
func (c *clustered) runUntilSafe() (seconds float64, restarts int) {
	var recent []float64
	for burstLeft := 0; ; burstLeft-- {
		if burstLeft > 0 {
			seconds += c.Bursts.Gap
		} else {
			seconds, burstLeft = seconds+c.rng.ExpFloat64()*c.Gap, 1
			if c.rng.Float64() < c.Bursts.Share {
				burstLeft = c.Bursts.Errors
			}
		}
		for len(recent) > 0 && c.forgets(seconds-recent[0]) {
			recent = recent[1:]
		}
		for attempt := 0; ; attempt++ {
			if attempt == len(c.charges) || len(recent)+1 >= c.fatal {
				return seconds, restarts
			}
			recent, restarts = append(recent, seconds), restarts+1
			if c.rng.Float64()*c.charges[attempt].asked < c.charges[attempt].recovers {
				break
			}
		}
	}
}

// forgets allows for rounding, since a window may be a whole number of a burst's gaps long.
func (c *clustered) forgets(age float64) bool { return age >= c.length-1e-7*min(c.length, 1) }
