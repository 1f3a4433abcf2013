package main

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// The parameters that name a file to read. The first two go with --paper.
const campaignParam, configParam, logParam = "campaign", "config", "log"

const sweepHelp = `

Give any one parameter several values to sweep it: a list A,B,C, or a range FROM..TO,
FROM..TO:STEP or FROM..TO:xFACTOR.`

func (c *studyCommand) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:     c.study.Name,
		Short:   strings.ToUpper(c.study.Summary[:1]) + c.study.Summary[1:],
		Long:    c.study.Help + sweepHelp,
		Example: c.study.Example,
		Args:    cobra.MaximumNArgs(1),
		RunE:    c.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, p := range c.study.New().Params() {
		addParam(cmd, p, c.settings)
	}
	flags.StringArrayVar(&c.sweeps, "sweep", nil, "another way to sweep a parameter, as `NAME=VALUES`")
	flags.StringVar(&c.plot, "plot", "", "the `FIGURE` that a sweep charts, by its name in the JSON")
	flags.BoolVar(&c.paper, "paper", false, "print the report's chapter: the paper's figures, where there are any, beside ours")
	flags.Uint64Var(&c.seed, "seed", 1, "seed of whatever is sampled")
	flags.BoolVar(&c.json, "json", false, "print JSON")
	flags.BoolVar(&c.csv, "csv", false, "print CSV")
	if c.study.Recommends != nil {
		flags.BoolVar(&c.toml, "toml", false, "print only the recommended settings, as a file for --config")
	}
	if c.study.Plays != "" {
		flags.StringVar(&c.scenario, "scenario", "", "save what --"+c.study.Plays+" finds as a scenario in this `FILE`")
	}
	flags.StringVar(&c.svg, "svg", "", "also draw the charts in this `FILE`")
	return cmd
}

// addParam gives a command the flag of a study's parameter. What the user types goes into settings.
func addParam(cmd *cobra.Command, p study.Param, settings study.Settings) {
	usage := p.Help
	if p.Range != "" {
		usage += " [" + p.Range + "]"
	}
	if flag := cmd.Flags().VarPF(paramFlag{p, settings}, p.Name, "", usage); p.Switch {
		flag.NoOptDefVal = "true"
	}
	if p.Choices != nil {
		cli.Complete(cmd, p.Name, p.Choices...)
	}
}

// paramFlag keeps a parameter's text as typed, since only the study can tell a value from a sweep.
type paramFlag struct {
	param    study.Param
	settings study.Settings
}

func (f paramFlag) String() string { return f.param.Default() }

func (f paramFlag) Type() string {
	if f.param.Switch {
		return "bool"
	}
	return f.param.Kind
}

func (f paramFlag) Set(text string) error {
	f.settings[f.param.Name] = text
	return nil
}

// gather adds the bare word and --sweep to the settings, and refuses flags that contradict each other.
func (c *studyCommand) gather(args []string) error {
	for _, word := range args {
		if c.settings[c.study.Plays] != "" && c.scenario == "" && filepath.Ext(word) == ".toml" {
			return fmt.Errorf("%.40q needs a flag before it; did you mean --scenario %[1]s?", word)
		}
		// A switch takes no separate value, so "--resync false" arrives as true and a word.
		if earlier, given := c.settings[c.study.Word]; given && earlier != "true" {
			return fmt.Errorf("%.40q is one argument too many", word)
		}
		c.settings[c.study.Word] = word
	}
	for _, sweep := range c.sweeps {
		name, values, ok := strings.Cut(strings.TrimLeft(sweep, "-"), "=")
		if !ok {
			return fmt.Errorf("--sweep: give the values too, as in --sweep %.40s=FROM..TO:STEP", name)
		}
		c.settings[strings.ReplaceAll(name, "_", "-")] = values
	}
	if c.scenario != "" {
		c.settings[c.study.Plays] = "true"
	}
	asks := slices.ContainsFunc(c.study.Recommends, func(name string) bool { return c.settings[name] != "" })
	own := maps.Clone(c.settings)
	delete(own, campaignParam)
	delete(own, configParam)
	switch {
	case c.json && c.csv:
		return errors.New("--json and --csv both want the standard output; give one of them")
	case c.toml && (c.json || c.csv):
		return errors.New("--toml wants the standard output for itself; leave out --json and --csv")
	case c.toml && !asks:
		return errors.New("--toml prints a recommendation; say what you accept, as in --retire-rate 1/10y or --risk 1e-6")
	case c.paper && (len(own) > 0 && !c.study.OwnChapter || c.plot != "" || c.scenario != ""):
		return errors.New("--paper uses the paper's parameters; leave out either it or yours")
	}
	inputs := []string{c.settings[campaignParam], c.settings[configParam], c.settings[logParam]}
	return errors.Join(cli.CheckOutput("--svg", c.svg, inputs...),
		cli.CheckOutput("--scenario", c.scenario, append(inputs, c.svg)...))
}
