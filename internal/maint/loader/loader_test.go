package loader

import (
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// These tests run the versions in their own process, on a virtual clock. The end-to-end tests of
// cmd/maint run real executables from the slots.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// step is what the DMI does in one life.
type step func(context.Context, Life) error

var errCrash = errors.New("crash")

func returns(err error) step { return func(context.Context, Life) error { return err } }

// passes passes the trial, and then goes on with another step.
func passes(then step) step {
	return func(ctx context.Context, life Life) error {
		if err := life.Store.Confirm(); err != nil {
			return err
		}
		return then(ctx, life)
	}
}

func after(wait time.Duration, then step) step {
	return func(ctx context.Context, life Life) error {
		time.Sleep(wait)
		return then(ctx, life)
	}
}

func hangs(ctx context.Context, _ Life) error {
	<-ctx.Done()
	return nil
}

// updates installs version 1, which is only a configuration, and asks for a restart.
func updates(dir string) step {
	return func(_ context.Context, life Life) error {
		const text = "# settings\n"
		contents := bundle.Contents{Version: bundle.Version{1}, Configuration: filepath.Join(dir, "settings")}
		if err := os.WriteFile(contents.Configuration, []byte(text), 0o600); err != nil {
			return err
		}
		key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
		staging := must(life.Store.Stage(must(bundle.Pack(filepath.Join(dir, "bundle"), contents, key))))
		if err := staging.Fill(0, strings.NewReader(text)); err != nil {
			return err
		}
		return errors.Join(must(staging.Check(func(string) error { return nil })).Switch(false), ErrRestart)
	}
}

// history is what a loader has done.
type history struct {
	versions []string // the major version of each life, with a ? while it is on trial
	crashes  []string
	setback  string // as the last life saw it
	covered  bool   // the failure picture was left on the terminal
	err      error
}

// start runs a loader whose lives take the steps in turn.
func start(ctx context.Context, dir string, steps ...step) (h history) {
	h.err = Loader{
		Dir: dir, TrialMax: TrialDefault,
		Run: func(ctx context.Context, life Life) error {
			status := life.Store.Status()
			h.versions = append(h.versions, fmt.Sprint(status.Running.Version[0], map[bool]string{true: "?"}[status.Trial]))
			h.setback = status.Setback
			return steps[len(h.versions)-1](ctx, life)
		},
		Cover:   func(bool) { h.covered = true },
		Uncover: func() { h.covered = false },
		Report:  func(crash error) { h.crashes = append(h.crashes, crash.Error()) },
	}.Start(ctx)
	return h
}

// Verifies: SR-35.
func TestWhichVersionRunsAfterAnUpdate(t *testing.T) {
	ends, crashes, mistyped := returns(nil), returns(errCrash), returns(cli.BadInput(errCrash))
	for name, c := range map[string]struct {
		steps    []step
		versions string // after the installed version, which takes the update
		crashes  int
		setback  string
		fails    bool
		next     string // the version at the loader's next start
	}{
		"it passes its trial":     {[]step{passes(after(time.Hour, ends))}, "1?", 0, "", false, "1"},
		"it crashes on trial":     {[]step{crashes, ends}, "1? 0", 1, "crash", false, "0"},
		"it hangs on trial":       {[]step{hangs, ends}, "1? 0", 1, "within 10s", false, "0"},
		"the user ends its trial": {[]step{ends}, "1?", 0, "", false, "0"},
		"it crashes twice":        {[]step{passes(crashes), crashes, ends}, "1? 1 1", 2, "", false, "1"},
		"it crashes three times":  {[]step{passes(crashes), crashes, crashes, ends}, "1? 1 1 0", 3, "3 times in a row", false, "0"},
		"it crashes only rarely":  {[]step{passes(crashes), crashes, after(stableAfter, crashes), ends}, "1? 1 1 1", 3, "", false, "1"},
		"every version crashes":   {[]step{passes(crashes), crashes, crashes, crashes}, "1? 1 1 0", 3, "3 times in a row", true, "1"},
		"a flag is mistyped":      {[]step{passes(mistyped), mistyped}, "1? 0", 0, "crash", true, "1"},
	} {
		t.Run(name, func(t *testing.T) {
			dir, update := t.TempDir(), updates(t.TempDir())
			synctest.Test(t, func(t *testing.T) {
				h := start(t.Context(), dir, slices.Insert(c.steps, 0, update)...)
				if strings.Join(h.versions[1:], " ") != c.versions || len(h.crashes) != c.crashes || h.covered ||
					!strings.Contains(h.setback, c.setback) || (h.setback == "") != (c.setback == "") || (h.err != nil) != c.fails {
					t.Errorf("got %+v", h)
				}
				if next := start(t.Context(), dir, ends); next.versions[0] != c.next {
					t.Errorf("the next start runs version %s, want %s", next.versions[0], c.next)
				}
			})
		})
	}
}

func TestASecondLoaderOnTheSameSlotsIsRefused(t *testing.T) {
	dir := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		h := start(t.Context(), dir, func(ctx context.Context, _ Life) error { return start(ctx, dir).err })
		if !cli.IsBadInput(h.err) || !strings.Contains(h.err.Error(), "another DMI runs") {
			t.Errorf("got %v", h.err)
		}
	})
}

func TestAHandoverThatNoLoaderMadeIsRefused(t *testing.T) {
	dir := t.TempDir()
	t.Setenv(handoverVariable, "mistyped")
	if h := start(t.Context(), dir); h.err == nil || !strings.Contains(h.err.Error(), "unset it") || IsChild() {
		t.Errorf("got %v", h.err)
	}
}
