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
		Short: "Measure how the driver's display (DMI) handles faults, and write the evidence",
		Long: `Measure how the driver's display (DMI) handles faults, and write the evidence for an assessor.

To document a demonstration, use test-record. To inject many random faults, use campaign. To
choose a restart policy, use study policy. To get the campaigns and studies as one page, use report.`,
		Example: `  assess test-record talk
  assess campaign --runs 10000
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
