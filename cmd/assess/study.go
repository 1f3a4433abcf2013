package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/evidence/chart"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/catalog"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/progress"
)

func newStudyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "study",
		Short: "Compare the restart policies, or repeat a paper's calculation, with your own parameters",
		Example: `  assess study policy --gap 60s
  assess study mission --protocol acyclic --interval 60s..600s:60s
  assess study freshness --paper
  assess study hazard --svg hazard.svg`,
	}
	for _, s := range catalog.Studies() {
		cmd.AddCommand((&studyCommand{study: s, settings: study.Settings{}}).command())
	}
	return cmd
}

// studyCommand is one study with the flags that the user gave it.
type studyCommand struct {
	study            study.Study
	settings         study.Settings
	sweeps           []string
	seed             uint64
	json, csv, paper bool
	toml             bool
	svg, plot        string
	scenario         string
}

func (c *studyCommand) run(cmd *cobra.Command, args []string) error {
	evaluate, err := c.plan(args)
	if err != nil {
		return cli.BadInput(err)
	}
	bar := progress.New(cmd.ErrOrStderr(), c.study.Name)
	output, err := evaluate(study.Run{Context: cmd.Context(), Seed: c.seed, Progress: bar.Set, TextOnly: !c.json && !c.csv && c.svg == ""})
	bar.Close()
	if cmd.Context().Err() != nil {
		return errors.New("interrupted")
	}
	if err != nil {
		return err
	}
	return errors.Join(c.print(cmd.OutOrStdout(), output), c.draw(output), c.save(output))
}

// plan checks everything that the user gave, and returns the slow part.
func (c *studyCommand) plan(args []string) (func(study.Run) (study.Output, error), error) {
	if err := c.gather(args); err != nil {
		return nil, err
	}
	plan, err := c.study.Plan(c.settings)
	if c.paper && err == nil && plan.Sweeps() {
		err = errors.New("--paper prints one chapter; give every parameter one value")
	}
	if c.paper {
		return func(run study.Run) (study.Output, error) {
			run.Campaign, run.Config, run.Settings = c.settings[campaignParam], c.settings[configParam], c.settings
			return c.study.Section(run)
		}, err
	}
	if err == nil && c.plot != "" && !plan.Sweeps() {
		err = errors.New("--plot chooses the figure of a sweep; give one parameter a list or a range")
	}
	if err == nil && c.toml && plan.Sweeps() {
		err = errors.New("--toml prints one settings file; give every parameter one value")
	}
	if err == nil && c.scenario != "" && plan.Sweeps() {
		err = errors.New("--scenario saves one scenario; give every parameter one value")
	}
	return func(run study.Run) (study.Output, error) {
		result, err := plan.Evaluate(run)
		if err != nil || c.plot == "" {
			return result, err
		}
		if err := result.Plot(c.plot); err != nil {
			return nil, cli.BadInputf("--plot: %w", err)
		}
		return result, nil
	}, err
}

func (c *studyCommand) print(out io.Writer, output study.Output) error {
	switch {
	case c.json:
		return output.WriteJSON(out)
	case c.csv:
		return output.WriteCSV(out)
	case c.toml && output.Section().TOML == "":
		return errors.New("no settings meet this requirement; leave out --toml to see what can be met")
	case c.toml:
		_, err := io.WriteString(out, output.Section().TOML)
		return err
	}
	_, err := io.WriteString(out, cli.Printable(output.Section().Terminal()))
	return err
}

func (c *studyCommand) draw(output study.Output) error {
	if c.svg == "" {
		return nil
	}
	svg, err := chart.SVG(output.Section().Charts...)
	if err != nil {
		return err
	}
	if err := os.WriteFile(c.svg, []byte(svg), 0o666); err != nil {
		return fmt.Errorf("--svg: %w", err)
	}
	return nil
}

func (c *studyCommand) save(output study.Output) error {
	if c.scenario == "" {
		return nil
	}
	if err := os.WriteFile(c.scenario, []byte(output.Section().Scenario), 0o666); err != nil {
		return fmt.Errorf("--scenario: %w", err)
	}
	return nil
}
