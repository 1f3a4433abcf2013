package unit

import (
	"log/slog"
	"math"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
)

// Score is the event of a change in what the restart policy holds against a DMI.
type Score modes.Standing

// Kind implements event.Body.
func (Score) Kind() string { return "score" }

// Fields implements event.Body.
func (e Score) Fields() []slog.Attr {
	return []slog.Attr{
		slog.String("policy", e.Policy.String()),
		slog.Float64("score", math.Round(e.Score*1000)/1000), slog.Float64("threshold", e.Threshold),
	}
}

// logScore logs a score that differs from that of the cycle before. Alpha-count's falls every second,
// so it is compared in tenths.
func (u *DMI) logScore(now time.Duration, next modes.Standing) {
	tenths := func(value float64) uint64 { return math.Float64bits(math.Round(value * 10)) } // Damage may give a NaN.
	before := u.diagnostics.Policy
	// A unit's first cycle adopts the policy that the log has named already.
	newLimit := next.Policy == before.Policy && tenths(next.Threshold) != tenths(before.Threshold)
	if tenths(next.Score) != tenths(before.Score) || newLimit {
		u.link.events.Emit(now, Score(next))
	}
}
