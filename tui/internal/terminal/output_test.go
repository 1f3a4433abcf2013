//go:build unix

package terminal

import (
	"bytes"
	"hash/crc32"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/guard"
	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
)

var tables = sync.OnceValue(func() []board.Word { return cab.BuildTables(cab.Dial180) })

var profiles = map[screen.Depth]colorprofile.Profile{
	screen.NoColour: colorprofile.ASCII, screen.Sixteen: colorprofile.ANSI, screen.Indexed: colorprofile.ANSI256, screen.Exact: colorprofile.TrueColor,
}

// fakeGuard notes what a screen tells a live DMI.
type fakeGuard struct {
	bench.GuardedBench
	objections []string
	live       bool
}

func (w *fakeGuard) Object(detail string) { w.objections = append(w.objections, detail) }

func (w *fakeGuard) Heartbeat(live bool) bool {
	w.live = live
	return false
}

// rig is an Output on a clock of the test's, with what it writes.
type rig struct {
	session
	*fakeGuard
	clock   atomic.Int64
	written bytes.Buffer
	depth   screen.Depth
	style   cells.Style
}

func newRig(t *testing.T, depth screen.Depth, ascii bool) *rig {
	nowhere, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = nowhere.Close() })
	r := &rig{fakeGuard: &fakeGuard{}, depth: depth, style: cells.Style{Profile: profiles[depth], ASCII: ascii}}
	r.Output = NewOutput(nowhere, func() time.Duration { return time.Duration(r.clock.Load()) })
	r.Copy, r.Output.guard, r.painter.Erases = &r.written, r.fakeGuard, true
	return r
}

// pageOf draws an order, as the guard would have passed it.
func (r *rig) pageOf(order *etcs.Order, compact bool) Page {
	in := cab.Input{Order: order, Layout: r.layout(compact)}
	var state cab.State
	var frame board.Frame
	state.Update(in)
	cab.Draw(&frame, tables(), &state, in)
	return r.pageFrom(&frame, in.Layout)
}

func (r *rig) layout(compact bool) cab.Layout {
	return cab.Layout{Compact: compact, Words: r.style.NeedsWords()}
}

func (r *rig) pageFrom(frame *board.Frame, layout cab.Layout) Page {
	rows := layout.Rows()
	failure := func(cause cab.Cause) []string {
		var picture board.Frame
		cab.FailurePicture(&picture, layout, cab.Failure{Cause: cause})
		return cells.Lines(&picture, rows, r.style)
	}
	pass := guard.Pass{Sum: crc32.Checksum(board.Bytes(frame[:]), crc32.MakeTable(crc32.Castagnoli)), Rows: rows, Words: layout.Words}
	return Page{
		Text: strings.Join(cells.Lines(frame, rows, r.style), "\n"), Size: image.Pt(100, 32), Until: r.Now() + 500*time.Millisecond,
		Cab:    &screen.Cab{Cells: frame, Rows: rows, Pass: &pass, Depth: r.depth, ASCII: r.style.ASCII},
		Covers: Covers{Late: failure(cab.CauseWatchdog), Refused: failure(cab.CauseError)},
	}
}

// paints gives what is written for a page, a cycle later.
func (r *rig) paints(t *testing.T, page Page) []byte {
	t.Helper()
	r.clock.Add(int64(paintEvery))
	r.written.Reset()
	r.adopt(page)
	if err := r.paint(); err != nil {
		t.Fatal(err)
	}
	return r.written.Bytes()
}

func braking(speed etcs.Speed) *etcs.Order {
	return &etcs.Order{InCharge: true, Info: etcs.CyclicInfo{
		Mode: etcs.FS, Monitoring: etcs.TSM, Status: etcs.IndS, Mission: etcs.Mission{Level: etcs.Level2},
		Speed: speed, Permitted: 1400, Intervention: 1480, Target: 600, TargetDistance: 760,
		Planning: etcs.Planning{Ceiling: 1600, Authority: 3000},
	}}
}

func everyStyle(t *testing.T, test func(r *rig, compact bool)) {
	for depth := range profiles {
		for _, ascii := range []bool{false, true} {
			test(newRig(t, depth, ascii), false)
			test(newRig(t, depth, ascii), true)
		}
	}
}

