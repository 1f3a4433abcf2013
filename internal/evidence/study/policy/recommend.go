package policy

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
)

const inTimeKey = "p_safe_within"

// forEachPolicy runs a search for every policy under study, and gives what was found.
func (m *model) forEachPolicy(run study.Run, find func(study.Run, modes.Policy) (choice, bool)) ([]choice, error) {
	policies := m.policies()
	choices := make([]choice, len(policies))
	err := run.Each(len(policies), func(i int) error { choices[i], _ = find(run, policies[i]); return nil })
	return slices.DeleteFunc(choices, func(c choice) bool { return c.failing == nil }), err
}

// addRecommendation says whether the requirement can be met. It lists each policy's best settings, and writes
// the best of them as a settings file.
func (m *model) addRecommendation(run study.Run, results []result, point *study.Point) error {
	if !m.asks() {
		return nil
	}
	choices, err := m.forEachPolicy(run, m.best)
	if err != nil {
		return err
	}
	// Stays that differ only by rounding keep the order of the policies, which has the plainest rule first.
	slices.SortStableFunc(choices, func(a, b choice) int {
		if math.Abs(a.stay/b.stay-1) < 1e-3 {
			return 0
		}
		return cmp.Compare(a.stay, b.stay)
	})
	good := slices.DeleteFunc(slices.Clone(choices), func(c choice) bool { return !m.inTime(c.failing) })
	point.Figures = append(point.Figures, study.Truth("feasible", "", len(good) > 0))
	point.Lists = append(point.Lists, m.choiceList("recommended", "Each policy's best settings, the best first", good))
	if len(good) > 0 {
		point.Answer = slices.Insert(m.answerYes(good[0]), 3, m.verdictInForce(m.inForce(results)))
		point.TOML = m.toml(good[0])
		return m.addCheck(run, good[0], point)
	}
	point.Notes = append(point.Notes,
		"The search tried thresholds of up to 60 errors, or 12 for alpha-count, and memories of up to 8 h.")
	point.Lists = append(point.Lists, m.choiceList("nearest", "How near each policy comes to the deadline", choices))
	if point.Answer, err = m.answerNo(run, choices); err != nil || len(choices) == 0 {
		return err
	}
	return m.addCheck(run, choices[0], point)
}

func (m *model) choiceList(key, title string, choices []choice) study.List {
	list := study.List{Key: key, Title: title, Swept: true, Brief: true}
	for _, c := range choices {
		mean := study.Computed(meanKey, "Mean stay", c.failing.Mean(), study.Lapse)
		deadline := study.Row{study.Computed(inTimeKey, "", math.NaN(), study.Chance)}
		if m.within > 0 {
			mean.Label = ""
			deadline = study.Row{
				study.Computed(inTimeKey, "In time", c.failing.SafeWithin(m.within), study.Chance),
				study.Computed("s_to_confidence", "", c.stay, study.Lapse),
			}
		}
		list.Rows = append(list.Rows, slices.Concat(study.Row{policyFigure(c.Policy), mean}, deadline, study.Row{
			study.Computed("sound_mean_s_to_safe", "Healthy lasts", c.healthy.Mean(), study.Lapse),
			study.Computed("retire_rate", "", hour/c.healthy.Mean(), study.Plain),
			study.Computed(riskKey, "", c.healthy.SafeWithin(m.mission()), study.Chance),
			study.Computed(undetectedKey, "", m.undetected(c.failing), study.Plain),
			settingsFigure(c.Unit),
		}))
	}
	return list
}

// addCheck runs the settings of the answer through the DMI's own policy code, as far as the budget reaches.
func (m *model) addCheck(run study.Run, c choice, point *study.Point) error {
	const unitsMax = 50_000
	budget := float64(m.budget) / float64(2*max(run.Points, 1))
	failingUnits, healthyUnits := int(
		min(budget/(c.failing.Restarts()+1), unitsMax)), int(min(budget/(c.healthy.Restarts()+1), unitsMax))
	if failingUnits < livesMin {
		return nil
	}
	failing, err := sampleLives(run.Silent(), c.Unit, failingUnits, m.within)
	if err != nil {
		return err
	}
	mean := study.Sampled(meanKey, "Mean stay", failing.seconds.Interval(), study.Lapse)
	row, agreed := study.Row{
		policyFigure(c.Policy),
		mean,
	}, agrees(failing.seconds.Interval(), c.failing.Mean(), c.failing.Uncertainty())
	words := fmt.Sprintf("%s failing units stayed %s on average", study.Whole(float64(failingUnits)), mean.Cell())
	if m.within > 0 {
		share := stats.Proportion(failing.inTime, failingUnits)
		inTime := study.Sampled(inTimeKey, "In time", share, study.Percent)
		row = append(row, inTime)
		agreed = agreed &&
			math.Abs(
				share.Value-c.failing.SafeWithin(m.within)) <= 1.5*(share.High-share.Low)+c.failing.Uncertainty()/4+1e-4
		words = fmt.Sprintf("%s of %s failing units were retired in time", inTime.Cell(),
			study.Whole(float64(failingUnits)))
	}
	if healthyUnits < livesMin {
		words += ". A healthy unit is retired too seldom to be checked in this way"
	} else {
		healthy, err := sampleLives(run.Silent(), m.healthy(c.Unit), healthyUnits, 0)
		if err != nil {
			return err
		}
		lasts := study.Sampled("sound_mean_s_to_safe", "Healthy lasts", healthy.seconds.Interval(), study.Lapse)
		row = append(row, lasts)
		agreed = agreed && agrees(healthy.seconds.Interval(), c.healthy.Mean(), c.healthy.Uncertainty())
		words += fmt.Sprintf(", and %s healthy units lasted %s on average",
			study.Whole(float64(healthyUnits)), lasts.Cell())
	}
	note := "Checked by running the DMI's own policy code with these settings: " + words +
		". The brackets hold 95 % intervals."
	if !agreed {
		note += " That DISAGREES with the solution. Trust neither until that is explained."
	}
	point.Notes = append(point.Notes, note)
	point.Lists = append(point.Lists, study.List{
		Key: "checked", Title: "The best settings again, through the DMI's own policy code",
		Rows: []study.Row{append(row, study.Truth("agrees", "Agrees", agreed))},
	})
	return nil
}

// toml is a settings file that gives the choice's figures on its own: it keeps the other timings that they rest on.
func (m *model) toml(c choice) string {
	bursts := "# That assumes that errors never come in bursts.\n"
	if m.hasBursts() {
		bursts = "# That assumes that " + m.burstWords() + ".\n"
	}
	return fmt.Sprintf("# A unit that errs every %s stays in service for %s on average.\n"+
		"# A healthy unit with %s is retired within %s with a chance of %s.\n", lapse(m.gap),
		study.Lapse(c.failing.Mean()), m.transientWords(), lapse(m.mission()),
		study.Chance(c.healthy.SafeWithin(m.mission()))) +
		bursts + m.settingsOf(c.Unit).ShortTOML(ownKeys(c.Unit)...)
}
