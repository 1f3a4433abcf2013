package sim

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// anySettings draws settings until it has some that the programs accept.
func anySettings(rng *rand.Rand, c *Config) {
	for {
		c.DMI.Cycle = oneOf(rng, 10*ms, 20*ms, 50*ms, 100*ms, 100*ms, 130*ms, 250*ms, 400*ms, 500*ms, second)
		c.EVCCycle = oneOf(rng, 10*ms, 50*ms, 100*ms, 200*ms, 200*ms, 330*ms, 500*ms, second)
		c.DMI.Watchdog = c.DMI.Cycle * time.Duration(oneOf(rng, 2, 5, 10))
		c.DMI.Dial = oneOf(rng, cab.Dial140, cab.Dial180, cab.Dial250, cab.Dial400)
		c.DMI.Rules.RestartTimeMax = oneOf(rng, 2*second, 6*second)
		c.Link.MaxAge, c.Link.Closed = oneOf(rng, 500*ms, second, 2*second, 4*second), rng.IntN(4) == 0
		c.EVC.DMITimeout, c.EVC.BootTime = oneOf(rng, 3*second, 20*second), 4*second
		c.EVC.Protocol = oneOf(rng, etcs.Cyclic, etcs.Cyclic, etcs.Acyclic)
		c.EVC.Driver = oneOf(rng, evc.Careful, evc.Reckless, evc.Manual)
		c.EVC.Cold, c.EVC.TargetInCSM, c.EVC.NearWrap = rng.IntN(3) == 0, rng.IntN(3) == 0, rng.IntN(3) == 0
		c.EVC.StartSpeed = oneOf(rng, 0, evc.KmH(rng.IntN(200)))
		c.EVC.AckInterval, c.EVC.Clock = oneOf(rng, 0, 15*second), oneOf(rng, 8*3600, etcs.Day-20)
		c.Language, c.AutoDriver, c.Spare = cab.Language(rng.IntN(4)), rng.IntN(3) > 0, rng.IntN(8) == 0
		if c.Validate() == nil {
			return
		}
	}
}

// randomUser works the cab and the bench at random, and injects no fault.
type randomUser struct {
	*rig
	rng *rand.Rand
}

func (u randomUser) press(key board.Key) { u.Do(bench.Press{Unit: event.DMI, Key: key}) }

// cell finds a cell with a letter or a digit, most often on the side of the buttons.
func (u randomUser) cell(fits func(board.Cell) bool) (col, row int, glyph rune) {
	cells := &u.cabs[0].observer.shown.Cells
	for range 300 {
		from := oneOf(u.rng, 0, 42, 42, 42)
		col, row = from+u.rng.IntN(board.Columns-from), u.rng.IntN(board.Rows)
		if c := cells[row*board.Columns+col]; c.Glyph() >= '0' && c.Glyph() <= 'z' && fits(c) {
			return col, row, c.Glyph()
		}
	}
	return col, row, 'M'
}

func (u randomUser) act() {
	col, row, _ := u.cell(func(board.Cell) bool { return true })
	switch n := u.rng.IntN(40); {
	case n < 10:
		_, _, key := u.cell(func(c board.Cell) bool { return c.Foreground() == board.MediumGrey })
		u.press(board.Key(key))
	case n < 18:
		u.press(board.Enter)
	case n < 24:
		u.press(oneOf(u.rng, board.Escape, board.Backspace, board.Up, board.Down, board.Right, '+', '-', '1', '5', '0'))
	case n < 30:
		u.press(board.Touch(col, row))
	case n < 34:
		u.press(board.Finger(col, row))
		u.Advance(u.Now() + oneOf(u.rng, 0, 200*ms, 2100*ms))
		u.press(board.Lift(col+oneOf(u.rng, 0, 0, 3), row))
	case n < 38:
		u.Do(bench.Drive{Command: oneOf(u.rng, evc.Commands()...)})
	case n < 39:
		u.Do(bench.SetLayout{Layout: cab.Layout{Compact: u.rng.IntN(2) == 0, Words: u.rng.IntN(4) == 0}})
	case u.rng.IntN(3) == 0:
		u.Do(bench.Restart{Unit: event.DMI})
	}
}

// runAtRandom fails if the judge or any mechanism finds fault with a run that has no fault.
func runAtRandom(t *testing.T, seed uint64, cycles int) {
	rng := rand.New(rand.NewPCG(seed, 1))
	b := newRig(t, func(c *Config) {
		c.Seed, c.Line = seed, randomLine(t, seed, 3000)
		anySettings(rng, c)
	})
	b.Do(bench.SetLayout{Layout: cab.Layout{Compact: rng.IntN(2) == 0, Words: rng.IntN(4) == 0}})
	for user := (randomUser{b, rng}); b.Now() < time.Duration(cycles)*b.config.DMI.Cycle; user.act() {
		b.Advance(b.Now() + oneOf(rng, 0, 30*ms, 200*ms, 800*ms, 800*ms))
	}
	found, errors := b.Findings(), all[event.Error](b)
	if found.Glimpsed != 0 || len(errors) > 0 {
		c := &b.config
		settings := fmt.Sprintf("cycles %s and %s, age %s, dial %d", c.DMI.Cycle, c.EVCCycle, c.Link.MaxAge, c.DMI.Dial)
		t.Errorf("seed %d, %s: %v %v, errors %v", seed, settings, found.Glimpsed.List(), all[Hazard](b), errors)
	}
}

// Verifies: SR-01, SR-37.
func TestNoRunWithoutAFaultHasAHazardOrAnError(t *testing.T) {
	t.Parallel()
	for seed := range uint64(randomRuns) {
		runAtRandom(t, seed, 600)
	}
}

// The EVC's own speeds are not rounded, so the hook of the gauge can lie anywhere between two steps.
func TestTheJudgeAcceptsAHookAtEverySpeed(t *testing.T) {
	t.Parallel()
	for _, dial := range []cab.DialRange{cab.Dial140, cab.Dial180, cab.Dial250, cab.Dial400} {
		for permitted := etcs.Speed(1); permitted < etcs.Speed(dial)*etcs.KmH; permitted += hookStep {
			s := situation{dial: dial, toggle: true, Order: etcs.Order{InCharge: true}}
			s.Info = etcs.CyclicInfo{Monitoring: etcs.TSM, Status: etcs.IndS, Permitted: permitted, Intervention: permitted}
			for _, s.Info.Mode = range []etcs.Mode{etcs.FS, etcs.SR} {
				for _, s.unrounded = range []float64{-0.49, 0.49} {
					if found := verdict(s, s); found.Glimpsed != 0 {
						t.Fatalf("dial %d, %s, %d%+.2f: %s", dial, s.Info.Mode, permitted, s.unrounded, found.Gravest.Detail)
					}
				}
			}
		}
	}
}