// Verifies: SR-37.
func TestEveryRightPictureReachesTheTerminalInEveryStyle(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	everyStyle(t, func(r *rig, compact bool) {
		for n := range 25 {
			order := braking(etcs.Speed(rng.IntN(1800)))
			i := &order.Info
			i.Status, i.Brake, i.Target, i.Release = etcs.Status(1+rng.IntN(4)), etcs.Brake(n%2), 0, etcs.Speed(rng.IntN(600))
			i.Planning.SpeedChanges[0], i.Planning.SpeedChangeCount = etcs.SpeedChange{Distance: etcs.Metres(rng.IntN(3000)), Speed: 800}, 1
			if n%5 == 0 {
				order.Request = etcs.AckRequest{ID: 1, Kind: etcs.AckText, Text: etcs.NewText("Zürich – Ωδή … ж")}
			}
			if r.paints(t, r.pageOf(order, compact)); len(r.objections) > 0 || !r.live {
				t.Fatalf("%+v: %v", r.style, r.objections)
			}
		}
	})
}

// Each slip lies between the guard's reading of the cells and the terminal.
//
// Verifies: SR-37, SR-40.
func TestAWrongPictureNeverReachesTheTerminalInAnyStyle(t *testing.T) {
	other := func(change func(*etcs.CyclicInfo)) func(*rig, *Page, bool) {
		return func(r *rig, p *Page, compact bool) {
			order := braking(1380)
			change(&order.Info)
			p.Text = r.pageOf(order, compact).Text
		}
	}
	for what, slip := range map[string]func(r *rig, p *Page, compact bool){
		"digit": func(_ *rig, p *Page, _ bool) { p.Text = strings.Replace(p.Text, "138", " 38", 1) },
		"needle": func(r *rig, p *Page, compact bool) {
			p.Text = strings.Replace(r.pageOf(braking(1180), compact).Text, "118", "138", 1)
		},
		"hook":    other(func(i *etcs.CyclicInfo) { i.Permitted += 60 }),
		"status":  other(func(i *etcs.CyclicInfo) { i.Status = etcs.WaS }),
		"brake":   other(func(i *etcs.CyclicInfo) { i.Brake = etcs.ServiceBrake }),
		"shifted": func(_ *rig, p *Page, _ bool) { p.Text = "\n" + p.Text },
		"unread":  func(_ *rig, p *Page, _ bool) { p.Cab.Pass = nil },
		"cut":     func(_ *rig, p *Page, _ bool) { p.Cab.Rows-- },
		"escape":  func(r *rig, _ *Page, _ bool) { r.preamble += "\x1b[8m" },
		"altered": func(r *rig, p *Page, compact bool) {
			pass := p.Cab.Pass
			*p = r.pageOf(braking(380), compact)
			p.Cab.Pass = pass
		},
	} {
		everyStyle(t, func(r *rig, compact bool) {
			page := r.pageOf(braking(1380), compact)
			slip(r, &page, compact)
			written := string(r.paints(t, page))
			if len(r.objections) != 1 || r.live || strings.Contains(written, "Level") || !strings.Contains(written, "DISPLAY FAILED") {
				t.Errorf("%s, %+v: objections %q", what, r.style, r.objections)
			}
			if !strings.Contains(written, cab.CauseError.String()) {
				t.Errorf("%s, %+v: the failure picture gives another cause", what, r.style)
			}
		})
	}
}

// Verifies: SR-02, SR-20.
func TestAPictureGoesAtItsTimeThoughNoOtherPageComes(t *testing.T) {
	r, terminal := newRig(t, screen.Exact, false), vt.NewEmulator(100, 32)
	go func() { _, _ = io.Copy(io.Discard, terminal) }()
	page := r.pageOf(braking(1380), false)
	for n := range 7 {
		_, _ = terminal.Write(r.paints(t, page))
		if shown := strings.Contains(terminal.String(), "138"); shown != (n < 5) || shown != r.live || len(r.objections) > 0 {
			t.Fatalf("after %d cycles: speed shown %t, vouched for %t, objections %q", n+1, shown, r.live, r.objections)
		}
	}
	if r.clock.Add(int64(stallAfter)); r.Stalled() {
		t.Error("a screen that has not taken the terminal is stalled")
	}
}

