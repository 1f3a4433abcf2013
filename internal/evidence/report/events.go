package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/evidence/study"
)

// eventTable sets each hazardous event of an ETCS display beside its check and its evidence.
func (g *gatherer) eventTable() study.Table {
	table := study.Table{
		Title:   "Hazardous events of an ETCS display. The list is this project's own: the tables of SUBSET-091 and SUBSET-118 were not at hand",
		Columns: []string{"Event", "Check that is independent of the display", "Tests", "Unsafe designs"},
	}
	for _, e := range g.argued.Events {
		table.Add(e.What, cmp.Or(e.Check, "None"), cmp.Or(strings.Join(e.Tests, "\n"), "None"), g.designResults(e.Designs))
	}
	return table
}

// designResults says what came of some unsafe designs, as far as the supplied mutants tell.
func (g *gatherer) designResults(names []string) string {
	var lines []string
	for _, name := range names {
		lines = append(lines, fmt.Sprintf("%s: %s", name, g.mutants.resultOf(name)))
	}
	return cmp.Or(strings.Join(lines, "\n"), "None")
}

func (m *mutants) resultOf(name string) string {
	if m == nil {
		return "no result supplied"
	}
	n := slices.IndexFunc(m.Designs, func(d design) bool { return d.Name == name })
	switch {
	case n < 0:
		return "no result supplied"
	case !m.Designs[n].Rejected:
		return "accepted by the judge"
	case m.Designs[n].Caught:
		return "caught by the guard"
	}
	return "rejected by the judge only"
}
