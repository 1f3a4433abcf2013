package policy

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// uncertaintyMax is the difference between alpha-count's two grids above which the user is told.
const uncertaintyMax = 0.25

// result is all that is found for one policy.
type result struct {
	policy      modes.Policy
	failing     exact.Solution
	healthy     exact.Solution
	figures     study.Row
	uncertainty float64
	worst       worstCase // only if it was asked for
}

func (m *model) Evaluate(run study.Run) (study.Point, error) {
	policies := m.policies()
	results := make([]result, len(policies))
	err := run.Silent().Each(len(policies), func(i int) error { results[i] = m.solve(policies[i]); return nil })
	if err != nil {
		return study.Point{}, err
	}
	list := study.List{Key: policiesKey, Title: "The two mistakes under the present settings", Across: true}
	for _, r := range results {
		list.Rows = append(list.Rows, r.figures)
	}
	point := study.Point{Lists: []study.List{list}, Brief: !m.details && (m.asks() || m.worstCase || m.history != nil)}
	steps := []func(study.Run, []result, *study.Point) error{
		m.addRecommendation, m.addHistory, m.addWorstCase,
	}
	if !point.Brief || !run.TextOnly {
		steps = append(steps, m.addCharts, m.addSimulation)
	}
	steps = append(steps, m.addBench)
	for i, step := range steps {
		if err := step(run.Part(i, len(steps)), results, &point); err != nil {
			return study.Point{}, err
		}
	}
	if !m.asks() && !point.Brief {
		point.Answer = append(m.summary(m.inForce(results)), point.Answer...)
	}
	if m.asks() || !point.Brief || m.benchRuns > 0 {
		point.Notes = append(m.assumptions(), point.Notes...)
	}
	point.Notes = append(point.Notes, m.warnings(results, point.Brief)...)
	return point, nil
}

func (m *model) solve(policy modes.Policy) result {
	u := m.failing(policy)
	failing, healthy := exact.Solve(u), exact.Solve(m.healthy(u))
	restartTime, mission := meanAttempt(u), m.mission()
	risk, restarts := healthy.SafeWithin(mission), healthy.RestartsWithin(mission)
	r := result{
		policy:      policy,
		failing:     failing,
		healthy:     healthy,
		uncertainty: max(failing.Uncertainty(), healthy.Uncertainty()),
		figures: study.Row{
			policyFigure(policy),
			study.Computed(meanKey, "Failing unit: mean time to Safe", failing.Mean(), study.Lapse),
			study.Computed("p05_s_to_safe", "… 5 % are Safe within", failing.Quantile(0.05), study.Lapse),
			study.Computed("median_s_to_safe", "… 50 % within", failing.Quantile(0.5), study.Lapse),
			study.Computed("p95_s_to_safe", "… 95 % within", failing.Quantile(0.95), study.Lapse),
			study.Computed("p_safe_in_mission", "… Safe within a mission", failing.SafeWithin(mission), study.Chance),
			study.Computed("mean_errors_to_safe", "… errors until then", failing.Mean()/m.gap, study.Plain),
			study.Computed("mean_restarts_to_safe", "… restarts until then", failing.Restarts(), study.Plain),
			study.Computed("mean_s_without_picture", "… time without a picture", failing.Restarts()*restartTime,
				study.Lapse),
			study.Computed(undetectedKey, "… undetected errors", m.undetected(failing), study.Plain),
			study.Computed(riskKey, "Healthy unit: retired in a mission", risk, study.Chance),
			study.Computed("sound_mean_s_to_safe", "… mean time to that mistake", healthy.Mean(), study.Lapse),
			study.Computed("restarts_per_mission", "… restarts a mission", restarts, study.Plain),
			study.Computed("s_without_picture_per_mission", "… time without a picture", restarts*restartTime,
				study.Lapse),
			study.Computed(brakesKey, "… brakes in 1,000 missions",
				1000*m.brakes(m.healthy(u), healthy, mission).mean, study.Plain),
		},
	}
	if m.within > 0 {
		r.figures = append(r.figures,
			study.Computed(inTimeKey, "Failing unit: Safe in time", failing.SafeWithin(m.within), study.Chance))
	}
	if m.worstCase {
		r.worst = m.searchWorst(u)
		r.figures = append(r.figures, r.worst.figures(false)...)
	}
	return r
}

func policyFigure(policy modes.Policy) study.Figure {
	return study.Word("policy", "Policy", policy.String())
}

// warnings says what is wrong with the settings, and which figures are rough.
func (m *model) warnings(results []result, brief bool) (notes []string) {
	if err := m.settings.Validate(); err != nil {
		for objection := range strings.SplitSeq(err.Error(), "\n") {
			notes = append(notes, "A DMI would refuse these settings: "+objection+".")
		}
	}
	if brief {
		return append(notes, "Add --details for all tables and charts.")
	}
	endless := func(r result) bool { return math.IsInf(r.figures.Get("sound_mean_s_to_safe").Value(), 1) }
	if slices.ContainsFunc(results, endless) {
		notes = append(notes, "A time of “none” is longer than 1e308 s.")
	}
	if slices.ContainsFunc(results, func(r result) bool { return r.uncertainty > uncertaintyMax }) {
		notes = append(notes,
			fmt.Sprintf("With a threshold of %s, the two grids on which alpha-count is solved differ by over %.0f %%. "+
				"Take its tiny chances and vast times as orders of magnitude.",
				study.Exact(m.settings.DMI.Rules.AlphaThreshold), 100*uncertaintyMax))
	}
	if m.settings.DMI.Rules.AlphaThreshold > exact.SharpUpTo {
		notes = append(notes,
			fmt.Sprintf("Above a threshold of %d, the distribution of alpha-count comes out wider than it is.",
				exact.SharpUpTo))
	}
	if m.hasBursts() || m.restartFailure > 0 {
		notes = append(notes,
			"With bursts or failed restarts the window policy is sampled, and its figures may be off by a few percent.")
	}
	return notes
}
