package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/railfile/runfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// pollPeriod is how often the generator looks whether the recording has finished, or has room for more rows.
const pollPeriod = 100 * time.Millisecond

// recording is what --play names: a file that has been read whole, or a source whose rows arrive later.
type recording struct {
	name string
	rows []evc.Recorded
	open func() (io.ReadCloser, error) // nil for a file
}

// play runs evcsim as a packet generator.
func play(cmd *cobra.Command, flags *launch.LiveFlags, path string) error {
	settings, err := flags.ReadSettings()
	if err != nil {
		return err
	}
	recording, err := openRecording(cmd, flags, &settings, path)
	if err != nil {
		return cli.BadInput(err)
	}
	session, err := flags.Open(event.EVC, settings)
	if err != nil {
		return err
	}
	defer session.Close()
	unit, err := live.NewGenerator(session.Options)
	if err != nil {
		return cli.BadInput(err)
	}
	endsByItself := flags.Headless() && flags.Duration == 0
	return session.Run(cmd.Context(), &generator{EVC: unit, recording: recording, endsByItself: endsByItself})
}

// openRecording checks the flags beside --play, and reads a file before anything starts.
func openRecording(cmd *cobra.Command, flags *launch.LiveFlags, settings *config.Settings, path string) (*recording,
	error) {
	for _, name := range []string{"line", "column", "from", "to", "via", "default-speed", "cold", "scenario", "truth"} {
		if cmd.Flags().Changed(name) {
			return nil, fmt.Errorf("--%s is for a simulated train, and --play sends a recorded one; "+
				"leave one of them out", name)
		}
	}
	if !cmd.Flags().Changed("ack-interval") && settings.EVC.AckInterval == config.DefaultSettings().EVC.AckInterval {
		settings.EVC.AckInterval = 0 // The DMI shows only what was recorded, unless the user asks for more.
	}
	if path == "" {
		return nil, errors.New("--play needs the name of a file, or - for standard input")
	}
	if path == "-" {
		if !flags.Headless() && term.IsTerminal(int(os.Stdin.Fd())) {
			return nil, errors.New("--play - reads standard input, which is the screen's keyboard; " +
				"pipe the rows in, or add --headless to type them")
		}
		return &recording{name: "standard input",
			open: func() (io.ReadCloser, error) { return io.NopCloser(os.Stdin), nil }}, nil
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return &recording{name: path, open: func() (io.ReadCloser, error) { return os.Open(path) }}, nil
	}
	run, err := runfile.Read(path)
	if err != nil {
		return nil, err
	}
	if dial := evc.KmH(settings.DMI.Dial); slices.ContainsFunc(run.Rows,
		func(r evc.Recorded) bool { return r.Speed > dial }) {
		run.Warnings = append(run.Warnings, fmt.Sprintf("the speed goes above the end of the dial at %v km/h; "+
			"for a wider dial, set dmi.dial_kmh in the settings of both programs", dial))
	}
	for _, warning := range run.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), cli.Printable(fmt.Sprintf("%s: %s: %s", cmd.Root().Name(), path, warning)))
	}
	flags.Inputs = append(flags.Inputs, path)
	return &recording{name: path, rows: run.Rows}, nil
}

// generator is a live EVC with the recording that it sends.
type generator struct {
	*live.EVC
	recording *recording
	// endsByItself ends the run when the recording has finished. Otherwise the last row is sent until the user quits.
	endsByItself bool

	mu       sync.Mutex
	warnings []string // about rows that arrived later
}

// Run ends with an error as soon as a bad row arrives.
func (g *generator) Run(ctx context.Context, terminalBlocked func() bool) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// Nothing waits for this goroutine, because a read of standard input cannot be interrupted.
	failed := make(chan error, 1)
	go func() {
		defer stop()
		if err := g.feed(ctx); err != nil && ctx.Err() == nil {
			failed <- cli.BadInput(err)
			return
		}
		g.EndRecording()
		waitUntil(ctx, func() bool { return g.endsByItself && g.Finished() })
	}()
	err := g.EVC.Run(ctx, terminalBlocked)
	select {
	case err = <-failed:
	default:
	}
	return err
}

// waitUntil returns when a condition holds, or when the run ends.
func waitUntil(ctx context.Context, holds func() bool) {
	for !holds() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollPeriod):
		}
	}
}

func (g *generator) feed(ctx context.Context) error {
	for _, row := range g.recording.rows {
		if _, err := g.Play(row); err != nil {
			return err
		}
	}
	if g.recording.open == nil {
		return nil
	}
	source, err := g.recording.open()
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	return runfile.Follow(g.recording.name, source, func(row evc.Recorded) error {
		// A source that is faster than its times must wait, so that the memory stays bounded.
		waiting, err := g.Play(row)
		if waiting >= runfile.MaxRows {
			waitUntil(ctx, func() bool { return g.Snapshot().EVC.Playing.Waiting < runfile.MaxRows })
		}
		return cmp.Or(err, ctx.Err())
	}, g.warn)
}

func (g *generator) warn(warning string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.warnings = append(g.warnings, g.recording.name+": "+warning)
}

// Snapshot adds the warnings to the notices, which a screen shows and a headless run prints.
func (g *generator) Snapshot() bench.Snapshot {
	snapshot := g.EVC.Snapshot()
	g.mu.Lock()
	defer g.mu.Unlock()
	snapshot.Notices = append(snapshot.Notices, g.warnings...)
	return snapshot
}
