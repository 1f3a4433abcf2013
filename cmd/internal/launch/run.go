package launch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/demo/pair"
	"github.com/cabwatch/cabwatch/internal/maint/loader"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/tui"
)

const (
	noticePeriod = 250 * time.Millisecond
	// scenarioLinger keeps the link up after a scenario's end, since the other program began it a little later or earlier.
	scenarioLinger = time.Second
	warningsMax    = 64
	consolePause   = time.Second // the longest that the exit waits for standard error
)

// Runner is a live unit.
type Runner interface {
	bench.Bench
	Run(ctx context.Context, terminalBlocked func() bool) error
}

// Run works a unit, with its screen unless the run is headless, until the user quits, the duration
// is over or ctx ends.
func (s *Session) Run(ctx context.Context, runner Runner) error {
	signalled := ctx
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go s.stopAtTheEnd(ctx, stop)
	show, blocked, stay := s.console.relayNotices, func() bool { return false }, func() {}
	if !s.flags.Headless() {
		screen := tui.New(s.flags.Screen)
		show, blocked, stay = screen.Run, screen.Stalled, screen.Stay
	}
	for _, warning := range s.flags.LateFaults() {
		s.console.warn(warning)
	}
	ended := make(chan error, 1)
	go func() {
		defer stop()
		err := runner.Run(ctx, blocked)
		if errors.Is(err, loader.ErrRestart) {
			stay()
		}
		ended <- err
	}()
	err := show(ctx, runner)
	stop()
	err = errors.Join(err, <-ended)
	for _, warning := range s.console.atEnd { // Only now is the screen gone.
		s.console.warn(warning)
	}
	return errors.Join(err, s.judgeScenario(signalled.Err() != nil))
}

// stopAtTheEnd stops the run when its time is up, when the pair that started it ends, or after the
// scenario of a headless run.
func (s *Session) stopAtTheEnd(ctx context.Context, stop func()) {
	if s.flags.paired == pair.InBackground {
		go func() {
			_, _ = io.Copy(io.Discard, os.Stdin) // An error ends the input too.
			stop()
		}()
	}
	switch {
	case s.flags.Duration > 0:
		time.AfterFunc(s.flags.Duration, stop)
	case s.player != nil && s.flags.Headless() && s.flags.paired == "":
		select {
		case <-ctx.Done():
		case <-s.player.Ended():
			time.AfterFunc(scenarioLinger, stop)
		}
	}
}

// console writes warnings to standard error from a goroutine of its own, since that stream may be
// as blocked as the log that a warning is about.
type console struct {
	warnings chan string
	done     chan struct{}
	atEnd    []string // warnings that wait until the run is over
}

func newConsole(cmd *cobra.Command) *console {
	c := &console{warnings: make(chan string, warningsMax), done: make(chan struct{})}
	go func() {
		defer close(c.done)
		for warning := range c.warnings {
			fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", cmd.Root().Name(), cli.Printable(warning))
		}
	}()
	return c
}

func (c *console) warn(warning string) {
	select {
	case c.warnings <- warning:
	default:
	}
}

func (c *console) warnAtEnd(warning string) { c.atEnd = append(c.atEnd, warning) }

func (c *console) close() {
	close(c.warnings)
	select {
	case <-c.done:
	case <-time.After(consolePause):
	}
}

// relayNotices stands in for the screen of a headless run: it warns of each notice as it appears.
func (c *console) relayNotices(ctx context.Context, program bench.Bench) error {
	var shown []string
	for ended := false; !ended; {
		select {
		case <-ctx.Done():
			ended = true
		case <-time.After(noticePeriod):
		}
		notices := program.Snapshot().Notices
		for _, notice := range notices {
			if !slices.Contains(shown, notice) {
				c.warn(notice)
			}
		}
		shown = notices
	}
	return nil
}
