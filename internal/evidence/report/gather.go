package report

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/catalog"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// The shares of the work, for the progress bar, and how many of the sections make runs.
const mainShare, studyShare, slowSections = 0.35, 0.2, 8

// What the page's commands call the main campaign's file and the settings.
const mainResults, settingsFile = "blind.jsonl", "settings.toml"

// gatherer runs the report's experiments one after another, and collects the sections that describe them.
// After an error it runs nothing, and gives empty results.
type gatherer struct {
	*Evidence
	ctx      context.Context
	folder   string // for files that the studies read
	results  string // the main campaign's file
	err      error
	commands []string // of the section under way
	sections map[string]section
}

func (g *gatherer) progress(share float64) {
	if g.options.Progress != nil {
		g.options.Progress(share)
	}
}

func (g *gatherer) write(writers ...func() section) {
	for i, write := range writers {
		if g.err != nil {
			return
		}
		s := write()
		if s.Commands == nil {
			s.Commands = g.commands
		}
		g.sections[s.ID], g.commands = s, nil
		g.progress(mainShare + (1-mainShare-studyShare)*min(float64(i+1)/slowSections, 1))
	}
}

func (g *gatherer) chapter(title string, ids ...string) chapter {
	c := chapter{Title: title}
	for _, id := range ids {
		c.Sections = append(c.Sections, g.sections[id])
	}
	return c
}

func (g *gatherer) mainCampaign() {
	if g.blind == nil {
		g.results = filepath.Join(g.folder, mainResults)
		c := campaign.Campaign{Plan: g.plan, Runs: g.options.Runs, Jobs: runtime.GOMAXPROCS(0), Paired: true}
		c.Progress = func(share float64) { g.progress(mainShare * share) }
		g.blind, g.err = c.Store(g.ctx, g.results)
	}
	if g.err == nil {
		g.commands = []string{campaignCommand(g.blind) + " --out " + mainResults}
	}
}

func campaignCommand(s *campaign.Summary) string {
	command := fmt.Sprintf("assess campaign --runs %d %s", s.Runs, s.Plan)
	if plan := campaign.PlanOf(s.Plan); plan.Faults != trial.Live {
		command += unlessDefault(plan.Workloads)
	}
	if s.Protection.Pairs+s.Protection.Unlike > 0 {
		command += " --paired"
	}
	return command
}

// unlessDefault gives the flag for the basic workloads. A stored plan does not name them, and the command
// would take the whole cab.
func unlessDefault(set trial.WorkloadSet) string {
	if set == trial.Basic {
		return " --workloads " + set.String()
	}
	return ""
}

// run makes a campaign that differs from the main one, and notes its command.
func (g *gatherer) run(runs int, change func(*campaign.Campaign)) *campaign.Summary {
	c := campaign.Campaign{Plan: g.plan, Runs: runs, Jobs: runtime.GOMAXPROCS(0)}
	change(&c)
	summary := new(campaign.Summary)
	if g.err == nil {
		summary, g.err = c.Summarise(g.ctx)
	}
	g.commands = append(g.commands, campaignCommand(summary))
	return summary
}

// pattern notes one command for several campaigns. A word in capitals in it stands for what differs
// between them.
func (g *gatherer) pattern(runs int, flags string) string {
	return g.patternOfPolicies(runs, flags+" --policy "+g.plan.Policy.String())
}

// patternOfPolicies is like pattern, for flags that name the policy themselves.
func (g *gatherer) patternOfPolicies(runs int, flags string) string {
	return fmt.Sprintf("assess campaign --runs %d --seed %d %s%s", runs, g.plan.Seed, flags, g.plan.Set+unlessDefault(g.plan.Workloads))
}

// scaled returns the number of runs of a smaller experiment. The argument is that number for a main
// campaign of 10,000 runs.
func (g *gatherer) scaled(runs int) int { return max(runs*g.options.Runs/10_000, 1) }

// rounds sizes an experiment that goes through some faults in turn. It is no larger than the main campaign.
func (g *gatherer) rounds(rounds int, faults []string) int {
	return min(g.scaled(rounds)*len(faults), g.options.Runs)
}

// ownSettings reports whether any setting but the policy differs from its default.
func ownSettings(plan trial.Plan) bool { return plan.Set != "" }

// needsSettingsFile reports whether the study on policies must be given the plan's settings or its policy.
func needsSettingsFile(plan trial.Plan) bool { return ownSettings(plan) || plan.Policy != modes.Count }

func (g *gatherer) studies() {
	run := study.Run{
		Context: g.ctx, Seed: g.plan.Seed, Small: g.options.Runs < 1000, Campaign: g.results,
		Settings: g.options.Policy,
		Progress: func(share float64) { g.progress(1 - studyShare*(1-share)) },
	}
	if g.err == nil && needsSettingsFile(g.plan) {
		run.Config = filepath.Join(g.folder, settingsFile)
		g.err = os.WriteFile(run.Config, []byte(scenario.SettingsOf(g.plan).ShortTOML()), 0o600)
	}
	if g.err != nil {
		return
	}
	var sections []study.Section
	sections, g.err = catalog.Sections(run)
	names := strings.NewReplacer("--campaign FILE", "--campaign "+mainResults, "--config FILE", "--config "+settingsFile)
	for i, s := range sections {
		id := "study-" + catalog.Studies()[i].Name
		if s.Answer != nil {
			g.onPolicies, s.Text = s.Answer, slices.Insert(s.Text, 1, s.Answer...)
		}
		if run.Small {
			s.Text = append(s.Text, "In a report of under 1,000 runs, this study samples far less than its command does.")
		}
		g.sections[id] = section{Section: s, ID: id, Commands: []string{fmt.Sprintf("%s --seed %d", names.Replace(s.Command), g.plan.Seed)}}
	}
}
