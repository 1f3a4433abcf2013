package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

var outcomeColumns = []string{"Not activated", "Masked", "Recovered", "Safe", "Hazard"}

var outcomeMeanings = map[trial.Outcome]string{
	trial.NotActivated: "Nothing read or showed the damaged value",
	trial.Masked:       "It was read, and nothing came of it beyond at most one wrong cycle",
	trial.Recovered:    "It was detected, and the live picture came back",
	trial.Safe:         "It was detected, and the failure picture stayed",
	trial.Hazard:       "The judge saw the claim broken",
}

func count(n int) string { return study.Whole(float64(n)) }

func outcomeCells(name string, c campaign.Counts) []string {
	cells := []string{name, count(c.Total())}
	for _, outcome := range trial.Outcomes() {
		cells = append(cells, count(*c.Of(outcome)))
	}
	return cells
}

func outcomeTable(title, first string) study.Table {
	return study.Table{Title: title, Columns: append([]string{first, "Runs"}, outcomeColumns...)}
}

func groupTable(title, first string, groups map[string]*campaign.Group) study.Table {
	table := outcomeTable(title, first)
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		table.Add(outcomeCells(name, groups[name].Outcomes)...)
	}
	return table
}

func coverageText(c campaign.Coverage) string {
	return fmt.Sprintf("%s of %s, so at least %s", count(c.Covered), count(c.Of), c.LowerPercent())
}

func (g *gatherer) blindFaults() section {
	s := g.blind
	outcomes := study.Table{Title: "Outcomes", Columns: []string{"Outcome", "Meaning", "Runs", "Share", "Exact 95 % interval"}}
	for i, outcome := range trial.Outcomes() {
		runs := *s.Outcomes.Of(outcome)
		p := stats.Proportion(runs, s.Runs).Scale(100)
		outcomes.Add(outcomeColumns[i], outcomeMeanings[outcome], count(runs), fmt.Sprintf("%.2f %%", p.Value), fmt.Sprintf("%.3f to %.3f %%", p.Low, p.High))
	}
	byMemory := groupTable("By memory", "Fault", s.ByFault)
	byMemory.Columns = append(byMemory.Columns, "First detected by")
	for i, row := range byMemory.Rows {
		byMemory.Rows[i] = append(row, detections(s.ByFault[row[0]]))
	}
	return section{ID: "blind", Section: study.Section{
		Title: "Blind faults",
		Text: []string{
			"Each run flips one bit once, or sticks it for good, at a random checkpoint of a random cycle. Every bit of RAM, ROM and " +
				"display has the same chance, and the draw knows nothing of the detectors.",
			fmt.Sprintf("Of the faults that anything read, no hazard came in %s with 95 %% confidence. That is coverage as it is often given, and it flatters: "+
				"a memory test was the first to find %s of them, which counts whether or not any picture used the bit. Judge by §dangerous.",
				coverageText(s.Outcomes.AmongActivated()), count(s.PeriodicFinds())),
		},
		Tables: append([]study.Table{outcomes, byMemory, groupTable("By workload", "Workload", s.ByWorkload)}, hazardTables(s)...),
	}}
}

// hazardTables lists the first hazards with their replays, or nothing if there is none.
func hazardTables(s *campaign.Summary) []study.Table {
	if len(s.Hazards) == 0 {
		return nil
	}
	table := study.Table{Title: "The first hazards", Columns: []string{"Fault", "What the judge saw", replayColumn}}
	for _, line := range s.Hazards {
		table.Add(line.Fault, line.Hazard, line.ReplayCommand())
	}
	return []study.Table{table}
}
