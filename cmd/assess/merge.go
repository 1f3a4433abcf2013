package main

import (
	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/exhaustive"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func newMergeCommand() *cobra.Command {
	var (
		out             string
		asJSON, partial bool
	)
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the parts of a campaign that was split with --shard, and print its summary",
		Example: `  assess merge part-*.jsonl
  assess merge --out all.jsonl --json part-*.jsonl`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return cli.BadInputf("name the files to merge, as assess campaign --out wrote them")
			}
			files := results.Files(paths...)
			if exhaustive.Holds(files...) {
				summary, err := exhaustive.Merge(files, out, partial)
				return printSummary(cmd, summary, err, asJSON)
			}
			summary, err := campaign.Merge(files, out, partial)
			return printSummary(cmd, summary, err, asJSON)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "write all runs, in order, to this new `FILE`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the summary as JSON")
	cmd.Flags().BoolVar(&partial, "partial", false, "print the summary even if some runs are missing")
	return cmd
}
