package exhaustive

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

var plan = trial.Plan{Seed: 1, Faults: trial.Exhaustive}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestThePartsCoverEveryWordInEveryWorkloadAndStickItOnce(t *testing.T) {
	trials := plan.Situations()
	parts, _, err := Campaign{Plan: plan}.survey(trials)
	if err != nil {
		t.Fatal(err)
	}
	flipped, stuck := map[fault]int{}, map[fault]int{}
	for _, p := range parts {
		for _, a := range addresses(p.Region) {
			word := fault{memory: p.memory, Bit: board.Bit{Addr: a}}
			if flipped[word] |= 1 << p.workload; p.sticks {
				stuck[word]++
			}
		}
	}
	b := must(trials[0].Start()).Board()
	if words := b.RAM.All().Words + b.ROM.All().Words + b.Display.All().Words; len(flipped) != words {
		t.Errorf("%d of %d words", len(flipped), words)
	}
	for word, workloads := range flipped {
		if workloads != 1<<len(trial.Basic.Names())-1 || stuck[word] != 1 {
			t.Fatalf("%+v flips in the workloads %b, and sticks %d times", word, workloads, stuck[word])
		}
	}
}

// The words are the supervisor's first, a few of a drawing table, and some of the display.
//
// Verifies: SR-01.
func TestEveryFaultIsCountedOnceAndComesOutAsItDoesUnpruned(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	l := must(newExperimenter(plan.Situations()[1]))
	for memory, start := range []board.Addr{0, board.Addr(len(l.golden[0].words[1]) / 3), 10*board.Columns + 22} {
		p := part{memory: memory, Region: board.Region{Start: start, Words: groupMin + 1}, sticks: true}
		line, verdicts := l.classifyPart(p)
		summary := newSummary(Origin{})
		summary.add(line)
		if want := p.Words * board.WordBits * (len(l.uses.checkpoints) + 1); summary.Faults != int64(want) || summary.Outcomes.Hazard > 0 {
			t.Errorf("%s: %+v, want %d faults", memories[memory], summary.Outcomes, want)
		}
		for seed := range uint64(12) {
			if err := l.check(line, l.samples(p, seed), verdicts); err != nil || line.Disagreements != nil {
				t.Fatal(err, line.Disagreements)
			}
		}
	}
}

func TestAWrongPruningIsFoundOut(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	l := must(newExperimenter(plan.Situations()[0]))
	for _, stretch := range l.uses.within {
		stretch[1][0] = definition // As if the ROM were written before it is read.
	}
	summary := newSummary(Origin{})
	summary.add(must(l.work(part{memory: 1, Region: board.Region{Words: 1}}, 1)))
	if err := summary.Verdict(); err == nil || !strings.Contains(err.Error(), "2 of 2 unpruned samples disagree") {
		t.Error(err)
	}
}

func TestWithoutProtectionAStuckDigitIsAHazard(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	situation := plan.Situations()[0]
	situation.Config.Without, situation.Script = ^event.MechanismSet(0), nil // The script may choose the compact cab.
	summary := newSummary(Origin{})
	summary.add(must(must(newExperimenter(situation)).work(part{memory: 2, Region: board.Region{Start: 10*board.Columns + 25, Words: 1}, sticks: true}, 1)))
	if summary.ByFault["display-permanent"].Outcomes.Hazard != board.WordBits || len(summary.Classes) < 3 || summary.Verdict() == nil || len(summary.Disagreements) > 0 {
		t.Errorf("%+v", summary)
	}
}

// The parts have one word each, so that the race detector can afford this test.
func TestSeveralJobsHandInEachPartOnce(t *testing.T) {
	t.Parallel()
	var parts []part
	for n := range 3 {
		parts = append(parts, part{number: n, memory: 2, Region: board.Region{Start: board.Addr(n), Words: 1}})
	}
	summary := newSummary(Origin{})
	err := Campaign{Plan: plan, Jobs: 2}.work(t.Context(), plan.Situations(), parts, func(line *Line) error {
		summary.add(line)
		return nil
	})
	if err != nil || summary.Parts != len(parts) || len(summary.done) != len(parts) {
		t.Errorf("%d parts were handed in, of which %d differ: %v", summary.Parts, len(summary.done), err)
	}
}

// lastPart makes the shard that holds only the n-th part from the end, which is of the display and soon done.
func lastPart(n int) Campaign {
	c := Campaign{Plan: plan}
	parts, _, _ := c.survey(plan.Situations())
	c.Shard = campaign.Shard{Index: len(parts) - n, Count: len(parts)}
	return c
}

func TestShardsResumeAndMerge(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	dir := t.TempDir()
	first, second, both := filepath.Join(dir, "1"), filepath.Join(dir, "2"), filepath.Join(dir, "both")
	one := must(lastPart(0).Run(t.Context(), first))
	must(lastPart(1).Run(t.Context(), second))
	if _, err := Merge(results.Files(first, second), "", false); !errors.Is(err, results.ErrUnfit) {
		t.Errorf("two parts pass for the whole: %v", err)
	}
	merged := must(Merge(results.Files(first, second, first), both, true))
	if merged.Parts != 2 || merged.Complete || !holds(both) || !reflect.DeepEqual(must(Merge(results.Files(both), "", true)), merged) {
		t.Errorf("%+v", merged)
	}

	whole := must(os.ReadFile(first))
	for name, text := range map[string][]byte{"whole": whole, "torn": whole[:len(whole)/2], "open": bytes.TrimSpace(whole)} {
		path := filepath.Join(dir, name)
		must(0, os.WriteFile(path, text, 0o600))
		if again := must(lastPart(0).Run(t.Context(), path)); !reflect.DeepEqual(again, one) || !bytes.Equal(must(os.ReadFile(path)), whole) {
			t.Errorf("%s: %+v, want %+v", name, again, one)
		}
	}
	other := lastPart(0)
	other.Seed++
	if _, err := other.Run(t.Context(), first); !errors.Is(err, results.ErrUnfit) || !bytes.Equal(must(os.ReadFile(first)), whole) {
		t.Errorf("another campaign's file: %v", err)
	}
}

func TestAResultsFileOfFormat1Opens(t *testing.T) {
	sample := must(os.ReadFile("testdata/format1.jsonl"))
	saved := filepath.Join(t.TempDir(), "saved")
	must(0, os.WriteFile(saved, append([]byte("\uFEFF"), bytes.ReplaceAll(sample, []byte("\n"), []byte("\r\n"))...), 0o600))
	for _, path := range []string{"testdata/format1.jsonl", saved} {
		var table strings.Builder
		summary := must(Merge(results.Files(path), "", true))
		if must(0, summary.WriteTable(&table)); summary.Parts != 2 || summary.Faults == 0 || !holds(path) || !strings.Contains(table.String(), "only 2 of") {
			t.Errorf("%s: %s", path, &table)
		}
	}
}

func TestWhatIsNoResultsFileIsRefused(t *testing.T) {
	for _, text := range []string{"", "notes", `{"format":2}`, `{"format":1,"of":1,"by_fault":{"x":null}}`, `{"format":1,"of":9,"run":0,"outcome":"safe"}`} {
		path := filepath.Join(t.TempDir(), "results")
		must(0, os.WriteFile(path, []byte(text), 0o600))
		if _, err := Merge(results.Files(path), "", true); !errors.Is(err, results.ErrUnfit) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func holds(path string) bool {
	file := &results.Reader{Path: path}
	defer results.Close(file)
	return Holds(file)
}
