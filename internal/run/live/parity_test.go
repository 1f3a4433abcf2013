//go:build e2e

package live

import (
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// parityConfig has a short sweep, so that every fault is found soon. Its time limits are long, so
// that a busy machine adds no error of its own.
func parityConfig() unit.Config {
	config := unit.DefaultConfig()
	config.DMI.Sweep, config.DMI.Watchdog = time.Second, 2*time.Second
	config.DMI.Rules.RestartTimeMax, config.EVC.DMITimeout = 20*time.Second, 30*time.Second
	config.EVC.AckInterval = 0
	return config
}

// course is what a fault has done to a DMI.
type course struct {
	landed  bool
	modes   []event.Mode  // from the fault on
	lasted  time.Duration // from the fault to the last change of mode
	elapsed time.Duration // from the fault to the snapshot
	lasting []string
}

func courseOf(s bench.Snapshot) (c course) {
	var landedAt time.Duration
	for _, e := range s.Events {
		switch body := e.Body.(type) {
		case event.Fault:
			c.landed, landedAt = true, e.At
		case event.ModeChange:
			if c.landed {
				c.modes, c.lasted = append(c.modes, body.To), e.At-landedAt
			}
		}
	}
	c.elapsed, c.lasting = s.Now-landedAt, s.DMIs[0].Faults
	return c
}

func simulate(fault string) (course, board.Wear) {
	run := must(sim.New(sim.Config{Config: parityConfig(), Line: testLine(), Seed: 1}))
	run.Schedule(sim.Cue{At: time.Second, Command: bench.Inject{Unit: event.DMI, Fault: fault}})
	run.Advance(10 * time.Second)
	return courseOf(run.Snapshot()), run.Board().Wear()
}

// runLive goes on for a whole sweep after the simulation's last change of mode.
func runLive(t *testing.T, fault string, simulated course) (course, board.Wear) {
	d, e := newPair(t, parityConfig())
	stop := run(t, d, e)
	await(t, d, "the live picture", isLive)
	d.Do(bench.Inject{Fault: fault})
	await(t, d, "as many changes of mode as in the simulation", func(s bench.Snapshot) bool {
		c := courseOf(s)
		return c.landed && len(c.modes) >= len(simulated.modes) && c.elapsed > simulated.lasted+parityConfig().DMI.Sweep
	})
	got := courseOf(d.Snapshot())
	stop()
	return got, d.Unit().Runner.Board().Wear()
}

// dependsOnChance reports whether it is a matter of the bit that is drawn whether a fault is ever noticed.
func dependsOnChance(fault faultinject.Fault) bool {
	return fault.Target == faultinject.RAM && fault.Latent && !fault.Lasting
}

func defectsIn(w board.Wear) [3]bool {
	return [3]bool{len(w.Defects[0]) > 0, len(w.Defects[1]) > 0, len(w.Defects[2]) > 0}
}

func compareFault(t *testing.T, fault faultinject.Fault) {
	simulated, simulatedWear := simulate(fault.Name)
	if dependsOnChance(fault) {
		simulated.modes = nil
	}
	got, gotWear := runLive(t, fault.Name, simulated)
	if !dependsOnChance(fault) && !slices.Equal(got.modes, simulated.modes) {
		t.Errorf("the simulated DMI went through %v, and the live one through %v", simulated.modes, got.modes)
	}
	if defectsIn(gotWear) != defectsIn(simulatedWear) || !slices.Equal(got.lasting, simulated.lasting) {
		t.Errorf("the simulated DMI keeps %v with %+v, and the live one %v with %+v",
			simulated.lasting, simulatedWear, got.lasting, gotWear)
	}
}

// The runs mostly wait, so many go side by side, whatever the limit on parallel tests.
//
// Verifies: SR-14, SR-38.
func TestEveryFaultLeadsThroughTheSameModesLiveAndSimulated(t *testing.T) {
	var runs sync.WaitGroup
	places := make(chan struct{}, 16)
	for _, fault := range faultinject.Library() {
		if fault.OnWire {
			continue
		}
		places <- struct{}{}
		runs.Go(func() {
			defer func() { <-places }()
			t.Run(fault.Name, func(t *testing.T) { compareFault(t, fault) })
		})
	}
	runs.Wait()
}
