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
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// cabWorkloads reach what the basic ones do not: the other modes, the symbols, the windows and the touches.
// Each takes the shortest way to its situation, since every run begins at power-on. The times suit the
// default cycles.
var cabWorkloads = []workload{
	{"high speed", 600 * ms, 1600 * ms, func(t *Trial, rng *rand.Rand) {
		t.start(rng, 300, 1500, evc.KmH(205+rng.IntN(90)))
		t.Config.EVC.Train.MaxSpeed = 300
		if t.Config.DMI.Dial == unit.DefaultConfig().DMI.Dial {
			t.Config.DMI.Dial = []cab.DialRange{cab.Dial250, cab.Dial400}[rng.IntN(2)]
		}
	}},
	{"automatic driving", 2200 * ms, 3000 * ms, func(t *Trial, rng *rand.Rand) {
		t.start(rng, 300, 1500, 100)
		t.press(700*ms, 'G', 'A', '2', board.Enter, board.Escape)
		t.press(1700*ms, t.keyOrTouch(rng, 'A', cell{45, 22}, cell{45, 16}))
	}},
	{"level transition", 600 * ms, 4000 * ms, func(t *Trial, rng *rand.Rand) {
		border := []int{toLevel0At, toLevelNTCAt}[rng.IntN(2)]
		t.start(rng, border-70, border-50, 90)
		t.press(1400*ms, t.keyOrTouch(rng, board.Enter, cell{24, 21}, cell{24, 16}))
	}},
	{"limited supervision", 1600 * ms, 2600 * ms, func(t *Trial, rng *rand.Rand) {
		t.start(rng, limitedAt-900, limitedAt-800, 50)
		t.press(1400*ms, t.keyOrTouch(rng, board.Enter, cell{24, 21}, cell{24, 16}))
	}},
	{"track conditions", 600 * ms, 1600 * ms, func(t *Trial, rng *rand.Rand) {
		t.start(rng, crossingAt-60, crossingAt-30, 25)
	}},
	{"reversing area", 600 * ms, 1600 * ms, func(t *Trial, rng *rand.Rand) { t.stand(rng, reversingAt+50) }},
	{"reversing", 2000 * ms, 4000 * ms, func(t *Trial, rng *rand.Rand) {
		t.stand(rng, reversingAt+50)
		t.command(700*ms, "reverser")
		t.press(1400*ms, board.Enter)
		t.command(1800*ms, "drive-carefully")
	}},
	{"supervised manoeuvre", 4000 * ms, 5400 * ms, func(t *Trial, rng *rand.Rand) {
		t.stand(rng, 300)
		t.press(700*ms, 'M', 'I')
		t.press(1400*ms, board.Enter)
		t.command(3900*ms, "drive-carefully")
	}},
	{"non-leading", 2200 * ms, 3600 * ms, (*Trial).becomeNonLeading},
	{"request of the EVC", 2200 * ms, 3400 * ms, func(t *Trial, rng *rand.Rand) {
		t.becomeNonLeading(rng)
		t.command(2000*ms, "non-leading-signal") // Its end raises a text that the cab translates.
		t.press(3000*ms, t.keyOrTouch(rng, board.Enter, cell{10, 26}, cell{50, 14}))
	}},
	{"override", 600 * ms, 2600 * ms, func(t *Trial, rng *rand.Rand) {
		t.stand(rng, 300)
		t.press(700*ms, 'O', t.keyOrTouch(rng, 'E', cell{50, 4}, cell{50, 2}))
		t.command(1300*ms, "drive-carefully")
		t.press(1500*ms, board.Touch(24, 6)) // on the dial, to have the limits shown
		t.press(2600*ms, board.Touch(24, 6))
	}},
	{"train data", 600 * ms, 3400 * ms, func(t *Trial, rng *rand.Rand) {
		t.stand(rng, 300)
		t.press(700*ms, 'M', 'T', board.Key('1'+rng.IntN(4)), '5', '0', board.Enter, board.Enter)
		t.press(1400*ms, t.keyOrTouch(rng, board.Enter, cell{70, 25}, cell{70, 11}))
		t.press(2300*ms, t.keyOrTouch(rng, board.Enter, cell{50, 16}, cell{50, 9}), board.Escape, 'D')
	}},
	{"texts", 600 * ms, 1600 * ms, func(t *Trial, rng *rand.Rand) {
		t.start(rng, 300, 1500, 100)
		t.command(0, "unsuitable-gauge")
		t.command(300*ms, []string{"odometer-impaired", "system-failure"}[rng.IntN(2)])
	}},
}

