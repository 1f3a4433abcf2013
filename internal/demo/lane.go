package demo

import (
	"log/slog"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// laneID tells lanes apart. Those of the script count from 1, and a lane that is changed is a new one.
type laneID int

// onScreen stands for the run that is shown.
const onScreen laneID = 0

// lane is a whole simulation of its own, which gets the run's seed and commands under another policy.
type lane struct {
	config.Lane
	id laneID
	actor
	interim *career // what is known of it while its simulation catches up
}

func (r *Run) newLane(settings config.Lane) *lane {
	r.lastID++
	return &lane{Lane: settings, id: r.lastID, interim: &career{}}
}

func (r *Run) simulationOf(l *lane) sim.Config { return r.script.simulation(r.script.Under(l.Lane)) }

func (r *Run) hearLane(l *lane) func(event.Event) {
	return func(e event.Event) { r.referee.take(l.id, e) }
}

func (l *lane) careerSoFar() *career {
	if l.follower == nil {
		return l.interim
	}
	return l.career
}

func (l *lane) view() bench.Lane {
	view := l.careerSoFar().view(l.Lane)
	view.Name, view.Policy = l.Title(), l.Policy
	for _, k := range knobsOf(l.Policy) {
		view.Knobs = append(view.Knobs, bench.Knob{Name: k.name, Value: k.spell(&l.Lane)})
	}
	if l.follower != nil {
		train := l.sim.Snapshot().EVC
		view.Train = &bench.Train{
			Speed: train.Info.Speed, Brake: train.Info.Brake, Kilometre: float64(train.Position) / 1000, EmergencyBrakes: train.EmergencyBrakes,
		}
	}
	return view
}

func (l *lane) summary(scenario *config.Scenario) remark {
	settings := strings.NewReplacer("\n", " ", " = ", "=", `"`, "").Replace(scenario.LaneSettings(l.Lane))
	return remarkOf("lane", slog.String("policy", l.Policy.String()), slog.String("mode", string(l.career.mode())),
		slog.Int("errors", len(l.career.errors)), slog.Int("emergency_brakes", l.sim.Totals().EmergencyBrakes),
		slog.Int("hazards", len(l.hazards)), slog.String("name", l.Title()), slog.String("settings", strings.TrimSpace(settings)))
}
