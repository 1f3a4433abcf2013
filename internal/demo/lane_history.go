package demo

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// laneHistory records the modes, scores and errors of the main DMI of a lane.
type laneHistory struct {
	modes     []bench.ModeSince
	scores    []bench.ScoreSince
	errors    []time.Duration
	decisions []decision
}

// decision is a restart after an error, a change to Safe, or the replacement of the unit.
type decision struct {
	at       time.Duration
	change   event.ModeChange // zero for a new unit
	errors   int              // of this unit; for a new one, of all before it
	standing *modes.Standing  // at the end of that cycle
}

func newLaneHistory() *laneHistory {
	return &laneHistory{modes: []bench.ModeSince{{Mode: event.Startup}}}
}

func (c *laneHistory) take(e event.Event) {
	if e.Unit != event.DMI {
		return
	}
	switch body := e.Body.(type) {
	case event.Error:
		c.errors = append(c.errors, e.At)
	case unit.Replaced:
		c.decisions = append(c.decisions, decision{at: e.At, errors: len(c.errors)})
	case event.ModeChange:
		c.modes = append(c.modes, bench.ModeSince{Mode: body.To, Since: e.At})
		justReplaced := len(c.decisions) > 0 && c.decisions[len(c.decisions)-1].change == event.ModeChange{} && c.decisions[len(c.decisions)-1].at == e.At
		if body.To == event.Safe || body.From == event.Suspect && !justReplaced {
			c.decisions = append(c.decisions, decision{at: e.At, change: body, errors: c.unitErrors()})
		}
	}
}

// unitErrors counts the errors since the unit was last replaced.
func (c *laneHistory) unitErrors() int {
	for _, d := range slices.Backward(c.decisions) {
		if d.change == (event.ModeChange{}) {
			return len(c.errors) - d.errors
		}
	}
	return len(c.errors)
}

// note takes the policy's state after a cycle.
func (c *laneHistory) note(now time.Duration, standing modes.Standing) {
	if n := len(c.scores); n == 0 || c.scores[n-1].Score != standing.Score {
		c.scores = append(c.scores, bench.ScoreSince{Score: standing.Score, Since: now})
	}
	if n := len(c.decisions); n > 0 && c.decisions[n-1].standing == nil {
		c.decisions[n-1].standing = new(standing)
	}
}

// before returns the history as it was at a time.
func (c *laneHistory) before(now time.Duration) *laneHistory {
	return &laneHistory{
		modes:     slices.DeleteFunc(slices.Clone(c.modes), func(m bench.ModeSince) bool { return m.Since >= max(now, 1) }),
		scores:    slices.DeleteFunc(slices.Clone(c.scores), func(s bench.ScoreSince) bool { return s.Since > now }),
		errors:    slices.DeleteFunc(slices.Clone(c.errors), func(at time.Duration) bool { return at >= now }),
		decisions: slices.DeleteFunc(slices.Clone(c.decisions), func(d decision) bool { return d.at >= now }),
	}
}

func (c *laneHistory) mode() event.Mode { return c.modes[len(c.modes)-1].Mode }

func (c *laneHistory) view(lane scenario.Lane) bench.Lane {
	ledger := modes.Ledger{Policy: lane.Policy}
	view := bench.Lane{Modes: slices.Clip(c.modes), Scores: slices.Clip(c.scores), Threshold: ledger.Threshold(&lane.Rules), Errors: len(c.errors)}
	switch {
	case len(c.modes) == 0:
		view.Note, view.Why = "replaying", "Playing the run again from its start."
		return view
	case c.mode() == event.Safe:
		view.Note = fmt.Sprintf("Safe at error %d", c.unitErrors())
	case view.Threshold == 0 || len(c.scores) == 0:
		view.Note = "in service"
	default:
		view.Note = fmt.Sprintf("score %g of %g", cut(c.scores[len(c.scores)-1].Score), view.Threshold)
	}
	view.Why = "It has had nothing to decide."
	if n := len(c.decisions); n > 0 {
		view.Why = c.decisions[n-1].sentence(lane.Policy)
	}
	return view
}

// cut rounds down, so that a score below its threshold never reads as having reached it.
func cut(score float64) float64 { return math.Floor(score*100) / 100 }

func (d decision) sentence(policy modes.Policy) string {
	at := d.at.Seconds()
	if d.change == (event.ModeChange{}) {
		return fmt.Sprintf("A new unit was put in at %.1f s, with a clean record.", at)
	}
	gaveUp, verb := d.change.To == event.Safe, "Restarted"
	if gaveUp {
		verb = "Gave up"
	}
	// A reason that the score gave is put into a sentence. The others are plain already.
	why := d.change.Reason
	switch s := d.standing; {
	case s == nil || modes.GroundOf(why) != modes.ByScore:
	case (policy == modes.Count || policy == modes.Window) && gaveUp:
		why = fmt.Sprintf("error %d came with no restart left of %g", d.errors, s.Threshold)
	case policy == modes.Count:
		why = fmt.Sprintf("error %d cost restart %g of the %g allowed in a row", d.errors, s.Score, s.Threshold)
	case policy == modes.Window:
		why = fmt.Sprintf("error %d cost restart %g of the %g allowed in the window", d.errors, s.Score, s.Threshold)
	case gaveUp:
		why = fmt.Sprintf("error %d took the score to %g, and the limit is %g", d.errors, cut(s.Score), s.Threshold)
	default:
		why = fmt.Sprintf("error %d took the score to %g, still below %g", d.errors, cut(s.Score), s.Threshold)
	}
	return fmt.Sprintf("%s at %.1f s: %s.", verb, at, why)
}
