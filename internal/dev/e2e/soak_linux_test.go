//go:build e2e && long

package e2e

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"
)

var (
	soakLength = flag.Duration("soak", 15*time.Minute, "how long both programs run under random faults")
	soakSeed   = flag.Uint64("seed", 1, "decides the faults")
)

// The hotkeys of the faults.
const (
	transientKeys = "1345" // speed-flip, draw-error, flow-skip, hang
	permanentKeys = "278"  // ram-stuck, rom-corrupt, display-freeze
	linkKeys      = "rdioclm"
	cutKeys       = "ab"
)

const (
	// roundLength lets the count policy forgive one transient fault before the next.
	roundLength = 13 * time.Second
	// growthMaxMB is the room left for the garbage collector's swings.
	growthMaxMB = 6
)

// Both programs run with their screens on and every core busy. Each round has a fault of the link
// and one of the DMI; every fifth of those is permanent, and is followed by a new unit.
//
// Verifies: SR-14, SR-21.
func TestLongRunWithRandomFaultsOnBusyCores(t *testing.T) {
	b := newSite(t)
	evc, dmi := b.prepare("evcsim").startInTerminal(100, 40), b.prepare("dmi").startInTerminal(100, 40)
	dmi.await("picture state=live")
	for range runtime.NumCPU() {
		go func() {
			for t.Context().Err() == nil { //nolint:revive // Spinning is the point.
			}
		}()
	}
	chance := rand.New(rand.NewPCG(*soakSeed, 0))
	pick := func(keys string) string { return string(keys[chance.IntN(len(keys))]) }
	var samples [2][]usage
	rounds, permanent := max(int(*soakLength/roundLength), 4), 0
	for round := range rounds {
		end := time.Now().Add(roundLength)
		if errors := len(dmi.all("error")); round%5 == 2 {
			permanent++
			dmi.press(pick(permanentKeys))
			dmi.await("fault", "mode to=safe")
			dmi.press("n")
			dmi.await("replaced", "picture state=live")
		} else {
			dmi.press(pick(transientKeys))
			dmi.await("fault", "error", "picture state=live")
			dmi.expect(errors+1, "error")
		}
		errors, cut := len(dmi.all("error")), pick(cutKeys)
		evc.press(cut + pick(linkKeys))
		time.Sleep(3 * time.Second)
		evc.press(cut)
		time.Sleep(time.Until(end))
		dmi.showsDial()
		dmi.expect(errors, "error")
		if dmi.expect(permanent, "mode to=safe"); t.Failed() {
			t.FailNow()
		}
		samples[0], samples[1] = append(samples[0], dmi.usage()), append(samples[1], evc.usage())
	}
	t.Logf("%d rounds, %d permanent faults and as many times Safe, no false alarm", rounds, permanent)
	goroutines := [2]int{dmi.goroutines(), evc.goroutines()}

	freshEVC, freshDMI := b.prepare("evcsim").startInTerminal(100, 40), b.prepare("dmi").startInTerminal(100, 40)
	freshDMI.showsDial()
	checkGrowth(t, "dmi", samples[0], freshDMI.goroutines(), goroutines[0])
	checkGrowth(t, "evcsim", samples[1], freshEVC.goroutines(), goroutines[1])
}

// checkGrowth compares the second quarter of the run with the last, and goroutines with a new process.
func checkGrowth(t *testing.T, name string, samples []usage, goroutinesFresh, goroutines int) {
	quarter := len(samples) / 4
	early, late := medianUsage(samples[quarter:2*quarter]), medianUsage(samples[len(samples)-quarter:])
	t.Logf("%s: %.1f MB, then %.1f MB; %d open files, then %d; %d goroutines, then %d",
		name, early.residentMB, late.residentMB, early.files, late.files, goroutinesFresh, goroutines)
	const passing = 2 // timers of the screen that happen to be running
	if late.residentMB > early.residentMB+growthMaxMB || late.files > early.files || goroutines > goroutinesFresh+passing {
		t.Errorf("%s has grown", name)
	}
}

func medianUsage(samples []usage) usage {
	sorted := slices.SortedFunc(slices.Values(samples), func(a, b usage) int { return int(1000 * (a.residentMB - b.residentMB)) })
	return sorted[len(sorted)/2]
}

// goroutines ends the process, and counts those of the program in the runtime's dump.
func (p *process) goroutines() int {
	p.signal(syscall.SIGABRT)
	p.wait(2)
	creators := regexp.MustCompile(`(?m)^created by (\S+)`).FindAllStringSubmatch(p.Output(), -1)
	if len(creators) == 0 {
		p.t.Error("the process left no dump of its goroutines")
	}
	ofRuntime := regexp.MustCompile(`^(runtime|unique)\.`)
	return len(slices.DeleteFunc(creators, func(match []string) bool { return ofRuntime.MatchString(match[1]) }))
}
