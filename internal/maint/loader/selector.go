package loader

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/slots"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const (
	crashesMax = 3
	// stableAfter is how long a version must run for its earlier crashes to be forgotten.
	stableAfter = 10 * time.Minute
	// cleanupWait is the time that a crashed version's other processes, above all its core, get to end and
	// release the terminal.
	cleanupWait = 300 * time.Millisecond
)

// selector chooses which version runs next, for as long as the installed dmi runs.
type selector struct {
	Loader
	life    Life
	began   time.Time
	covered bool
	crashes int // in a row, of the running version
	// beforeFallback is the slots as they were before versions were given up. It is kept until another
	// version has run for a while, so that they can be restored if the fault was not theirs.
	beforeFallback *slots.Store
}

func (s *selector) run(ctx context.Context) error {
	defer func() {
		if s.covered {
			s.Uncover()
		}
	}()
	if s.life.Store.Executable() != "" {
		s.cover(false)
	}
	for {
		started := time.Now()
		end := s.runLife(ctx, s.life)
		if errors.Is(end, ErrRestart) {
			s.cover(false)
		}
		if errors.Is(end, errInterrupted) || ctx.Err() != nil && errors.Is(end, ErrRestart) {
			return nil
		} else if end == nil || ctx.Err() != nil {
			return end
		}
		if err := s.chooseNext(ctx, end, time.Since(started)); err != nil || ctx.Err() != nil {
			return err
		}
	}
}

// chooseNext chooses the next life, after one that has ended with an error. It returns an error if there
// is none.
func (s *selector) chooseNext(ctx context.Context, end error, lasted time.Duration) error {
	store := s.life.Store
	_, failed := errors.AsType[failedTrial](end)
	short := lasted < s.TrialMax
	if !short {
		s.beforeFallback = nil
	}
	switch {
	case errors.Is(end, ErrRestart):
	case failed:
		s.handleCrash(ctx, end)
	case store.Status().Running.Name == "":
		// What stops the installed version too, such as a lost terminal, is no fault of the others.
		if s.beforeFallback != nil {
			s.beforeFallback.Reinstate()
		}
		return end
	case short && cli.IsBadInput(end):
		// Status 2 is a mistyped flag, which the installed version will refuse too, or a crash of the Go runtime.
		s.life.Store, s.crashes = store.PassOver(end), 0
		return nil
	default:
		s.handleCrash(ctx, end)
	}
	if lasted >= stableAfter {
		s.crashes = 0
	}
	if ctx.Err() == nil {
		return s.reboot(end)
	}
	return nil
}

func (s *selector) cover(crashed bool) {
	s.covered = true
	s.Cover(crashed)
}

// handleCrash logs the crash and shows the failure picture. It shows it a second time, since a core that
// finds its guard dead gives the terminal back.
func (s *selector) handleCrash(ctx context.Context, death error) {
	s.cover(true)
	s.Report(fmt.Errorf("version %s: %w", s.life.Store.Status().Running.Version, death))
	select {
	case <-ctx.Done():
	case <-time.After(cleanupWait):
		s.cover(true)
	}
}

// reboot reads the slots again. If the same version comes up, it counts a crash, and gives the version up
// at the third.
func (s *selector) reboot(end error) error {
	ended := s.life.Store.Status().Running
	store, err := s.life.Store.Reboot()
	if err != nil {
		return cli.BadInput(err)
	}
	s.life = Life{store, max(time.Since(s.began), 1)} // Windows's clock may not have moved.
	if next := store.Status(); next.Trial || next.Running.Version != ended.Version || ended.Name == "" {
		s.crashes, s.beforeFallback = 0, nil
	} else if s.crashes++; s.crashes == crashesMax {
		if s.beforeFallback == nil {
			s.beforeFallback = store
		}
		s.life.Store, s.crashes = store.GiveUp(fmt.Errorf("it died %d times in a row; last, %w", crashesMax, end)), 0
	}
	return nil
}
