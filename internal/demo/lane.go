package demo

import (
	"log/slog"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/workbench"
)

// laneID tells lanes apart. Those of the script count from 1, and a lane that is changed is a new one.
type laneID int

// onScreen stands for the run that is shown.
const onScreen laneID = 0

// lane is a whole simulation of its own, which gets the run's seed and commands under another policy.
type lane struct {
	scenario.Lane
	id laneID
	slot
	partial *workbench.History // what is known of it while its simulation catches up
}

func (r *Run) newLane(settings scenario.Lane) *lane {
	r.lastID++
	return &lane{Lane: settings, id: r.lastID, partial: &workbench.History{}}
}

func (r *Run) simulationOf(l *lane) sim.Config {
	return r.script.simulation(l.Apply(r.script.Settings))
}

func (r *Run) laneListener(l *lane) func(event.Event) {
	return func(e event.Event) { r.expectations.take(l.id, e) }
}

func (l *lane) historySoFar() *workbench.History {
	if l.replica == nil {
		return l.partial
	}
	return l.history
}

func (l *lane) view() bench.Lane {
	view := l.historySoFar().View(l.Title(), workbench.Choice{Policy: l.Policy, Rules: l.Rules})
	if l.replica != nil {
		train := l.sim.Snapshot().EVC
		view.Outages = train.Outages
		view.Train = &bench.Train{
			Speed: train.Info.Speed, Brake: train.Info.Brake, Kilometre: float64(train.Position) / 1000,
			EmergencyBrakes: train.EmergencyBrakes, TimeLost: train.TimeLost,
		}
	}
	return view
}

func (l *lane) summary(scenario *scenario.Scenario) demoEvent {
	settings := strings.NewReplacer("\n", " ", " = ", "=", `"`, "").Replace(scenario.LaneSettings(l.Lane))
	return newDemoEvent("lane", slog.String("policy", l.Policy.String()), slog.String("mode", string(l.history.Mode())),
		slog.Int("errors", l.history.Errors()), slog.Int("emergency_brakes", l.sim.Totals().EmergencyBrakes),
		slog.Int("hazards", len(l.hazards)), slog.String("name", l.Title()), slog.String("settings", strings.TrimSpace(settings)))
}
