//go:build unix

package terminal

import (
	"fmt"
	"image"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

var small, tall = image.Pt(80, 24), image.Pt(80, 40)

// Verifies: SR-20.
func TestTheSpeedOnTheTerminalIsNeverASecondOld(t *testing.T) {
	testsize.SkipIfShort(t)
	for _, c := range []struct {
		size  image.Point
		rate  int
		delay time.Duration
		sight bench.Sight
		depth screen.Depth // of a live picture
	}{
		{tall, fastRate, 0, bench.Seen, screen.Exact},
		{tall, fastRate, 300 * time.Millisecond, bench.Seen, screen.Exact},
		{tall, fastRate, 900 * time.Millisecond, bench.Slow, 0},
		{small, 11_520, 0, bench.Seen, screen.Exact},
		{tall, 8000, 20 * time.Millisecond, bench.Seen, screen.Sixteen},
		{small, 5760, 0, bench.Seen, screen.Sixteen},
		{small, 2880, 0, bench.Slow, 0},
		{tall, 960, 400 * time.Millisecond, bench.Slow, 0},
		{small, 960, 0, bench.Slow, 0},
	} {
		t.Run(fmt.Sprint(c.size, c.rate, c.delay), func(t *testing.T) {
			l := newLine(t, c.size, c.rate)
			l.delay = c.delay
			l.run(12 * time.Second)
			l.expect(c.sight)
			if l.oldest >= time.Second || c.sight == bench.Seen && l.Condition().Depth != c.depth || l.sent > 12*20_000 {
				t.Errorf("the speed was up to %v old, with %+v, after %d bytes", l.oldest, l.Condition(), l.sent)
			}
		})
	}
}

// What was sent while the line was fast cannot be called back, but it is little.
//
// Verifies: SR-20.
func TestALineThatBecomesTooSlowLosesThePictureAndGetsItBack(t *testing.T) {
	l := newLine(t, small, fastRate)
	for _, stage := range []struct {
		rate  int
		sight bench.Sight
	}{{fastRate, bench.Seen}, {5760, bench.Seen}, {960, bench.Slow}, {fastRate, bench.Seen}} {
		l.rate = stage.rate
		l.run(4 * time.Second)
		l.expect(stage.sight)
	}
	if l.oldest > 1200*time.Millisecond || l.Condition().Depth != screen.Exact {
		t.Errorf("the speed was up to %v old; now there is %+v", l.oldest, l.Condition())
	}
}

// Verifies: SR-20, SR-21.
func TestAStallIsReportedWithinASecondAndIsAFrozenDisplayOnlyAfterTen(t *testing.T) {
	l := newLine(t, tall, fastRate)
	l.run(time.Second)
	for _, stall := range []time.Duration{1400 * time.Millisecond, 9900 * time.Millisecond, 10_200 * time.Millisecond} {
		l.rate = 0
		l.run(900 * time.Millisecond)
		if l.heard() != bench.Slow {
			t.Errorf("the sight is still %d", l.heard())
		}
		l.run(stall - 900*time.Millisecond)
		if l.Stalled() != (stall > frozenAfter) || len(l.queue) > 4000 {
			t.Errorf("after %v, stalled is %t and %d bytes wait", stall, l.Stalled(), len(l.queue))
		}
		l.rate = fastRate
		l.run(300 * time.Millisecond)
		l.expect(bench.Seen)
	}
	if l.oldest > 2*cycle {
		t.Errorf("a speed was shown after a stall, %v old", l.oldest)
	}
}

func TestABenchWithoutAGuardHearsOfAStallAfterASecond(t *testing.T) {
	l := newLine(t, tall, fastRate)
	l.guarded.Store(false)
	l.run(time.Second)
	l.rate = 0
	l.run(1200 * time.Millisecond)
	if !l.Stalled() {
		t.Error("not stalled")
	}
}

// Verifies: SR-20.
func TestLostAnswersAreMadeUpForAndStrayOnesProveNothing(t *testing.T) {
	l := newLine(t, tall, fastRate)
	l.run(time.Second)
	l.loses = true
	l.run(200 * time.Millisecond)
	l.loses = false
	l.run(300 * time.Millisecond)
	l.expect(bench.Seen)

	l.rate = 0
	for n := range 10 {
		shiftF3 := fmt.Sprintf("\x1b[1;%dR", l.pace.queries.nextColumn()-1)
		l.input.take(&l.filter, fmt.Appendf(nil, "\x1b[40;%dR%s", 70+n, shiftF3))
		l.run(cycle)
	}
	if l.heard() != bench.Slow {
		t.Errorf("the sight is %d", l.heard())
	}
}

func TestATerminalThatNeverAnswersGetsThePictureAndIsMeasuredIfItStarts(t *testing.T) {
	l := newLine(t, small, fastRate)
	l.loses = true
	l.run(1200 * time.Millisecond)
	l.expect(bench.Seen)
	l.run(frozenAfter)
	l.expect(bench.Seen)
	if !l.Condition().Silent {
		t.Errorf("%+v", l.Condition())
	}
	l.loses = false
	l.run(time.Second)
	l.expect(bench.Seen)
	if l.Condition().Silent {
		t.Errorf("%+v", l.Condition())
	}
}

// Verifies: SR-20.
func TestATerminalThatAlwaysGivesTheSameAnswerIsMeasuredByCounting(t *testing.T) {
	for _, fixed := range []image.Point{{1, 0}, {0, 1}, {0, 23}} {
		l := newLine(t, small, 5760)
		l.fixed = fixed
		l.run(3 * time.Second)
		l.expect(bench.Seen)
		l.rate, l.loses = fastRate, true
		l.run(200 * time.Millisecond)
		l.loses = false
		l.run(5 * time.Second)
		l.expect(bench.Seen)
		l.rate = 960
		l.run(4 * time.Second)
		l.expect(bench.Slow)
	}
}

func TestATerminalWithWideCharactersGetsNoLivePictureButInASCII(t *testing.T) {
	for widens := range 2 {
		l := newLine(t, small, fastRate)
		l.widens = widens
		l.run(500 * time.Millisecond)
		l.expect(bench.Seen)
		l.style.ASCII = false
		l.paints(t, l.pageOf(braking(1380), true))
		if l.Condition().Wide != (widens > 0) || l.live == l.Condition().Wide {
			t.Errorf("%d more cells: %+v, live: %t", widens, l.Condition(), l.live)
		}
	}
}

// Verifies: SR-39.
func TestASlowLineIsRepaintedToo(t *testing.T) {
	l := newLine(t, small, 5760)
	l.run(3 * time.Second)
	_, _ = l.emulator.WriteString("\x1b[2;60H@\x1b[8;20H@\x1b[23;1H@")
	l.run(5 * time.Second)
	for _, at := range []image.Point{{59, 1}, {19, 7}, {0, 22}} {
		if l.emulator.CellAt(at.X, at.Y).Content == "@" {
			t.Errorf("foreign text is still at %v", at)
		}
	}
}
