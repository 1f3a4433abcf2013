package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func (g *gatherer) switchedOff() section {
	butGuard := event.EveryMechanism &^ event.SetOf(event.Guard)
	sets := []event.MechanismSet{0}
	for _, mechanism := range event.Mechanisms() {
		sets = append(sets, event.SetOf(mechanism))
	}
	sets = append(sets, event.SetOf(event.Duplicate, event.Readback), butGuard, event.EveryMechanism)
	// The intermittent fault is a draw-error at length, and would take most of the time.
	names := libraryNames(func(f faultinject.Fault) bool { return !f.OnWire && f.Period == 0 })
	aimed, named := g.scaled(300), g.rounds(4, names)
	table := study.Table{Title: fmt.Sprintf("Hazards among %s faults in the bits of safety items, and %s named faults", count(aimed), count(named)),
		Columns: []string{"Switched off", "Safety items", "Of those, cosmetic", "Named", "The named faults that became hazards"}}
	for _, off := range sets {
		label := cmp.Or(off.String(), "nothing")
		if off == butGuard {
			label = "all but the guard"
		}
		a := g.run(aimed, func(c *campaign.Campaign) { c.Without, c.Faults = off, faultinject.Safety })
		b := g.run(named, func(c *campaign.Campaign) { c.Without, c.Faults = off, strings.Join(names, ",") })
		table.Add(label, count(a.Outcomes.Hazard), count(a.OnlyCosmetic), count(b.Outcomes.Hazard), hazardous(b))
	}
	return section{
		ID: "switched-off",
		Commands: []string{
			g.pattern(aimed, "--without MECHANISM --faults "+faultinject.Safety), g.pattern(named, "--without MECHANISM --faults "+strings.Join(names, ",")),
		},
		Section: study.Section{
			Title: "Each mechanism switched off",
			Text: []string{
				"The same faults are injected for every row. A row can have no hazard for two reasons. Another " +
					"mechanism may have detected the fault instead. Or the harm may need more than one fault: the " +
					"march test and the ROM check find a first fault before a second one joins it, and the " +
					"control-flow signatures protect the steps that do the other checks. For each mechanism, the " +
					"test TestTheHarmThatEachMechanismPrevents builds a case in which it is needed.",
			},
			Tables: []study.Table{table},
		},
	}
}

func hazardous(s *campaign.Summary) string {
	var names []string
	for _, name := range slices.Sorted(maps.Keys(s.ByFault)) {
		if s.ByFault[name].Outcomes.Hazard > 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

func (g *gatherer) doubleFaults() section {
	table := outcomeTable("Two faults a run", "Faults")
	var hazards []study.Table
	for _, kind := range []struct {
		faults string
		runs   int
	}{{faultinject.Blind, 600}, {faultinject.Safety, 600}, {trial.Library, 400}} {
		s := g.run(g.scaled(kind.runs), func(c *campaign.Campaign) { c.Faults, c.Double = kind.faults, true })
		table.Add(outcomeCells(kind.faults, s.Outcomes)...)
		hazards = append(hazards, hazardTables(s)...)
	}
	return section{ID: "double", Section: study.Section{
		Title: "Two faults at once",
		Text: []string{"In these runs, a second, independent fault follows the first within a second. The claim " +
			"covers only single faults, so these results lie outside it. If two faults hit the same bit in both " +
			"channels, the comparison of the channels cannot notice them, and only the guard is left. The named " +
			"fault common-mode does that on purpose."},
		Tables: append([]study.Table{table}, hazards...),
	}}
}
