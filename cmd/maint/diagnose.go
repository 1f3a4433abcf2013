package main

import (
	"context"
	"encoding/json"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

// reportFormat is the version of the JSON that status prints.
const reportFormat = 1

// report is what status prints.
type report struct {
	Format int `json:"format"`
	protocol.Status
	Bridge      string  `json:"bridge"`
	RoundTripMs float64 `json:"round_trip_ms"`
}

func statusCommand() *cobra.Command {
	var flags centreFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "status",
		Short:   "Show the DMI's mode, versions, tests, restart policy and link",
		Long:    "Show the DMI's mode, versions, tests, restart policy and link.\n\nThis only reads, and works in every mode and during an upload.",
		Example: "  maint status --keys keys\n  maint status --keys keys --json",
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return flags.add(cmd, func(ctx context.Context, c *centre.Centre) error {
		status, roundTrip, err := c.Status(ctx)
		if err != nil {
			return err
		}
		report := report{reportFormat, status, c.Address(), float64(roundTrip.Microseconds()) / 1000}
		if !asJSON {
			printReport(cmd.OutOrStdout(), report)
			return nil
		}
		text, err := json.MarshalIndent(report, "", "  ")
		if err == nil {
			sayTo(cmd.OutOrStdout())("%s", text)
		}
		return err
	})
}

func logsCommand() *cobra.Command {
	var flags centreFlags
	var last uint
	cmd := &cobra.Command{
		Use:     "logs",
		Short:   "Print the DMI's recent events",
		Long:    "Print the DMI's recent events as JSON Lines, oldest first.\n\nThis only reads, and works in every mode and during an upload.",
		Example: "  maint logs --keys keys --last 20",
	}
	cmd.Flags().UintVar(&last, "last", protocol.EventsMax, "print at most the last `N` events")
	return flags.add(cmd, func(ctx context.Context, c *centre.Centre) error {
		events, err := c.Logs(ctx)
		for _, line := range events[len(events)-int(min(last, uint(len(events)))):] {
			sayTo(cmd.OutOrStdout())("%s", line)
		}
		return err
	})
}
