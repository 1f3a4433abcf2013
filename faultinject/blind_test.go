package faultinject

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
)

// near allows four standard deviations.
func near(count, draws int, chance float64) bool {
	return math.Abs(float64(count)-float64(draws)*chance) < 4*math.Sqrt(float64(draws)*chance*(1-chance))
}

func TestBlindFaultsStrikeEachMemoryByItsSize(t *testing.T) {
	const draws = 20_000
	d := dmi.New(dmi.DefaultConfig(), nil)
	injector, counts := NewInjector(d, 1, nil), map[string]int{}
	for range draws {
		counts[injector.drawBlind().Name]++
	}
	b := d.Board()
	words := map[string]int{"ram": b.RAM.All().Words, "rom": b.ROM.All().Words, "display": b.Display.All().Words}
	for name, count := range counts {
		share := float64(words[strings.Split(name, "-")[1]]) / float64(words["ram"]+words["rom"]+words["display"])
		if !near(count, draws, share/2) || len(counts) != 6 {
			t.Errorf("%s: %d of %d draws, for %.3f of the bits", name, count, draws, share)
		}
	}
}

func TestBlindFaultsLandAtEveryCheckpointAlike(t *testing.T) {
	const draws, checkpoints = 20_000, 27
	rng, counts := rand.New(rand.NewPCG(1, 2)), [checkpoints]int{}
	for range draws {
		s, passed := armedFault{cycle: -1}, 0
		for !s.chosen(time.Duration(passed/checkpoints), rng) {
			passed++
		}
		counts[passed%checkpoints]++
	}
	for at, count := range counts {
		if !near(count, draws, 1.0/checkpoints) {
			t.Errorf("checkpoint %d: %d of %d draws", at, count, draws)
		}
	}
}
