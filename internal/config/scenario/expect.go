package scenario

import (
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// Expectation announces events of the log: which, when, and how many.
type Expectation struct {
	Text   string
	Event  string
	Fields []Field
	Unit   event.Unit    // empty for any
	Policy *modes.Policy // one of the scenario's Compare; nil for the run on the screen
	Lane   string        // or else the title of one of its lanes
	// The events count from After up to, but not at, Before. A zero Before is the end of the run.
	After, Before time.Duration
	Count         int // exactly so many, or Some
}

// Some is the Count of an expectation that one event or more will meet.
const Some = -1

// Field is a field of an event, with the value that it must have.
type Field struct{ Key, Value string }

// choices are the values that each field of one kind of event can have.
type choices map[string][]string

// expectable holds what can be expected. Anything else is refused, because a misspelt event would
// never happen, and so meet every expectation with a count of 0.
func expectable() map[string]choices {
	dmiModes := words(event.Startup, event.Configuration, event.Normal, event.Suspect, event.Safe)
	upOrDown := words(event.Up, event.Down)
	var faults []string
	for _, fault := range faultinject.Library() {
		faults = append(faults, fault.Name)
	}
	var changeable []string
	for _, setting := range new(config.Settings).RestartSettings() {
		changeable = append(changeable, "restart."+setting.Key)
	}
	return map[string]choices{
		"fault":    {"name": faults},
		"error":    {"mechanism": words(event.Mechanisms()...)},
		"mode":     {"from": dmiModes, "to": dmiModes},
		"settings": {"name": changeable},
		"picture":  {"state": words(event.Live, event.Failure)},
		"link":     {"state": upOrDown},
		"network":  {"name": {"a", "b"}, "state": upOrDown},
		"refused":  {"layer": words(event.ALE, event.APL, event.SL, event.SAI)},
		"ack":      {"state": words(event.Requested, event.Answered, event.Withdrawn, event.TimedOut)},
		"brake": {
			"kind": words(event.Service, event.Emergency), "state": words(event.Applied, event.Released),
			"cause": words(event.DMITimeout, event.DMISafe, event.DMIUnsteady, event.AckTimeout, event.Overspeed, event.Trip),
		},
		"etcs-mode":  {"from": trainModes(), "to": trainModes()},
		"etcs-level": {"from": trainLevels, "to": trainLevels},
		"outage":     {"state": {"began", "ended"}},
		"condition":  {"name": featureNames()},
		"switchover": {"state": {"started", "cancelled", "booting", "done"}, "to": words(event.DMI, event.Spare)},
		"hazard":     {"kind": words(sim.WrongPicture, sim.OldPicture, sim.FalseAnswer, sim.MissingSound, sim.MissingBrake), "class": words(judge.Classes()...)},
	}
}

func words[S ~string](values ...S) (all []string) {
	for _, value := range values {
		all = append(all, string(value))
	}
	return all
}

func (s *Scenario) readExpectation(in *tomlfile.Table) {
	e := Expectation{Count: Some}
	e.readEvent(in)
	s.readUnit(in, &e.Unit, event.DMI, event.Spare, event.EVC)
	if policy := new(modes.Policy); tomlfile.Read(in, "policy", policy, config.Policies.Convert) {
		if e.Policy = policy; !slices.Contains(s.Compare, *policy) {
			in.Refuse("policy", "%s is not among the policies compared; add it to compare at the top of the file", policy)
		}
	}
	s.readLaneOf(in, &e)
	s.readWindow(in, &e)
	tomlfile.Read(in, "count", &e.Count, tomlfile.AsInt(0, math.MaxInt32))
	if tomlfile.Read(in, "text", &e.Text, asProse); e.Text == "" {
		e.Text = e.describe()
	}
	s.Expectations = append(s.Expectations, e)
}

func (e *Expectation) readEvent(in *tomlfile.Table) {
	kinds := expectable()
	known := tomlfile.Require(in, "event", &e.Event, tomlfile.AsWord(slices.Sorted(maps.Keys(kinds))...), `"error"`)
	for _, key := range [...]string{"cause", "from", "kind", "layer", "mechanism", "name", "state", "to"} {
		_, given := in.LookUp(key)
		switch field, values := (Field{Key: key}), kinds[e.Event][key]; {
		case !given || !known:
		case values == nil:
			in.Refuse(key, "%s events have no such field; use %s", e.Event, suggest.Join(slices.Sorted(maps.Keys(kinds[e.Event]))))
		case tomlfile.Read(in, key, &field.Value, asValueOf(e.Event, values)):
			e.Fields = append(e.Fields, field)
		}
	}
}

// asValueOf reads one of a field's values. The faults of one bit are too many to list.
func asValueOf(kind string, values []string) func(any) (string, error) {
	if kind != (event.Fault{}).Kind() {
		return tomlfile.AsWord(values...)
	}
	return func(value any) (string, error) {
		if value == faultinject.Blind { // Its event is named for what was drawn.
			return tomlfile.AsWord(values...)(value)
		}
		return asFault(value)
	}
}

func (s *Scenario) readWindow(in *tomlfile.Table, e *Expectation) {
	tomlfile.Read(in, "after", &e.After, asMoment)
	switch bounded := tomlfile.Read(in, "before", &e.Before, asMoment); {
	case bounded && e.Before <= e.After:
		in.Refuse("before", "%v leaves no time after %v; make it later", e.Before, e.After)
	case bounded:
		s.refuseLate(in, "before", e.Before)
	case s.Duration > 0 && e.After >= s.Duration:
		in.Refuse("after", "%v leaves no time before the end of the run at %v; make it earlier", e.After, s.Duration)
	}
}

// describe stands in for a text that the file does not give.
func (e *Expectation) describe() string {
	var parts []string
	if e.Count != Some {
		parts = append(parts, tomlfile.SpellPlain(e.Count)+" of")
	}
	parts = append(parts, e.Event)
	for _, field := range e.Fields {
		parts = append(parts, field.Key+"="+field.Value)
	}
	if e.Policy != nil {
		parts = append(parts, "under "+e.Policy.String())
	}
	if e.Lane != "" {
		parts = append(parts, "under "+e.Lane)
	}
	return strings.Join(parts, " ")
}

func (e *Expectation) spell() string {
	lines := assignment("text", tomlfile.SpellText(e.Text)) + assignment("event", tomlfile.SpellText(e.Event))
	for _, field := range e.Fields {
		lines += assignment(field.Key, tomlfile.SpellText(field.Value))
	}
	if e.Unit != "" {
		lines += assignment("unit", tomlfile.SpellText(string(e.Unit)))
	}
	if e.Policy != nil {
		lines += assignment("policy", tomlfile.SpellText(e.Policy.String()))
	}
	if e.Lane != "" {
		lines += assignment("lane", tomlfile.SpellText(e.Lane))
	}
	if e.After > 0 {
		lines += assignment("after", tomlfile.SpellDuration(e.After))
	}
	if e.Before > 0 {
		lines += assignment("before", tomlfile.SpellDuration(e.Before))
	}
	if e.Count != Some {
		lines += assignment("count", tomlfile.SpellPlain(e.Count))
	}
	return lines
}
