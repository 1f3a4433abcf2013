package whatif

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
)

func change(at time.Duration, from, to event.Mode, reason string) event.Event {
	return event.Event{At: at, Body: event.ModeChange{From: from, To: to, Reason: reason}}
}

// underCount gives the events of a unit that errs every second, until the policy count gives it up at 4.1 s.
func underCount() []event.Event {
	const cycle = 100 * time.Millisecond
	events := []event.Event{change(3*cycle, event.Startup, event.Normal, "")}
	for at := time.Second; ; at += time.Second {
		events = append(events, event.Event{At: at, Body: event.Error{Mechanism: event.Flow}},
			change(at, event.Normal, event.Suspect, ""))
		if at == 4*time.Second {
			return append(events, change(at+cycle, event.Suspect, event.Safe, "count 3 of 3: no restart left"))
		}
		events = append(events, change(at+cycle, event.Suspect, event.Startup, "count 1 of 3"),
			change(at+4*cycle, event.Startup, event.Normal, ""))
	}
}

func TestEachPolicyEndsTheSameErrorsInItsOwnWay(t *testing.T) {
	for policy, want := range map[modes.Policy]struct {
		ending Ending
		errors int
		last   event.Mode
	}{
		modes.Never: {Safe, 1, event.Safe}, modes.Count: {Safe, 4, event.Safe}, modes.AlphaCount: {Safe, 3, event.Safe},
		modes.Window: {Safe, 4, event.Safe}, modes.PenaltyReward: {Unknown, 4, event.Suspect},
	} {
		r, last := New(policy, modes.DefaultRules(), 0), event.Startup
		for _, e := range underCount() {
			if change, changed := r.Take(e); changed {
				last = change.To
			}
		}
		if r.Ending != want.ending || r.Errors != want.errors || last != want.last ||
			r.EndedAt != time.Duration(want.errors)*time.Second+100*time.Millisecond {
			t.Errorf("%s: %s at %s after %d errors, last in %s", policy, r.Ending, r.EndedAt, r.Errors, last)
		}
	}
}

func TestTheScoreFallsBetweenErrors(t *testing.T) {
	r := New(modes.Window, modes.DefaultRules(), 0)
	for _, e := range underCount()[:5] {
		r.Take(e)
	}
	before := r.Standing()
	r.Advance(2 * time.Minute)
	if after := r.Standing(); before.Score != 1 || after.Score != 0 || after.Restarts != 1 || r.Peak != 1 {
		t.Errorf("%+v, then %+v", before, after)
	}
}

func TestSafeForAReasonOutsideThePolicyHoldsUnderEveryPolicy(t *testing.T) {
	for _, policy := range modes.Policies() {
		r := New(policy, modes.DefaultRules(), 0)
		r.Take(change(time.Second, event.Suspect, event.Safe, "the supervisor cannot trust itself"))
		if r.Ending != Safe {
			t.Errorf("%s: %s", policy, r.Ending)
		}
	}
}
