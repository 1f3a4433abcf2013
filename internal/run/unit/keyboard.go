package unit

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/run/gate"
)

// strokesMax bounds the keys that wait for a cycle. Only a key that repeats can fill it.
const strokesMax = 32

// keyboard holds the keys that wait for a cycle, and the simulated driver who may press others.
type keyboard struct {
	strokes    []board.Stroke
	driver     *cab.Driver
	autoDriver bool
	seen       dmi.Picture // by the simulated driver
}

func newKeyboard(seed uint64, autoDriver bool) keyboard {
	return keyboard{driver: cab.NewDriver(rand.New(rand.NewPCG(seed, driverStream))), autoDriver: autoDriver}
}

func (k *keyboard) press(now time.Duration, key board.Key) {
	if len(k.strokes) < strokesMax {
		k.strokes = append(k.strokes, board.Stroke{Key: key, At: now})
	}
}

// next takes the oldest waiting key. A person at the keyboard goes before the simulated driver, who
// looks at the picture in the gate as a person would.
func (k *keyboard) next(now time.Duration, shown *gate.Gate, layout cab.Layout) board.Stroke {
	if len(k.strokes) > 0 {
		stroke := k.strokes[0]
		k.strokes = slices.Delete(k.strokes, 0, 1)
		return stroke
	}
	if k.autoDriver {
		shown.Look(now, layout, &k.seen)
		if key := k.driver.Look(now, &k.seen.Cells); key != board.NoKey {
			return board.Stroke{Key: key, At: now}
		}
	}
	return board.Stroke{}
}
