package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/progress"
)

const jobsMax = 1024

type campaignFlags struct {
	campaign.Campaign
	settings            settingsFlags
	without, shard, out string
	json, live          bool
}

func newCampaignCommand() *cobra.Command {
	f := campaignFlags{}
	cmd := &cobra.Command{
		Use:   "campaign",
		Short: "Inject a fault in each of many simulated runs, and count the outcomes",
		Long: `Inject a fault in each of many simulated runs of the DMI's own code, and count the outcomes.

The fault comes at a random moment of a workload, which is a situation such as braking. A judge
outside the DMI then decides whether the driver was misled, which is called a hazard. Every
twentieth run is repeated without its fault, as a control.

--faults chooses the faults:
  blind        any bit of RAM, ROM or display, at random
  safety       the same, but only bits that hold a safety item, such as the speed
  exhaustive   every bit, at every checkpoint of one cycle in each workload
  library      the named faults that 'dmi faults' lists, one after another

The exit status is 1 if a run was a hazard, or if anything went wrong in a control.`,
		Example: `  assess campaign --runs 10000
  assess campaign --runs 1000 --without all
  assess campaign --config cab.toml --paired
  assess campaign --faults library --policy alpha-count --json
  assess campaign --faults exhaustive --out every-bit.jsonl
  assess campaign --live --runs 30
  assess campaign --runs 100000 --shard 1/8 --out part-1.jsonl`,
		Args: cli.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.IntVar(&f.Runs, "runs", 1000, "number of runs")
	flags.Uint64Var(&f.Seed, "seed", 1, "seed that decides every run")
	flags.StringVar(&f.Faults, "faults", faultinject.Blind, "blind, safety, exhaustive, library, or names of faults with commas")
	f.Workloads = trial.WholeCab
	flags.Var(&f.Workloads, "workloads", "the `SET` of situations: whole-cab, or basic, which is the default with --faults exhaustive")
	flags.BoolVar(&f.Double, "double", false, "inject two faults in each run")
	flags.StringVar(&f.without, "without", "", "mechanisms to switch off, with commas, or all")
	flags.IntVar(&f.Jobs, "jobs", runtime.GOMAXPROCS(0), "number of runs to make at the same time")
	flags.StringVar(&f.shard, "shard", "1/1", "make only the i-th of n parts of the campaign, as `i/n`")
	flags.StringVar(&f.out, "out", "", "store each run's result in this `FILE`; an interrupted campaign resumes from it")
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	flags.BoolVar(&f.Paired, "paired", false,
		"repeat each run with the checks off, and give the share of dangerous faults that the checks make harmless")
	flags.BoolVar(&f.live, "live", false, "kill, stop or corrupt the processes of the real dmi (Linux only)")
	f.settings.addTo(cmd)
	cli.Complete(cmd, "faults", faultinject.Blind, faultinject.Safety, trial.Exhaustive, trial.Library)
	cli.Complete(cmd, "workloads", trial.WorkloadSetNames()...)
	cli.Complete(cmd, "without", unit.MechanismNames()...)
	return cmd
}

func (f *campaignFlags) parse(cmd *cobra.Command) error {
	var problems [7]error
	if f.Faults != trial.Exhaustive {
		f.Faults, problems[0] = trial.ParseFaults(f.Faults)
	}
	if f.live || f.Faults == trial.Exhaustive && !cmd.Flags().Changed("workloads") {
		f.Workloads = trial.Basic
	}
	problems[1] = f.settings.equip(cmd, &f.Plan)
	f.Without, problems[2] = unit.ParseMechanisms(f.without)
	f.Shard, problems[3] = campaign.ParseShard(f.shard)
	if f.Runs < 1 {
		problems[4] = fmt.Errorf("--runs is %d; ask for at least 1", f.Runs)
	}
	if f.Jobs < 1 || f.Jobs > jobsMax {
		problems[5] = fmt.Errorf("--jobs is %d; give a number from 1 to %d", f.Jobs, jobsMax)
	}
	if cli.SameFile(f.out, f.settings.file) {
		problems[6] = fmt.Errorf("--out would write to %s, which this command reads; name another file", f.out)
	}
	return cli.BadInput(errors.Join(problems[:]...))
}

func (f *campaignFlags) run(cmd *cobra.Command) error {
	if err := f.parse(cmd); err != nil {
		return err
	}
	if f.live {
		if err := f.goLive(cmd); err != nil {
			return cli.BadInput(err)
		}
	}
	if f.Faults == trial.Exhaustive {
		return f.runExhaustive(cmd)
	}
	bar := progress.New(cmd.ErrOrStderr(), "campaign")
	f.Progress = bar.Set
	summary, err := f.play(cmd.Context())
	bar.Close()
	switch {
	case errors.Is(err, context.Canceled) && f.out != "":
		return fmt.Errorf("interrupted after %d runs; the same command resumes from %s", summary.Runs, f.out)
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("interrupted after %d runs; with --out FILE a campaign can be resumed", summary.Runs)
	}
	return printSummary(cmd, summary, err, f.json)
}

func (f *campaignFlags) play(ctx context.Context) (*campaign.Summary, error) {
	// Each run allocates a megabyte and keeps nothing, so by default every few runs would start a collection.
	if os.Getenv("GOGC") == "" {
		const gcPercent = 400
		defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	}
	if f.out == "" {
		return f.Summarise(ctx)
	}
	return f.Store(ctx, f.out)
}

// summary is the result of either kind of campaign.
type summary interface {
	WriteJSON(io.Writer) error
	WriteTable(io.Writer) error
	Verdict() error
}

// printSummary ends a campaign or a merge, given its result.
func printSummary(cmd *cobra.Command, summary summary, err error, asJSON bool) error {
	switch {
	case errors.Is(err, results.ErrUnfit):
		return cli.BadInput(err)
	case err != nil:
		return err
	case asJSON:
		err = summary.WriteJSON(cmd.OutOrStdout())
	default:
		err = summary.WriteTable(cmd.OutOrStdout())
	}
	if err != nil {
		return err
	}
	return summary.Verdict()
}
