package unit

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/guard"
	"github.com/cabwatch/cabwatch/internal/run/gate"
)

// keyboard holds the keys that wait for a cycle, and the simulated driver who may press others.
// Each key waits twice: in the guard's record, and in the copy for the core.
type keyboard struct {
	recorded   guard.Presses
	record     gate.Keyboard // of the latest cycle
	strokes    []board.Stroke
	driver     *cab.Driver
	autoDriver guard.Flag
	seen       dmi.Picture // by the simulated driver
}

func newKeyboard(seed uint64, autoDriver bool) keyboard {
	driver := cab.NewDriver(rand.New(rand.NewPCG(seed, driverStream)))
	return keyboard{driver: driver, autoDriver: guard.FlagOf(autoDriver)}
}

// press takes a key of a person or of the simulated driver.
//
// Implements: SR-16, SR-17.
func (k *keyboard) press(now time.Duration, key board.Key) {
	if key != board.NoKey && k.recorded.Add(guard.Press{Key: key, At: now}) {
		k.strokes = append(k.strokes, board.Stroke{Key: key, At: now})
	}
}

// next takes the oldest waiting key, and the guard's record of it. A person at the keyboard goes
// before the simulated driver, who looks at the picture in the gate as a person would.
func (k *keyboard) next(now time.Duration, shown *gate.Gate, layout cab.Layout) board.Stroke {
	if len(k.strokes) == 0 && k.autoDriver == guard.On {
		shown.Look(now, layout, &k.seen)
		k.press(now, k.driver.Look(now, &k.seen.Cells))
	}
	k.record = gate.Keyboard{Press: k.recorded.Next(), AutoDriver: k.autoDriver}
	k.autoDriver = k.autoDriver.Mended() // One flipped bit is one error.
	if len(k.strokes) == 0 {
		return board.Stroke{}
	}
	stroke := k.strokes[0]
	k.strokes = slices.Delete(k.strokes, 0, 1)
	return stroke
}
