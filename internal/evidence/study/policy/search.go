package policy

import (
	"math"
	"slices"
	"sort"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

const memoryMax = 8 * hour

// search says which memories are tried with each threshold, shortest first, and by which share settings
// must shorten the failing unit's stay to be preferred to plainer ones.
type search struct {
	memories []float64
	gainMin  float64
}

var (
	roundValues = search{gainMin: 0.01, memories: []float64{
		2, 3, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 75, 90, 120, 150, 180, 240, 300, 450, 600, 900,
		1200, 1800, 2700, hour, 1.5 * hour, 2 * hour, 3 * hour, 4 * hour, 6 * hour, memoryMax,
	}}
	// fineSteps is for a deadline that round values miss narrowly.
	fineSteps = func() (s search) {
		for seconds := 2.0; seconds < memoryMax; seconds = math.Ceil(seconds * 1.02) {
			s.memories = append(s.memories, seconds)
		}
		return search{gainMin: 1e-4, memories: append(s.memories, memoryMax)}
	}()
)

// choice is a policy's settings, with the solutions for both units.
type choice struct {
	exact.Unit
	failing, healthy exact.Solution
	stay             float64
}

// stay is the figure that a search makes as short as it can: the time by which the required share of the
// failing units is Safe or, without a deadline, the mean time.
func (m *model) stay(failing exact.Solution) float64 {
	if m.within > 0 {
		return failing.Quantile(m.confidence)
	}
	return failing.Mean()
}

// accepted reports whether a healthy unit is retired seldom enough.
func (m *model) accepted(healthy exact.Solution) bool {
	return (m.retireRate == 0 || hour/healthy.Mean() <= m.retireRate) &&
		(m.risk == 0 || healthy.SafeWithin(m.mission()) <= m.risk)
}

// inTime reports whether the failing unit is retired by the deadline, if there is one.
func (m *model) inTime(failing exact.Solution) bool {
	return m.within == 0 || failing.SafeWithin(m.within) >= m.confidence
}

// best finds the settings of a policy that retire the failing unit soonest, among those that retire the
// healthy unit seldom enough.
func (m *model) best(run study.Run, policy modes.Policy) (best choice, found bool) {
	const narrowly = 1.25
	best, found = m.bestOf(run, policy, roundValues)
	if found && !m.inTime(best.failing) && best.stay < narrowly*m.within {
		if finer, ok := m.bestOf(run, policy, fineSteps); ok && m.inTime(finer.failing) {
			return finer, true
		}
	}
	return best, found
}

func (m *model) bestOf(run study.Run, policy modes.Policy, s search) (best choice, found bool) {
	best.stay = math.Inf(1)
	for _, errors := range thresholds(policy) {
		u, beat := withThreshold(m.failing(policy), errors), best.stay*(1-s.gainMin)
		if run.Context.Err() != nil || found && m.stay(exact.Sketch(withMemory(u, memoryMax))) > beat {
			break // No higher threshold can be quicker.
		}
		if c, ok := m.bestMemory(u, s, beat); ok {
			best, found = c, true
		}
	}
	return best, found
}

// withEachMemory lists a unit under each memory that a DMI takes. A longer one makes Safe likelier.
func (m *model) withEachMemory(u exact.Unit, s search) (valid []exact.Unit) {
	for _, seconds := range s.memories {
		if c := withMemory(u, seconds); c.DMI.Validate() == nil && c.DMI.Rules.ForSweep(c.DMI.Sweep) == c.DMI.Rules {
			valid = append(valid, c)
		}
	}
	return slices.Compact(valid)
}

// bestMemory finds a memory under which the healthy unit is accepted, and the failing unit's stay beats a time.
func (m *model) bestMemory(u exact.Unit, s search, beat float64) (choice, bool) {
	valid := m.withEachMemory(u, s)
	valid = valid[:sort.Search(len(valid), func(i int) bool { return !m.accepted(exact.Sketch(m.healthy(valid[i]))) })]
	if len(valid) == 0 {
		return choice{}, false
	}
	least := m.stay(exact.Sketch(valid[len(valid)-1]))
	if least > beat*1.1 {
		return choice{}, false
	}
	at := sort.Search(len(valid)-1, func(i int) bool { return m.stay(exact.Sketch(valid[i])) <= least*(1+s.gainMin) })
	for _, u := range slices.Backward(valid[:at+1]) { // The sketch may have been a little hopeful.
		c := choice{Unit: u, failing: exact.Solve(u)}
		c.stay = m.stay(c.failing)
		if c.stay >= beat {
			break
		}
		c.healthy = exact.Solve(m.healthy(u))
		if m.accepted(c.healthy) {
			return c, true
		}
	}
	return choice{}, false
}

// gentlest finds the settings of a policy that retire the healthy unit least often, among those that
// meet the deadline.
func (m *model) gentlest(run study.Run, policy modes.Policy) (best choice, found bool) {
	for _, errors := range thresholds(policy) {
		valid := m.withEachMemory(withThreshold(m.failing(policy), errors), roundValues)
		at := sort.Search(len(valid), func(i int) bool { return m.inTime(exact.Sketch(valid[i])) })
		if at == len(valid) || run.Context.Err() != nil {
			break
		}
		c := choice{Unit: valid[at], failing: exact.Solve(valid[at]), healthy: exact.Solve(m.healthy(valid[at]))}
		if m.inTime(c.failing) && (!found || c.healthy.Mean() > best.healthy.Mean()) {
			best, found = c, true
		}
	}
	return best, found
}

// gapInTime finds the longest gap between errors, to two digits, at which some settings meet the deadline.
func (m *model) gapInTime(u exact.Unit) (gap float64, found bool) {
	var gaps []float64
	for unit := 0.01; 10*unit < m.gap; unit *= 10 {
		for digits := 10.0; digits < 100 && digits*unit < m.gap; digits++ {
			gaps = append(gaps, math.Round(digits*unit*100)/100)
		}
	}
	late := sort.Search(len(gaps), func(i int) bool {
		u.Gap = gaps[i]
		return !m.inTime(exact.Solve(u))
	})
	if late == 0 {
		return 0, false
	}
	return gaps[late-1], true
}
