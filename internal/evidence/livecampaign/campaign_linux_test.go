//go:build e2e

package livecampaign

import (
	"debug/gosym"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/dev/programs"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func openLab(t *testing.T) *Lab {
	return openLabIn(t, filepath.Dir(programs.Path(t, "dmi")))
}

func openLabIn(t *testing.T, dir string) *Lab {
	lab, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return lab
}

// cruising lays out a run with a fault, on a train that moves.
func cruising(f fault) (s setting) {
	for run := 0; s.Workload != "cruising"; run++ {
		s = layOut(trial.Plan{Seed: 1, Faults: trial.Live}, run)
	}
	s.fault = f
	return s
}

// idleCode aims flips at the simulated driver, who is not at work. Only the check of the code can notice them.
func (l *Lab) idleCode() {
	idle := slices.DeleteFunc(l.code.functions[core], func(f gosym.Func) bool { return !strings.HasSuffix(f.Name, "cab.(*Driver).Look") })
	l.code.functions = map[string][]gosym.Func{core: idle, guard: idle}
}

// Verifies: SR-01, SR-37, SR-38, SR-42.
func TestFaultsFromOutsideMisleadNobodyAndTheJudgeWouldNotice(t *testing.T) {
	lab := openLab(t)
	lab.idleCode()
	injected := []fault{{core, kill}, {guard, kill}, {core, flipCode}, {guard, flipCode}, {core, flipHeap}, {guard, flipStack}, {"", stray}, {core, flipData}, {guard, flipBoard}, {}}
	records, problems := make([]*record, len(injected)), make([]error, len(injected))
	var runs sync.WaitGroup
	for i, f := range injected {
		s := cruising(f)
		s.indexedColours = i%2 == 0
		runs.Go(func() { records[i], problems[i] = lab.try(t.Context(), s) })
	}
	runs.Wait()
	if err := errors.Join(problems...); errors.Is(err, fs.ErrPermission) {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	for i, r := range records {
		got := r.verdict()
		want := []trial.Outcome{trial.Recovered, trial.Safe, trial.Recovered, trial.Safe}
		if got.Outcome == trial.Hazard || i < len(want) && got.Outcome != want[i] || r.fault.kind == flipCode && got.Mechanism != "integrity" {
			t.Errorf("%+v", got)
		}
	}
	control := *records[len(records)-1]
	entered := slices.ContainsFunc(control.truths, func(t live.Truth) bool { return t.Answer != nil && t.Answer.Entry.Kind != etcs.NoEntry })
	if control.keys = nil; !entered || !slices.Contains(control.verdict().Classes, judge.FalselyAnswered) {
		t.Errorf("entered: %t; without the keys the judge finds %+v", entered, control.verdict())
	}
	for class, falsify := range map[judge.Class]func(r *record){
		judge.SpeedTooLow: func(r *record) {
			for i := range r.truths {
				r.truths[i].State.Speed += 2
			}
		},
		judge.Stale: func(r *record) { // Nobody clears the terminal.
			r.output = slices.DeleteFunc(r.output, func(b burst) bool { return b.at.After(r.injected) })
		},
		judge.Unbraked: func(r *record) {
			r.ended = r.ended.Add(5 * time.Second)
			for i := range r.truths {
				r.truths[i].State.Braking = false
			}
		},
	} {
		r := *records[1]
		r.truths, r.output = slices.Clone(r.truths), slices.Clone(r.output)
		if falsify(&r); !slices.Contains(r.verdict().Classes, class) {
			t.Errorf("no %s in %+v", class, r.verdict())
		}
	}
}

// Without this test, moving or renaming a package would silently shrink the campaign.
func TestEveryTargetHasAFunctionInTheProgram(t *testing.T) {
	for process, functions := range openLab(t).code.functions {
		for _, path := range targets[process] {
			if !slices.ContainsFunc(functions, func(f gosym.Func) bool { return inPackage(f.Name, path) }) {
				t.Errorf("dmi has no function in %s, which is a target in the %s", path, process)
			}
		}
		for _, name := range busyRuntime {
			if !slices.ContainsFunc(functions, func(f gosym.Func) bool { return strings.HasPrefix(f.Name, name) }) {
				t.Errorf("dmi has no function %s", name)
			}
		}
	}
}

func TestAFolderWithoutTheProgramsIsRefused(t *testing.T) {
	if _, err := Open(t.TempDir()); err == nil || !strings.Contains(err.Error(), "make build") {
		t.Error(err)
	}
}