func (t *Trial) becomeNonLeading(rng *rand.Rand) {
	t.stand(rng, 300)
	t.command(0, "non-leading-signal")
	t.press(700*ms, 'M', 'N')
	t.press(1400*ms, t.keyOrTouch(rng, board.Enter, cell{50, 10}, cell{50, 4}))
}

// rareWorkload takes so long to reach that only one run in so many has it.
type rareWorkload struct {
	workload
	first, every int // the numbers of those runs
}

var rareWorkloads = []rareWorkload{
	{workload{"long run", 10 * time.Minute, 10*time.Minute + 10*time.Second, func(t *Trial, rng *rand.Rand) {
		t.start(rng, longRunAt, longRunAt+1000, 140)
	}}, 150, 2000},
	{workload{"track ahead free", 45 * time.Second, 47 * time.Second, func(t *Trial, rng *rand.Rand) {
		t.start(rng, 300, 1500, 25)
		t.command(300*ms, "on-sight")
	}}, 75, 400},
}

// Where the second test track has its features, in metres.
const (
	crossingAt, reversingAt, limitedAt = 20_000, 23_000, 27_000
	toLevel0At, toLevelNTCAt           = 31_000, 35_000
	longRunAt, cabLineLength           = 40_000, 90_000
)

// cabLine is that track. It is level, and as fast as any train.
var cabLine = sync.OnceValue(func() *evc.Line {
	track, err := evc.NewLine("Second test track", []evc.Section{{To: cabLineLength, Limit: 300}}, nil)
	if err == nil {
		track, err = track.WithFeatures(
			evc.Feature{Kind: evc.LevelCrossing, From: crossingAt, To: crossingAt + 20},
			evc.Feature{Kind: evc.NeutralSection, From: crossingAt - 40, To: crossingAt + 200, Manual: true},
			evc.Feature{Kind: evc.LowAdhesion, From: crossingAt - 200, To: crossingAt + 200},
			evc.Feature{Kind: evc.ReversingArea, From: reversingAt, To: reversingAt + 300},
			evc.Feature{Kind: evc.LimitedSupervision, From: limitedAt, To: limitedAt + 1000},
			evc.Feature{Kind: evc.ToLevel0, From: toLevel0At, To: toLevel0At},
			evc.Feature{Kind: evc.ToLevel2, From: toLevel0At + 2000, To: toLevel0At + 2000},
			evc.Feature{Kind: evc.ToLevelNTC, From: toLevelNTCAt, To: toLevelNTCAt},
			evc.Feature{Kind: evc.ToLevel2, From: toLevelNTCAt + 2000, To: toLevelNTCAt + 2000},
		)
	}
	if err != nil {
		panic(err) // The figures above are fixed.
	}
	return track
})

// start is roll on the second test track.
func (t *Trial) start(rng *rand.Rand, from, to int, speed evc.KmH) {
	t.Config.Line = cabLine()
	t.roll(rng, from, to, speed)
}

// stand has the train stand there until a command hands it to a simulated driver.
func (t *Trial) stand(rng *rand.Rand, at int) {
	t.start(rng, at, at+100, 0)
	t.Config.EVC.Driver = evc.Manual
}

func (t *Trial) command(at time.Duration, name string) {
	for _, c := range evc.Commands() {
		if c.String() == name {
			t.cue(at, bench.Drive{Command: c})
			return
		}
	}
	panic("the EVC has no command " + name) // The names above are fixed.
}

// press has the driver press keys, a tenth of a second apart.
func (t *Trial) press(at time.Duration, keys ...board.Key) {
	for n, key := range keys {
		t.cue(at+time.Duration(n)*100*ms, bench.Press{Unit: event.DMI, Key: key})
	}
}

type cell struct{ col, row int }

// keyOrTouch chooses between a button's key, and a touch on its place in the full or the compact cab.
func (t *Trial) keyOrTouch(rng *rand.Rand, key board.Key, full, compact cell) board.Key {
	switch {
	case rng.IntN(2) == 0:
		return key
	case t.compact:
		return board.Touch(compact.col, compact.row)
	}
	return board.Touch(full.col, full.row)
}

// chooseLanguage gives half of the runs another language, unless the user has chosen one.
func (t *Trial) chooseLanguage(rng *rand.Rand) {
	if other := cab.Language(rng.IntN(6)); other <= cab.Italian && t.Config.Language == cab.English {
		t.Config.Language = other
	}
}
