package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/chart"
	"github.com/cabwatch/cabwatch/internal/evidence/report/testrun"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	style string
)

// WriteHTML writes the page. It loads nothing and runs no script.
func (e *Evidence) WriteHTML(out io.Writer) error {
	numbers := map[string]string{}
	for i, c := range e.chapters {
		for j, s := range c.Sections {
			numbers[s.ID] = fmt.Sprintf("%d.%d", i+1, j+1)
		}
	}
	page, err := template.New("page").Funcs(template.FuncMap{
		"svg": svg, "modes": modesDiagram, "figures": figures, "align": align, "cellClass": cellClass, "places": e.places,
		"number": func(id string) string { return numbers[id] },
		"next":   func(i int) int { return i + 1 },
		"rich":   func(text string) template.HTML { return rich(text, numbers) },
	}).Parse(pageSource)
	if err != nil {
		return err
	}
	return page.Execute(out, struct {
		Style               template.CSS
		Version, Date, Note string
		Policy              string
		Findings, Caveats   []string
		OnPolicies          []string
		Tiles               []tile
		Chapters            []chapter
	}{
		template.CSS(style), cli.Version(), e.options.Date.UTC().Format(stamp), e.options.Note, e.setting(),
		e.findings(), e.caveats(), e.onPolicies, e.tiles(), e.chapters,
	})
}

func (e *Evidence) setting() string {
	if ownSettings(e.plan) {
		return "policy " + e.plan.Policy.String() + ", own settings"
	}
	return "policy " + e.plan.Policy.String() + ", default settings"
}

// tile is a figure on the first page.
type tile struct{ Figure, Of, Text, Section string }

func (e *Evidence) tiles() []tile {
	harmless := func(s *campaign.Summary, which string) tile {
		c := s.Protection.Dangerous.Harmless()
		if c.Of == 0 {
			return tile{"–", "", "none of these " + which + " misled the driver with the checks off. " +
				"There are too few runs to say what the checks do", "dangerous"}
		}
		text := which + " that misled the driver with the checks off did no harm with the checks on"
		if c.Covered > 0 {
			text += ": at least " + c.LowerPercent() + ", with 95 % confidence"
		}
		return tile{count(c.Covered), "of " + count(c.Of), text, "dangerous"}
	}
	var runs, hazards, controls, flagged int
	for _, s := range e.protected() {
		runs, hazards, controls, flagged = runs+s.Runs, hazards+s.Outcomes.Hazard, controls+s.ControlRuns, flagged+s.FalseAlarms
	}
	tiles := []tile{
		harmless(e.safety, "faults in the bits of safety items"), harmless(e.blindPairs, "blind faults"),
		{count(hazards), "in " + count(runs), "single faults were hazards, with every mechanism on. Most of those faults would be harmless anyway", "blind"},
		{count(flagged), "in " + count(controls), "runs without a fault had any alarm or problem", "controls"},
		{"–", "", "mutants: no results supplied", "mutants"}, {"–", "", "tests: no results supplied", "tests"},
	}
	if all := e.everyFault; all != nil {
		tiles[2].Text = fmt.Sprintf("sampled single faults were hazards, with every mechanism on, and %s of the exhaustive campaign's %s",
			count(all.Outcomes.Hazard), count(all.Outcomes.Total()))
		if !all.Complete {
			tiles[2].Text += ". That campaign is not complete"
		}
	}
	if m := e.mutants; m != nil {
		tiles[4] = tile{count(len(m.escaped())), "of " + count(len(m.Designs)+len(m.Conditions)),
			"deliberate mistakes (mutants) were missed by the judge, the guard or the tests", "mutants"}
	}
	if e.tests != nil {
		ran := 0
		for _, tally := range e.tests.ByFolder() {
			ran += tally[testrun.Passed] + tally[testrun.Failed]
		}
		tiles[5] = tile{count(len(e.tests.Failures())), "of " + count(ran), "tests failed", "tests"}
		if missing := e.testsMissing(); missing > 0 {
			tiles[5].Text += fmt.Sprintf("; %d that verify a requirement were skipped or not run", missing)
		}
	}
	return tiles
}

// testsMissing counts the tests in the matrix that have neither passed nor failed.
func (e *Evidence) testsMissing() int {
	missing := map[string]bool{}
	for _, r := range e.requirements {
		for _, test := range r.Tests {
			if status := e.tests.Of(test); status == testrun.NotRun || status == testrun.Skipped {
				missing[test] = true
			}
		}
	}
	return len(missing)
}

// caveats returns the limits of the evidence, which the first page states.
func (e *Evidence) caveats() []string {
	return slices.Concat(e.otherOrigins(), e.unmetConditions(), []string{
		"This is a prototype, measured in simulation. It claims no SIL, certification or interoperability.",
		"The claim does not cover two faults at once (§double), a failure of something that the redundant parts " +
			"share (§common-causes), a forger on a closed network (§threats), or any use that breaks the " +
			"conditions in §conditions.",
	})
}

// svg inlines a chart in the page. That is safe because chart.SVG escapes its texts.
func svg(c chart.Chart) (template.HTML, error) {
	drawing, err := chart.SVG(c)
	return template.HTML(drawing), err
}

// figures is the table of a chart's points.
func figures(c chart.Chart) study.Table {
	table := study.Table{Columns: []string{"Series", c.X.Label, c.Y.Label}}
	for _, series := range c.Series {
		for _, p := range series.Points {
			table.Add(series.Name, fmt.Sprintf("%.9g", p.X), fmt.Sprintf("%.9g", p.Y))
		}
	}
	return table
}

// place is a file with some of its declarations.
type place struct {
	File  string
	Names []declaration
}

type declaration struct {
	Name   string
	Status testrun.Status // empty unless results were supplied and it is a test that did not pass
}

// places joins the declarations that lie in one file.
func (e *Evidence) places(entries []string, tests bool) (joined []place) {
	for _, entry := range entries {
		file, name, _ := strings.Cut(entry, ": ")
		if len(joined) == 0 || joined[len(joined)-1].File != file {
			joined = append(joined, place{File: file})
		}
		d := declaration{Name: name}
		if tests && e.tests != nil && e.tests.Of(entry) != testrun.Passed {
			d.Status = e.tests.Of(entry)
		}
		joined[len(joined)-1].Names = append(joined[len(joined)-1].Names, d)
	}
	return joined
}
