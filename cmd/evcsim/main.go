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
		Short: "Simulate a train and its EVC, and send the driver's information to dmi",
		Long: `Simulate a train and its EVC, the on-board computer of ETCS.

The EVC supervises the train's speed, and sends the driver's information to the
display, dmi, over the safety protocol PVS. It brakes the train if the display
fails. You can inject faults into the link between the two.

Start dmi in another terminal, before or after this program, or let dmi pair
start both. Press ? for the keys.`,
		Example: `  evcsim                             # the built-in line and train
  evcsim --line my-line.csv --cold   # your own line, from the start of mission
  evcsim --play run.csv              # a recorded run in place of the train
  evcsim --headless --duration 10s --inject corrupt@4s --log evc.jsonl`,
	}
	root.AddCommand(checkCommand(), launch.RelayCommand(event.EVC))
	flags := launch.NewEVCFlags(root)
	cli.SuggestFlag(root, "line")
	// The shared text has a fault of the DMI as its example, which this program would refuse.
	root.Flags().Lookup("inject").Usage = "inject a fault of the link: corrupt@4s once, corrupt@4s/15s every 15 s, " +
		"corrupt@4s/~15s at random; see 'dmi faults'"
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
