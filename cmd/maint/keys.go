package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func initCommand() *cobra.Command {
	var name string
	var valid validity
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Make the keys and certificates of centre, bridge and DMI",
		Long: `Make the keys and certificates of centre, bridge and DMI.

This writes centre.pem, bridge.pem and dmi.pem in DIR. If the three run on
separate machines, give each only its own file. Existing keys are never
overwritten.`,
		Example: "  maint init keys\n  maint init --name train-12-cab-a --valid 720h keys",
		Args:    cli.Args("DIR"),
		RunE: func(cmd *cobra.Command, args []string) error {
			expiry, err := valid.expiry()
			if err != nil {
				return err
			}
			generation, err := keys.Generate(name, expiry)
			if err == nil {
				err = generation.Save(args[0])
			}
			if err != nil {
				return cli.BadInput(err)
			}
			sayTo(cmd.OutOrStdout())("made centre.pem, bridge.pem and dmi.pem in %s for the DMI %q, valid until %s",
				args[0], name, expiry.Format(time.DateOnly))
			return nil
		},
	}
	cmd.Flags().StringVar(&name, "name", "dmi", "the DMI's `NAME`, which bundles must give as their target")
	valid.add(cmd)
	return cmd
}

func rekeyCommand() *cobra.Command {
	var flags centreFlags
	var valid validity
	cmd := &cobra.Command{
		Use:   "rekey",
		Short: "Replace the keys of centre, bridge and DMI",
		Long: `Replace the keys of centre, bridge and DMI, over the network.

The DMI goes to Configuration mode for this, so the train must stand still or
no EVC may be connected. If the command is interrupted, run it again.

Afterwards this bridge and DMI refuse the old keys, and you must pack bundles
again. The centre can still reach other DMIs that have the old keys. Run this
command for each of them, with its address in --bridge.`,
		Example: "  maint rekey --keys keys",
	}
	valid.add(cmd)
	return flags.add(cmd, func(ctx context.Context, c *centre.Centre) error {
		expiry, err := valid.expiry()
		if err != nil {
			return err
		}
		old, err := c.Rekey(ctx, expiry)
		if err != nil {
			return err
		}
		sayTo(cmd.OutOrStdout())("keys %s replace keys %s on all three devices, valid until %s",
			c.Ring.Generation(), old, expiry.Format(time.DateOnly))
		return nil
	})
}
