// Package whatif says what another restart policy would have done with the errors of a real DMI. It feeds
// the DMI's events to the DMI's own policy code. The live workbench and assess study policy --log both use it.
package whatif

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
)

// Ending is where a policy would have left the unit.
type Ending string

// The endings.
const (
	InService Ending = "in service"
	Safe      Ending = "Safe"
	// Unknown means that the policy would have restarted a unit that the real policy gave up. The real
	// unit has no later errors to show, so nobody can say what would have followed.
	Unknown Ending = "unknown"
)

// Replay is one unit, from its power-on, under one policy. A unit that replaces it needs a new Replay.
// It holds no pointers, so a copy is independent.
type Replay struct {
	Ending  Ending
	EndedAt time.Duration // when it became Safe or Unknown
	Reason  string        // of that ending
	Errors  int           // how often an error ended Normal, until then
	Peak    float64       // the highest score

	ledger modes.Ledger
	rules  modes.Rules
	mode   event.Mode
}

// New begins the replay of a unit that was powered on at a time.
func New(policy modes.Policy, rules modes.Rules, poweredOn time.Duration) Replay {
	r := Replay{Ending: InService, ledger: modes.Ledger{Policy: policy}, rules: rules, mode: event.Startup}
	r.ledger.Recovered(poweredOn)
	return r
}

// Take follows the real unit's next event. It uses errors and changes of mode, and ignores the rest.
// If the unit would have changed its mode under this policy, Take gives that change with this policy's reason.
func (r *Replay) Take(e event.Event) (change event.ModeChange, changed bool) {
	if r.Ending != InService {
		return event.ModeChange{}, false
	}
	switch body := e.Body.(type) {
	case event.Error:
		r.Advance(e.At)
		r.ledger.Charge(e.At, &r.rules, body.Mechanism)
	case event.ModeChange:
		r.Advance(e.At)
		change = r.follow(e.At, body)
		r.mode = change.To
		changed = r.Ending != Unknown
	}
	r.Peak = max(r.Peak, r.ledger.Score)
	return change, changed
}

// Advance credits the time without an error up to now, so that a screen can show the score fall.
// It must not be called with a time later than that of an event that is still to be taken.
func (r *Replay) Advance(now time.Duration) {
	if r.Ending == InService && r.mode == event.Normal && !r.ledger.Down() {
		r.ledger.Reward(now, &r.rules)
	}
}

// SetRules changes the rules for the events that follow. The score stays, as it does in the DMI.
func (r *Replay) SetRules(rules modes.Rules) { r.rules = rules }

// Standing gives the policy's score and its number of restarts.
func (r *Replay) Standing() modes.Standing {
	return modes.Standing{
		Policy: r.ledger.Policy, Score: r.ledger.Score, Threshold: r.ledger.Threshold(&r.rules),
		Restarts: int(r.ledger.Restarts),
	}
}

func (r *Replay) follow(at time.Duration, change event.ModeChange) event.ModeChange {
	switch {
	case change.To == event.Safe && modes.GroundOf(change.Reason) == modes.OutsidePolicy:
		r.end(Safe, at, change.Reason+", whatever the policy")
	case change.From == event.Suspect, change.From == event.Startup && r.ledger.Overdue(at, &r.rules):
		return r.decide(at, change)
	case change.To == event.Suspect && change.From == event.Normal:
		r.Errors++
	case change.To == event.Normal || change.To == event.Configuration:
		r.ledger.Recovered(at)
	}
	return change
}

// decide puts this policy's decision in the place of the real one.
func (r *Replay) decide(at time.Duration, actual event.ModeChange) event.ModeChange {
	granted, reason := r.ledger.Decide(at, &r.rules)
	if !granted {
		r.end(Safe, at, reason)
		return event.ModeChange{From: actual.From, To: event.Safe, Reason: reason}
	}
	if actual.To == event.Safe {
		r.end(Unknown, at, "restarts where the run gave up")
	}
	return event.ModeChange{From: actual.From, To: event.Startup, Reason: reason}
}

func (r *Replay) end(ending Ending, at time.Duration, reason string) {
	r.Ending, r.EndedAt, r.Reason = ending, at, reason
}
