package policy

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// Every policy has two settings that matter. Its threshold is how many errors in quick succession end
// in Safe, and its memory is how many seconds it remembers an error.

// thresholds gives the values that a search tries, lowest first.
func thresholds(policy modes.Policy) []float64 {
	switch policy {
	case modes.Never:
		return []float64{1}
	case modes.AlphaCount:
		return []float64{1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 8, 9, 10, 12}
	default:
		return []float64{2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 22, 25, 30, 35, 40, 50, 60}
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
		digits := math.Pow(10, max(math.Ceil(math.Log10(seconds))+1, 4))
		r.AlphaDecay = math.Round((1-1/seconds)*digits) / digits
	case modes.PenaltyReward:
		r.RewardAfter = time.Duration(seconds) * time.Second
	case modes.Window:
		r.Window = time.Duration(seconds) * time.Second
	}
	return u
}

func (m *model) settingsOf(u exact.Unit) config.Settings {
	settings := m.settings
	settings.Policy, settings.DMI = u.Policy, u.DMI
	return settings
}

// ownLines spells a policy's threshold and memory as lines of a settings file.
func ownLines(u exact.Unit) []string {
	quoted := func(d time.Duration) string { return `"` + timespan.Spell(d.Seconds()) + `"` }
	switch r := u.DMI.Rules; u.Policy {
	case modes.Count:
		return []string{
			fmt.Sprint("count_restarts = ", r.CountRestarts),
			"count_forgive_after = " + quoted(r.CountForgiveAfter),
		}
	case modes.AlphaCount:
		return []string{fmt.Sprint("alpha_threshold = ", r.AlphaThreshold), fmt.Sprint("alpha_decay = ", r.AlphaDecay)}
	case modes.PenaltyReward:
		return []string{
			fmt.Sprint("penalty_threshold = ", r.PenaltyThreshold),
			"reward_after = " + quoted(r.RewardAfter),
		}
	case modes.Window:
		return []string{fmt.Sprint("window_restarts = ", r.WindowRestarts), "window = " + quoted(r.Window)}
	}
	return nil
}

// ownKeys names those settings and the policy.
func ownKeys(u exact.Unit) []string {
	keys := []string{"restart.policy"}
	for _, line := range ownLines(u) {
		key, _, _ := strings.Cut(line, " ")
		keys = append(keys, "restart."+key)
	}
	return keys
}

func settingsFigure(u exact.Unit) study.Figure {
	return study.Word("settings", "Settings", strings.Join(ownLines(u), ", "))
}

// withSettings names a policy and its settings in a sentence.
func withSettings(u exact.Unit) string {
	if u.Policy == modes.Never {
		return "the policy never"
	}
	return fmt.Sprintf("the policy %s with %s", u.Policy, strings.Join(ownLines(u), " and "))
}
