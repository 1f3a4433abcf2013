package demo

import (
	"cmp"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// expectations checks the events of a run against what its scenario expects.
type expectations struct {
	list      []expectation
	withdrawn map[laneID]bool // the lanes that were removed; their expectations no longer count
	log       func(event.Event)
}

// expectation is one expected outcome, with what has been seen of it.
type expectation struct {
	scenario.Expectation
	lane  laneID
	seen  int
	state bench.ExpectationState
}

func newExpectations(list []scenario.Expectation, lanes []scenario.Lane, log func(event.Event)) expectations {
	r := expectations{log: log, withdrawn: map[laneID]bool{}}
	for _, e := range list {
		r.list = append(r.list, expectation{Expectation: e, lane: laneID(e.LaneIn(lanes) + 1)})
	}
	return r
}

// active yields the expectations whose lane has not been removed.
func (r *expectations) active(yield func(*expectation) bool) {
	for i := range r.list {
		if c := &r.list[i]; !r.withdrawn[c.lane] && !yield(c) {
			return
		}
	}
}

// take counts an event of the run on the screen, or of a lane.
func (r *expectations) take(lane laneID, e event.Event) {
	for c := range r.active {
		if !c.covers(lane, e) {
			continue
		}
		if c.seen++; c.Count == scenario.Some || c.seen > c.Count {
			r.decide(c, e.At)
		}
	}
}

func (c *expectation) covers(lane laneID, e event.Event) bool {
	inTime := e.At >= c.After && (c.Before == 0 || e.At < c.Before)
	if lane != c.lane || !inTime || e.Body.Kind() != c.Event || c.Unit != "" && c.Unit != e.Unit {
		return false
	}
	fact := story.FactOf(e)
	return !slices.ContainsFunc(c.Fields, func(f scenario.Field) bool { return fact.Field(f.Key) != f.Value })
}

// awaits reports whether a lane has an undecided expectation.
func (r *expectations) awaits(lane laneID) bool {
	return slices.ContainsFunc(r.list, func(c expectation) bool { return c.lane == lane && c.state == bench.Pending })
}

// seen adds up the events that the expectations have counted.
func (r *expectations) seen() (sum int) {
	for _, c := range r.list {
		sum += c.seen
	}
	return sum
}

// decide marks a pending expectation as met or missed, by the events seen so far.
func (r *expectations) decide(c *expectation, now time.Duration) {
	if c.state != bench.Pending {
		return
	}
	word := "missed"
	c.state = bench.Missed
	if c.seen == c.Count || c.Count == scenario.Some && c.seen > 0 {
		word, c.state = "met", bench.Met
	}
	body := newDemoEvent("expectation", slog.String("state", word), slog.String("text", c.Text), slog.Int("count", c.seen))
	body.lane = c.lane
	r.log(event.Event{At: now, Unit: cmp.Or(c.Unit, event.DMI), Body: body})
}

// nextDeadline is when the next pending expectation runs out of time, or zero.
func (r *expectations) nextDeadline() (next time.Duration) {
	for c := range r.active {
		if c.state == bench.Pending && c.Before > 0 && (next == 0 || c.Before < next) {
			next = c.Before
		}
	}
	return next
}

// reach decides the expectations whose time is up.
func (r *expectations) reach(now time.Duration) {
	for c := range r.active {
		if c.Before > 0 && c.Before <= now {
			r.decide(c, now)
		}
	}
}

// conclude decides every expectation at the end of the run. One whose time never began is missed.
func (r *expectations) conclude(now time.Duration) {
	for c := range r.active {
		if c.After >= now {
			c.Count = scenario.Some
		}
		if c.Before == 0 || c.Before > now {
			c.Before = now
		}
	}
	r.reach(now)
}

func (r *expectations) decided() (all []scenario.Expectation) {
	for c := range r.active {
		if c.state != bench.Pending {
			all = append(all, c.Expectation)
		}
	}
	return all
}

func (r *expectations) states() (all []bench.Expectation) {
	for c := range r.active {
		all = append(all, bench.Expectation{Text: c.Text, State: c.state})
	}
	return all
}

// failures returns an error for each missed expectation, and for the hazards that the scenario did not expect. A
// hazard that is expected on the screen is accepted in a lane too, because a lane gets the same faults.
func (r *expectations) failures(hazards map[laneID][]event.Event) (all []error) {
	for c := range r.active {
		if c.state == bench.Missed {
			all = append(all, fmt.Errorf("missed: %s (%s)", c.Text, c.shortfall()))
		}
	}
	var shown, inLanes []event.Event
	for _, lane := range slices.Sorted(maps.Keys(hazards)) {
		unexpected := slices.DeleteFunc(slices.Clone(hazards[lane]), func(e event.Event) bool {
			return slices.ContainsFunc(r.list, func(c expectation) bool { return c.Count != 0 && (c.covers(lane, e) || c.covers(onScreen, e)) })
		})
		if lane == onScreen {
			shown = unexpected
		} else {
			inLanes = append(inLanes, unexpected...)
		}
	}
	return slices.Concat(all, hazardErrors("", shown), hazardErrors("in the workbench's lanes, ", inLanes))
}

func hazardErrors(where string, hazards []event.Event) []error {
	if len(hazards) == 0 {
		return nil
	}
	e := slices.MinFunc(hazards, func(a, b event.Event) int { return cmp.Compare(a.At, b.At) })
	first := fmt.Sprintf("at %v: %s", e.At, story.FactOf(e).Field("detail"))
	if len(hazards) == 1 {
		return []error{fmt.Errorf("%sthe judge saw a hazard %s", where, first)}
	}
	return []error{fmt.Errorf("%sthe judge saw %d hazards, the first %s", where, len(hazards), first)}
}

func (c *expectation) shortfall() string {
	switch {
	case c.Before > 0 && c.After >= c.Before:
		return fmt.Sprintf("the run ended at %v, before its time", c.Before)
	case c.Count == scenario.Some:
		return fmt.Sprintf("no such %s event from %v to %v", c.Event, c.After, c.Before)
	}
	return fmt.Sprintf("%s events: %d expected, %d seen", c.Event, c.Count, c.seen)
}
