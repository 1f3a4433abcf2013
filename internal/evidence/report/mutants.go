package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

const mutantsBytesMax = 16 << 20

type mutants struct {
	Format     int
	Version    string
	Designs    []design
	Conditions []struct {
		Place, Change string
		KilledBy      string `json:"killed_by"`
		Equivalent    string // why no test can notice it
	}
}

type design struct {
	Name, Area, What string
	SafetyItem       bool          `json:"safety_item"`
	Classes          []judge.Class `json:"judge_classes"`
	Rejected         bool          `json:"judge_rejected"`
	Caught           bool          `json:"guard_caught"`
}

func readMutants(path string) (*mutants, error) {
	text, err := textfile.Read(path, mutantsBytesMax)
	if err != nil {
		return nil, err
	}
	m := new(mutants)
	if err := json.Unmarshal([]byte(text), m); err != nil || m.Format != 1 || len(m.Designs)+len(m.Conditions) == 0 {
		return nil, fmt.Errorf("%s holds no mutants of format 1; give the file that make mutants wrote", path)
	}
	return m, nil
}

// escaped names the mutants that nothing rejected, or that passed the guard with a wrong safety item.
func (m *mutants) escaped() (names []string) {
	if m == nil {
		return nil
	}
	for _, d := range m.Designs {
		if !d.Rejected || d.SafetyItem && !d.Caught {
			names = append(names, d.Name)
		}
	}
	for _, c := range m.Conditions {
		if c.KilledBy == "" && c.Equivalent == "" {
			names = append(names, c.Place)
		}
	}
	return names
}

func (m *mutants) rejectedFor(classes []judge.Class) (n int) {
	for _, d := range m.Designs {
		if slices.ContainsFunc(d.Classes, func(c judge.Class) bool { return slices.Contains(classes, c) }) {
			n++
		}
	}
	return n
}

func (g *gatherer) designFaults() section {
	s := section{ID: "mutants", Commands: []string{"make mutants"}, Section: study.Section{Title: "Mutants: unsafe designs", Text: []string{
		"A judge that never objects would prove nothing, so the judge is tested on mutants. A mutant is a separate " +
			"copy of the product with one deliberate mistake. The judge must reject it when the guard is off. The " +
			"guard must catch it if it sends a false answer, or wrongly shows an item that the guard reads. The " +
			"project chose these mistakes itself, so they give no estimate of coverage."}}}
	if g.mutants == nil {
		s.Text = append(s.Text, "No results were supplied, so this page does not show that the mutants are "+
			"rejected. Building them needs the source code. Add their results with --mutants.")
		return s
	}
	s.Tables = append([]study.Table{g.mutants.designTable()}, g.mutants.conditionTables()...)
	return s
}

const escapedWord = "ESCAPED"

func (m *mutants) designTable() study.Table {
	table := study.Table{Title: "Unsafe designs, version " + m.Version, Columns: []string{"Area", "The mistake", "The judge rejects it for", "The guard"}}
	for _, d := range m.Designs {
		judged, guarded := escapedWord, "no safety item"
		if d.Rejected {
			judged = cmp.Or(list(d.Classes[:min(len(d.Classes), 1)]), "a flagged control")
		}
		switch {
		case d.SafetyItem && d.Caught:
			guarded = "catches it"
		case d.SafetyItem:
			guarded = escapedWord
		}
		table.Add(d.Area, d.What, judged, guarded)
	}
	return table
}

// conditionTables sums up the changed conditions by folder, and lists each that no test noticed.
func (m *mutants) conditionTables() []study.Table {
	type tally struct{ all, killed, excused int }
	tallies := map[string]tally{}
	unnoticed := study.Table{Title: "The changes that no test notices", Columns: []string{"Place", "Change", "Why none can, as the project argues"}}
	for _, c := range m.Conditions {
		file, _, _ := strings.Cut(c.Place, ":")
		t := tallies[path.Dir(file)]
		if t.all++; c.KilledBy != "" {
			t.killed++
		} else if unnoticed.Add(c.Place, c.Change, cmp.Or(c.Equivalent, escapedWord)); c.Equivalent != "" {
			t.excused++
		}
		tallies[path.Dir(file)] = t
	}
	sums := study.Table{Title: "Conditions of the safety code, changed one at a time", Columns: []string{"Folder", "Changes", "A test fails", "No test can", "Escaped"}}
	for _, folder := range slices.Sorted(maps.Keys(tallies)) {
		t := tallies[folder]
		sums.Add(folder, count(t.all), count(t.killed), count(t.excused), count(t.all-t.killed-t.excused))
	}
	return slices.DeleteFunc([]study.Table{sums, unnoticed}, func(t study.Table) bool { return len(t.Rows) == 0 })
}
