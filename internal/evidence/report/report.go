// Package report gathers the evidence, and writes it as one page for an assessor, laid out like a
// technical safety report. Every figure on the page comes from a run that is made for it, or from a
// file that the user names.
package report

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/exhaustive"
	"github.com/cabwatch/cabwatch/internal/evidence/report/codemetrics"
	"github.com/cabwatch/cabwatch/internal/evidence/report/safetycase"
	"github.com/cabwatch/cabwatch/internal/evidence/report/testrun"
	"github.com/cabwatch/cabwatch/internal/evidence/report/trace"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// Options say which evidence to gather.
type Options struct {
	Runs int        // of the main campaign
	Plan trial.Plan // its seed, policy and settings
	// Chosen says that the user gave that policy or those settings, so a stored campaign must have them.
	Chosen   bool
	Campaign string   // a results file that stands in for the main campaign
	Also     []string // results files of further campaigns
	Mutants  string   // the file that make mutants wrote
	Metrics  string   // the file that make metrics wrote
	Tests    string   // the output of go test -json
	// Policy holds the flags of the study on restart policies.
	Policy   study.Settings
	Note     string
	Date     time.Time
	Progress func(share float64)
}

// Evidence is all that the page shows.
type Evidence struct {
	options Options
	plan    trial.Plan // of the main campaign

	argued       safetycase.Case
	requirements []trace.Requirement
	tests        *testrun.Results    // nil unless supplied
	mutants      *mutants            // the same
	metrics      *codemetrics.File   // the same
	everyFault   *exhaustive.Summary // the same
	further      []stored

	// Single faults with every mechanism on. Each run of the last three was made unprotected too.
	blind, blindPairs, safety, library *campaign.Summary
	// forgedThrough counts the threats that were hazards on an open network.
	forgedThrough int

	chapters []chapter
	// onPolicies is the answer of the study on restart policies, for the first page.
	onPolicies []string
}

// chapter is a numbered part of the page.
type chapter struct {
	Title    string
	Sections []section
}

// section is a part of a chapter, with the commands that reproduce it.
type section struct {
	study.Section
	ID       string // its anchor
	Commands []string
	Settings []setting
	Trace    []trace.Requirement
	// Modes shows the diagram of the DMI's modes.
	Modes bool
}

// Gather reads the files that it is given, and then runs everything.
func Gather(ctx context.Context, options Options) (evidence *Evidence, err error) {
	folder, err := os.MkdirTemp("", "cabwatch-report")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	g := &gatherer{Evidence: &Evidence{options: options, plan: options.Plan}, ctx: ctx, folder: folder, sections: map[string]section{}}
	if err := g.readInputs(); err != nil {
		return nil, err
	}
	g.mainCampaign()
	// In the order of the work: a later section may use the runs of an earlier one.
	g.write(g.blindFaults, g.dangerousFaults, g.failureModes, g.latencies, g.switchedOff, g.doubleFaults, g.policies, g.threats,
		g.exhaustiveFaults, g.furtherCampaigns, g.designFaults, g.controls, g.hazardLog, g.commonCauses, g.conditions, g.testResults,
		g.codeMetrics, g.traceability,
		g.scope, g.parameters, g.sources, g.reproducing)
	g.studies()
	if g.err != nil {
		return nil, g.err
	}
	g.chapters = []chapter{
		g.chapter("Introduction", "scope", "parameters", "sources"),
		g.chapter("Correct operation", "hazard-log", "controls"),
		g.chapter("Effects of faults", "dangerous", "blind", "exhaustive", "further", "failure-modes", "latencies", "switched-off", "double",
			"common-causes", "mutants", "policies", "study-policy", "study-hazard"),
		g.chapter("External influences", "threats", "study-freshness", "study-code", "study-mission"),
		g.chapter("Conditions of use", "conditions"),
		g.chapter("Tests", "tests", "metrics", "trace", "again"),
	}
	return g.Evidence, nil
}

// findings lists the results that contradict the safety claim.
func (e *Evidence) findings() (found []string) {
	note := func(n int, what string) {
		if n > 0 {
			found = append(found, fmt.Sprintf("%s: %s", what, count(n)))
		}
	}
	hazards, flagged := e.forgedThrough, 0
	for _, s := range e.protected() {
		hazards, flagged = hazards+s.Outcomes.Hazard, flagged+s.FalseAlarms
	}
	if e.everyFault != nil {
		hazards += e.everyFault.Outcomes.Hazard
		note(len(e.everyFault.Disagreements), "samples that contradict the exhaustive campaign's pruning")
	}
	note(hazards, "single faults that were hazards with every mechanism on")
	note(flagged, "fault-free control runs that were flagged")
	note(len(e.mutants.escaped()), "unsafe designs or changed conditions that escaped")
	note(len(e.tests.Failures()), "tests that failed")
	return found
}

// protected returns, once each, the campaigns that the safety claim covers: single faults with every
// mechanism on.
func (e *Evidence) protected() []*campaign.Summary {
	all := []*campaign.Summary{e.blind, e.safety, e.library}
	if e.blindPairs != e.blind {
		all = append(all, e.blindPairs)
	}
	for _, s := range e.further {
		if s.claimed {
			all = append(all, s.Summary)
		}
	}
	return all
}

// Verdict returns an error if any result contradicts the safety claim.
func (e *Evidence) Verdict() error {
	var all []error
	for _, finding := range e.findings() {
		all = append(all, errors.New(finding))
	}
	return errors.Join(all...)
}