// Verifies: SR-39.
func TestForeignOutputIsGoneFromTheSpeedInHalfASecondAndAltogetherInTwo(t *testing.T) {
	for _, foreign := range []string{
		"\x1b[H" + strings.Repeat("wall of text ", 240), "\x1b[5;9r\x1b[?6h\x1b[2J", "\x1b(0\x0e\x1b[2J", "\x1b[4h\x1b[11;1Hpushed",
		"\r\n\n\nkernel: a message\r\n", "\x1b[2J\x1b]0;a title without an end", "\x1bc",
	} {
		r, terminal := newRig(t, screen.Indexed, false), vt.NewEmulator(100, 32)
		go func() { _, _ = io.Copy(io.Discard, terminal) }()
		cycles := func(n int) string {
			for range n {
				_, _ = terminal.Write(r.paints(t, r.pageOf(braking(1380), false)))
			}
			return terminal.String()
		}
		face := func(text string) (rows string) {
			for _, line := range strings.Split(text, "\n")[4:17] {
				rows += string([]rune(line + strings.Repeat(" ", 40))[11:38])
			}
			return rows
		}
		sound := cycles(7)
		if _, _ = terminal.WriteString(foreign); terminal.String() == sound {
			t.Fatalf("%.20q does no damage", foreign)
		}
		if face(cycles(4)) != face(sound) || cycles(15) != sound {
			t.Errorf("after %.20q:\n%s", foreign, terminal.String())
		}
	}
}

// Verifies: SR-20, SR-21.
func TestABlockedFrameIsNoticedAndAbandoned(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	r := newRig(t, screen.Exact, false)
	r.file, r.Copy = writer, nil
	r.probe.activate(true)
	page := r.pageOf(braking(1380), false)
	r.adopt(page)
	go func() {
		defer func() { _ = writer.Close() }()
		for r.Now() == 0 {
			r.forget()
			_ = r.paint() // The pipe stays open.
		}
	}()
	for tty.Writable(writer, 0) {
		time.Sleep(time.Millisecond)
	}
	if r.clock.Store(int64(stallAfter) + 1); !r.Stalled() {
		t.Error("not stalled")
	}
	all, _ := io.ReadAll(reader)
	if _, last, _ := bytes.Cut(all, []byte("DISPLAY FAILED")); len(last) == 0 || bytes.Contains(last, []byte("Level")) {
		t.Errorf("the output ends in %q", all[len(all)-100:])
	}
}

// Verifies: SR-20.
func TestATerminalThatStopsAnsweringIsStalled(t *testing.T) {
	for _, answers := range []bool{false, true} {
		r := newRig(t, screen.Exact, false)
		r.probe.activate(true)
		asked := 0
		for n := range 30 {
			if bytes.Contains(r.paints(t, r.pageOf(braking(1380), false)), []byte(askSpot)) {
				if asked++; answers && n < 15 {
					r.Answered()
				}
			}
			if n < 20 && r.Stalled() {
				t.Fatalf("stalled after %d cycles", n)
			}
		}
		if r.Stalled() != answers || (asked == 1) == answers {
			t.Errorf("a terminal that answers: %t; stalled %t, after %d questions", answers, r.Stalled(), asked)
		}
	}
}

// An objection is told in the story, with the bytes that were refused.
func TestNoTextBesideTheCabIsTakenForAFault(t *testing.T) {
	r := newRig(t, screen.Exact, false)
	page := r.pageOf(braking(1380), false)
	page.Text += "\nreplaced \uFFFD, broken \xff, wide 駅"
	if r.paints(t, page); len(r.objections) > 0 {
		t.Error(r.objections)
	}
}

func TestALastingRefusalDoesNotKeepErasingTheFailurePicture(t *testing.T) {
	r := newRig(t, screen.Exact, false)
	r.preamble += "\x1b[8m"
	for range 100 {
		r.adopt(r.pageOf(braking(1380), false))
		if err := r.paint(); err != nil {
			t.Fatal(err)
		}
	}
	if erased := bytes.Count(r.written.Bytes(), []byte(erase)); erased != 1 || len(r.objections) != 1 || r.live {
		t.Errorf("erased %d times for %d objections", erased, len(r.objections))
	}
}
