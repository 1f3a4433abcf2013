package policy

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// Every policy has two settings that matter: a threshold, and how long it remembers an error.
// A search tries these round values of each.
var (
	memories = []float64{2, 3, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 75, 90, 120, 150, 180, 240, 300, 450, 600, 900, 1200, 1800, 2700, hour}
	// errorsBorne is how many errors in quick succession end in Safe.
	errorsBorne      = []float64{2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 25, 30, 40}
	alphaErrorsBorne = []float64{1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 10, 12}
)

// gainMin is the share by which settings must shorten the stay to be preferred to plainer ones.
const gainMin = 0.01

func thresholds(policy modes.Policy) []float64 {
	switch policy {
	case modes.Never:
		return []float64{1}
	case modes.AlphaCount:
		return alphaErrorsBorne
	default:
		return errorsBorne
	}
}

func withThreshold(u exact.Unit, errors float64) exact.Unit {
	switch r := &u.DMI.Rules; u.Policy {
	case modes.Count:
		r.CountRestarts = int(errors) - 1
	case modes.AlphaCount:
		r.AlphaThreshold = errors
	case modes.PenaltyReward:
		r.PenaltyThreshold = int(errors) * r.PenaltyOther
	case modes.Window:
		r.WindowRestarts = int(errors) - 1
	}
	return u
}

func withMemory(u exact.Unit, seconds float64) exact.Unit {
	switch r := &u.DMI.Rules; u.Policy {
	case modes.Count:
		r.CountForgiveAfter = time.Duration(seconds) * time.Second
	case modes.AlphaCount:
		r.AlphaDecay = math.Round((1-1/seconds)*1e4) / 1e4
	case modes.PenaltyReward:
		r.RewardAfter = time.Duration(seconds) * time.Second
	case modes.Window:
		r.Window = time.Duration(seconds) * time.Second
	}
	return u
}

// choice is a policy's settings with both mistakes.
type choice struct {
	exact.Unit
	mean, risk float64
}

// best finds the settings of a policy that retire the failing unit soonest, within the risk.
// If there are none, its mean is infinite.
func (m *model) best(run study.Run, policy modes.Policy) (best choice) {
	best.mean = math.Inf(1)
	for _, errors := range thresholds(policy) {
		soonest := exact.Sketch(withMemory(withThreshold(m.failing(policy), errors), hour)).Mean()
		if soonest > best.mean*(1-gainMin) || run.Context.Err() != nil {
			break
		}
		if c, ok := m.bestMemory(withThreshold(m.failing(policy), errors), best.mean*(1-gainMin)); ok {
			best = c
		}
	}
	return best
}

// bestMemory finds a memory that keeps to the risk and beats a mean. A longer one makes Safe likelier for both units.
func (m *model) bestMemory(u exact.Unit, beat float64) (choice, bool) {
	var valid []exact.Unit
	for _, seconds := range memories {
		if c := withMemory(u, seconds); m.settingsOf(c).Validate() == nil {
			valid = append(valid, c)
		}
	}
	valid = valid[:sort.Search(len(valid), func(i int) bool { return exact.Sketch(m.sound(valid[i])).SafeWithin(m.mission()) > m.risk })]
	if len(valid) == 0 {
		return choice{}, false
	}
	least := exact.Sketch(valid[len(valid)-1]).Mean()
	at := sort.Search(len(valid)-1, func(i int) bool { return exact.Sketch(valid[i]).Mean() <= least*(1+gainMin) })
	for _, u := range slices.Backward(valid[:at+1]) { // The sketch may have been a little hopeful.
		c := choice{Unit: u, mean: exact.Solve(u).Mean()}
		if c.mean >= beat {
			break
		}
		if c.risk = exact.Solve(m.sound(u)).SafeWithin(m.mission()); c.risk <= m.risk {
			return c, true
		}
	}
	return choice{}, false
}

func (m *model) settingsOf(u exact.Unit) config.Settings {
	settings := m.settings
	settings.Policy, settings.DMI = u.Policy, u.DMI
	return settings
}

// addRecommendation lists each policy's best settings, and writes the best of them as a settings file.
func (m *model) addRecommendation(run study.Run, results []result, point *study.Point) error {
	if m.risk == 0 {
		return nil
	}
	choices := make([]choice, len(results))
	if err := run.Each(len(results), func(i int) error { choices[i] = m.best(run, results[i].policy); return nil }); err != nil {
		return err
	}
	list := study.List{Key: "recommended", Swept: true, Title: "Each policy's best settings within the risk, the best first"}
	choices = slices.DeleteFunc(choices, func(c choice) bool { return math.IsInf(c.mean, 1) })
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.mean, b.mean) })
	for _, c := range choices {
		list.Rows = append(list.Rows, study.Row{
			policyFigure(c.Policy), study.Computed(meanKey, "Failing stays", c.mean, study.Lapse),
			study.Computed(riskKey, "Sound retired", c.risk, study.Chance), study.Word("settings", "Settings", strings.Join(ownLines(c.Unit), ", ")),
		})
	}
	if len(choices) == 0 {
		point.Notes = append(point.Notes, "No settings that a DMI takes keep to this risk. Tolerate more, shorten the mission, "+
			"or lower --transient-rate or --restart-failure.")
		return nil
	}
	point.Lists, point.TOML = append(point.Lists, list), m.toml(choices[0])
	if choices[0].mean > m.mission() {
		point.Notes = append(point.Notes, "Even the best settings keep the failing unit for longer than a mission: its errors are too like a sound unit's.")
	}
	return nil
}

// ownLines spells the settings that the search has chosen.
func ownLines(u exact.Unit) []string {
	switch r := u.DMI.Rules; u.Policy {
	case modes.Count:
		return []string{fmt.Sprint("count_restarts = ", r.CountRestarts), fmt.Sprintf("count_forgive_after = %q", r.CountForgiveAfter)}
	case modes.AlphaCount:
		return []string{fmt.Sprint("alpha_threshold = ", r.AlphaThreshold), fmt.Sprint("alpha_decay = ", r.AlphaDecay)}
	case modes.PenaltyReward:
		return []string{fmt.Sprint("penalty_threshold = ", r.PenaltyThreshold), fmt.Sprintf("reward_after = %q", r.RewardAfter)}
	case modes.Window:
		return []string{fmt.Sprint("window_restarts = ", r.WindowRestarts), fmt.Sprintf("window = %q", r.Window)}
	}
	return nil
}

// toml is a settings file that gives the choice's figures on its own: it keeps the other timings that they rest on.
func (m *model) toml(c choice) string {
	head := fmt.Sprintf("# At a transient rate of %s an hour, a sound unit is retired within %s with a chance of %s.\n"+
		"# A unit that errs every %s stays in service for %s on average.\n",
		study.Exact(m.transientRate), study.Lapse(m.mission()), study.Chance(c.risk), study.Lapse(m.gap), study.Lapse(c.mean))
	keys := []string{"restart.policy"}
	for _, line := range ownLines(c.Unit) {
		key, _, _ := strings.Cut(line, " ")
		keys = append(keys, "restart."+key)
	}
	return head + m.settingsOf(c.Unit).ShortTOML(keys...)
}
