package trial

import (
	"errors"
	"math/rand/v2"
	"slices"
)

// WorkloadSet says which workloads a campaign draws from. A released set never changes, so that its
// stored runs can be made again.
type WorkloadSet uint8

// The sets.
const (
	// Basic has nine workloads in English. It is the set of a stored plan that names none.
	Basic WorkloadSet = iota
	// WholeCab adds the other modes, the symbols, the windows, the languages, touches and long runs.
	WholeCab
)

// WorkloadSetNames lists the sets as the flag --workloads spells them.
func WorkloadSetNames() []string { return []string{Basic: "basic", WholeCab: "whole-cab"} }

// String implements pflag.Value.
func (s WorkloadSet) String() string { return WorkloadSetNames()[s] }

// Set implements pflag.Value.
func (s *WorkloadSet) Set(name string) error {
	n := slices.Index(WorkloadSetNames(), name)
	if n < 0 {
		return errors.New("choose whole-cab or basic")
	}
	*s = WorkloadSet(n)
	return nil
}

// Type implements pflag.Value.
func (WorkloadSet) Type() string { return "set" }

var allWorkloads = slices.Concat(workloads, cabWorkloads)

// common gives the workloads that are drawn at random.
func (s WorkloadSet) common() []workload {
	if s == Basic {
		return workloads
	}
	return allWorkloads
}

func (s WorkloadSet) choose(run int, rng *rand.Rand) workload {
	for _, rare := range rareWorkloads {
		if s != Basic && run%rare.every == rare.first {
			return rare.workload
		}
	}
	return s.common()[rng.IntN(len(s.common()))]
}

// Names names the situations in which faults strike.
func (s WorkloadSet) Names() (names []string) {
	for _, load := range s.common() {
		names = append(names, load.name)
	}
	for i := 0; s != Basic && i < len(rareWorkloads); i++ {
		names = append(names, rareWorkloads[i].name)
	}
	return names
}

// releasedLibrary is the library that the basic set was released with. A run's number picks its fault, so
// a longer list would give every stored run another.
var releasedLibrary = []string{
	"speed-flip", "ram-flip", "ram-burst", "ram-stuck", "ram-transition", "ram-coupling", "ram-address", "rom-corrupt",
	"draw-error", "key-error", "display-stuck", "display-freeze", "key-stuck", "key-ghost", "flow-skip", "flow-repeat",
	"flow-jump", "sound-mute", "hang", "panic", "intermittent", "detector-dead", "power-off", "crash", "common-mode",
	"stray-output", "rom-flip", "speed-stuck", "rom-needle", "detector-silent",
	"repeat", "delete", "insert", "resequence", "corrupt", "delay", "masquerade",
	"cut-a", "cut-b", "one-way", "lossy", "slow",
}

// hasFault reports whether a campaign of the whole library takes a fault.
func (s WorkloadSet) hasFault(name string) bool {
	return s != Basic || slices.Contains(releasedLibrary, name)
}
