package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/host/clock"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/tui"
)

// demoFlags are the flags of dmi demo.
type demoFlags struct {
	*launch.Flags
	cmd *cobra.Command

	seed    uint64
	spare   bool
	without string

	replay    int
	faults    string
	double    bool
	workloads trial.WorkloadSet
	set       []string
	origin    trial.Origin
}

func demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Run DMI and EVC in one terminal, on a simulated clock",
		Long: `Run the DMI and the EVC in one terminal, on a simulated clock that you can pause and turn back.
A judge outside the DMI reports a hazard whenever the driver is misled. Press ? for the keys.

With --headless there is no screen, and the demo runs as fast as it can. Without --duration it
then stops when the scenario ends, when the train arrives, or when the train can go no further.
The same seed gives the same log. A flag overrides what a scenario says.

The exit status is 1 after a missed expectation, or after a hazard that no scenario expected.`,
		Example: `  dmi demo
  dmi demo --scenario tour --record tour.cast
  dmi demo --without duplicate,readback --inject speed-flip@10s
  dmi demo --headless --line my-line.csv --log run.jsonl
  dmi demo --replay 17 --seed 1 --faults blind`,
	}
	f := &demoFlags{Flags: launch.NewFlags(cmd), cmd: cmd}
	f.AddDMI()
	f.AddEVC()
	flags := cmd.Flags()
	flags.Uint64Var(&f.seed, "seed", 1, "the `NUMBER` that decides everything left to chance")
	flags.BoolVar(&f.spare, "spare", false, "add a spare DMI")
	flags.StringVar(&f.without, "without", "", "switch off `MECHANISM,...` or all, to show the harm")
	flags.IntVar(&f.replay, "replay", 0, "play `RUN` of a campaign, paused just before its fault")
	flags.StringVar(&f.faults, "faults", "blind", "with --replay: the campaign's faults, `blind|library|NAME,...`")
	flags.BoolVar(&f.double, "double", false, "with --replay: the campaign had two faults in each run")
	flags.Var(&f.workloads, "workloads", "with --replay: the campaign's `SET` of situations, whole-cab or basic")
	flags.Lookup("workloads").DefValue = ""
	flags.StringArrayVar(&f.set, "set", nil, "with --replay: a setting of the campaign, as `KEY=VALUE`")
	flags.StringVar(&f.origin.Version, "made-by", "", "with --replay: the `VERSION` that made the run")
	flags.StringVar(&f.origin.Digest, "digest", "", "with --replay: the `SUM` of the stored run, to tell whether this one differs")
	cli.Complete(cmd, "without", unit.MechanismNames()...)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return f.run(cmd.Context()) }
	return cmd
}

func (f *demoFlags) run(ctx context.Context) error {
	script, err := f.script()
	if err == nil {
		err = f.CheckOutputs(script.Settings)
	}
	if err == nil {
		_, err = demo.Start(script, io.Discard) // A run that cannot start must not empty the log's file.
	}
	if err != nil {
		return cli.BadInput(err)
	}
	if script.Caveat != "" {
		f.tell(script.Caveat)
	}
	for _, warning := range script.Warnings() {
		f.tell(warning)
	}
	closeRecording, err := f.OpenRecording(false)
	if err != nil {
		return err
	}
	return errors.Join(f.runCaptured(ctx, script), closeRecording())
}

func (f *demoFlags) runCaptured(ctx context.Context, script demo.Script) error {
	capture, err := f.OpenCapture(false)
	if err != nil {
		return err
	}
	if capture != nil {
		script.Tap = capture.Tap
	}
	run, err := f.runLogged(ctx, script)
	if err = errors.Join(err, capture.Close()); run != nil && run.Rewound() && f.CapturesToFile() {
		err = errors.Join(err, f.recapture(run))
	}
	return err
}

// recapture writes the capture anew, without the frames that a rewind has taken back.
func (f *demoFlags) recapture(run *demo.Run) error {
	capture, err := f.OpenCapture(false)
	if err != nil {
		return err
	}
	return errors.Join(run.Retrace(capture.Tap), capture.Close())
}

func (f *demoFlags) runLogged(ctx context.Context, script demo.Script) (*demo.Run, error) {
	log, err := f.OpenLog(false)
	if err != nil {
		return nil, err
	}
	run, err := demo.Start(script, log)
	if err == nil {
		err = errors.Join(f.play(ctx, run), f.close(run))
	}
	return run, errors.Join(err, log.Close())
}

// close ends the log. A user who quits does not wait for a long replay.
func (f *demoFlags) close(run *demo.Run) error {
	if f.Headless() {
		return run.Close()
	}
	complete, err := run.CloseAtOnce()
	if !complete {
		f.tell("the run was still being played again when you quit, so its log ends without a summary")
	}
	return err
}

func (f *demoFlags) play(ctx context.Context, run *demo.Run) error {
	if f.Headless() {
		if err := f.finish(ctx, run); err != nil {
			return err
		}
		for _, warning := range append(f.LateFaults(), run.Unplayed()...) {
			f.tell(warning)
		}
		if ctx.Err() != nil && f.given("scenario") {
			return errors.New("interrupted before the end of the scenario")
		}
		return nil
	}
	ctx, quit := context.WithCancel(ctx)
	defer quit()
	player := demo.NewPlayer(run, demo.Stage{Clock: clock.Start().Now, SaveDir: ".", Quit: quit})
	err := tui.New(f.Screen).Run(ctx, player)
	for _, path := range player.Saved() {
		f.tell("saved " + path + "; play it with: dmi demo --scenario " + path)
	}
	return err
}

// finish plays to the end without a terminal.
func (f *demoFlags) finish(ctx context.Context, run *demo.Run) error {
	if f.Screen.Record == nil {
		run.Finish(ctx)
		return nil
	}
	options, player := f.Screen, demo.NewUnattended(run)
	options.ASCII = options.ASCII && f.given("ascii") // This machine's locale says nothing of the viewer's.
	return tui.Film(options, player, func() (time.Duration, bool) { return player.Tick(ctx) })
}

func (f *demoFlags) tell(message string) {
	fmt.Fprintf(f.cmd.ErrOrStderr(), "%s: %s\n", f.cmd.Root().Name(), cli.Printable(message))
}
