package demo

import (
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
)

// parameter is a setting of a lane's policy, which keys move from one round value to the next.
type parameter struct {
	name string
	text func(*scenario.Lane) string
	turn func(l *scenario.Lane, up bool)
}

func newParameter[N int | float64 | time.Duration](name string, field func(*modes.Rules) *N, steps ...N) parameter {
	return parameter{name, func(l *scenario.Lane) string { return fmt.Sprint(*field(&l.Rules)) }, func(l *scenario.Lane, up bool) {
		value := field(&l.Rules)
		at, exact := slices.BinarySearch(steps, *value)
		if !up {
			at--
		} else if exact {
			at++
		}
		if at >= 0 && at < len(steps) {
			*value = steps[at]
		}
	}}
}

var (
	wholeNumbers = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30, 50, 100, 200, 500, 1000}
	times        = func() (all []time.Duration) {
		for _, seconds := range [...]int{1, 2, 3, 6, 8, 10, 15, 20, 30, 45, 60, 90, 120, 300, 600, 1800, 3600} {
			all = append(all, time.Duration(seconds)*time.Second)
		}
		return all
	}()

	policyParameter = parameter{"policy", func(l *scenario.Lane) string { return l.Policy.String() }, func(l *scenario.Lane, up bool) {
		all := modes.Policies()
		if !up {
			slices.Reverse(all)
		}
		l.Policy = all[(slices.Index(all, l.Policy)+1)%len(all)]
	}}
	failedParameter = newParameter("failed", func(r *modes.Rules) *int { return &r.FailedRestartsMax }, wholeNumbers[1:]...)

	parameters = map[modes.Policy][]parameter{
		modes.Count: {
			newParameter("restarts", func(r *modes.Rules) *int { return &r.CountRestarts }, wholeNumbers...),
			newParameter("forgive", func(r *modes.Rules) *time.Duration { return &r.CountForgiveAfter }, times...),
			failedParameter,
		},
		modes.AlphaCount: {
			newParameter("threshold", func(r *modes.Rules) *float64 { return &r.AlphaThreshold }, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, 100),
			newParameter("decay", func(r *modes.Rules) *float64 { return &r.AlphaDecay }, 0.5, 0.8, 0.9, 0.95, 0.97, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9999, 1),
			failedParameter,
		},
		modes.PenaltyReward: {
			newParameter("threshold", func(r *modes.Rules) *int { return &r.PenaltyThreshold }, wholeNumbers[1:]...),
			newParameter("reward", func(r *modes.Rules) *time.Duration { return &r.RewardAfter }, times...),
			newParameter("memory", func(r *modes.Rules) *int { return &r.PenaltyMemory }, wholeNumbers[1:]...),
			newParameter("other", func(r *modes.Rules) *int { return &r.PenaltyOther }, wholeNumbers[1:]...),
			failedParameter,
		},
		modes.Window: {
			newParameter("restarts", func(r *modes.Rules) *int { return &r.WindowRestarts }, wholeNumbers[:16]...),
			newParameter("window", func(r *modes.Rules) *time.Duration { return &r.Window }, times...),
			failedParameter,
		},
	}
)

func parametersOf(policy modes.Policy) []parameter {
	return append([]parameter{policyParameter}, parameters[policy]...)
}
