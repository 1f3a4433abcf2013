package demo

import (
	"cmp"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// referee holds a run's events against a scenario's expectations.
type referee struct {
	claims    []claim
	withdrawn map[laneID]bool // the lanes that are gone, and their claims with them
	log       func(event.Event)
}

// claim is an expectation, and how it stands.
type claim struct {
	config.Expectation
	lane  laneID
	seen  int
	state bench.ExpectationState
}

func newReferee(expectations []config.Expectation, lanes []config.Lane, log func(event.Event)) referee {
	r := referee{log: log, withdrawn: map[laneID]bool{}}
	for _, e := range expectations {
		r.claims = append(r.claims, claim{Expectation: e, lane: laneID(e.LaneIn(lanes) + 1)})
	}
	return r
}

// standing yields the claims that have not been withdrawn.
func (r *referee) standing(yield func(*claim) bool) {
	for i := range r.claims {
		if c := &r.claims[i]; !r.withdrawn[c.lane] && !yield(c) {
			return
		}
	}
}

// take counts an event of the run on the screen, or of a lane.
func (r *referee) take(lane laneID, e event.Event) {
	for c := range r.standing {
		if !c.covers(lane, e) {
			continue
		}
		if c.seen++; c.Count == config.Some || c.seen > c.Count {
			r.decide(c, e.At)
		}
	}
}

func (c *claim) covers(lane laneID, e event.Event) bool {
	inTime := e.At >= c.After && (c.Before == 0 || e.At < c.Before)
	if lane != c.lane || !inTime || e.Body.Kind() != c.Event || c.Unit != "" && c.Unit != e.Unit {
		return false
	}
	fact := story.FactOf(e)
	return !slices.ContainsFunc(c.Fields, func(f config.Field) bool { return fact.Field(f.Key) != f.Value })
}

// awaits reports whether a claim on a lane is undecided.
func (r *referee) awaits(lane laneID) bool {
	return slices.ContainsFunc(r.claims, func(c claim) bool { return c.lane == lane && c.state == bench.Pending })
}

// seen adds up the events that the claims have counted.
func (r *referee) seen() (sum int) {
	for _, c := range r.claims {
		sum += c.seen
	}
	return sum
}

// decide settles a claim by what has been seen so far, unless it is settled already.
func (r *referee) decide(c *claim, now time.Duration) {
	if c.state != bench.Pending {
		return
	}
	word := "missed"
	c.state = bench.Missed
	if c.seen == c.Count || c.Count == config.Some && c.seen > 0 {
		word, c.state = "met", bench.Met
	}
	body := remarkOf("expectation", slog.String("state", word), slog.String("text", c.Text), slog.Int("count", c.seen))
	body.lane = c.lane
	r.log(event.Event{At: now, Unit: cmp.Or(c.Unit, event.DMI), Body: body})
}

// nextDeadline is when the next pending claim runs out of time, or zero.
func (r *referee) nextDeadline() (next time.Duration) {
	for c := range r.standing {
		if c.state == bench.Pending && c.Before > 0 && (next == 0 || c.Before < next) {
			next = c.Before
		}
	}
	return next
}

// reach decides the claims whose time is up.
func (r *referee) reach(now time.Duration) {
	for c := range r.standing {
		if c.Before > 0 && c.Before <= now {
			r.decide(c, now)
		}
	}
}

// conclude ends the time of every claim. One whose time never began is missed, whatever it says.
func (r *referee) conclude(now time.Duration) {
	for c := range r.standing {
		if c.After >= now {
			c.Count = config.Some
		}
		if c.Before == 0 || c.Before > now {
			c.Before = now
		}
	}
	r.reach(now)
}

func (r *referee) decided() (all []config.Expectation) {
	for c := range r.standing {
		if c.state != bench.Pending {
			all = append(all, c.Expectation)
		}
	}
	return all
}

func (r *referee) standings() (all []bench.Expectation) {
	for c := range r.standing {
		all = append(all, bench.Expectation{Text: c.Text, State: c.state})
	}
	return all
}

// objections tells of the claims that were missed, and of the hazards that no claim announced.
// One that is announced for the run on the screen is no surprise in a lane, which meets the same faults.
func (r *referee) objections(hazards map[laneID][]event.Event) (all []error) {
	for c := range r.standing {
		if c.state == bench.Missed {
			all = append(all, fmt.Errorf("missed: %s (%s)", c.Text, c.tally()))
		}
	}
	var shown, inLanes []event.Event
	for _, lane := range slices.Sorted(maps.Keys(hazards)) {
		unexpected := slices.DeleteFunc(slices.Clone(hazards[lane]), func(e event.Event) bool {
			return slices.ContainsFunc(r.claims, func(c claim) bool { return c.Count != 0 && (c.covers(lane, e) || c.covers(onScreen, e)) })
		})
		if lane == onScreen {
			shown = unexpected
		} else {
			inLanes = append(inLanes, unexpected...)
		}
	}
	return slices.Concat(all, sightings("", shown), sightings("in the workbench's lanes, ", inLanes))
}

func sightings(where string, hazards []event.Event) []error {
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

func (c *claim) tally() string {
	switch {
	case c.Before > 0 && c.After >= c.Before:
		return fmt.Sprintf("the run ended at %v, before its time", c.Before)
	case c.Count == config.Some:
		return fmt.Sprintf("no such %s event from %v to %v", c.Event, c.After, c.Before)
	}
	return fmt.Sprintf("%s events: %d expected, %d seen", c.Event, c.Count, c.seen)
}
