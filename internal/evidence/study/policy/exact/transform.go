package exact

import (
	"math"
	"math/cmplx"
)

// transforms are Laplace transforms over the time in Normal: of the rate at which a new unit goes to
// Safe, of its rate of restarts, and of the chance that it is still in service.
type transforms [extraColumns]complex128

// at removes one state after another, as Grassmann, Taksar and Heyman do. That needs no
// subtraction, so a chance of 1e-100 keeps all its digits.
func (c *chain) at(z complex128) transforms {
	if t, known := c.known[z]; known {
		return t
	}
	n := len(c.scores)
	row := c.fill(z)
	var leaving complex128
	for k := n - 1; k >= 0; k-- {
		gone := row(k)
		leaving = gone[n+safeColumn] + z*gone[n+timeColumn]
		for _, weight := range gone[:k] {
			leaving += weight
		}
		for i := max(k-c.reach, 0); i < k; i++ {
			if kept := row(i); kept[k] != 0 {
				addScaled(kept[:k], gone[:k], kept[k]/leaving)
				addScaled(kept[n:], gone[n:], kept[k]/leaving)
			}
		}
	}
	var t transforms
	for i := range t {
		t[i] = row(0)[n+i] / leaving
	}
	c.known[z] = t
	return t
}

func addScaled(to, from []complex128, factor complex128) {
	for i, x := range from {
		to[i] += factor * x
	}
}

// fill writes the transforms of single gaps into the matrix, and gives its rows.
func (c *chain) fill(z complex128) (row func(int) []complex128) {
	n := len(c.scores)
	width, rate := n+extraColumns, complex(c.rate, 0)
	if c.matrix == nil {
		c.matrix = make([]complex128, n*width)
	}
	clear(c.matrix)
	weights := make([]complex128, len(c.spans))
	for i, s := range c.spans {
		weights[i] = rate / (rate + z) * cmplx.Exp(-(rate+z)*complex(s.from, 0))
		if !math.IsInf(s.to, 1) {
			weights[i] *= -expm1(-(rate + z) * complex(s.to-s.from, 0))
		}
	}
	for _, a := range c.arcs {
		c.matrix[int(a.row)*width+int(a.column)] += weights[a.span] * complex(a.share, 0)
	}
	for i := range n {
		c.matrix[i*width+n+timeColumn] = 1 / (rate + z)
	}
	if c.sequels != nil {
		c.applyBursts(z)
	}
	return func(i int) []complex128 { return c.matrix[i*width : (i+1)*width] }
}

func expm1(z complex128) complex128 {
	sin, cos := math.Sincos(imag(z) / 2)
	grown := math.Expm1(real(z))
	return complex(grown-2*sin*sin*(grown+1), 2*sin*cos*(grown+1))
}

// total is what a column sums up to over a unit's whole life.
func (c *chain) total(column int) float64 {
	if sum := real(c.at(0)[column]); !math.IsNaN(sum) {
		return sum
	}
	return math.Inf(1) // The chance of Safe is below the least number there is.
}

// until is what a column sums up to within so many seconds in Normal. It inverts the transform by
// Abate and Whitt's method: a Fourier series, summed by Euler's averaging until it has settled.
func (c *chain) until(column int, seconds float64) float64 {
	const averaged, termsMax, tolerance = 8, 400, 1e-6
	damping := c.damping(column, seconds)
	var sums [averaged + 1]float64 // the latest partial sum, and its repeated averages
	for k, settled := 0, 0; k < termsMax && settled < 2; k++ {
		z := complex(damping, float64(k)*math.Pi) / complex(seconds, 0)
		term := real(c.at(z)[column]/complex(damping, float64(k)*math.Pi)) * float64(1-k%2*2)
		if k == 0 {
			term /= 2
		}
		before := sums
		sums[0] += term
		for i := range averaged {
			sums[i+1] = (sums[i] + before[i]) / 2
		}
		if settled++; k <= averaged || math.Abs(sums[averaged]-before[averaged]) > tolerance*math.Abs(sums[averaged]) {
			settled = 0
		}
	}
	return max(math.Exp(damping)*sums[averaged], 0)
}

// damping keeps later times out of the series. It lies a margin above the point where Chernoff's bound
// is tightest: less would let them in, and more would make the terms cancel.
func (c *chain) damping(column int, seconds float64) float64 {
	const margin, most = 8, 600
	bound := func(d float64) float64 { return d + math.Log(real(c.at(complex(d/seconds, 0))[column])) }
	d := 1.0
	for next := 3.0; next < most && bound(next) < bound(d); next += math.Sqrt(next) + 1 {
		d = next
	}
	return d + margin
}
