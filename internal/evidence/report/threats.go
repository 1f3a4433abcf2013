package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

const threatAt, threatRun = 8 * time.Second, 15 * time.Second // By then the train is moving.

func (g *gatherer) threats() section {
	s := study.Section{
		Title: "Threats to the link",
		Text: []string{
			"Each of the seven threats of EN 50159, and each failure of a network, is applied once to the real " +
				"frames between the two ends of the link. A cell of the table gives the reasons for which that " +
				"layer refused frames in the run. The column “False orders” counts the messages that the DMI " +
				"accepted although the EVC never sent them in that form.",
			"A closed network has no access protection. There, a forger who knows the format can change the speed, " +
				"and neither the guard nor any other mechanism can detect that. On an open network, the message " +
				"authentication code (MAC) prevents it.",
		},
	}
	for _, network := range []string{"open", "closed"} {
		table := study.Table{
			Title:   "Threat by defence, " + network + " network",
			Columns: []string{"Threat", "ALE: redundancy", "APL: cryptography", "SL: safety code, identifiers", "SAI: sequence, freshness", "False orders", "Hazard"},
		}
		for _, name := range libraryNames(func(f faultinject.Fault) bool { return f.OnWire }) {
			table.Add(g.threat(name, network == "closed")...)
		}
		s.Tables = append(s.Tables, table)
		command := fmt.Sprintf("dmi demo --headless --seed %d --network %s --inject THREAT@%s --duration %s", g.plan.Seed, network, threatAt, threatRun)
		if ownSettings(g.plan) {
			command += " --config " + settingsFile
		}
		g.commands = append(g.commands, command)
	}
	return section{ID: "threats", Section: s}
}

// threat runs one threat, and gives its row.
func (g *gatherer) threat(name string, closed bool) []string {
	reasons := map[event.Layer][]string{}
	note := func(layer event.Layer, reason string) {
		if !slices.Contains(reasons[layer], reason) {
			reasons[layer] = append(reasons[layer], reason)
		}
	}
	run := sim.Config{Config: scenario.SettingsOf(g.plan).Config, Seed: g.plan.Seed, Events: func(e event.Event) {
		if refused, ok := e.Body.(event.Refused); ok {
			note(refused.Layer, refused.Reason)
		} else if network, ok := e.Body.(event.Network); ok && network.State == event.Down {
			note(event.ALE, "network "+strings.ToUpper(network.Name)+" reported down")
		}
	}}
	run.Link.Closed = closed
	var s *sim.Sim
	if g.err == nil {
		run.Line, g.err = config.ReadLine("")
	}
	if g.err == nil {
		s, g.err = sim.New(run)
	}
	if g.err != nil {
		return nil
	}
	s.Schedule(sim.Cue{At: threatAt, Command: bench.Inject{Fault: name}})
	s.Advance(threatRun)
	if !closed && s.Findings().Hazards > 0 {
		g.forgedThrough++
	}
	row := []string{name}
	for _, layer := range []event.Layer{event.ALE, event.APL, event.SL, event.SAI} {
		row = append(row, strings.Join(reasons[layer], "; "))
	}
	return append(row, count(s.Findings().FalseOrders), count(s.Findings().Hazards))
}
