// Command assess produces the evidence: campaigns, studies and the report.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func main() { os.Exit(cli.Run(newRoot())) }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "assess",
		Short: "Produce the evidence for the driver's display",
		Example: `  assess campaign --runs 10000
  assess study mission --protocol acyclic --interval 180s
  assess study code sl2`,
	}
	root.AddCommand(
		newCampaignCommand(),
		newMergeCommand(),
		newReportCommand(),
		newTimelineCommand(),
		newTestRecordCommand(),
		newStudyCommand(),
	)
	return root
}
