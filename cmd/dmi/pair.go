package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/demo/pair"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// pairFlags are the flags of dmi pair.
type pairFlags struct {
	*launch.PairFlags
	cmd   *cobra.Command
	out   string
	spare bool
}

func pairCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "pair",
		Short: "Run the real dmi and evcsim side by side",
		Long: `Run the real dmi and evcsim together, on free loopback ports, with their logs in one folder.

With tmux, each program has a screen of its own. They stand side by side in a terminal of 120
columns or more. Ctrl+O moves the keyboard to the other program, as does a click. Quitting one
program ends both. Without tmux the DMI gets this terminal, and the EVC runs without a screen.

A flag of dmi or evcsim is passed on to the programs that have it. A headless run ends with its
scenario. The exit status is 1 after a missed expectation, or if a program has failed.`,
		Example: `  dmi pair
  dmi pair --scenario live-tour --out talk
  dmi pair --spare --policy alpha-count
  dmi pair --headless --duration 10s --inject speed-flip@4s`,
	}
	f := &pairFlags{PairFlags: launch.NewPairFlags(cmd), cmd: cmd}
	cmd.Flags().StringVar(&f.out, "out", "", "write the logs into the folder `DIR` (default: a new one, named for the date)")
	cmd.Flags().BoolVar(&f.spare, "spare", false, "start a spare DMI too")
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return f.run(cmd.Context()) }
	return cmd
}

func (f *pairFlags) run(ctx context.Context) error {
	plan, err := f.plan()
	if err != nil {
		return cli.BadInput(err)
	}
	if !plan.Headless && !pair.HasTmux() {
		defer f.tell(launch.NoTmux)
	}
	warnings, err := pair.Run(ctx, plan)
	if plan.Headless { // Whoever quits on a screen knows that the scenario had not ended.
		for _, warning := range warnings {
			f.tell(warning)
		}
	}
	if _, missing := os.Stat(pair.LogPath(plan.Dir, event.DMI)); missing == nil {
		f.tell(fmt.Sprintf("the logs are in %s; for a page to file, run: assess test-record %[1]s", trial.ShellWord(plan.Dir)))
	}
	return err
}

// plan checks all input, and only then makes the folder for the logs.
func (f *pairFlags) plan() (plan pair.Plan, err error) {
	dmi, evcsim, err := pair.Find()
	if err != nil {
		return plan, err
	}
	plan, notices, err := f.Check()
	if err != nil {
		return plan, err
	}
	plan.Programs = []pair.Program{
		{Unit: event.EVC, Path: evcsim, Args: f.Args(event.EVC)},
		{Unit: event.DMI, Path: dmi, Args: f.Args(event.DMI)},
	}
	scenarioHasSpare := plan.Scenario != nil && plan.Scenario.Spare
	if f.spare || scenarioHasSpare && !f.cmd.Flags().Changed("spare") {
		plan.Programs = append(plan.Programs, pair.Program{Unit: event.Spare, Path: dmi, Args: append(f.Args(event.Spare), "--spare")})
	}
	if plan.Dir, err = makeLogFolder(f.out); err != nil {
		return plan, err
	}
	for _, notice := range notices {
		f.tell(notice)
	}
	return plan, nil
}

// makeLogFolder never lets one run overwrite the logs of another.
func makeLogFolder(dir string) (string, error) {
	if dir == "" {
		return makeDatedFolder()
	}
	for _, unit := range []event.Unit{event.DMI, event.EVC, event.Spare} {
		if _, err := os.Lstat(pair.LogPath(dir, unit)); err == nil {
			return "", fmt.Errorf("--out: %s is the log of an earlier run; give another folder, or leave out --out for a new one",
				pair.LogPath(dir, unit))
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", fmt.Errorf("--out: %w; give a folder that you can write to", err)
	}
	return dir, nil
}

func makeDatedFolder() (string, error) {
	name := time.Now().Format("pair-2006-01-02-150405")
	for n, dir := 2, name; ; n, dir = n+1, fmt.Sprintf("%s-%d", name, n) {
		switch err := os.Mkdir(dir, 0o777); {
		case err == nil:
			return dir, nil
		case !errors.Is(err, os.ErrExist):
			return "", fmt.Errorf("cannot make a folder for the logs: %w; give one with --out", err)
		}
	}
}

func (f *pairFlags) tell(message string) {
	fmt.Fprintf(f.cmd.ErrOrStderr(), "%s: %s\n", f.cmd.Root().Name(), cli.Printable(message))
}
