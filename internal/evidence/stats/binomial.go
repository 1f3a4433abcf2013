// Package stats gives sampled figures their 95 % confidence bounds.
package stats

import "gonum.org/v1/gonum/mathext"

// risk is the probability that the true value lies beyond a bound.
const risk = 0.05

// Interval is an estimate with its two-sided 95 % confidence interval.
type Interval struct {
	Value, Low, High float64
}

// Scale multiplies the estimate and its bounds by a factor, which may be negative.
func (i Interval) Scale(factor float64) Interval {
	a, b := i.Low*factor, i.High*factor
	return Interval{Value: i.Value * factor, Low: min(a, b), High: max(a, b)}
}

// Shift adds an offset to the estimate and its bounds.
func (i Interval) Shift(offset float64) Interval {
	return Interval{Value: i.Value + offset, Low: i.Low + offset, High: i.High + offset}
}

// Contains reports whether x lies within the bounds.
func (i Interval) Contains(x float64) bool { return i.Low <= x && x <= i.High }

// Proportion is hits out of trials, with the exact (Clopper-Pearson) interval.
// Without a trial the value is 0 and the interval is all of 0 to 1.
func Proportion(hits, trials int) Interval {
	return Interval{
		Value: float64(hits) / float64(max(trials, 1)),
		Low:   lower(hits, trials, risk/2),
		High:  1 - lower(trials-hits, trials, risk/2),
	}
}

// LowerBound returns the exact one-sided 95 % lower bound of a proportion. For detected faults out of all,
// that is the coverage that one may claim.
func LowerBound(hits, trials int) float64 { return lower(hits, trials, risk) }

func lower(hits, trials int, tail float64) float64 {
	if hits <= 0 {
		return 0
	}
	return mathext.InvRegIncBeta(float64(hits), float64(trials-hits+1), tail)
}
