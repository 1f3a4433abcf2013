package campaign

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

var small = Campaign{Plan: trial.Plan{Seed: 5, Faults: "blind"}, Runs: 7, Jobs: 1}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func asJSON(s *Summary) string {
	var out strings.Builder
	if err := s.WriteJSON(&out); err != nil {
		panic(err)
	}
	return out.String()
}

// reference is the small campaign from one machine: its summary and its file.
var reference = sync.OnceValues(func() (string, []byte) {
	dir := must(os.MkdirTemp("", "campaign"))
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "all.jsonl")
	return asJSON(must(small.Store(context.Background(), path))), must(os.ReadFile(path))
})

func fileWith(t *testing.T, contents []byte) string {
	path := filepath.Join(t.TempDir(), "runs.jsonl")
	if err := os.WriteFile(path, contents, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestJobsAndShardsChangeNothing(t *testing.T) {
	t.Parallel()
	want, lines := reference()
	var paths []string
	for index := 3; index >= 1; index-- {
		shard := small
		shard.Shard, shard.Jobs = Shard{index, 3}, index
		paths = append(paths, filepath.Join(t.TempDir(), "part.jsonl"))
		must(shard.Store(t.Context(), paths[len(paths)-1]))
	}
	out := filepath.Join(t.TempDir(), "merged.jsonl")
	if got := asJSON(must(Merge(results.Files(append(paths, paths[0])...), out, false))); got != want {
		t.Errorf("merged:\n%s\nwant:\n%s", got, want)
	}
	if got := must(os.ReadFile(out)); !bytes.Equal(got, lines) || bytes.Count(got, []byte("\n")) != small.Runs {
		t.Errorf("the merged file:\n%s", got)
	}
	if _, err := Merge(results.Files(paths[1:]...), "", false); !errors.Is(err, results.ErrUnfit) || !strings.Contains(err.Error(), "run 2 of 7") {
		t.Errorf("without a shard: %v", err)
	}
	if partial := must(Merge(results.Files(paths[1:]...), "", true)); partial.Runs != 5 {
		t.Errorf("%d runs in two of three shards", partial.Runs)
	}
}

func TestAnInterruptedCampaignResumes(t *testing.T) {
	t.Parallel()
	want, lines := reference()
	lastLine := bytes.LastIndexByte(lines[:len(lines)-1], '\n') + 1
	for _, cut := range []int{lastLine - 1, lastLine, lastLine + 3, lastLine + 90, len(lines)} {
		path := fileWith(t, lines[:cut])
		if got := asJSON(must(small.Store(t.Context(), path))); got != want || !bytes.Equal(must(os.ReadFile(path)), lines) {
			t.Errorf("cut at byte %d of %d:\n%s", cut, len(lines), must(os.ReadFile(path)))
		}
	}
}

func TestAFileOfSomethingElseIsRefusedAndKept(t *testing.T) {
	t.Parallel()
	_, lines := reference()
	for want, contents := range map[string][]byte{
		"another campaign": bytes.ReplaceAll(lines, []byte("--seed 5"), []byte("--seed 6")),
		"another build":    bytes.Replace(lines, []byte(`"restarts":`), []byte(`"restarts":1`), 1),
		"not the next":     lines[bytes.IndexByte(lines, '\n')+1:],
		"newer cabwatch":   []byte(`{"format":2}` + "\n"),
		"is no run":        []byte("my notes, without a line end"),
		"at most":          bytes.Repeat([]byte("["), 1<<20),
		"another encoding": append([]byte("\uFEFF"), lines...),
	} {
		path := fileWith(t, contents)
		_, err := small.Store(t.Context(), path)
		if !errors.Is(err, results.ErrUnfit) || !strings.Contains(err.Error(), want) || !bytes.Equal(must(os.ReadFile(path)), contents) {
			t.Errorf("want %q and the file unchanged, got %v", want, err)
		}
	}
}

func TestResultsOfFormat1Open(t *testing.T) {
	s := must(Merge(results.Files("testdata/results-v1.jsonl"), "", false))
	var table strings.Builder
	if err := s.WriteTable(&table); err != nil {
		t.Fatal(err)
	}
	if s.Runs != 12 || s.Outcomes != (Counts{NotActivated: 5, Safe: 5, Hazard: 2}) || s.ControlRuns != 1 || !strings.Contains(table.String(), s.Hazards[0].Replay+" --made-by devel --digest ") {
		t.Errorf("%+v\n%s", s.Outcomes, &table)
	}
}

// Verifies: SR-01.
func TestBlindFaultsAreHazardsOnlyWithoutTheMechanisms(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	guarded := Campaign{Plan: trial.Plan{Seed: 1, Faults: "blind"}, Runs: 30, Jobs: 1}
	bare := guarded
	bare.Without = event.EveryMechanism
	with, without := must(guarded.Summarise(t.Context())), must(bare.Summarise(t.Context()))
	if with.Outcomes.Hazard > 0 || with.FalseAlarms > 0 || with.Outcomes.Effective() == 0 || without.Outcomes.Hazard == 0 {
		t.Errorf("with the mechanisms %+v, without them %+v", with.Outcomes, without.Outcomes)
	}
}

// In a few of these runs the driver presses a key in the one cycle in which the text covers the speed.
func TestTheJudgeAcceptsPressesWhileStrayTextCoversTheSpeed(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	stray := Campaign{Plan: trial.Plan{Seed: 1, Faults: "stray-output", Workloads: trial.WholeCab}, Runs: 400, Jobs: 1}
	if outcomes := must(stray.Summarise(t.Context())).Outcomes; outcomes.Hazard > 0 || outcomes.Masked == 0 {
		t.Errorf("outcomes %+v", outcomes)
	}
}

func TestQuantiles(t *testing.T) {
	h := Histogram{0: 50, 100: 49, 4000: 1}
	if got := fmt.Sprint(h.Quantile(0.5), h.Quantile(0.51), h.Quantile(0.99), h.Quantile(1)); got != "0 100 100 4000" {
		t.Error(got)
	}
}
