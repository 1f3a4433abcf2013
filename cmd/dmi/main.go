// Command dmi is the driver's display: on its own against evcsim, or with the EVC in a demo.
package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func main() {
	live.ServeIfCore()
	root := rootCommand()
	root.PreRun = func(*cobra.Command, []string) { tuneRuntime() } // The subcommands do not inherit this.
	os.Exit(cli.Run(root))
}

// tuneRuntime suits Go's runtime to the guard of a live DMI. Its work is a short chain of goroutines in
// each cycle. With several processors, the runtime wakes another thread at each step of that chain, which
// adds about 40 % to the guard's processor time. The core is another process, and is not affected.
func tuneRuntime() {
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(1)
	}
	if os.Getenv("GOGC") == "" {
		const gcPercent = 50 // The heap is small, so this saves about 2 MB and costs little time.
		debug.SetGCPercent(gcPercent)
	}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "dmi",
		Short: "An ETCS driver's display that supervises itself",
		Long: `An ETCS driver's display (DMI) that supervises itself. It shows up-to-date data from the on-board
computer (EVC), or it shows plainly that it has failed. After an error it restarts, or it goes to
the mode Safe, which means out of service.

The program evcsim simulates the EVC. Start it in another terminal, before or after dmi, or use
'dmi pair' to start both. Press ? for the keys.`,
		Example: `  dmi
  dmi pair
  dmi demo
  dmi --spare
  dmi --headless --duration 10s --inject speed-flip@4s --log dmi.jsonl`,
	}
	d := display{flags: launch.NewDMIFlags(root)}
	root.Flags().BoolVar(&d.spare, "spare", false, "be the spare DMI, which takes over when the main one fails")
	addMaintenance(root, &d)
	root.AddCommand(pairCommand(), demoCommand(), scenariosCommand(), faultsCommand(), memoryCommand(), configCommand(), galleryCommand(), launch.RelayCommand(event.DMI))
	return root
}

// display is a live DMI as the command line describes it.
type display struct {
	flags *launch.LiveFlags
	spare bool
}

// run releases all that it has opened before it returns.
func (d *display) run(ctx context.Context, runner func(*live.DMI, config.Settings) launch.Runner) error {
	settings, err := d.flags.ReadSettings()
	if err != nil {
		return err
	}
	name := event.DMI
	if d.spare {
		name = event.Spare
	}
	session, err := d.flags.Open(name, settings)
	if err != nil {
		return err
	}
	defer session.Close()
	unit, err := live.NewDMI(name, session.Options)
	if err != nil {
		return cli.BadInput(err)
	}
	return session.Run(ctx, runner(unit, settings))
}
