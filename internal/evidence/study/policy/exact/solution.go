package exact

import (
	"cmp"
	"math"
	"strconv"

	"github.com/cabwatch/cabwatch/dmi/modes"
)

// Solution answers questions about a unit that starts without a score. Times are seconds in Normal.
// A Solution is not safe for concurrent use.
type Solution interface {
	// Mean is the mean time until Safe, or infinity if no number can hold it.
	Mean() float64
	// Uncertainty is the share by which the mean may be off because of a grid or of sampling.
	Uncertainty() float64
	// Restarts is the mean number of restarts until Safe.
	Restarts() float64
	// SafeWithin is the chance of Safe within a time.
	SafeWithin(seconds float64) float64
	// RestartsWithin is the mean number of restarts within a time.
	RestartsWithin(seconds float64) float64
	// ServiceWithin is the mean part of a time that passes before Safe.
	ServiceWithin(seconds float64) float64
	// Quantile is the time within which a share of the units has gone to Safe.
	Quantile(share float64) float64
}

// grids is the solution of a policy with a score. Only alpha-count has more scores than can be listed.
// It is solved on two grids, one twice as fine as the other, whose difference both corrects the result
// and says how far it may still be off.
type grids struct{ fine, coarse *chain }

// The most scores of a grid: in all, and between two whole numbers.
const scoresMax, perUnitMax = 200, 32

// SharpUpTo is the greatest threshold of alpha-count for which the grids hold every whole number.
// Above it, the distribution comes out wider than it is.
const SharpUpTo = scoresMax/2 + 1

// Solve solves a unit.
func Solve(u Unit) Solution { return solve(u, 1) }

// Sketch is Solve on grids a quarter as fine: quicker for charts and searches, and a little further off.
func Sketch(u Unit) Solution { return solve(u, 4) }

func solve(u Unit, coarser float64) Solution {
	r := u.rule()
	if u.Policy == modes.Window && r.limit > 1 {
		return solveWindow(u, 1/coarser/coarser)
	}
	perUnit := min(scoresMax/(r.limit-1), perUnitMax) / coarser / 2
	if perUnit < 1 {
		perUnit = 1 / (2 * math.Ceil(0.5/perUnit)) // Both grids keep to whole numbers.
	}
	perUnit = cmp.Or(math.Floor(perUnit), perUnit)
	coarse := newChain(u, perUnit)
	if r.decay == 1 {
		return grids{coarse, coarse}
	}
	return grids{newChain(u, 2*perUnit), coarse}
}

// refined removes the error that shrinks with the square of the grid's step.
func (s grids) refined(figure func(*chain) float64) float64 {
	fine := figure(s.fine)
	if corrected := fine * math.Cbrt(fine/figure(s.coarse)); corrected > 0 && !math.IsInf(corrected, 0) {
		return corrected
	}
	return fine
}

func (s grids) Mean() float64 {
	return s.refined(func(c *chain) float64 { return c.total(timeColumn) })
}

// Uncertainty is the share by which the two grids' means differ. It is 0 where there is no grid.
func (s grids) Uncertainty() float64 {
	if uncertainty := math.Abs(s.coarse.total(timeColumn)/s.fine.total(timeColumn) - 1); !math.IsNaN(uncertainty) {
		return uncertainty
	}
	return 0
}

func (s grids) Restarts() float64 {
	return s.refined(func(c *chain) float64 { return c.total(restartsColumn) })
}

func (s grids) SafeWithin(seconds float64) float64 {
	return min(fiveDigits(s.refined(func(c *chain) float64 { return c.until(safeColumn, seconds) })), 1)
}

func (s grids) RestartsWithin(seconds float64) float64 {
	return fiveDigits(s.refined(func(c *chain) float64 { return c.until(restartsColumn, seconds) }))
}

func (s grids) ServiceWithin(seconds float64) float64 {
	return min(s.refined(func(c *chain) float64 { return c.until(timeColumn, seconds) }), seconds)
}

// fiveDigits drops the digits that the inversion of a transform does not get right.
func fiveDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 4, 64), 64) // It reads what it wrote.
	return rounded
}

// Quantile takes the shape of the distribution from the coarse grid, since it hardly depends on the grid.
func (s grids) Quantile(share float64) float64 {
	mean := s.coarse.total(timeColumn)
	if math.IsInf(mean, 1) || math.IsInf(s.Mean(), 1) {
		return math.Inf(1)
	}
	// On these scales an exponential law is a line of slope 1, and the others are nearly lines.
	straighten := func(chance float64) float64 { return math.Log(-math.Log1p(-min(max(chance, 1e-12), 1-1e-6))) }
	x, slope := straighten(share), 1.0
	low, high := x-1, math.Log(1/(1-share)) // Safe comes no sooner than exponentially; Markov's bound.
	for step, lastX, lastMiss := 0, 0.0, 0.0; step < 40; step++ {
		miss := straighten(s.coarse.until(safeColumn, mean*math.Exp(x))) - straighten(share)
		if math.Abs(miss) < 1e-3 {
			break
		}
		if miss < 0 {
			low = x
		} else {
			high = x
		}
		if step > 0 {
			slope = (miss - lastMiss) / (x - lastX)
		}
		lastX, lastMiss = x, miss
		if x -= miss / slope; !(low < x && x < high) {
			x = (low + high) / 2
		}
	}
	return s.Mean() * math.Exp(x)
}
