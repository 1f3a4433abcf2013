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
	trial.Masked:       "It was read, and had no effect, or the picture was wrong for one cycle at most",
	trial.Recovered:    "It was detected, and the live picture came back",
	trial.Safe:         "It was detected, and the failure picture stayed",
	trial.Hazard:       "The judge saw that the claim was broken",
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
			"A blind fault is chosen without any knowledge of the detectors. Each run flips one bit once, or makes " +
				"it stick permanently. Every bit of RAM, ROM and display has the same chance. The fault comes in a " +
				"random cycle, at a random one of the fixed points inside the cycle, which are called checkpoints.",
			fmt.Sprintf("A fault is activated if anything reads the damaged value. The activated faults that were "+
				"no hazard were %s with 95 %% confidence. Coverage is often given in this way, but the figure "+
				"looks better than it should. A memory test was the first to find %s of these faults, and they "+
				"count even if no picture used the bit. The figure in §dangerous says more.",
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
