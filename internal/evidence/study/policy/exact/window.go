package exact

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
)

// The window policy remembers the time of each restart, so it is no chain over a score. Its solutions
// all have one form: a distribution of the time to Safe, from which the other figures follow.
type windowSolution struct {
	mean, restarts, uncertainty float64
	safeWithin                  func(seconds float64) float64
	serviceWithin               func(seconds float64) float64
}

func (s windowSolution) Mean() float64                         { return s.mean }
func (s windowSolution) Restarts() float64                     { return s.restarts }
func (s windowSolution) Uncertainty() float64                  { return s.uncertainty }
func (s windowSolution) SafeWithin(seconds float64) float64    { return fiveDigits(s.safeWithin(seconds)) }
func (s windowSolution) ServiceWithin(seconds float64) float64 { return s.serviceWithin(seconds) }

func (s windowSolution) Quantile(share float64) float64 {
	low, high := 0.0, s.mean/(1-share) // No distribution has more than 1-share beyond this.
	if math.IsInf(high, 1) {
		return high
	}
	for range 40 {
		if middle := (low + high) / 2; s.safeWithin(middle) < share {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// windowWithRate adds the restarts within a time: each request for one is granted, but for the last.
type windowWithRate struct {
	windowSolution
	requestsPerSecond float64
}

func (s windowWithRate) RestartsWithin(seconds float64) float64 {
	return fiveDigits(max(s.requestsPerSecond*s.serviceWithin(seconds)-s.safeWithin(seconds), 0))
}

// scan is the chance that some window holds too many of the points of a Poisson process, which is known
// as the scan statistic. It is exact up to two windows and at three. In between and beyond, each further
// window is survived with the same chance as the third: Naus's approximation.
type scan struct {
	fatal       int     // so many errors within one window mean Safe
	length, gap float64 // of the window, and between errors, in seconds
	logTwo      float64 // the logarithm of the chance to survive two windows
	hazard      float64 // a second, from then on
}

func solveScan(fatal int, length, gap float64) Solution {
	s := scan{fatal: fatal, length: length, gap: gap}
	two := s.safeEarly(2 * length)
	s.logTwo, s.hazard = math.Log1p(-two), 1/gap
	if two < 1-1e-9 { // Otherwise hardly a unit is left, and rounding would decide the hazard.
		s.hazard = min((s.logTwo-math.Log1p(-min(s.safeInThree(), 1)))/length, 1/gap)
	}
	mean := s.serviceWithin(math.Inf(1))
	solution := windowSolution{
		mean:          mean,
		restarts:      mean/gap - 1,
		safeWithin:    s.safeWithin,
		serviceWithin: s.serviceWithin,
	}
	return windowWithRate{solution, 1 / gap}
}

func (s scan) safeWithin(seconds float64) float64 {
	if seconds <= 2*s.length {
		return s.safeEarly(seconds)
	}
	return -math.Expm1(s.logTwo - s.hazard*(seconds-2*s.length))
}

// safeEarly holds for up to two windows. Every window then covers the middle of the time. It loses the
// errors before the middle as it gains those after it, and the reflection principle gives its greatest count.
func (s scan) safeEarly(seconds float64) float64 {
	if seconds <= s.length {
		return newPoisson(seconds/s.gap, s.fatal).atLeast(s.fatal)
	}
	middle, side := newPoisson((2*s.length-seconds)/s.gap, s.fatal), newPoisson((seconds-s.length)/s.gap, s.fatal)
	chance := middle.atLeast(s.fatal)
	for inMiddle := range s.fatal {
		room := s.fatal - inMiddle
		full := side.atLeast(room)
		chance += middle.exactly[inMiddle] * (full*(2-full) + side.exactly[room]*side.shortfall(room-1))
	}
	return min(chance, 1)
}

// safeInThree is Naus's formula for three windows, rearranged so that a tiny chance keeps its digits.
func (s scan) safeInThree() float64 {
	k := s.fatal
	p := newPoisson(s.length/s.gap, 2*k)
	full := p.atLeast(k)
	chance := -math.Expm1(3*math.Log1p(-full)) + 2*p.exactly[k]*(1-full)*p.shortfall(k-1)
	for r := 1; r < k; r++ {
		fewer := 1 - p.atLeast(r)
		chance -= p.exactly[k] * p.exactly[k] * p.shortfall(r-1)
		chance -= p.exactly[2*k-r] * (fewer*fewer - p.exactly[r]*p.shortfall(r-1))
	}
	return chance
}

func (s scan) serviceWithin(seconds float64) float64 {
	const nodes = 32
	allGone := (2*float64(s.fatal) + 30) * s.gap // Within one window, no unit lasts longer.
	inService := func(t float64) float64 { return 1 - s.safeEarly(t) }
	total := quad.Fixed(inService, 0, min(seconds, s.length, allGone), nodes, nil, 0)
	if seconds > s.length {
		total += quad.Fixed(inService, s.length, min(seconds, 2*s.length), nodes, nil, 0)
	}
	if later := seconds - 2*s.length; later > 0 {
		total += math.Exp(s.logTwo) * meanOfCut(s.hazard, later)
	}
	return total
}

// meanOfCut is the mean of an exponential time with a rate, if it is cut off at a limit.
func meanOfCut(rate, limit float64) float64 {
	if rate <= 0 {
		return limit
	}
	return -math.Expm1(-rate*limit) / rate
}

// poisson is the distribution of the number of errors in a time.
type poisson struct {
	mean    float64
	exactly []float64
}

func newPoisson(mean float64, upTo int) poisson {
	p := poisson{mean, make([]float64, upTo+1)}
	p.exactly[0] = math.Exp(-mean)
	for n := 1; n <= upTo; n++ {
		p.exactly[n] = p.exactly[n-1] * mean / float64(n)
	}
	return p
}

func (p poisson) atLeast(n int) float64 { return mathext.GammaIncReg(float64(n), p.mean) }

// shortfall is the mean amount by which the number stays below n.
func (p poisson) shortfall(n int) (sum float64) {
	for i := range n {
		sum += float64(n-i) * p.exactly[i]
	}
	return sum
}
