//go:build unix

package terminal

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

const (
	step     = 10 * time.Millisecond
	fastRate = 10_000_000
)

// line joins a rig to an emulated terminal through a queue without a limit, on the rig's clock. It plays
// the DMI too: in each cycle in which the cab can be seen, it draws the cycle's number as the speed.
type line struct {
	*rig
	t        *testing.T
	rate     int           // in bytes a second; zero while the line stalls
	delay    time.Duration // of each answer
	loses    bool          // the answers
	fixed    image.Point   // if it is set, every answer names this cell
	widens   int           // how many more cells the terminal gives widthSample
	emulator *vt.Emulator
	filter   filter

	queue   []byte
	credit  float64 // the bytes that the line could have carried
	answers []answer

	oldest time.Duration // the greatest age of a speed on the terminal while the line was not stalled
	sent   int
}

type answer struct {
	at   time.Duration
	text string
}

func newLine(t *testing.T, size image.Point, rate int) *line {
	l := &line{rig: newRig(t, screen.Exact, false), t: t, rate: rate, emulator: vt.NewEmulator(size.X, size.Y)}
	l.size, l.pace.phase, l.unmeasured = size, released, true
	l.pace.take()
	t.Cleanup(func() {
		if t.Failed() || len(l.objections) > 0 {
			t.Errorf("at %v, with objections %q:\n%s", l.Now(), l.objections, l.emulator.String())
		}
	})
	return l
}

func (l *line) run(duration time.Duration) {
	for range duration / step {
		if l.Now()%cycle == 0 {
			l.adopt(l.nextPage())
		}
		l.written.Reset()
		if err := l.show(l.size); err != nil {
			l.t.Fatal(err)
		}
		l.queue, l.sent = append(l.queue, l.written.Bytes()...), l.sent+l.written.Len()
		l.clock.Add(int64(step))
		if l.rate > 0 {
			l.oldest = max(l.oldest, l.carry())
		}
		l.answer()
	}
}

func (l *line) nextPage() Page {
	found, compact := l.Condition(), l.size.Y < 32
	l.depth, l.style.Profile, l.style.ASCII = found.Depth, profiles[found.Depth], found.Wide
	l.holds = l.heard() == bench.Seen
	switch l.heard() {
	case bench.Seen:
		return l.pageOf(braking(etcs.Speed(l.Now()/cycle%180*10)), compact)
	case bench.Slow:
		return l.failurePage(cab.CauseSlowTerminal, compact)
	default:
		return l.failurePage(cab.CauseStarting, compact)
	}
}

// carry passes on one step's bytes, and returns the age of the speed that the terminal then shows.
func (l *line) carry() time.Duration {
	l.credit = min(l.credit+float64(l.rate)*step.Seconds(), float64(len(l.queue)))
	for {
		n := len(l.queue)
		if next := bytes.IndexByte(l.queue[min(n, 1):], escape); next >= 0 {
			n = next + 1
		}
		if n == 0 || float64(n) > l.credit {
			return l.age()
		}
		l.deliver(l.queue[:n])
		l.queue, l.credit = l.queue[n:], l.credit-float64(n)
	}
}

// deliver takes one sequence, with the text that follows it.
func (l *line) deliver(piece []byte) {
	rest, isQuery := bytes.CutPrefix(piece, []byte(askPosition))
	if isQuery && !l.loses {
		at := cmp.Or(l.fixed, l.emulator.CursorPosition())
		if at.Y+1 == widthRow {
			at.X += l.widens
		}
		l.answers = append(l.answers, answer{l.Now() + l.delay, fmt.Sprintf("\x1b[%d;%dR", at.Y+1, at.X+1)})
	}
	_, _ = l.emulator.Write(rest)
}

func (l *line) answer() {
	for len(l.answers) > 0 && l.answers[0].at <= l.Now() {
		l.input.take(&l.filter, []byte(l.answers[0].text))
		l.answers = l.answers[1:]
	}
}

// age is that of the speed on the terminal, or zero if there is none.
func (l *line) age() time.Duration {
	row, digits := 10, ""
	if l.size.Y < 32 {
		row = 8
	}
	for col := 23; col <= 25; col++ {
		digits += l.emulator.CellAt(col, row).Content
	}
	speed, err := strconv.Atoi(strings.TrimLeft(digits, "█# "))
	if err != nil {
		return 0
	}
	return (l.Now() - time.Duration(speed)*cycle) % (180 * cycle)
}

// expect checks what the DMI has been told, and that the terminal agrees.
func (l *line) expect(sight bench.Sight) {
	l.t.Helper()
	saysSlow := strings.Contains(l.emulator.String(), cab.CauseSlowTerminal.String())
	if l.heard() != sight || (l.age() > 0) != (sight == bench.Seen) || saysSlow != (sight == bench.Slow) || l.Stalled() {
		l.t.Fatalf("the sight is %d, want %d; the speed is %v old; stalled: %t", l.heard(), sight, l.age(), l.Stalled())
	}
}
