package report

import (
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/report/testrun"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const stamp = "2006-01-02 15:04 UTC"

func (g *gatherer) scope() section {
	return section{ID: "scope", Section: study.Section{
		Title: "Scope",
		Text: []string{
			"cabwatch is a train driver's display (DMI) for a terminal, fed by a simulated on-board computer (EVC) over a safety protocol. " +
				"Its core draws each picture twice, compares the two, and tests its own memory. A second process, the guard, decodes the message anew " +
				"and reads the safety items off the picture before the terminal gets it. It also accounts for each answer to the EVC by a press of the driver. " +
				"Any error brings the failure picture; a policy then chooses a restart or Safe.",
			"The safety items are the speed in digits and by needle; the permitted, target, release and lowest supervised speeds; the distance to target; " +
				"the status colour; mode, level and level announcement; the brake symbol; the request that waits for acknowledgement; " +
				"the symbols of Override, slippery rail, level crossing, reversing and direction; the question whether the track ahead is free; the texts; and the train data.",
			"The runs made for this page drive the shipping code on a simulated clock. Their faults strike a model of RAM, ROM and devices, which that code really works in, " +
				"and not its instructions, stacks or heap. They have no terminal, and guard and core share a process in them: only tests and live campaigns try those parts.",
			"A judge that shares no code with the display or the guard reads the cells as a driver would, and compares them with the EVC's own state. " +
				"Content is a hazard if it is wrong or too old for more than one cycle, or again and again. " +
				"The judge also holds each answer against the driver's presses and the values then shown. " +
				"A second cab without faults, which runs the display's own code, gives a second opinion on cells, sounds and answers. " +
				"It alone finds damage outside the safety items, which is classed as cosmetic, and it cannot find a mistake of design.",
			"The chapters follow those of a technical safety report under EN 50129. The project wrote this page about itself: it is no assessment, " +
				"and claims no conformity with that standard.",
		},
		Tables: []study.Table{classTable()},
	}}
}

// setting is a line of the list of parameters.
type setting = config.Spelled

func (g *gatherer) parameters() section {
	table := study.Table{Columns: []string{"Of this report", "Value"}}
	table.Add("Written", g.options.Date.UTC().Format(stamp))
	table.Add("Version", fmt.Sprintf("%s, built with %s for %s/%s", cli.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH))
	table.Add("Seed and size", fmt.Sprintf("--seed %d --runs %d", g.plan.Seed, g.options.Runs))
	table.Add("Main campaign", fmt.Sprintf("%s runs by version %s, %s", count(g.blind.Runs), g.blind.Version, sourceOf(g.options.Campaign, "made for this page")))
	table.Add("Mutants", sourceOf(g.options.Mutants, "not supplied"))
	table.Add("Test results", sourceOf(g.options.Tests, "not supplied"))
	table.Add("Workloads", list(g.plan.Workloads.Names()))
	s := section{ID: "parameters", Section: study.Section{Title: "Parameters", Tables: []study.Table{table}, Text: []string{
		"The campaigns ran with the settings below; those in bold are not the defaults. Each workload sets the train's start and its driver, on a test track. " +
			"The papers' studies use the papers' parameters, which their commands print."}}}
	for _, setting := range scenario.SettingsOf(g.plan).Spell() {
		if scenario.InCampaign(setting) {
			s.Settings = append(s.Settings, setting)
		}
	}
	return s
}

func sourceOf(path, otherwise string) string {
	if path == "" {
		return otherwise
	}
	return "from " + filepath.Base(path)
}

// unmetConditions says where the settings depend on a condition of use, or break it.
func (e *Evidence) unmetConditions() (text []string) {
	settings := scenario.SettingsOf(e.plan)
	if settings.Link.Closed {
		text = append(text, "These settings declare the network closed, so the claim does not hold against a forger.")
	}
	if settings.EVC.Protocol == etcs.Acyclic {
		text = append(text, "These settings choose the acyclic protocol, so the train may run on behind a failure picture.")
	}
	return text
}

// otherOrigins warns of evidence that was made by another version than this one, or on other settings.
func (e *Evidence) otherOrigins() (warnings []string) {
	warn := func(what, version, flags string) {
		if version != cli.Version() {
			warnings = append(warnings, fmt.Sprintf("%s was made by version %s, and speaks for that version's display and judge.", what, version))
		} else if trial.Vague(version) {
			warnings = append(warnings, fmt.Sprintf("%s was made by version %s. Many builds bear that name, so its outcomes may differ from this one's.", what, version))
		}
		if plan, err := scenario.ParsePlan(flags); err == nil && (plan.Policy != e.plan.Policy || plan.Set != e.plan.Set) {
			warnings = append(warnings, fmt.Sprintf("%s ran on other settings than this page: --policy %s%s.", what, plan.Policy, plan.Set))
		}
	}
	if e.options.Campaign != "" {
		warn("The main campaign", e.blind.Version, e.blind.Plan)
	}
	for _, s := range e.further {
		warn(s.file, s.Version, s.Plan)
	}
	if e.everyFault != nil {
		warn("The exhaustive campaign", e.everyFault.Version, e.everyFault.Plan)
	}
	if e.mutants != nil {
		warn("The run of the mutants", e.mutants.Version, e.plan.Flags())
	}
	return warnings
}

func (g *gatherer) sources() section {
	table := study.Table{Columns: []string{"Paper", "By", "What it gives"}}
	for _, p := range g.argued.Papers {
		table.Add(p.Title, p.By, p.Gives)
	}
	return section{ID: "sources", Section: study.Section{Title: "Papers", Tables: []study.Table{table}}}
}

func (g *gatherer) testResults() section {
	s := section{ID: "tests", Commands: []string{"go test -json ./... > tests.json"}, Section: study.Section{Title: "Test results"}}
	if g.tests == nil {
		s.Text = []string{"None were supplied, so this page does not show that the tests pass. They need the source, and are added with --tests."}
		return s
	}
	s.Text = []string{"The file does not say which version was tested. A test that it does not hold, such as a long one, counts as not run."}
	if ended := g.tests.Ended; ended != (time.Time{}) {
		s.Text[0] = "The tests ended on " + ended.UTC().Format(stamp) + ". " + s.Text[0]
	}
	table, tallies := study.Table{Columns: []string{"Folder", "Passed", "Skipped", "Failed"}}, g.tests.ByFolder()
	for _, folder := range slices.Sorted(maps.Keys(tallies)) {
		table.Add(folder, count(tallies[folder][testrun.Passed]), count(tallies[folder][testrun.Skipped]), count(tallies[folder][testrun.Failed]))
	}
	if failures := g.tests.Failures(); len(failures) > 0 {
		s.Text = append(s.Text, "Failed: "+strings.Join(failures, "; ")+".")
	}
	s.Tables = []study.Table{table}
	return s
}

func (g *gatherer) traceability() section {
	return section{ID: "trace", Trace: g.requirements, Section: study.Section{Title: "Requirements, code and tests", Text: []string{
		"The matrix is made from tags in the source. The test suite fails if a requirement has no code or no test, or if a tag names no requirement."}}}
}

func (g *gatherer) reproducing() section {
	command := fmt.Sprintf("assess report --runs %d --seed %d --policy %s%s", g.options.Runs, g.plan.Seed, g.plan.Policy, g.plan.Set)
	if g.options.Campaign != "" {
		command = fmt.Sprintf("assess report --runs %d --campaign %s", g.options.Runs, mainResults)
	}
	add := func(flag, path string) {
		if path != "" {
			command += " " + flag + " " + trial.ShellWord(filepath.Base(path))
		}
	}
	for _, path := range g.options.Also {
		add("--also", path)
	}
	add("--mutants", g.options.Mutants)
	add("--tests", g.options.Tests)
	command += policy.Flags(g.options.Policy)
	s := section{ID: "again", Commands: []string{command, g.blind.ReplayCommand()}, Section: study.Section{Title: "Reproducing this page", Text: []string{
		"The seed decides every run, on any number of cores. The second command shows any run of the main campaign on screen, paused just before its fault."}}}
	if needsSettingsFile(g.plan) {
		s.TOML = "# " + settingsFile + "\n" + scenario.SettingsOf(g.plan).ShortTOML()
	}
	return s
}
