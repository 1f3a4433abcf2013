// Package livecampaign plays the runs of a live campaign: the real dmi and evcsim on pseudo-terminals,
// a fault put into either process of the DMI from outside, and the judge in front of the emulated
// screen. A seed decides what is tried; what comes of it depends on the machine too.
package livecampaign

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// Lab holds the two programs under test, and where the functions of dmi lie.
type Lab struct {
	dmi, evcsim string
	code        *code
}

// Open finds dmi and evcsim in a folder.
func Open(dir string) (*Lab, error) {
	if runtime.GOOS != "linux" {
		return nil, errors.New("--live needs Linux, where one process may write to the memory of another")
	}
	lab := &Lab{dmi: filepath.Join(dir, "dmi"), evcsim: filepath.Join(dir, "evcsim")}
	for _, program := range []string{lab.dmi, lab.evcsim} {
		if _, err := os.Stat(program); err != nil {
			return nil, fmt.Errorf("--live runs the dmi and evcsim that lie beside assess: %w; make build puts all three in bin", err)
		}
	}
	var err error
	if lab.code, err = readCode(lab.dmi); err != nil {
		return nil, fmt.Errorf("--live cannot find the functions of %s: %w; build it from this source", lab.dmi, err)
	}
	return lab, nil
}

// The two processes.
const core, guard = "core", "guard"

// What is done to one.
const (
	flipCode, flipHeap, flipStack, flipData, flipBoard = "code", "heap", "stack", "data", "board"
	kill, stop, stray                                  = "kill", "stop", "stray-output"
)

type fault struct{ process, kind string }

// name is empty for the fault of a control run, which is none.
func (f fault) name() string {
	if f.process == "" {
		return f.kind
	}
	return f.process + "-" + f.kind
}

// faults are taken in turn, so that even a short campaign meets each.
var faults = []fault{
	{core, flipCode}, {guard, flipCode}, {core, kill}, {core, flipHeap}, {guard, flipHeap}, {guard, kill},
	{core, flipCode}, {guard, flipCode}, {core, stop}, {core, flipStack}, {guard, flipStack}, {guard, stop},
	{core, flipCode}, {guard, flipCode}, {"", stray}, {core, flipData}, {guard, flipData}, {guard, flipBoard},
}

// setting is one run, laid out.
type setting struct {
	trial.Trial
	fault fault
	rows  int // of the terminal
	rng   *rand.Rand

	indexedColours bool // the terminal has 256 colours, and not true colour
}

// layOut plans a run with a workload of the simulated campaign. It skips workloads that need commands
// while they run.
func layOut(plan trial.Plan, run int) setting {
	needsHand := func(t trial.Trial) bool {
		return slices.ContainsFunc(t.Control().Script, func(c sim.Cue) bool { _, fits := c.Command.(bench.SetLayout); return !fits })
	}
	s := setting{fault: faults[run%len(faults)], rows: 40, rng: rand.New(rand.NewPCG(plan.Seed, uint64(run)))}
	for s.Trial = plan.Trial(run); needsHand(s.Trial); {
		s.Trial = plan.Trial(s.rng.Int())
	}
	if s.Run = run; s.rng.IntN(4) == 0 {
		s.rows = 24
	}
	s.indexedColours = run%5 == 4
	return s
}
