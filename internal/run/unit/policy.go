package unit

import (
	"log/slog"
	"math"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
)

// PolicyChange is the event of a DMI being given a restart policy.
type PolicyChange struct {
	From, To modes.Policy
	// ScoreLost is what the old policy held against the unit. The new one starts from zero.
	ScoreLost float64
}

// ChangePolicy says what choosing a policy does to a DMI. One in Safe keeps its score, and stays there.
func ChangePolicy(mode etcs.DMIMode, standing modes.Standing, to modes.Policy) PolicyChange {
	change := PolicyChange{From: standing.Policy, To: to}
	if to != standing.Policy && mode != etcs.DMISafe {
		change.ScoreLost = math.Round(standing.Score*1000) / 1000
	}
	return change
}

// Kind implements event.Body.
func (PolicyChange) Kind() string { return "policy" }

// Fields implements event.Body.
func (e PolicyChange) Fields() []slog.Attr {
	return []slog.Attr{slog.String("name", e.To.String()), slog.String("from", e.From.String()), slog.Float64("score_lost", e.ScoreLost)}
}

// SettingsChange is the event of a setting being changed while the DMI runs. The values are spelt as in
// a settings file, without quotes.
type SettingsChange struct{ Name, From, To string }

// Kind implements event.Body.
func (SettingsChange) Kind() string { return "settings" }

// Fields implements event.Body.
func (e SettingsChange) Fields() []slog.Attr {
	return []slog.Attr{slog.String("name", e.Name), slog.String("from", e.From), slog.String("to", e.To)}
}

// FaultInPause is the event of a transient fault that came while the DMI paused before a restart, and
// so had no effect.
type FaultInPause struct{ Name string }

// Kind implements event.Body.
func (FaultInPause) Kind() string { return "fault-in-pause" }

// Fields implements event.Body.
func (e FaultInPause) Fields() []slog.Attr { return []slog.Attr{slog.String("name", e.Name)} }
