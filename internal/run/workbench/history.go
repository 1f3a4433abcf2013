package workbench

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// scoreStep is the least change of a score that the chart records, so that a decay does not add entries for ever.
const scoreStep = 0.005

// History records the modes, scores and errors of the DMI of one lane, over all the units that took its
// place. The zero value is a lane of which nothing is known yet.
type History struct {
	modes     []bench.ModeSince
	scores    []bench.ScoreSince
	score     float64
	errors    []time.Duration
	decisions []decision
}

// decision is a restart after an error, a change to Safe, or the replacement of the unit.
type decision struct {
	at       time.Duration
	change   event.ModeChange // zero for a new unit
	errors   int              // of this unit; for a new one, of all before it
	standing *modes.Standing  // at the end of that cycle; nil if that is not known
}

func (d decision) isNewUnit() bool { return d.change == event.ModeChange{} }

// NewHistory begins the history of a DMI that has just been powered on.
func NewHistory() *History { return &History{modes: []bench.ModeSince{{Mode: event.Startup}}} }

// Take records an event of the lane's DMI.
func (h *History) Take(at time.Duration, body event.Body) {
	switch body := body.(type) {
	case event.Error:
		h.errors = append(h.errors, at)
	case unit.Replaced:
		h.decisions = append(h.decisions, decision{at: at, errors: len(h.errors)})
	case event.ModeChange:
		h.modes = append(h.modes, bench.ModeSince{Mode: body.To, Since: at})
		n := len(h.decisions)
		justReplaced := n > 0 && h.decisions[n-1].isNewUnit() && h.decisions[n-1].at == at
		if body.To == event.Safe || body.From == event.Suspect && !justReplaced {
			_, errors := h.currentUnit()
			h.decisions = append(h.decisions, decision{at: at, change: body, errors: errors})
		}
	}
}

// currentUnit returns the number of the unit now in place, counted from 1, and how many errors it has had.
func (h *History) currentUnit() (number, errors int) {
	number, errors = 1, len(h.errors)
	for _, d := range h.decisions {
		if d.isNewUnit() {
			number, errors = number+1, len(h.errors)-d.errors
		}
	}
	return number, errors
}

// Note records the policy's state after a cycle.
func (h *History) Note(now time.Duration, standing modes.Standing) {
	h.noteScore(now, standing.Score)
	if n := len(h.decisions); n > 0 && h.decisions[n-1].standing == nil {
		h.decisions[n-1].standing = new(standing)
	}
}

func (h *History) noteScore(now time.Duration, score float64) {
	h.score = score
	if n := len(h.scores); n == 0 || math.Abs(h.scores[n-1].Score-score) >= scoreStep {
		h.scores = append(h.scores, bench.ScoreSince{Score: score, Since: now})
	}
}

// Before returns the history as it was at a time.
func (h *History) Before(now time.Duration) *History {
	first := max(now, 1) // The first mode begins at zero, and is always kept.
	past := &History{
		modes:     slices.DeleteFunc(slices.Clone(h.modes), func(m bench.ModeSince) bool { return m.Since >= first }),
		scores:    slices.DeleteFunc(slices.Clone(h.scores), func(s bench.ScoreSince) bool { return s.Since > now }),
		errors:    slices.DeleteFunc(slices.Clone(h.errors), func(at time.Duration) bool { return at >= now }),
		decisions: slices.DeleteFunc(slices.Clone(h.decisions), func(d decision) bool { return d.at >= now }),
	}
	if n := len(past.scores); n > 0 {
		past.score = past.scores[n-1].Score
	}
	return past
}

// Mode is the present mode.
func (h *History) Mode() event.Mode { return h.modes[len(h.modes)-1].Mode }

// Errors counts the errors of all units.
func (h *History) Errors() int { return len(h.errors) }

// View describes the lane for a screen, without its train and its outages.
func (h *History) View(name string, c Choice) bench.Lane {
	ledger := modes.Ledger{Policy: c.Policy}
	view := bench.Lane{
		Name: name, Policy: c.Policy, Modes: slices.Clip(h.modes), Scores: slices.Clip(h.scores),
		Score: h.score, Threshold: ledger.Threshold(&c.Rules), Why: "It has had nothing to decide.",
	}
	view.Unit, view.Errors = h.currentUnit()
	for _, p := range c.parameters() {
		value := p.text(&c)
		if p.setting == "duration" && c.Rules.RestartDuration == 0 {
			value = "shortest"
		}
		view.Parameters = append(view.Parameters, bench.Parameter{Name: p.label, Value: value, Shared: p.shared})
	}
	switch {
	case len(h.modes) == 0:
		view.Note, view.Why = "replaying", "Playing the run again from its start."
	case h.Mode() == event.Safe:
		view.Note = fmt.Sprintf("Safe at error %d", view.Errors)
	case view.Threshold == 0:
		view.Note = "in service"
	default:
		view.Note = fmt.Sprintf("score %s of %g", bench.ScoreText(h.score, view.Threshold), view.Threshold)
	}
	if n := len(h.decisions); n > 0 {
		view.Why = h.decisions[n-1].sentence(view.Unit)
	}
	return view
}

func (d decision) sentence(unitNumber int) string {
	if d.isNewUnit() {
		return fmt.Sprintf("Unit %d was put in at %.1f s, with a clean record.", unitNumber, d.at.Seconds())
	}
	verb := "Restarted"
	if d.change.To == event.Safe {
		verb = "Gave up"
	}
	if unitNumber > 1 {
		verb += fmt.Sprintf(" unit %d", unitNumber)
	}
	return fmt.Sprintf("%s at %.1f s: %s.", verb, d.at.Seconds(), d.reason())
}

// reason puts a decision by the score into words. The other reasons are plain already.
func (d decision) reason() string {
	s := d.standing
	if s == nil || modes.GroundOf(d.change.Reason) != modes.ByScore {
		return d.change.Reason
	}
	switch gaveUp, score := d.change.To == event.Safe, bench.ScoreText(s.Score, s.Threshold); {
	case (s.Policy == modes.Count || s.Policy == modes.Window) && gaveUp:
		return fmt.Sprintf("error %d came with no restart left of %g", d.errors, s.Threshold)
	case s.Policy == modes.Count:
		return fmt.Sprintf("error %d cost restart %s of the %g allowed in a row", d.errors, score, s.Threshold)
	case s.Policy == modes.Window:
		return fmt.Sprintf("error %d cost restart %s of the %g allowed in the window", d.errors, score, s.Threshold)
	case gaveUp:
		return fmt.Sprintf("error %d took the score to %s, and the limit is %g", d.errors, score, s.Threshold)
	default:
		return fmt.Sprintf("error %d took the score to %s, still below %g", d.errors, score, s.Threshold)
	}
}
