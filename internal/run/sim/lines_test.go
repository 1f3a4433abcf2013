package sim

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// randomLine is steep, has sections down to a metre and limits that are no multiple of 5, and may
// have a stop at the end of any section.
func randomLine(t *testing.T, seed uint64, length evc.Metres) *evc.Line {
	rng := rand.New(rand.NewPCG(seed, 0))
	var sections []evc.Section
	var stops []evc.Stop
	for at := evc.Metres(0); at < length; {
		next := at + evc.Metres(1+rng.IntN([]int{3, 40, 400}[rng.IntN(3)]))
		sections = append(sections, evc.Section{
			From: at, To: next, Limit: evc.KmH(21 + rng.IntN(170)), Gradient: evc.Permille(rng.IntN(161) - 80),
		})
		if at = next; rng.IntN(15) == 0 {
			stops = append(stops, evc.Stop{At: at})
		}
	}
	line, err := evc.NewLine("Random", sections, stops)
	if err != nil {
		t.Fatal(err)
	}
	return line
}

func driveAtFullThrottle(t *testing.T, seed uint64, length evc.Metres) {
	b := newRig(t, func(c *Config) {
		c.Seed, c.Line = seed, randomLine(t, seed, length)
		c.EVC.Driver, c.EVC.AckInterval = evc.Reckless, 30*second
	})
	for !b.Finished() && b.Now() < time.Hour {
		b.Advance(b.Now() + second)
		if v := b.Snapshot().EVC; v.Position > v.SupervisedLocation {
			t.Fatalf("seed %d: the train is at %.1f m, past %.1f m", seed, v.Position, v.SupervisedLocation)
		}
	}
	totals := b.Totals()
	if errors := all[event.Error](b); len(errors) > 0 || b.Findings().Hazards > 0 || !totals.Arrived || totals.Warnings == 0 {
		t.Errorf("seed %d: errors %v, %+v, %+v", seed, errors, b.Findings(), totals)
	}
}

// Verifies: SR-09, SR-31.
func TestFullThrottleOnRandomLinesIsSafeAndPlausible(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		driveAtFullThrottle(t, seed, 300)
	}
}

func TestSimulatedDriverGoesOnAfterEveryMode(t *testing.T) {
	for command, modes := range map[evc.Command][]etcs.Mode{
		evc.EmergencyStop: {etcs.TR, etcs.PT, etcs.SR, etcs.FS},
		evc.OrderOnSight:  {etcs.OS, etcs.FS},
		evc.OrderShunting: {etcs.SH, etcs.SB, etcs.FS},
	} {
		t.Run(command.String(), func(t *testing.T) {
			t.Parallel()
			b := newRig(t)
			b.Advance(second)
			b.Do(bench.Drive{Command: command})
			for _, mode := range modes {
				for b.Snapshot().EVC.Info.Mode != mode {
					if b.Advance(b.Now() + 200*ms); b.Finished() || b.Now() > 3*time.Minute {
						t.Fatalf("no %v; the mode is %v", mode, b.Snapshot().EVC.Info.Mode)
					}
				}
			}
			if errors := all[event.Error](b); len(errors) > 0 || b.Totals().Warnings > 0 {
				t.Errorf("errors %v, %+v", errors, b.Totals())
			}
		})
	}
}

// interrupt has both networks cut for 2 s, or the DMI restart, at a time counted from a request.
func interrupt(t *testing.T, seed uint64, offset time.Duration, outage bool) {
	const request = 4 * second
	b := newRig(t, func(c *Config) { c.Seed, c.EVC.FirstRequest = seed, request })
	if at := request + offset; outage {
		for _, cut := range []string{"cut-a", "cut-b"} {
			b.inject(at, cut)
			b.inject(at+2*second, cut)
		}
	} else {
		b.inject(at, "draw-error")
	}
	b.Advance(request + 12*second)
	answered := first(b, 0, func(a event.Ack) bool { return a.State == event.Answered })
	if brakes := all[event.Brake](b); len(brakes) > 0 || answered == never {
		t.Errorf("seed %d, outage %t at %v: brakes %v, requests %v", seed, outage, offset, brakes, all[event.Ack](b))
	}
}

func TestShortInterruptionAroundARequestBrakesNothing(t *testing.T) {
	t.Parallel()
	for _, offset := range []time.Duration{-200 * ms, 2400 * ms} {
		interrupt(t, 1, offset, true)
		interrupt(t, 1, offset, false)
	}
}
