package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/exhaustive"
	"github.com/cabwatch/cabwatch/internal/evidence/report/codemetrics"
	"github.com/cabwatch/cabwatch/internal/evidence/report/safetycase"
	"github.com/cabwatch/cabwatch/internal/evidence/report/testrun"
	"github.com/cabwatch/cabwatch/internal/evidence/report/trace"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// stored is a campaign from a file.
type stored struct {
	*campaign.Summary
	file string
	// claimed is false for faults that the claim leaves out: two at once, or with a mechanism off.
	claimed bool
}

// readInputs reads every file before any run is made, so that a wrong name costs no time.
func (g *gatherer) readInputs() (err error) {
	var problems [2]error
	g.argued, problems[0] = safetycase.Load()
	g.requirements, problems[1] = trace.Matrix()
	if err := errors.Join(problems[:]...); err != nil {
		return err
	}
	g.plan.Faults = faultinject.Blind
	var all []error
	flagged := func(flag string, err error) {
		if err != nil {
			all = append(all, fmt.Errorf("%s: %w", flag, err))
		}
	}
	if g.options.Campaign != "" {
		flagged("--campaign", g.useAsMain(g.options.Campaign))
	}
	var shards []*results.Reader
	for _, file := range results.Files(g.options.Also...) {
		if exhaustive.Holds(file) {
			shards = append(shards, file)
		} else {
			flagged("--also", g.include(file))
		}
	}
	if len(shards) > 0 {
		flagged("--also", g.includeExhaustive(shards))
	}
	if g.options.Tests != "" {
		g.tests, err = testrun.Read(g.options.Tests)
		flagged("--tests", err)
	}
	if g.options.Mutants != "" {
		g.mutants, err = readMutants(g.options.Mutants)
		flagged("--mutants", err)
	}
	if g.options.Metrics != "" {
		g.metrics, err = codemetrics.Read(g.options.Metrics)
		flagged("--metrics", err)
	}
	return cli.BadInput(errors.Join(all...))
}

// useAsMain makes a stored campaign the report's main one. The other experiments get its seed, policy and
// settings.
func (g *gatherer) useAsMain(path string) (err error) {
	if g.blind, err = campaign.Merge(results.Files(path), "", false); err != nil {
		return err
	}
	plan, err := scenario.ParsePlan(g.blind.Plan)
	switch {
	case err != nil:
		return fmt.Errorf("%s was made with %s, which this version cannot run: %w", path, g.blind.Plan, err)
	case !plan.Blind() || plan.Double || plan.Without != 0:
		return fmt.Errorf("%s was made with %s; the main campaign is of blind single faults, with every mechanism on. Give this one with --also",
			path, g.blind.Plan)
	case g.options.Chosen && (plan.Policy != g.plan.Policy || plan.Set != g.plan.Set):
		return fmt.Errorf("%s was made with %s, and you ask for --policy %s%s; leave out your settings to report on the file's, or make the campaign again",
			path, g.blind.Plan, g.plan.Policy, g.plan.Set)
	}
	g.plan, g.results = plan, path
	return nil
}

func (g *gatherer) include(file *results.Reader) error {
	path := file.Path
	s, err := campaign.Merge([]*results.Reader{file}, "", false)
	if err != nil {
		return err
	}
	same := func(other *campaign.Summary) bool {
		return other != nil && other.Plan == s.Plan && other.Version == s.Version
	}
	if same(g.blind) || slices.ContainsFunc(g.further, func(other stored) bool { return same(other.Summary) }) {
		return fmt.Errorf("%s repeats the runs of another file (%s); give each campaign once", path, s.Plan)
	}
	g.further = append(g.further, stored{s, filepath.Base(path), !campaign.PlanOf(s.Plan).BeyondClaim()})
	return nil
}

// faultRowsMax holds the kinds of a blind or a live campaign, and keeps out the pairs of a double one.
const faultRowsMax = 20

func (g *gatherer) furtherCampaigns() section {
	s := section{ID: "further", Section: study.Section{Title: "Further campaigns"}}
	if len(g.further) == 0 {
		s.Text = []string{"None was supplied. Stored campaigns, such as larger ones or those on the live programs, are added with --also."}
		return s
	}
	s.Text = []string{"These were made apart from this page. Those of single faults with every mechanism on count towards its verdict."}
	table := outcomeTable("Outcomes", "Campaign")
	table.Columns = append(table.Columns, "Flagged controls")
	var details []study.Table
	for _, c := range g.further {
		name := fmt.Sprintf("%s, version %s", c.file, c.Version)
		if !c.claimed {
			name += ", outside the claim"
		}
		table.Add(append(outcomeCells(name, c.Outcomes), count(c.FalseAlarms))...)
		s.Commands = append(s.Commands, campaignCommand(c.Summary)+" --out "+c.file)
		if len(c.ByFault) <= faultRowsMax {
			details = append(details, groupTable(c.file+", by fault", "Fault", c.ByFault))
		}
		if c.Protection.Pairs > 0 {
			details = append(details, protectionTable(c.file, c.Summary))
		}
		if c.claimed {
			details = append(details, hazardTables(c.Summary)...)
		}
	}
	s.Tables = append([]study.Table{table}, details...)
	return s
}
