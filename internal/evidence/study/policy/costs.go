package policy

import (
	"math"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// undetected is the mean number of errors that escape the checks while a failing unit stays in service.
// The gap is that between the errors that are detected, and for each of those (1-coverage)/coverage are not.
func (m *model) undetected(failing exact.Solution) float64 {
	if m.coverage == 1 {
		return 0
	}
	return failing.Mean() / m.gap * (1 - m.coverage) / m.coverage
}

// meanAttempt is the mean time without a picture for one restart, in seconds.
func meanAttempt(u exact.Unit) float64 {
	var seconds, attempts float64
	for failed := range u.DMI.Rules.FailedRestartsMax {
		reached := math.Pow(u.RestartFailure, float64(failed))
		seconds, attempts = seconds+reached*u.AttemptTime(failed).Seconds(), attempts+reached
	}
	return seconds / attempts
}

// statusAge is how old the last good status is when an outage begins. The EVC's timeout counts from that status.
func (m *model) statusAge() time.Duration { return max(m.settings.EVCCycle, m.settings.DMI.Cycle) }

// timesOut is the chance that the restarts after one error outlast the EVC's timeout.
func (m *model) timesOut(u exact.Unit) float64 {
	down := m.statusAge()
	for failed := range u.DMI.Rules.FailedRestartsMax {
		down += u.AttemptTime(failed)
		if down > m.settings.EVC.DMITimeout {
			return math.Pow(u.RestartFailure, float64(failed))
		}
	}
	return 0
}

// braking is how often a unit makes the EVC brake within some time.
type braking struct{ mean, chance float64 }

// brakes counts the three ways to the brake: Safe, a restart that outlasts the EVC's timeout, and too much
// time without a picture in short outages. A burst brakes the train once. The first and the last way come
// from the same runs of errors, so only the likelier one is counted.
func (m *model) brakes(u exact.Unit, solved exact.Solution, seconds float64) braking {
	safe := solved.SafeWithin(seconds)
	if m.settings.EVC.Protocol != etcs.Cyclic { // Only a request that nobody can answer brakes the train.
		return braking{safe, safe}
	}
	each := m.timesOut(u)
	slow := (1-u.Bursts.Share)*each + u.Bursts.Share*(1-math.Pow(1-each, float64(u.Bursts.Errors)))
	if slow < 1 {
		safe = max(safe, m.unsteady(u, seconds))
	}
	if slow == 0 {
		return braking{safe, safe}
	}
	transients := solved.ServiceWithin(seconds) / (u.Gap + u.Bursts.MeanLength())
	return braking{
		mean:   slow*transients + (1-slow)*safe,
		chance: 1 - math.Exp(-slow*seconds/u.Gap)*(1-(1-slow)*safe),
	}
}

// unsteady is the chance that a unit's restarts add up to more than the EVC's limit within its window.
// That is a window policy of the EVC's own, whose length is the part of that window spent in Normal.
func (m *model) unsteady(u exact.Unit, seconds float64) float64 {
	const restartsMax = 200 // Only errors that come without a break get this far, and a policy stops those sooner.
	most, window := m.settings.EVC.OutageLimits()
	restarts := int(most / time.Duration(meanAttempt(u)*float64(time.Second)))
	if restarts > restartsMax {
		return 0
	}
	u.Policy, u.DMI.Rules = modes.Window, m.settings.DMI.Rules
	u.DMI.Rules.WindowRestarts, u.DMI.Rules.Window = restarts, window-most
	// The result is the same under every policy, so it is worked out once.
	solve, _ := m.unsteadyChances.LoadOrStore([2]float64{u.Gap, seconds},
		sync.OnceValue(func() float64 { return exact.Sketch(u).SafeWithin(seconds) }))
	return solve.(func() float64)()
}
