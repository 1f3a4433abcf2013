package main

import (
	"context"
	"encoding/json"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/fleet"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// reportFormat is the version of the JSON that status prints.
const reportFormat = 1

// report is what status prints of one DMI.
type report struct {
	Format int `json:"format"`
	protocol.Status
	Bridge      string  `json:"bridge"`
	RoundTripMs float64 `json:"round_trip_ms"`
	DaysLeft    int     `json:"keys_days_left"`
	// Fleet is every listed DMI, if there are others and no bridge was named.
	Fleet []memberReport `json:"fleet,omitempty"`
}

func ask(ctx context.Context, c *centre.Centre) (report, error) {
	status, roundTrip, err := c.Status(ctx)
	return report{reportFormat, status, c.Address(), float64(roundTrip.Microseconds()) / 1000, c.Ring.DaysLeft(), nil}, err
}

// statusJob is the work of status, and how it is to print.
type statusJob struct {
	out       io.Writer
	json, all bool
	named     bool // --bridge was given
}

func statusCommand() *cobra.Command {
	var flags centreFlags
	var job statusJob
	cmd := &cobra.Command{
		Use:   "status",
		Short: "Show the DMI's mode, versions, tests, restart policy and link",
		Long: `Show the DMI's mode, versions, tests, restart policy and link.

Without --bridge, it adds a line for each DMI that this centre has reached before.
The command changes nothing on the DMI. It works in every mode and during an upload.`,
		Example: "  maint status --keys keys\n  maint status --keys keys --json\n  maint status --keys keys --all",
	}
	cmd.Flags().BoolVar(&job.json, "json", false, "print JSON")
	cmd.Flags().BoolVar(&job.all, "all", false, "show only the list of all DMIs, and fail if one does not answer")
	return flags.add(cmd, func(ctx context.Context, c *centre.Centre) error {
		job.out, job.named = cmd.OutOrStdout(), cmd.Flags().Changed("bridge")
		if job.all && job.named {
			return cli.BadInputf("--all calls every listed DMI and --bridge only one: leave one of them out")
		}
		return job.run(ctx, c)
	})
}

func (j statusJob) run(ctx context.Context, c *centre.Centre) error {
	others := slices.ContainsFunc(c.Fleet.Members(), func(m fleet.Member) bool { return !m.At(c.Bridge) }) && !j.named
	if j.all {
		return j.list(ctx, c)
	}
	r, err := ask(ctx, c)
	switch {
	case err != nil && others && protocol.EndOf(err).Cause == protocol.Broken:
		return j.list(ctx, c)
	case err != nil:
		return err
	case others:
		r.Fleet = askAll(ctx, c)
	}
	if j.json {
		return printJSON(j.out, r)
	}
	printReport(j.out, r)
	if others {
		sayTo(j.out)("\nAll DMIs")
		printFleet(j.out, r.Fleet)
	}
	return nil
}

func printJSON(out io.Writer, document any) error {
	text, err := json.MarshalIndent(document, "", "  ")
	if err == nil {
		sayTo(out)("%s", text)
	}
	return err
}

func logsCommand() *cobra.Command {
	var flags centreFlags
	var last uint
	cmd := &cobra.Command{
		Use:   "logs",
		Short: "Print the DMI's recent events",
		Long: `Print the DMI's recent events as JSON Lines, oldest first.

The command changes nothing on the DMI. It works in every mode and during an upload.`,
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
