package report

import (
	_ "embed"
	"fmt"
	"html/template"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// modesDrawing has an arrow for each change of mode in dmi/modes. A test compares the two.
//
//go:embed modes.svg
var modesDrawing string

func modesDiagram() template.HTML { return template.HTML(modesDrawing) }

// policies defines the restart policies, and runs the same faults under each.
func (g *gatherer) policies() section {
	table := study.Table{
		Title:   "The same histories under each policy",
		Columns: []string{"History", "Policy", "Runs", "Restarts", "Recovered", "Safe", "Braked", "Hazard"},
	}
	var commands []string
	for _, history := range []struct {
		name, faults string
		runs         int
	}{
		{"One transient fault", "speed-flip,draw-error,flow-skip,hang", 40},
		{"An error every 15 s, for 100 s", "intermittent", 5},
		{"A permanent fault", "ram-stuck,rom-corrupt,display-stuck,key-stuck", 40},
	} {
		for _, p := range modes.Policies() {
			s := g.run(g.scaled(history.runs), func(c *campaign.Campaign) { c.Faults, c.Policy = history.faults, p })
			table.Add(history.name, p.String(), count(s.Runs), count(s.Restarts), count(s.Outcomes.Recovered),
				count(s.Outcomes.Safe), count(s.Braked), count(s.Outcomes.Hazard))
		}
		commands = append(commands,
			g.patternOfPolicies(g.scaled(history.runs), "--policy POLICY --faults "+history.faults))
	}
	rules, settings := study.Table{
		Title:   "The policies, with the settings of this report",
		Columns: []string{"Policy", "Rule"},
	}, scenario.SettingsOf(g.plan).DMI
	for _, p := range modes.Policies() {
		name := p.String()
		if p == g.plan.Policy {
			name += " (in force)"
		}
		rules.Add(name, story.Rule(p, settings.Rules.ForSweep(settings.Sweep)))
	}
	return section{ID: "policies", Commands: commands, Modes: true, Section: study.Section{
		Title: "Restart policies after a detection",
		Text: []string{
			"When a check finds an error, the DMI shows the failure picture at once and goes to the mode Suspect. A " +
				"restart policy then decides between another Start-up and the mode Safe, which means out of service " +
				"for good. The policy has no part in the detection.",
			fmt.Sprintf("A restart that succeeds takes %s from the error to Normal. These rules hold under every "+
				"policy. %s A supervisor that cannot trust its own state goes to Safe from any mode.",
				settings.RestartTime(), story.RestartLimits(settings.Rules)),
			"In the second table, “Braked” counts brakes because of the display. None is added while the emergency " +
				"brake is already on.",
		},
		Tables: []study.Table{rules, table},
	}}
}
