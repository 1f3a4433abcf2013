package campaign

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func TestASecondCampaignIsKeptFromTheFileUnderAnyName(t *testing.T) {
	t.Parallel()
	want, lines := reference()
	path := filepath.Join(t.TempDir(), "runs.jsonl")
	first, tried := small, 0
	first.Progress = func(float64) {
		if tried > 0 {
			return
		}
		names := []string{path}
		for name, link := range map[string]func(string, string) error{path + ".hard": os.Link, path + ".soft": os.Symlink} {
			if link(path, name) == nil {
				names = append(names, name)
			}
		}
		for _, name := range names {
			if _, err := small.Store(t.Context(), name); !errors.Is(err, results.ErrUnfit) || !strings.Contains(err.Error(), "is writing to "+name) {
				t.Errorf("%s: %v", name, err)
			}
			tried++
		}
	}
	if got := asJSON(must(first.Store(t.Context(), path))); got != want || !bytes.Equal(must(os.ReadFile(path)), lines) || tried == 0 {
		t.Errorf("the first campaign was disturbed:\n%s", must(os.ReadFile(path)))
	}
	if got := asJSON(must(small.Store(t.Context(), path))); got != want {
		t.Error("the file is still held:", got)
	}
}

func TestNoReaderCountsARunTwice(t *testing.T) {
	t.Parallel()
	want, text := reference()
	lines := slices.Collect(bytes.Lines(text))
	var spoiled []byte
	for _, run := range []int{0, 1, 2, 1, 3, 2, 3, 4, 4} {
		spoiled = append(spoiled, lines[run]...)
	}
	path, read := fileWith(t, spoiled), 0
	if err := Read(path, func(*Line) error { read++; return nil }); err != nil || read != 5 {
		t.Errorf("%d runs read, %v", read, err)
	}
	if merged := must(Merge(results.Files(path), "", true)); merged.Runs != 5 {
		t.Errorf("%d runs merged", merged.Runs)
	}
	if got := asJSON(must(small.Store(t.Context(), path))); got != want {
		t.Error("resumed:", got)
	}
	forged := slices.Concat(text, bytes.Replace(lines[1], []byte(`"restarts":`), []byte(`"restarts":1`), 1))
	if _, err := Merge(results.Files(fileWith(t, forged)), "", false); err == nil || !strings.Contains(err.Error(), "another result") {
		t.Error(err)
	}
}

func TestReleasedResultsMergeUnchangedAndNameTheirVersion(t *testing.T) {
	const path = "testdata/results-v1-protected.jsonl"
	out := filepath.Join(t.TempDir(), "all.jsonl")
	s := must(Merge(results.Files(path), out, false))
	if !bytes.Equal(must(os.ReadFile(out)), must(os.ReadFile(path))) || !strings.HasSuffix(s.ReplayCommand(), " --made-by "+s.Version) || s.Verdict() != nil {
		t.Errorf("%s\n%s", s.ReplayCommand(), must(os.ReadFile(out)))
	}
}

func TestProtectionCountsOnlyWhatWouldHaveMisled(t *testing.T) {
	s := newSummary()
	pair := func(outcome trial.Outcome, other bool, classes ...judge.Class) {
		s.add(&Line{Result: trial.Result{Outcome: outcome}, Unprotected: &Unprotected{Classes: classes, OtherFault: other}})
	}
	pair(trial.Safe, false) // Only a periodic test ever read it.
	pair(trial.Safe, false, judge.Cosmetic)
	pair(trial.Recovered, false, judge.SpeedTooLow, judge.Cosmetic)
	pair(trial.Hazard, false, judge.SpeedTooLow, judge.Stale)
	pair(trial.Safe, true, judge.Stale)
	p := s.Protection
	if all, stale := p.Dangerous.Harmless(), p.ByClass[judge.Stale].Harmless(); p.Pairs != 4 || p.Unlike != 1 || all.Of != 2 || all.Covered != 1 || stale.Of != 1 || stale.Covered != 0 {
		t.Errorf("%+v", p)
	}
}

// Verifies: SR-01.
func TestAPairedCampaignMeetsEachFaultWithAndWithoutTheMechanisms(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	c := Campaign{Plan: trial.Plan{Seed: 1, Faults: "display-stuck"}, Runs: 3, Jobs: 1, Paired: true}
	if got := must(c.Summarise(t.Context())).Protection.Dangerous.Harmless(); got.Of == 0 || got.Covered != got.Of {
		t.Errorf("protected: %+v", got)
	}
	c.Without = event.EveryMechanism
	if got := must(c.Summarise(t.Context())).Protection.Dangerous.Harmless(); got.Of == 0 || got.Covered != 0 {
		t.Errorf("unprotected twice: %+v", got)
	}
}
