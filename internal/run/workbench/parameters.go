// Package workbench compares restart policies. A lane is one policy with its parameters, fed with the same
// faults or errors as the DMI on the screen. The demo simulates a whole train for each lane; Live gives a
// real DMI lanes that replay its errors.
package workbench

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// Errors of the workbench's commands.
var (
	ErrNoSuchLane = errors.New("there is no such lane")
	ErrFull       = fmt.Errorf("there are %d lanes already; take one away first", bench.LanesMax)
	errAtEnd      = errors.New("that parameter goes no further")
)

// Choice is a policy with its parameters.
type Choice struct {
	Policy modes.Policy
	Rules  modes.Rules
}

// parameter is a setting of a policy, which keys move from one round value to the next.
type parameter struct {
	label   string // on the screen
	setting string // its key in the table [restart] of the settings
	shared  bool   // every policy that restarts has it
	text    func(*Choice) string
	step    func(c *Choice, up bool)
}

type quantity interface{ int | float64 | time.Duration }

func newParameter[N quantity](label, setting string, steps []N, field func(*rules) *N) parameter {
	p := parameter{label: label, setting: setting}
	p.text = func(c *Choice) string {
		if span, isTime := any(*field(&c.Rules)).(time.Duration); isTime {
			return timespan.Spell(span.Seconds())
		}
		return fmt.Sprint(*field(&c.Rules))
	}
	p.step = func(c *Choice, up bool) {
		value := field(&c.Rules)
		at, exact := slices.BinarySearch(steps, *value)
		if !up {
			at--
		} else if exact {
			at++
		}
		if at >= 0 && at < len(steps) {
			*value = steps[at]
		}
	}
	return p
}

func milliseconds(counts ...int) (all []time.Duration) {
	for _, count := range counts {
		all = append(all, time.Duration(count)*time.Millisecond)
	}
	return all
}

// The values that keys can choose.
var (
	counts     = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30, 50, 100, 200, 500, 1000}
	thresholds = []float64{1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, 100}
	decays     = []float64{0.5, 0.8, 0.9, 0.95, 0.97, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9999, 1}
	pauses     = milliseconds(0, 500, 750, 1e3, 1500, 2e3, 2500, 3e3, 5e3, 10e3, 20e3, 30e3, 60e3)
	longTimes  = milliseconds(1e3, 2e3, 3e3, 6e3, 8e3, 10e3, 15e3, 20e3, 30e3, 45e3, 60e3,
		90e3, 120e3, 300e3, 600e3, 1800e3, 3600e3)
)

var policyParameter = parameter{
	label: "policy", setting: "policy",
	text: func(c *Choice) string { return c.Policy.String() },
	step: func(c *Choice, up bool) {
		all := modes.Policies()
		if !up {
			slices.Reverse(all)
		}
		c.Policy = all[(slices.Index(all, c.Policy)+1)%len(all)]
	},
}

type rules = modes.Rules

var ownParameters = map[modes.Policy][]parameter{
	modes.Count: {
		newParameter("max restarts", "count_restarts", counts, func(r *rules) *int { return &r.CountRestarts }),
		newParameter("forgive after", "count_forgive_after", longTimes,
			func(r *rules) *time.Duration { return &r.CountForgiveAfter }),
	},
	modes.AlphaCount: {
		newParameter("threshold", "alpha_threshold", thresholds, func(r *rules) *float64 { return &r.AlphaThreshold }),
		newParameter("decay", "alpha_decay", decays, func(r *rules) *float64 { return &r.AlphaDecay }),
	},
	modes.PenaltyReward: {
		newParameter("threshold", "penalty_threshold", counts[1:], func(r *rules) *int { return &r.PenaltyThreshold }),
		newParameter("reward", "reward_after", longTimes, func(r *rules) *time.Duration { return &r.RewardAfter }),
		newParameter("memory cost", "penalty_memory", counts[1:], func(r *rules) *int { return &r.PenaltyMemory }),
		newParameter("other cost", "penalty_other", counts[1:], func(r *rules) *int { return &r.PenaltyOther }),
	},
	modes.Window: {
		newParameter("max restarts", "window_restarts", counts[:16], func(r *rules) *int { return &r.WindowRestarts }),
		newParameter("window", "window", longTimes, func(r *rules) *time.Duration { return &r.Window }),
	},
}

var sharedParameters = []parameter{
	newParameter("max failed", "failed_max", counts[1:], func(r *rules) *int { return &r.FailedRestartsMax }),
	newParameter("max time", "time_max", pauses[1:], func(r *rules) *time.Duration { return &r.RestartTimeMax }),
}

// paceParameters change how long a restart takes. A replay cannot follow that, so its lanes lack them.
var paceParameters = []parameter{
	newParameter("duration", "duration", pauses, func(r *rules) *time.Duration { return &r.RestartDuration }),
	newParameter("delay", "delay", pauses, func(r *rules) *time.Duration { return &r.RestartDelay }),
	newParameter("delay factor", "delay_factor", thresholds[:6],
		func(r *rules) *float64 { return &r.RestartDelayFactor }),
}

// parameters lists what can be changed: the policy, its own parameters, and then the shared ones.
func (c Choice) parameters() []parameter {
	all := append([]parameter{policyParameter}, ownParameters[c.Policy]...)
	if c.Policy == modes.Never {
		return all
	}
	for _, p := range slices.Concat(sharedParameters, paceParameters) {
		p.shared = true
		all = append(all, p)
	}
	return all
}

// Step moves the parameter with an index to its next value, or its previous one. It does not check the
// result against the other settings.
func (c Choice) Step(index int, up bool) (Choice, error) {
	changed := c
	if all := c.parameters(); index >= 0 && index < len(all) {
		all[index].step(&changed, up)
	}
	if changed == c {
		return c, errAtEnd
	}
	return changed, nil
}

// FreeName returns the policy's name, with a letter after it if that name is taken.
func FreeName(policy modes.Policy, taken func(name string) bool) string {
	name := policy.String()
	for letter := 'B'; taken(name); letter++ {
		name = fmt.Sprintf("%s %c", policy, letter)
	}
	return name
}
