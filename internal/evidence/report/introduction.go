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
			"cabwatch is a train driver's display (DMI) for a terminal. A simulated on-board computer (EVC) tells " +
				"it what to show, over a safety protocol. The DMI has two processes. The core draws each picture " +
				"twice, in two channels, compares the results, and tests its own memory. The guard decodes the " +
				"message again with code of its own, and reads the safety items from the picture before the " +
				"terminal gets it. The guard also checks that each answer to the EVC follows from a press by the " +
				"driver. Each of these checks is called a mechanism. After any error, the DMI shows the failure " +
				"picture, which has no speed. A restart policy then chooses between a restart and the mode Safe, " +
				"which means out of service.",
			"A safety item is a part of the picture that could endanger the train if it were wrong. The safety " +
				"items are the speed in digits and by needle; the permitted, target, release and lowest supervised " +
				"speeds; the distance to target; the status colour; mode, level and level announcement; the brake " +
				"symbol; the request that waits for acknowledgement; the symbols of Override, slippery rail, level " +
				"crossing, reversing and direction; the question whether the track ahead is free; the texts; and " +
				"the train data.",
			"A campaign is a series of runs, each with an injected fault. The runs made for this page use the " +
				"product's own code on a simulated clock. That code really works in a model of RAM, ROM and " +
				"devices, and the faults damage this model. They do not damage the program's instructions, stacks " +
				"or heap. These runs have no terminal, and the guard and the core share one process in them. Only " +
				"the tests and the live campaigns, which use the real programs, cover those parts.",
			"The outcome of each run is decided by a judge, which shares no code with the display or the guard. It " +
				"reads the screen as a driver would, and compares that with the EVC's own state. It reports a " +
				"hazard if the content is wrong or too old for more than one cycle, or repeatedly. It also " +
				"compares each answer with the driver's presses and with the values then shown. A second display, " +
				"which no fault can reach, gives a second opinion on the picture, the sounds and the answers. Only " +
				"this comparison finds damage outside the safety items, and such damage is classed as cosmetic. " +
				"The second display runs the same code as the first, so it cannot find a mistake of design.",
			"The chapters follow those of a technical safety report under EN 50129. The project wrote this page " +
				"about itself. It is not an independent assessment, and it claims no conformity with that standard.",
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
	table.Add("Code metrics", sourceOf(g.options.Metrics, "not supplied"))
	table.Add("Test results", sourceOf(g.options.Tests, "not supplied"))
	table.Add("Workloads", list(g.plan.Workloads.Names()))
	s := section{ID: "parameters", Section: study.Section{Title: "Parameters", Tables: []study.Table{table}, Text: []string{
		"The campaigns ran with the settings below. Those in bold differ from the defaults. A workload is the " +
			"situation in which a fault is injected. Each workload sets the train's start and its driver, on a " +
			"test track. The studies that repeat a paper use that paper's parameters, and their commands print " +
			"them."}}}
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
		text = append(text, "These settings choose the acyclic protocol, so the train may run on while the display "+
			"has failed.")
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
		s.Text = []string{"No test results were supplied, so this page does not show that the tests pass. Running " +
			"the tests needs the source code. Add their results with --tests."}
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
		"This table is made from tags in the source code. The test suite fails if a requirement has no code or no " +
			"test, or if a tag names a requirement that does not exist."}}}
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
	add("--metrics", g.options.Metrics)
	add("--tests", g.options.Tests)
	command += policy.Flags(g.options.Policy)
	s := section{ID: "again", Commands: []string{command, g.blind.ReplayCommand()}, Section: study.Section{Title: "Reproducing this page", Text: []string{
		"The seed decides every run, so the results are the same on any number of processor cores. The second " +
			"command shows any run of the main campaign on screen, paused just before its fault."}}}
	if needsSettingsFile(g.plan) {
		s.TOML = "# " + settingsFile + "\n" + scenario.SettingsOf(g.plan).ShortTOML()
	}
	return s
}
