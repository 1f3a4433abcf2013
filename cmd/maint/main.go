// Command maint is the maintenance centre and the bridge of a cabwatch DMI.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func main() { os.Exit(cli.Run(rootCommand())) }

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "maint",
		Short: "Diagnose and update a DMI over an open network",
		Long: `Diagnose and update a DMI over an open network.

This program has two roles. As the maintenance centre, it reads a DMI's status
and log, and sends it new settings or a new program in a signed file, called a
bundle. As the bridge, it runs beside the DMI and passes the centre's calls on,
so that the DMI itself is never connected to the open network.`,
		Example: `  maint demo                                # all of the following, with temporary keys

  maint init keys
  dmi --maint-keys keys --state-dir state   # in a second terminal
  maint bridge --keys keys                  # in a third
  maint pack --keys keys --version 2 --config dmi.toml update.bundle
  maint upload --keys keys update.bundle
  maint status --keys keys`,
		PersistentPreRunE: checkRequired,
	}
	root.AddCommand(
		initCommand(), bridgeCommand(), packCommand(), uploadCommand(),
		statusCommand(), logsCommand(), rollbackCommand(), rekeyCommand(), addCommand(), forgetCommand(), demoCommand(),
	)
	return root
}
