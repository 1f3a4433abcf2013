package policy

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/mathext"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/fieldlog"
)

const (
	// burstGapMax is how soon an error of a table must follow another to belong to its burst.
	burstGapMax = time.Minute
	// failingGapMax is the mean time between errors, in seconds, below which a table is that of a failing unit.
	failingGapMax = 600
)

// historyOfTable gives each error of a table a restart that succeeds. An error that is dated before the end
// of the last restart strikes as soon as that has ended.
func historyOfTable(table *fieldlog.Table, config dmi.Config) *history {
	h := new(history)
	for _, unit := range table.Units {
		s := &service{
			name:  cmp.Or(unit.Name, "dmi"),
			unit:  event.DMI,
			began: unit.Errors[0].At,
			since: unit.Errors[0].At,
		}
		normalAt := s.began
		s.take(normalAt, event.ModeChange{From: event.Startup, To: event.Normal})
		for _, e := range unit.Errors {
			at := max(e.At, normalAt)
			normalAt = at + config.RestartTime()
			s.take(at, event.Error{Mechanism: e.Mechanism})
			s.take(at, event.ModeChange{From: event.Normal, To: event.Suspect})
			s.take(at+config.Rules.Pause(0)+config.Cycle, event.ModeChange{From: event.Suspect, To: event.Startup})
			s.take(normalAt, event.ModeChange{From: event.Startup, To: event.Normal})
			s.written = append(s.written, e.When)
		}
		h.services = append(h.services, s)
	}
	return h
}

// estimate is what a table says of the rate of errors and of bursts. Only the time from each unit's first
// error to its last is known, so a rate is a number of gaps over their total length.
type estimate struct {
	errors, gaps int
	seconds      float64

	shortGaps    int // within bursts
	shortSeconds float64
	bursts       int
	longestBurst int // in errors
}

func estimateOf(table *fieldlog.Table) *estimate {
	e := new(estimate)
	for _, unit := range table.Units {
		e.errors, e.gaps = e.errors+len(unit.Errors), e.gaps+len(unit.Errors)-1
		run := 1
		for i, later := range unit.Errors[1:] {
			gap := later.At - unit.Errors[i].At
			e.seconds += gap.Seconds()
			if gap > burstGapMax {
				run = 1
				continue
			}
			if run == 1 {
				e.bursts++
			}
			run++
			e.shortGaps, e.shortSeconds, e.longestBurst = e.shortGaps+1, e.shortSeconds+gap.Seconds(), max(
				e.longestBurst, run)
		}
	}
	// Errors that come one by one at random are close together now and then too.
	if e.seconds == 0 || float64(e.shortGaps) <= 2*float64(e.gaps)*-math.Expm1(-burstGapMax.Seconds()/e.meanGap()) {
		e.shortGaps, e.shortSeconds, e.bursts, e.longestBurst = 0, 0, 0, 0
	}
	return e
}

func (e *estimate) meanGap() float64 { return e.seconds / float64(e.gaps) }

// transients counts a burst as one.
func (e *estimate) transients() int { return e.errors - e.shortGaps }

func (e *estimate) burstShare() float64 { return float64(e.bursts) / float64(e.transients()) }

// perHour is the rate of events with so many exponential gaps in a time, with its 95 % interval.
func perHour(gaps int, seconds float64) stats.Interval {
	if gaps == 0 || seconds == 0 {
		return stats.Interval{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	n := float64(gaps)
	return stats.Interval{
		Value: n,
		Low:   mathext.GammaIncRegInv(n, 0.025),
		High:  mathext.GammaIncRegInv(n, 0.975),
	}.Scale(hour / seconds)
}

func (e *estimate) transientRate() stats.Interval {
	return perHour(e.gaps-e.shortGaps, e.seconds-e.shortSeconds)
}

func (e *estimate) figures() study.Row {
	return study.Row{
		study.Count("errors", "Errors", e.errors),
		study.Computed("observed_s", "Time from the first to the last", e.seconds, study.Lapse),
		study.Sampled("errors_per_hour", "Errors an hour", perHour(e.gaps, e.seconds), study.Plain),
		study.Sampled("transient_rate", "Transients an hour, a burst counting as one", e.transientRate(), study.Plain),
		study.Count("bursts", "Bursts", e.bursts),
		study.Computed("burst_share", "Share of the transients that are bursts", e.burstShare(), study.Percent),
		study.Computed("mean_burst_errors", "Errors in a burst, on average",
			float64(e.shortGaps+e.bursts)/float64(e.bursts), study.Plain),
		study.Count("burst_errors", "Errors in the longest burst", e.longestBurst),
		study.Computed("burst_gap_s", "Time between the errors of a burst", e.shortSeconds/float64(e.shortGaps),
			study.Lapse),
	}
}

func (e *estimate) words() string {
	rate := perHour(e.gaps, e.seconds)
	if math.IsNaN(rate.Value) {
		return "The table has too few errors to give a rate."
	}
	words := fmt.Sprintf(
		"The table has %s errors in %s. That is one in %s; with 95 %% confidence the true figure lies between "+
			"%s and %s.", study.Whole(float64(e.errors)), study.Lapse(e.seconds), study.Lapse(hour/rate.Value),
		study.Lapse(hour/rate.High), study.Lapse(hour/rate.Low))
	if e.bursts == 0 {
		return words + " It shows no more bursts than chance would give."
	}
	return words + fmt.Sprintf(
		" If a burst counts as one, there are %d transients, and %s of them are bursts. The longest burst has %d "+
			"errors. Bursts make the rate less certain than stated.", e.transients(), study.Percent(e.burstShare()),
		e.longestBurst)
}

// takeEstimate sets the parameters that the user has not given from a table, and says which.
func (m *model) takeEstimate(given []string) string {
	e, restart := m.field, m.settings.DMI.RestartTime().Seconds()
	has := func(name string) bool { return slices.Contains(given, name) }
	rate := e.transientRate().Value
	switch {
	case math.IsNaN(rate):
		return ""
	case e.meanGap() < failingGapMax && has("gap"), e.meanGap() >= failingGapMax && has("transient-rate"):
		return ""
	case e.meanGap() < failingGapMax:
		m.gap = max(e.meanGap()-restart, gapMin)
		return "The errors are less than 10 min apart on average, " +
			"so the study takes them for the failing unit's, and --gap from them."
	}
	m.transientRate = min(max(rate, rateMin), rateMax)
	if e.bursts == 0 || has("burst-share") || has("burst-errors") || has("burst-gap") {
		return "The study takes the table for a healthy unit's, and --transient-rate from it."
	}
	m.bursts.Share, m.bursts.Errors = e.burstShare(), min(e.longestBurst, burstErrorsMax)
	m.bursts.Gap = max(e.shortSeconds/float64(e.shortGaps)-restart, 0)
	return "The study takes the table for a healthy unit's, and --transient-rate and the bursts from it. " +
		"To be careful, it makes every burst as long as the longest."
}
