package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/report/safetycase"
	"github.com/cabwatch/cabwatch/internal/evidence/report/testrun"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func list[S ~string](names []S) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, ", ")
}

func (g *gatherer) hazardLog() section {
	table := study.Table{Columns: []string{"No.", "What may happen", "Mechanisms", "Requirements", "Tests", "Measured: unprotected → protected"}}
	for i, h := range g.argued.Hazards {
		table.Add(fmt.Sprintf("H%d", i+1), h.What, list(h.Mechanisms), list(h.Requirements), g.testsOf(h), g.measurements(h))
	}
	return section{ID: "hazard-log", Section: study.Section{
		Title: "Hazard log",
		Text: []string{"The first table lists each hazard, the mechanisms that prevent it, and the evidence for " +
			"that. Its last column counts the runs of §dangerous and §failure-modes that misled the driver, for " +
			"each of the judge's classes. The first number is with the mechanisms off, and the second is with them " +
			"on. “Not provoked” means that none of those faults caused this hazard even with the mechanisms off, " +
			"so the runs show nothing about it. Only the most important tests are named here, and §trace lists all " +
			"of them. A test of the project fails if this log names something that does not exist, or leaves out a " +
			"class, a mechanism or a requirement."},
		Tables: []study.Table{table, g.eventTable()},
	}}
}

// testsOf sums up the tests of a hazard's requirements.
func (g *gatherer) testsOf(h safetycase.Hazard) string {
	var tests []string
	for _, r := range g.requirements {
		if slices.Contains(h.Requirements, r.Number) {
			tests = append(tests, r.Tests...)
		}
	}
	slices.Sort(tests)
	tests = slices.Compact(tests)
	summary := fmt.Sprintf("%d tests, no results supplied", len(tests))
	if g.tests != nil {
		tally := testrun.Tally{}
		for _, test := range tests {
			tally[g.tests.Of(test)]++
		}
		summary = fmt.Sprintf("%d of %d passed", tally[testrun.Passed], len(tests))
		for _, status := range []testrun.Status{testrun.Failed, testrun.Skipped, testrun.NotRun} {
			if tally[status] > 0 {
				summary += fmt.Sprintf(", %d %s", tally[status], status)
			}
		}
	}
	return summary + "\n" + strings.Join(h.Tests, "\n")
}

func (g *gatherer) measurements(h safetycase.Hazard) string {
	switch {
	case h.MeasuredIn != "":
		return "See §" + h.MeasuredIn
	case len(h.Classes) == 0:
		return "By tests only"
	}
	var lines []string
	for _, class := range h.Classes {
		without, with := 0, 0
		for _, s := range []*campaign.Summary{g.blindPairs, g.safety, g.library} {
			if averted := s.Protection.ByClass[class]; averted != nil {
				without += averted.Outcomes.Total()
			}
			with += s.ByClass[class]
		}
		if without+with == 0 {
			lines = append(lines, fmt.Sprintf("%s not\u00a0provoked", class))
		} else {
			lines = append(lines, fmt.Sprintf("%s %s\u00a0→\u00a0%s", class, count(without), count(with)))
		}
	}
	text := strings.Join(lines, "; ")
	if g.mutants != nil {
		text += fmt.Sprintf("\nMutants rejected for it: %d", g.mutants.rejectedFor(h.Classes))
	}
	return text
}

func (g *gatherer) controls() section {
	table := study.Table{Columns: []string{planColumn, "Control runs", "Flagged controls"}}
	flagged := study.Table{Title: "The first flagged controls", Columns: []string{"Run", "Workload", "What was seen"}}
	for _, s := range g.protected() {
		table.Add(shortPlan(s.Plan), count(s.ControlRuns), count(s.FalseAlarms))
		for _, line := range s.Flagged {
			flagged.Add(count(line.Run), line.Workload, line.Control.Saw)
		}
	}
	s := section{ID: "controls", Section: study.Section{
		Title: "Without a fault",
		Text: []string{"A display that always showed the failure picture would never mislead the driver. To exclude " +
			"that, every twentieth run is repeated without its fault, as a control. A control is flagged if it has " +
			"any alarm, any brake because of the display or any wrong cell, or if it ends without the normal, live " +
			"picture."},
		Tables: []study.Table{table},
	}}
	if len(flagged.Rows) > 0 {
		s.Tables = append(s.Tables, flagged)
	}
	return s
}

// shortPlan leaves out the policy and the settings.
func shortPlan(flags string) string {
	plan := campaign.PlanOf(flags)
	if plan.Faults == trial.Live {
		return fmt.Sprintf("--seed %d --live", plan.Seed)
	}
	if first, _, several := strings.Cut(plan.Faults, ","); several {
		plan.Faults = first + ",…"
	}
	if plan.Workloads == trial.Basic {
		plan.Faults += " --workloads basic"
	}
	return fmt.Sprintf("--seed %d --faults %s", plan.Seed, plan.Faults)
}

func classTable() study.Table {
	table := study.Table{Title: "Classes of hazard, the most serious first", Columns: []string{"Class", "Meaning"}}
	for _, class := range judge.Classes() {
		table.Add(string(class), class.Meaning())
	}
	return table
}

func (g *gatherer) commonCauses() section {
	table := study.Table{Columns: []string{"No.", "What is shared", "Defence", "What remains", "Requirements"}}
	for i, c := range g.argued.Causes {
		table.Add(fmt.Sprintf("CC%d", i+1), c.Shared, c.Defence, c.Remains, list(c.Requirements))
	}
	return section{ID: "common-causes", Section: study.Section{
		Title: "Common causes",
		Text: []string{"Two redundant parts can fail together if they share something. This table lists what they " +
			"share. It is an argument, not a measurement. The risks under “What remains” are outside the claim."},
		Tables: []study.Table{table},
	}}
}

func (g *gatherer) conditions() section {
	table := study.Table{Columns: []string{"No.", "Condition", "Why", "Requirements"}}
	for i, c := range g.argued.Conditions {
		table.Add(fmt.Sprintf("C%d", i+1), c.Rule, c.Why, list(c.Requirements))
	}
	return section{ID: "conditions", Section: study.Section{
		Title: "What the claim needs from its user", Text: g.unmetConditions(), Tables: []study.Table{table},
	}}
}
