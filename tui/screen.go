// Package tui holds the screens of dmi, evcsim and dmi demo. They draw a snapshot of the running
// units and forward keys as commands; they hold no rules.
//
// It may import internal/evidence and internal/demo, and the rows below them in docs/architecture.md.
package tui

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"runtime/debug"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/host/clock"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

// Options are the user's wishes for a screen.
type Options struct {
	ASCII bool // write ASCII characters only
	Sound bool // make the DMI's sounds audible
	// Record, if set, gets the screen as an asciicast v2 file.
	Record io.Writer
}

// Screen is the program's terminal, on standard input and output.
type Screen struct {
	options Options
	output  *terminal.Output
	stay    atomic.Bool
}

// New prepares a screen. It leaves the terminal alone until Run.
func New(options Options) *Screen {
	return &Screen{options: options, output: terminal.NewOutput(os.Stdout, clock.Start().Now)}
}

// Stalled reports that the terminal has shown nothing new for a second, so the driver may be looking
// at an old picture. The DMI of the program dmi hears of a slow terminal in another way and withdraws
// its picture; for it the terminal must have taken nothing for ten seconds. Any goroutine may call
// Stalled, and it never waits for the terminal.
func (s *Screen) Stalled() bool { return s.output.Stalled() }

// Run shows the bench until the user quits or ctx ends; neither is an error. It restores the
// terminal before it returns, also after a panic in the screen or in a call to the bench. It follows
// job control; the signals that end a program are the caller's to catch.
func (s *Screen) Run(ctx context.Context, bench bench.Bench) error {
	m := newModel(bench, s.output, s.style())
	finishRecording := m.record(s.options.Record)
	if s.options.Sound {
		m.speaker = newSpeaker(s.output.Ring)
		defer m.speaker.close()
	}
	err := s.run(ctx, m, m.guard)
	if err != nil {
		err = fmt.Errorf("the screen failed: %w; use --headless to run without one", err)
	}
	return errors.Join(err, finishRecording())
}

// run has Bubble Tea decode the keys and work the model, and does the writing itself. The writer never
// waits for the model, so it can take a picture away and give the terminal back without it.
func (s *Screen) run(ctx context.Context, m tea.Model, guard bench.GuardedBench) error {
	keyboard, err := tty.Keyboard(os.Stdin)
	if err != nil {
		return err
	}
	ctx, end := context.WithCancelCause(ctx)
	program := tea.NewProgram(m, tea.WithInput(s.output.Keys()), tea.WithOutput(io.Discard), tea.WithoutRenderer(),
		tea.WithoutSignalHandler(), tea.WithoutCatchPanics(), tea.WithFilter(func(_ tea.Model, msg tea.Msg) tea.Msg {
			if _, quits := msg.(tea.QuitMsg); quits {
				end(nil) // The model runs until the terminal has been given back.
				return nil
			}
			return msg
		}))
	var failure atomic.Pointer[error]
	fail := func(err error) {
		if failure.CompareAndSwap(nil, &err) && guard != nil {
			guard.Fail()
		}
		end(err)
	}
	sizes, worked := make(chan image.Point, 1), make(chan struct{})
	err = catch(func() error {
		return s.output.Run(ctx, terminal.Session{
			Keyboard: keyboard, ASCII: s.options.ASCII, Guard: guard, Sizes: sizes,
			Taken: func() {
				go forward(ctx, program, sizes, guard)
				go func() {
					defer close(worked)
					if err := catch(func() error { _, err := program.Run(); return err }); err != nil && ctx.Err() == nil {
						fail(err)
					}
				}()
			},
			Ending: func() terminal.Ending { return s.ending(failure.Load() != nil || guard != nil && guard.Failed()) },
			Given: func() {
				end(nil) // A closed terminal ends the session before ctx. Stopping the reader is then no failure.
				stopReading(program, worked)
			},
		})
	})
	end(nil)
	if err != nil {
		fail(err)
	}
	if err := failure.Load(); err != nil {
		return *err
	}
	return nil
}

func (s *Screen) ending(failed bool) terminal.Ending {
	switch {
	case failed:
		return terminal.Failed
	case s.stay.Load():
		return terminal.Held
	default:
		return terminal.Clean
	}
}

func catch(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

// Stay makes Run leave the failure picture on the terminal, for a program that follows at once.
// Any goroutine may call it, before Run's context ends.
func (s *Screen) Stay() { s.stay.Store(true) }

// Hold shows the failure picture and nothing else, at a time when no screen runs.
func (s *Screen) Hold(cause cab.Cause) {
	defer tty.TakeEscapes(os.Stdout).Restore(os.Stdout)
	_, _ = os.Stdout.Write(terminal.Hold(failureLines(image.Pt(tty.Size(os.Stdout)), s.style(), cause))) // A closed terminal shows no speed.
}

// Leave gives back a terminal that Hold or Stay has kept. It does no harm to one that is back already.
func (s *Screen) Leave() {
	defer tty.TakeEscapes(os.Stdout).Restore(os.Stdout)
	_, _ = os.Stdout.WriteString(terminal.LeaveAnyway)
}

func (s *Screen) style() cells.Style {
	return cells.Style{Profile: detectProfile(), ASCII: s.options.ASCII}
}

// detectProfile honours NO_COLOR with any value, as its convention asks, and keeps bold and reverse
// video on a terminal that names no colours.
func detectProfile() colorprofile.Profile {
	if os.Getenv("NO_COLOR") != "" {
		return colorprofile.ASCII
	}
	return max(colorprofile.Detect(os.Stdout, os.Environ()), colorprofile.ASCII)
}
