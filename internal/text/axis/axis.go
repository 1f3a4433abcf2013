// Package axis chooses the ticks of an axis, for the charts of the reports and the plots in the terminal.
package axis

import "math"

// Step returns the least of 1, 2 or 5 times a power of ten that is not below least, which must be positive.
func Step(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

// slack keeps a rounding error from moving a tick across an end of its range.
const slack = 1e-6

// Within returns the multiples of step from low to high.
func Within(low, high, step float64) []float64 {
	return multiples(math.Ceil(low/step-slack), math.Floor(high/step+slack), step)
}

// Around returns the fewest multiples of step that reach from low or below to high or above.
func Around(low, high, step float64) []float64 {
	return multiples(math.Floor(low/step+slack), math.Ceil(high/step-slack), step)
}

func multiples(first, last, step float64) (ticks []float64) {
	for i := int64(first); i <= int64(last); i++ {
		ticks = append(ticks, float64(i)*step)
	}
	return ticks
}
