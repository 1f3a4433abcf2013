// Package trial runs one experiment of a fault-injection campaign: a workload, a fault at a random
// moment, and the judge's verdict. A trial is a pure function of its plan and its number, so the demo
// can replay any one of them.
package trial

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

const (
	// Library stands for every named fault and threat, one after another.
	Library = "library"
	// Exhaustive stands for every single fault of the memories. Such a campaign has no numbered runs.
	Exhaustive = "exhaustive"
	// Live stands for the faults that are put into the real programs from outside. The demo cannot replay those.
	Live = "live"
)

// Plan is what the trials of a campaign have in common.
type Plan struct {
	Seed      uint64
	Faults    string // "blind", "library", or names with commas, as ParseFaults gives it
	Double    bool   // two faults a run
	Policy    modes.Policy
	Without   event.MechanismSet
	Workloads WorkloadSet
	// Settings are the user's own, or nil for the defaults. Set spells them as flags, each after a space.
	Settings *unit.Config
	Set      string
}

// ParseFaults checks a choice of faults, and gives it in its plain form.
func ParseFaults(text string) (string, error) {
	text = strings.TrimSpace(text)
	if text == faultinject.Blind || text == faultinject.Safety || text == Library {
		return text, nil
	}
	var names []string
	for name := range strings.SplitSeq(text, ",") {
		fault, err := faultinject.Lookup(strings.TrimSpace(name))
		if err != nil {
			return "", fmt.Errorf("%w (%s, %s and %s are choices too, on their own)", unit.SuggestFault(err), faultinject.Blind, faultinject.Safety, Library)
		}
		names = append(names, fault.Name)
	}
	return strings.Join(names, ","), nil
}

// Blind reports whether the faults are drawn blindly, which alone estimates coverage.
func (p Plan) Blind() bool { return p.Faults == faultinject.Blind }

// Flags gives the plan as command-line flags, which identify it.
func (p Plan) Flags() string {
	flags := fmt.Sprintf("--seed %d --faults %s --policy %s", p.Seed, p.Faults, p.Policy)
	if p.Faults == Live {
		flags = fmt.Sprintf("--seed %d --live --policy %s", p.Seed, p.Policy)
	}
	if p.Double {
		flags += " --double"
	}
	if p.Without != 0 {
		flags += " --without " + p.Without.String()
	}
	flags += p.Set
	if p.Workloads != Basic { // It comes last, since an older program stops reading at a flag that it does not know.
		flags += " --workloads " + p.Workloads.String()
	}
	return flags
}

// Replay is the command that shows a run in the demo, paused just before its fault.
func (p Plan) Replay(run int) string { return fmt.Sprintf("dmi demo --replay %d %s", run, p.Flags()) }

func (p Plan) names() []string {
	if p.Faults != Library {
		return strings.Split(p.Faults, ",")
	}
	var names []string
	for _, fault := range faultinject.Library() {
		if p.Workloads.hasFault(fault.Name) {
			names = append(names, fault.Name)
		}
	}
	return names
}

// Trial is one run, ready to be played.
type Trial struct {
	Run      int
	Workload string
	Config   sim.Config // without a destination for events
	Script   []sim.Cue  // the faults, and what the workload does at the bench
	FaultAt  time.Duration

	compact bool // the cab has 18 rows
}

// Trial lays out a run. The policy and the mechanisms have no say in it, so plans that differ only
// in those meet the very same faults.
func (p Plan) Trial(run int) Trial {
	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[:], p.Seed)
	binary.LittleEndian.PutUint64(seed[8:], uint64(run))
	rng := rand.New(rand.NewChaCha8(seed)) // Neighbouring seeds give unrelated streams.
	load := p.Workloads.choose(run, rng)
	t := Trial{Run: run, Workload: load.name, FaultAt: between(rng, load.from, load.to)}
	t.Config = sim.Config{Config: unit.DefaultConfig(), Line: line(), Seed: rng.Uint64(), Without: p.Without}
	if p.Settings != nil {
		t.Config.Config = *p.Settings
	}
	t.Config.Policy = p.Policy
	if p.Workloads == Basic {
		load.prepare(&t, rng)
		t.fitTerminal(rng)
	} else { // A touch depends on the size of the cab.
		t.fitTerminal(rng)
		t.chooseLanguage(rng)
		load.prepare(&t, rng)
	}

	names := p.names()
	t.inject(t.FaultAt, names[run%len(names)])
	if p.Double {
		t.inject(t.FaultAt+between(rng, 0, secondFaultWithin), names[rng.IntN(len(names))])
	}
	return t
}

// secondFaultWithin lets a second fault meet the first while that is latent, or during its restart.
const secondFaultWithin = time.Second

func (t *Trial) inject(at time.Duration, name string) {
	t.Script = append(t.Script, sim.Cue{At: at, Command: bench.Inject{Unit: event.DMI, Fault: name}})
}

// Control gives the same run without its faults.
func (t Trial) Control() Trial {
	t.Script = slices.DeleteFunc(slices.Clone(t.Script), func(cue sim.Cue) bool {
		_, injects := cue.Command.(bench.Inject)
		return injects
	})
	return t
}

// between draws a time in whole milliseconds.
func between(rng *rand.Rand, from, to time.Duration) time.Duration {
	return from + time.Duration(rng.Int64N(int64((to-from)/time.Millisecond)))*time.Millisecond
}
