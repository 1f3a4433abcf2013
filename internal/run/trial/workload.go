package trial

import (
	"math/rand/v2"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// workload is a situation in which a fault can strike, and the time for which it holds.
type workload struct {
	name     string
	from, to time.Duration
	prepare  func(*Trial, *rand.Rand)
}

const ms = time.Millisecond

// workloads are the basic ones.
var workloads = []workload{
	{"cruising", 600 * ms, 1600 * ms, func(t *Trial, rng *rand.Rand) { t.roll(rng, 300, 1500, evc.KmH(20+rng.IntN(120))) }},
	{"braking", 600 * ms, 1600 * ms, func(t *Trial, rng *rand.Rand) { t.roll(rng, 5200, 5500, 140) }},
	{"warning", 4200 * ms, 5600 * ms, func(t *Trial, rng *rand.Rand) {
		t.roll(rng, 6300, 7000, 60)
		t.Config.EVC.Driver, t.Config.EVC.Train.Acceleration = evc.Reckless, 0.28 // A slow creep makes the warning last.
	}},
	{"acknowledgement", 800 * ms, 3600 * ms, func(t *Trial, rng *rand.Rand) {
		t.roll(rng, 300, 1500, 100)
		t.Config.EVC.FirstRequest = 600 * ms
	}},
	{"data entry", 600 * ms, 5000 * ms, func(t *Trial, _ *rand.Rand) { t.Config.EVC.Cold = true }},
	{"restart", 900 * ms, 1400 * ms, func(t *Trial, rng *rand.Rand) {
		t.roll(rng, 300, 1500, 100)
		t.cue(t.FaultAt-between(rng, 0, 300*ms), bench.Restart{Unit: event.DMI})
	}},
	{"end of authority", 1200 * ms, 3600 * ms, func(t *Trial, rng *rand.Rand) {
		t.roll(rng, 13_900, 13_950, 40)
		t.Config.EVC.Driver = []evc.Driver{evc.Careful, evc.Reckless}[rng.IntN(2)]
	}},
	{"trip", 1000 * ms, 4000 * ms, func(t *Trial, rng *rand.Rand) {
		t.roll(rng, 300, 1500, 1)
		t.cue(0, bench.Drive{Command: evc.EmergencyStop})
	}},
	{"low speed", 2600 * ms, 4200 * ms, func(t *Trial, rng *rand.Rand) {
		t.roll(rng, 300, 1500, evc.KmH(5+rng.IntN(10)))
		t.cue(300*ms, bench.Drive{Command: []evc.Command{evc.OrderOnSight, evc.OrderShunting}[rng.IntN(2)]})
		t.cue(3500*ms, bench.Press{Unit: event.DMI, Key: board.Touch(24, 6)}) // On the dial, to have the limits shown.
	}},
}

func (t *Trial) cue(at time.Duration, command bench.Command) {
	t.Script = append(t.Script, sim.Cue{At: at, Command: command})
}

// fitTerminal gives some runs the compact cab, and some the words of a terminal without colours.
func (t *Trial) fitTerminal(rng *rand.Rand) {
	if layout := (cab.Layout{Compact: rng.IntN(4) == 0, Words: rng.IntN(8) == 0}); layout != (cab.Layout{}) {
		t.cue(0, bench.SetLayout{Layout: layout})
		t.compact = layout.Compact
	}
}

// roll starts the train at a speed, somewhere between two positions in metres.
func (t *Trial) roll(rng *rand.Rand, from, to int, speed evc.KmH) {
	t.Config.EVC.StartPosition, t.Config.EVC.StartSpeed = evc.Metres(from+rng.IntN(to-from)), speed
}

// line is the test track: a fast stretch, a braking curve, and a slow descent.
var line = sync.OnceValue(func() *evc.Line {
	track, err := evc.NewLine("Test track", []evc.Section{
		{From: 0, To: 2500, Limit: 140, Gradient: 4},
		{From: 2500, To: 4000, Limit: 160, Gradient: -6},
		{From: 4000, To: 6000, Limit: 140},
		{From: 6000, To: 9000, Limit: 60, Gradient: -12},
		{From: 9000, To: 14000, Limit: 120, Gradient: 8},
	}, nil)
	if err != nil {
		panic(err) // The figures above are fixed.
	}
	return track
})
