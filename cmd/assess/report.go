package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/evidence/report"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/progress"
)

func newReportCommand() *cobra.Command {
	var (
		options  report.Options
		settings settingsFlags
		out      string
	)
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Run the campaigns and studies, and write the evidence as one page",
		Long: `Run the campaigns and studies, and write the evidence as one HTML page. The page is laid out as a
technical safety report. It opens offline and can be printed. With --campaign, the report takes
the seed, the policy and the settings from that stored campaign.

The exit status is 1 if a single fault was a hazard with every mechanism on, if anything went
wrong in a run without a fault, if a mutant was not noticed, or if a test failed.`,
		Example: `  assess report --out report.html
  assess report --config cab.toml --mutants mutants.json --tests tests.json
  assess report --transient-rate 1/200h --retire-rate 1/10y --gap 20s --within 2min
  assess report --campaign big.jsonl --note "For the review of 3 May"`,
		Args: cli.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := settings.equip(cmd, &options.Plan); err != nil {
				return cli.BadInput(err)
			}
			options.Chosen = settings.given(cmd)
			if err := checkPolicyFlags(options.Policy); err != nil {
				return cli.BadInput(err)
			}
			inputs := append([]string{settings.file, options.Campaign, options.Mutants, options.Metrics, options.Tests, options.Policy[logParam]}, options.Also...)
			if err := cli.CheckOutput("--out", out, inputs...); err != nil {
				return err
			}
			return writeReport(cmd, options, out)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&out, "out", "report.html", "the page's `FILE`")
	flags.IntVar(&options.Runs, "runs", 10_000, "blind faults in the main campaign; the other experiments grow with it")
	options.Plan.Workloads = trial.WholeCab
	flags.Uint64Var(&options.Plan.Seed, "seed", 1, "seed that decides every run")
	flags.StringVar(&options.Campaign, "campaign", "", "take the main campaign from this `FILE` of assess campaign --out")
	flags.StringArrayVar(&options.Also, "also", nil, "add another stored campaign from this `FILE`; repeatable")
	flags.StringVar(&options.Mutants, "mutants", "", "take the mutants' results from this `FILE` of make mutants")
	flags.StringVar(&options.Metrics, "metrics", "", "take the complexity and coverage of the safety path from this `FILE` of make metrics")
	flags.StringVar(&options.Tests, "tests", "", "take the test results from this `FILE` of go test -json")
	settings.addTo(cmd)
	flags.StringVar(&options.Note, "note", "", "`TEXT` to put under the title")
	options.Policy = study.Settings{}
	for _, p := range policy.Study().New().Params() {
		if flags.Lookup(p.Name) == nil && p.Name != "details" {
			p.Help = "for the study on policies: " + p.Help
			addParam(cmd, p, options.Policy)
		}
	}
	flags.SortFlags = false
	return cmd
}

// checkPolicyFlags finds a mistake in the flags of the study on policies before the campaigns run.
func checkPolicyFlags(settings study.Settings) error {
	plan, err := policy.Study().Plan(settings)
	if err == nil && plan.Sweeps() {
		return errors.New("a report shows one point of the study on policies; give each flag one value")
	}
	return err
}

func writeReport(cmd *cobra.Command, options report.Options, out string) error {
	if out == "" {
		return cli.BadInputf("--out is empty; name a file, such as report.html")
	}
	if options.Runs < 1 {
		return cli.BadInputf("--runs is %d; ask for at least 1", options.Runs)
	}
	options.Date = dateOfWriting()
	bar := progress.New(cmd.ErrOrStderr(), "report")
	options.Progress = bar.Set
	evidence, err := report.Gather(cmd.Context(), options)
	bar.Close()
	var page bytes.Buffer
	if err == nil {
		err = evidence.WriteHTML(&page)
	}
	if err == nil {
		err = os.WriteFile(out, page.Bytes(), 0o644)
	}
	switch {
	case errors.Is(err, context.Canceled):
		return errors.New("interrupted; no page was written")
	case err != nil:
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), "wrote", cli.Printable(out))
	return evidence.Verdict()
}
