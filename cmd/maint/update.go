package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/progress"
)

// rateNeeded, in KB/s, moves 20 MB in five minutes.
const rateNeeded = 67

func uploadCommand() *cobra.Command {
	var flags centreFlags
	var rateMin uint
	cmd := &cobra.Command{
		Use:   "upload BUNDLE",
		Short: "Send a bundle, and wait until the DMI runs it",
		Long: `Send a bundle, and wait until the DMI runs it.

The DMI goes to Configuration mode for this, so the train must stand still or
no EVC may be connected. The DMI checks the bundle, and then starts the new
version on trial. If that does not start and work, the old version returns.

A transfer that was interrupted continues where it stopped, also if you run
this command again. The exit status is 0 only if the trial succeeded.`,
		Example: "  maint upload --keys keys update.bundle",
		Args:    cli.Args("BUNDLE"),
	}
	flags.addPatience(cmd)
	cmd.Flags().UintVar(&rateMin, "min-rate", rateNeeded, "use the wired address if the rate stays below this, in `KB/s`")
	return flags.add(cmd, func(ctx context.Context, c *centre.Centre) error {
		c.RateMin = float64(rateMin) * kilobyte
		status, err := upload(ctx, c, cmd.Flags().Arg(0), cmd.ErrOrStderr())
		switch {
		case err == nil:
			printRunning(cmd.OutOrStdout(), status)
		case ctx.Err() != nil:
			return fmt.Errorf("%w: maint status shows what the DMI runs, and the same upload resumes", err)
		}
		return err
	})
}

// upload sends a bundle, with a progress bar and the centre's remarks on out.
func upload(ctx context.Context, c *centre.Centre, path string, out io.Writer) (protocol.Status, error) {
	bundleFile, err := centre.OpenBundle(path)
	if err != nil {
		return protocol.Status{}, cli.BadInput(err)
	}
	defer bundleFile.Close()
	var bar *progress.Bar
	wipe := func() {
		bar.Close()
		bar = nil
	}
	defer wipe()
	uploader := *c
	uploader.Say = func(format string, args ...any) {
		wipe()
		c.Say(format, args...)
	}
	return uploader.Upload(ctx, bundleFile, func(p centre.Progress) {
		if bar == nil {
			bar = progress.New(out, "upload")
		}
		bar.Set(float64(p.Stored) / float64(p.Total))
		if p.Stored == p.Total {
			uploader.Say("the DMI holds all %d bytes; throughput %.0f KB/s, round trip %s", p.Total, p.Rate/kilobyte, p.RoundTrip.Round(100*time.Microsecond))
		}
	})
}

func rollbackCommand() *cobra.Command {
	var flags centreFlags
	cmd := &cobra.Command{
		Use:   "rollback",
		Short: "Return the DMI to the version that it ran before",
		Long: `Return the DMI to the version that it ran before, which it has kept.

As for an upload, the train must stand still or no EVC may be connected. The
DMI starts the earlier version on trial, and keeps it only if it works.`,
		Example: "  maint rollback --keys keys",
	}
	flags.addPatience(cmd)
	return flags.add(cmd, func(ctx context.Context, c *centre.Centre) error {
		status, err := c.Rollback(ctx)
		if err == nil {
			printRunning(cmd.OutOrStdout(), status)
		}
		return err
	})
}
