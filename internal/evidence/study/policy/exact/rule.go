// Package exact solves a restart policy, so that it serves where Safe is far too rare to simulate. A policy
// with a score is a semi-Markov chain over that score. The window policy has methods of its own. The package
// states the policies' rules anew, and never calls the ledger that it is compared with.
package exact

import (
	"math"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/modes"
)

// Unit is a DMI under a policy, with errors that come at random while it is in Normal.
type Unit struct {
	Policy         modes.Policy
	DMI            dmi.Config
	Gap            float64 // mean seconds in Normal between errors, or between transients if some are bursts
	Bursts         Bursts
	MemoryShare    float64 // of the errors, found by march or integrity
	RestartFailure float64 // chance that a restart ends in another error
}

// AttemptTime is how long a restart takes with its pause, after so many in a row have failed.
// One that fails is taken to fail at its end.
func (u Unit) AttemptTime(failed int) time.Duration {
	return u.DMI.RestartTime() - u.DMI.Rules.Pause(0) + u.DMI.Rules.Pause(failed)
}

// rule is the form that all policies share: an error adds to a score, time in Normal takes from it,
// and a score that reaches the limit means Safe.
type rule struct {
	limit        float64
	memory, rest int     // what an error adds
	decay        float64 // the factor for each whole second, or 1
	forgiveAfter float64 // seconds after which the score is gone, or infinity
}

func (u Unit) rule() rule {
	r := u.DMI.Rules
	switch u.Policy {
	case modes.Count:
		return rule{float64(r.CountRestarts + 1), 1, 1, 1, r.CountForgiveAfter.Seconds()}
	case modes.AlphaCount:
		return rule{r.AlphaThreshold, 1, 1, r.AlphaDecay, math.Inf(1)}
	case modes.PenaltyReward:
		return rule{float64(r.PenaltyThreshold), r.PenaltyMemory, r.PenaltyOther, 1, r.RewardAfter.Seconds()}
	case modes.Window: // Only the limit and the charges apply. See solveWindow.
		return rule{float64(r.WindowRestarts + 1), 1, 1, 1, math.Inf(1)}
	default:
		return rule{1, 1, 1, 1, math.Inf(1)}
	}
}

// left is what remains of a score after a time without error.
func (r rule) left(score, after float64) float64 {
	if after >= r.forgiveAfter {
		return 0
	}
	return score * math.Pow(r.decay, math.Floor(after))
}

// untilBelow is the least time without error after which a score, with a charge added, is below a level.
func (r rule) untilBelow(score, charge, level float64) float64 {
	switch {
	case score+charge < level:
		return 0
	case charge >= level:
		return math.Inf(1)
	case r.decay == 1:
		return r.forgiveAfter
	}
	seconds := max(math.Floor(math.Log((level-charge)/score)/math.Log(r.decay)), 1)
	if r.left(score, seconds)+charge >= level { // The logarithm cannot tell on which side a tie falls.
		seconds++
	}
	return seconds
}

// meanLeft is the mean of what remains of a score, over the gaps that lie in a span.
func (r rule) meanLeft(score float64, s span, rate float64) float64 {
	first := r.left(score, s.from)
	if r.decay == 1 {
		return first
	}
	sum := func(perSecond float64) float64 { return math.Expm1(-perSecond*(s.to-s.from)) / math.Expm1(-perSecond) }
	return first * sum(rate-math.Log(r.decay)) / sum(rate)
}

// charge is a total that an error and the failed restarts after it may add to the score.
type charge struct {
	size     float64
	asked    float64 // the chance that a restart is asked for with this total
	recovers float64 // and that it is the one that would succeed
}

// charges follows an error through its restarts. lost is the chance that they run out, whatever the score.
func (u Unit) charges(r rule) (charges []charge, lost float64) {
	rules, limit := &u.DMI.Rules, u.DMI.Rules.TimeLimit()
	top := int(math.Ceil(r.limit)) // Greater totals are all alike.
	failing := make([]float64, top+1)
	failing[0], lost = 1, 1
	var down time.Duration
	for n := 0; n < rules.FailedRestartsMax && down+rules.Pause(n)+u.DMI.Cycle <= limit && lost > 0; n++ {
		fails := u.RestartFailure
		down += u.AttemptTime(n)
		if down > limit { // It is granted, and runs out of time.
			fails = 1
		}
		asked := make([]float64, top+1)
		for size, chance := range failing {
			asked[min(size+r.memory, top)] += chance * u.MemoryShare
			asked[min(size+r.rest, top)] += chance * (1 - u.MemoryShare)
		}
		for size, chance := range asked {
			if failing[size] = chance * fails; chance > 0 {
				charges = append(charges, charge{float64(size), chance, chance * (1 - fails)})
			}
		}
		lost *= fails
	}
	return charges, lost
}
