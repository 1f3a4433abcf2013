package main

import (
	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func newTimelineCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "timeline DIR or LOG...",
		Short: "Read the logs of a run, and list what followed each fault and how soon",
		Example: `  assess timeline dmi.log evc.log
  assess timeline --json demo.log`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return cli.BadInputf("name the logs of one run, as --log wrote them, or the folder that dmi pair wrote")
			}
			events, err := timeline.Read(paths)
			switch {
			case err != nil:
				return cli.BadInput(err)
			case asJSON:
				return events.WriteJSON(cmd.OutOrStdout())
			default:
				return events.WriteText(cmd.OutOrStdout())
			}
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the faults as JSON")
	return cmd
}
