package sim

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

func unsteadyBrake(b event.Brake) bool { return b.Cause == event.DMIUnsteady }

// unsteady is a rolling train whose DMI is restarted however often it errs. The limits are a fifth of the usual ones.
func unsteady(c *Config) {
	c.DMI.Rules.CountRestarts, c.EVC.StartSpeed = 1000, 80
	c.EVC.OutageMax, c.EVC.OutageWindow = 4*second, 12*second
}

// Verifies: SR-29.
func TestADisplayThatKeepsFailingBrakesTheTrainOrTheJudgeObjects(t *testing.T) {
	t.Parallel()
	for _, limited := range []bool{true, false} {
		b := newRig(t, unsteady, func(c *Config) {
			if !limited {
				c.EVC.OutageMax, c.EVC.OutageWindow = time.Hour, 0
			}
		})
		b.brakeCheck.OutageMax, b.brakeCheck.OutageWindow = 4*second, 12*second
		for at := 2 * second; at < 12*second; at += 600 * ms {
			b.inject(at, "draw-error")
		}
		b.Advance(12 * second)
		braked, objected := first(b, 0, unsteadyBrake) != never, b.Findings().Classes.Has(judge.Unbraked)
		if braked != limited || objected == limited {
			t.Errorf("with the EVC's limit %t: braked %t, and the judge objects %t", limited, braked, objected)
		}
	}
}

func TestTheEVCAndTheJudgeAgreeOnOutagesUnderAnyCycles(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	faults := []string{"draw-error", "draw-error", "hang", "cut-a", "one-way", "delay", "lossy"}
	for seed := range uint64(10) {
		b := newRig(t, unsteady, func(c *Config) {
			c.Seed, c.DMI.Cycle = seed, time.Duration(50+rng.IntN(150))*ms
			c.EVCCycle = time.Duration(50+rng.IntN(250)) * ms
		})
		b.inject(second, "cut-b")
		kinds, gap := 1+rng.IntN(len(faults)), 200+rng.IntN(2000)
		for at := 2 * second; at < 25*second; at += time.Duration(500+rng.IntN(gap)) * ms {
			b.inject(at, faults[rng.IntN(kinds)])
		}
		b.Advance(25 * second)
		if f := b.Findings(); f.Classes.Has(judge.Unbraked) {
			t.Errorf("seed %d: %s", seed, f.Latest.Detail)
		}
	}
}
