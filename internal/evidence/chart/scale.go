package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/internal/text/axis"
)

// tickSteps is the most steps into which an axis is divided.
const tickSteps = 6

// scale is the range and the ticks of an axis, fitted to the data.
type scale struct {
	low, high float64
	log       bool
	ticks     []tick
}

type tick struct {
	value float64
	label string
}

// fit returns a scale that covers the values. With roundOut, both ends move outwards to a tick.
func (a Axis) fit(values []float64, roundOut bool) scale {
	if len(a.Names) > 0 {
		return categories(a.Names)
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return !a.shows(v) })
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	if a.Log {
		return logarithmic(low, high, roundOut || high < 10*low)
	}
	s := linear(low, high, roundOut)
	s.ticks = slices.DeleteFunc(s.ticks, func(t tick) bool { return a.Whole && math.Abs(t.value-math.Round(t.value)) > 1e-9 })
	return s
}

func categories(names []string) scale {
	s := scale{low: -0.5, high: float64(len(names)) - 0.5}
	for i, name := range names {
		s.ticks = append(s.ticks, tick{float64(i), name})
	}
	return s
}

func linear(low, high float64, roundOut bool) scale {
	if size := math.Abs(high); high-low <= 1e-11*size || high-low < 1e-290 {
		margin := size / 10
		if size < 1e-280 {
			margin = 1
		}
		low, high = low-margin, high+margin
	}
	step := axis.Step((high - low) / tickSteps)
	s := scale{low: low, high: high}
	for _, value := range multiples(low, high, step, roundOut) {
		s.add(tick{value, label(value, step)})
	}
	return s
}

func logarithmic(low, high float64, roundOut bool) scale {
	step := max(1, math.Ceil((math.Log10(high)-math.Log10(low))/tickSteps))
	exponents := multiples(math.Log10(low), math.Log10(high), step, roundOut)
	if roundOut && len(exponents) == 1 {
		exponents = append(exponents, exponents[0]+step)
	}
	s := scale{low: low, high: high, log: true}
	for _, exponent := range exponents {
		value := math.Pow(10, exponent)
		s.add(tick{value, label(value, value)})
	}
	return s
}

// add appends a tick, and widens the scale to reach it.
func (s *scale) add(t tick) {
	s.low, s.high, s.ticks = min(s.low, t.value), max(s.high, t.value), append(s.ticks, t)
}

func multiples(low, high, step float64, roundOut bool) []float64 {
	if roundOut {
		return axis.Around(low, high, step)
	}
	return axis.Within(low, high, step)
}

// label writes a tick with as many digits as tell it from its neighbours.
func label(value, step float64) string {
	size := math.Abs(value)
	switch {
	case size == 0:
		return "0"
	case size < 0.00099 || size >= 1e6:
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 11, 64), 64)
		return strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(strconv.FormatFloat(rounded, 'e', -1, 64))
	}
	return strconv.FormatFloat(value, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-9))), 64)
}

// share is how far along the axis a value lies, from 0 to 1.
func (s scale) share(value float64) float64 {
	if s.log {
		return (math.Log(value) - math.Log(s.low)) / (math.Log(s.high) - math.Log(s.low))
	}
	return (value - s.low) / (s.high - s.low)
}
