//go:build long

package demo

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

func TestARunEndsWhateverIsDoneToIt(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := scenario.Default()
		s.Seed, s.Spare, s.AutoDriver = seed, pick(rng, false, true), pick(rng, false, true)
		s.EVC.Cold, s.EVC.Protocol = pick(rng, false, true), pick(rng, etcs.Cyclic, etcs.Acyclic)
		s.EVC.StartPosition = evc.Metres(rng.IntN(25_000))
		for n := range rng.IntN(12) {
			s.Cues = append(s.Cues, sim.Cue{At: time.Duration(3*n) * time.Second, Command: anyCommand(rng)})
		}
		run := start(scriptOf(s))
		for limit := 4 * time.Hour; !run.over; run.advance(limit) {
			if run.now == limit {
				t.Errorf("seed %d is at %v m after %v: %+v", seed, run.shown.sim.Totals().Position, limit, s.Cues)
				break
			}
		}
	}
}

func init() { longHistories = 2000 }
