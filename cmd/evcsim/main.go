// Command evcsim is the EVC simulator: a train on a line, supervised, with its watch on the DMI.
package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func main() { os.Exit(cli.Run(rootCommand())) }

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "evcsim",
		Short: "An EVC simulator: a supervised train that talks to dmi",
		Long: `An EVC simulator: a supervised train that talks to dmi over the PVS safety protocol,
and brakes when the display fails.

Start dmi in another terminal, before or after. Press ? for the keys.`,
		Example: `  evcsim
  evcsim --line my-line.csv --cold
  evcsim --play run.csv
  evcsim --headless --duration 10s --inject corrupt@4s --log evc.jsonl`,
	}
	root.AddCommand(checkCommand(), launch.RelayCommand(event.EVC))
	flags := launch.NewEVCFlags(root)
	cli.SuggestFlag(root, "line")
	truth := root.Flags().String("truth", "", "for assess campaign --live: write the EVC's state to a new `FILE`, each cycle")
	cobra.CheckErr(root.Flags().MarkHidden("truth"))
	root.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := onlyLinkFaults(flags.Faults); err != nil {
			return err
		}
		if cmd.Flags().Changed("play") {
			return play(cmd, flags, flags.Play)
		}
		return run(cmd.Context(), flags, *truth)
	}
	return root
}

func run(ctx context.Context, flags *launch.LiveFlags, truthPath string) error {
	settings, err := flags.ReadSettings()
	if err != nil {
		return err
	}
	line, err := flags.Line(settings)
	if err != nil {
		return cli.BadInput(err)
	}
	session, err := flags.Open(event.EVC, settings)
	if err != nil {
		return err
	}
	defer session.Close()
	unit, err := live.NewEVC(line, session.Options)
	if err != nil {
		return cli.BadInput(err)
	}
	if truthPath != "" {
		truths, err := os.OpenFile(truthPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return cli.BadInput(err)
		}
		defer func() { _ = truths.Close() }()
		unit.Truths = truths
	}
	return session.Run(ctx, unit)
}

func onlyLinkFaults(faults []faultinject.Timed) error {
	for _, timed := range faults {
		if fault, err := faultinject.Lookup(timed.Name); err == nil && !fault.OnWire {
			return cli.BadInputf("--inject: %s is a fault of the DMI; give it to dmi or dmi demo", fault.Name)
		}
	}
	return nil
}
