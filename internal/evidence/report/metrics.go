package report

import (
	"fmt"
	"strconv"

	"github.com/cabwatch/cabwatch/internal/evidence/study"
)

// The project's own bounds for the safety path.
const (
	complexityMax      = 10
	coveragePercentMin = 90
)

func (g *gatherer) codeMetrics() section {
	s := section{ID: "metrics", Commands: []string{"make metrics"}, Section: study.Section{
		Title: "Complexity and coverage of the safety path",
		Text: []string{fmt.Sprintf("The safety path is the code that decides what the driver sees and what the EVC "+
			"receives. The complexity of a function is the number of independent paths through it, and may be at most "+
			"%d. The coverage of a folder is the share of its statements that its own tests run, and must be at least "+
			"%d %%. Coverage does not show that a test would notice a mistake; the mutants are there for that. Branches, "+
			"libraries and the Go runtime are not measured.", complexityMax, coveragePercentMin)},
	}}
	if g.metrics == nil {
		s.Text = append(s.Text, "No figures were supplied. Measuring them needs the source code. Add them with --metrics.")
		return s
	}
	table := study.Table{Title: "The safety path, version " + g.metrics.Version, Columns: []string{
		"Folder", "Functions", "Mean complexity", "Highest complexity", "Statements", "Coverage", "Within the bounds",
	}}
	for _, m := range g.metrics.Folders {
		perMille, within := 1000*m.Covered/m.Statements, "yes" // It is rounded down, so that 89.99 % is not shown as 90.
		if m.MaxComplexity > complexityMax || perMille < 10*coveragePercentMin {
			within = "NO"
		}
		table.Add(m.Path, strconv.Itoa(m.Functions), fmt.Sprintf("%.1f", m.MeanComplexity), strconv.Itoa(m.MaxComplexity),
			strconv.Itoa(m.Statements), fmt.Sprintf("%.1f %%", float64(perMille)/10), within)
	}
	s.Tables = []study.Table{table}
	return s
}
