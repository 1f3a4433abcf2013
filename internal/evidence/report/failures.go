package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// partNames gives plain names to the parts of the board whose names in the code would puzzle a reader.
var partNames = map[string]string{"Alarms": "Alarm lines", "Safe": "Safe latch", "PowerLost": "Supply", "Stray": "Terminal"}

func libraryNames(keep func(faultinject.Fault) bool) (names []string) {
	for _, fault := range faultinject.Library() {
		if keep(fault) {
			names = append(names, fault.Name)
		}
	}
	return names
}

func (g *gatherer) failureModes() section {
	closed := scenario.SettingsOf(g.plan).Link.Closed
	names := libraryNames(func(f faultinject.Fault) bool { return !closed || !f.Forges })
	g.library = g.run(g.rounds(20, names), func(c *campaign.Campaign) {
		if c.Paired, c.Faults = true, trial.Library; closed { // There, a forger is outside the claim.
			c.Faults = strings.Join(names, ",")
		}
	})
	table := study.Table{Columns: []string{"Part", "Failure mode, and the faults that inject it", "Effect if undetected", "Diagnosis", "Runs", "First detected by", "Hazard"}}
	for _, f := range g.argued.Failures {
		table.Add(append([]string{cmp.Or(partNames[f.Part], f.Part), strings.TrimSpace(f.Mode + "\n" + list(f.Faults)), f.Effect, f.Diagnosis}, g.measured(f.Faults)...)...)
	}
	wire := slices.DeleteFunc(libraryNames(func(f faultinject.Fault) bool { return f.OnWire }), func(name string) bool { return !slices.Contains(names, name) })
	table.Add(append([]string{"Link", "Frames are lost, late, altered or forged\n" + list(wire), "A false or old message", "See §threats"}, g.measured(wire)...)...)
	return section{ID: "failure-modes", Section: study.Section{
		Title: "Failure modes and diagnostics",
		Text: []string{"The table lists each part of the modelled hardware, the ways in which it can fail, and the " +
			"named faults that imitate those failures. These faults are aimed at the detectors, so they give no " +
			"estimate of coverage. They show that each detector is connected and works. If nothing detected a " +
			"fault and it was no hazard, the damaged value was unused or was overwritten."},
		Tables: append([]study.Table{table}, hazardTables(g.library)...),
	}}
}

// measured gives the runs of some named faults, their first detections, and their hazards.
func (g *gatherer) measured(faults []string) []string {
	sum := campaign.Group{Mechanisms: map[string]int{}}
	for _, name := range faults {
		group := cmp.Or(g.library.ByFault[name], new(campaign.Group))
		for _, outcome := range trial.Outcomes() {
			*sum.Outcomes.Of(outcome) += *group.Outcomes.Of(outcome)
		}
		for mechanism, runs := range group.Mechanisms {
			sum.Mechanisms[mechanism] += runs
		}
	}
	if sum.Outcomes.Total() == 0 {
		return []string{"0", "not tried", "–"}
	}
	return []string{count(sum.Outcomes.Total()), detections(&sum), count(sum.Outcomes.Hazard)}
}

// detections says which mechanism was the first to detect each of a group's faults, the busiest first.
func detections(group *campaign.Group) string {
	var parts []string
	rest, names := group.Outcomes.Total(), slices.Sorted(maps.Keys(group.Mechanisms))
	slices.SortStableFunc(names, func(a, b string) int { return group.Mechanisms[b] - group.Mechanisms[a] })
	for _, name := range names {
		parts, rest = append(parts, fmt.Sprintf("%s\u00a0%s", name, count(group.Mechanisms[name]))), rest-group.Mechanisms[name]
	}
	if rest > 0 {
		parts = append(parts, "nothing\u00a0"+count(rest))
	}
	return list(parts)
}
