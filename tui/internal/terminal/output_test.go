//go:build unix

package terminal

import (
	"bytes"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// Verifies: SR-37.
func TestEveryRightPictureReachesTheTerminalInEveryStyle(t *testing.T) {
	testsize.SkipIfShort(t)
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
			r.paints(t, r.pageOf(order, compact))
			if len(r.objections) > 0 || !r.live {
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
		"hook":           other(func(i *etcs.CyclicInfo) { i.Permitted += 60 }),
		"status":         other(func(i *etcs.CyclicInfo) { i.Status = etcs.WaS }),
		"brake":          other(func(i *etcs.CyclicInfo) { i.Brake = etcs.ServiceBrake }),
		"shifted":        func(_ *rig, p *Page, _ bool) { p.Text = "\n" + p.Text },
		"unread":         func(_ *rig, p *Page, _ bool) { p.Cab.Pass = nil },
		"without a cab":  func(_ *rig, p *Page, _ bool) { p.Cab, p.Until = nil, 0 },
		"without an end": func(_ *rig, p *Page, _ bool) { p.Until = 0 },
		"cut":            func(_ *rig, p *Page, _ bool) { p.Cab.Rows-- },
		"escape":         func(r *rig, _ *Page, _ bool) { r.preamble += "\x1b[8m" },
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
			t.Fatalf("after %d cycles: speed shown %t, heartbeat %t, objections %q", n+1, shown, r.live, r.objections)
		}
	}
}

// The EVC believes that the driver sees the picture that the guard holds.
//
// Verifies: SR-20.
func TestAScreenThatDoesNotShowTheLivePictureIsStalled(t *testing.T) {
	for _, holds := range []bool{false, true} {
		r := newRig(t, screen.Exact, false)
		r.holds = holds
		for range 12 {
			r.paints(t, r.failurePage(cab.CauseNoLink, false))
		}
		if r.Stalled() != holds {
			t.Errorf("the guard holds a live picture: %t; stalled: %t", holds, r.Stalled())
		}
		r.pace.release()
		if r.Stalled() {
			t.Error("a screen that does not have the terminal is stalled")
		}
	}
}

func TestWhatTheCoreHasOverwrittenIsPaintedAnew(t *testing.T) {
	r := newRig(t, screen.Exact, false)
	r.paints(t, r.pageOf(braking(1380), false))
	r.overwritten = true
	r.Ring()
	if frame := string(r.paints(t, r.pageOf(braking(1380), false))); !strings.Contains(frame, "Level") || !strings.Contains(frame, "\a") {
		t.Errorf("the frame is %q", frame)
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
		intact := cycles(7)
		_, _ = terminal.WriteString(foreign)
		if terminal.String() == intact {
			t.Fatalf("%.20q does no damage", foreign)
		}
		if face(cycles(4)) != face(intact) || cycles(15) != intact {
			t.Errorf("after %.20q:\n%s", foreign, terminal.String())
		}
	}
}

// Verifies: SR-20, SR-21.
func TestABlockedFrameIsNoticedAndAbandoned(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	r := newRig(t, screen.Exact, false)
	r.file, r.Copy = writer, nil
	page := r.pageOf(braking(1380), false)
	r.adopt(page)
	go func() {
		defer func() { _ = writer.Close() }()
		for r.Now() == 0 {
			r.forget()
			_ = r.paint() // The pipe stays open.
		}
	}()
	for r.heard() != bench.Slow {
		time.Sleep(time.Millisecond)
	}
	for _, blocked := range []time.Duration{frozenAfter, frozenAfter + 1} {
		r.clock.Store(int64(blocked))
		if r.Stalled() != (blocked > frozenAfter) {
			t.Errorf("after %v, stalled is %t", blocked, r.Stalled())
		}
	}
	all, _ := io.ReadAll(reader)
	if _, last, _ := bytes.Cut(all, []byte("DISPLAY FAILED")); len(last) == 0 || bytes.Contains(last, []byte("Level")) {
		t.Errorf("the output ends in %q", all[len(all)-100:])
	}
}

// An objection is told in the story, with the bytes that were refused.
func TestNoTextBesideTheCabIsTakenForAFault(t *testing.T) {
	r := newRig(t, screen.Exact, false)
	page := r.pageOf(braking(1380), false)
	page.Text += "\nreplaced \uFFFD, broken \xff, wide 駅"
	r.paints(t, page)
	if len(r.objections) > 0 {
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

// BenchmarkFailureFrame times the way of a live page and then a failure page through the painter and the
// guard's model, on a large terminal.
func BenchmarkFailureFrame(b *testing.B) {
	r := newRig(b, screen.Exact, false)
	r.size, r.Copy = image.Pt(160, 44), nil
	live := r.pageOf(braking(1380), false)
	pages := []Page{live, r.failurePage(cab.CauseError, false)}
	for b.Loop() {
		for _, page := range pages {
			r.adopt(page)
			if err := r.show(r.size); err != nil || len(r.objections) > 0 {
				b.Fatal(err, r.objections)
			}
		}
	}
}
