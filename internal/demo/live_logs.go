package demo

import (
	"cmp"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// HasEnded reports whether a real program's log says that its scenario has come to its end.
func HasEnded(log []eventlog.Record) bool {
	return slices.ContainsFunc(log, func(r eventlog.Record) bool {
		return r.Kind == scenarioEvent && r.Text("state") == scenarioEnded
	})
}

// JudgeLogs decides a scenario's expectations from the logs of all the real programs that played it.
// Its error tells of each missed expectation, and the warnings of what the run did not come to.
func JudgeLogs(script *scenario.Scenario, logs ...[]eventlog.Record) (warnings []string, err error) {
	decidable := slices.DeleteFunc(slices.Clone(script.Expectations), func(e scenario.Expectation) bool {
		return sourcesOf(script, e) == nil
	})
	expected := newExpectations(decidable, nil, func(event.Event) {})
	events, reached, began := inScenarioTime(logs, decidable)
	if !began {
		return nil, errors.New("the scenario never began, since the programs did not connect")
	}
	over := slices.ContainsFunc(logs, HasEnded)
	if over {
		reached = cmp.Or(script.Duration, reached)
	}
	for _, e := range events {
		if e.At < reached {
			expected.take(onScreen, e)
		}
	}
	expected.reach(reached)
	if over {
		expected.conclude(reached)
	}
	ahead := slices.DeleteFunc(slices.Clone(script.Cues), func(cue sim.Cue) bool { return cue.At <= reached })
	return unplayed(ahead, &expected, reached), errors.Join(expected.failures(nil)...)
}

// inScenarioTime gives the events of all logs, each timed from its own program's first connection and
// with the fields that the expectations ask for. Reached is the time that every log has come to.
func inScenarioTime(logs [][]eventlog.Record, expected []scenario.Expectation) (
	events []event.Event, reached time.Duration, began bool,
) {
	var ends []time.Duration
	for _, log := range logs {
		first := slices.IndexFunc(log, func(r eventlog.Record) bool {
			return r.Kind == (event.Link{}).Kind() && r.Text("state") == string(event.Up)
		})
		if first < 0 {
			return nil, 0, false
		}
		for _, r := range log {
			events = append(events, event.Event{At: max(r.At-log[first].At, 0), Unit: r.Unit, Body: bodyOf(r, expected)})
		}
		ends = append(ends, events[len(events)-1].At)
	}
	return events, slices.Min(ends), true
}

func bodyOf(r eventlog.Record, expected []scenario.Expectation) event.Body {
	var fields []slog.Attr
	for _, e := range expected {
		for _, field := range e.Fields {
			fields = append(fields, slog.String(field.Key, r.Text(field.Key)))
		}
	}
	return newDemoEvent(r.Kind, fields...)
}
