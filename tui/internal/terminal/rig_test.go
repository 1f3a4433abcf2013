//go:build unix

package terminal

import (
	"bytes"
	"hash/crc32"
	"image"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/charmbracelet/colorprofile"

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
	objections  []string
	live        bool // what the latest heartbeat said
	holds       bool // a live picture
	overwritten bool
	told        atomic.Uint32 // the sight
}

func (g *fakeGuard) Object(detail string)       { g.objections = append(g.objections, detail) }
func (g *fakeGuard) HoldsLivePicture() bool     { return g.holds }
func (g *fakeGuard) Watched() bool              { return true }
func (g *fakeGuard) SetFallback(tty.Fallback)   {}
func (g *fakeGuard) SetSight(sight bench.Sight) { g.told.Store(uint32(sight)) }
func (g *fakeGuard) heard() bench.Sight         { return bench.Sight(g.told.Load()) }

func (g *fakeGuard) Heartbeat(live bool) (overwritten bool) {
	g.live, g.overwritten, overwritten = live, false, g.overwritten
	return overwritten
}

// rig is a session on a clock of the test's, with what it writes.
type rig struct {
	*session
	*fakeGuard
	clock   atomic.Int64
	written bytes.Buffer
	size    image.Point
	depth   screen.Depth
	style   cells.Style
	covers  map[cells.Style]Covers
}

// newRig gives a rig whose terminal answers no queries, so that it gets every frame whole.
func newRig(t testing.TB, depth screen.Depth, ascii bool) *rig {
	nowhere, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = nowhere.Close() })
	r := &rig{fakeGuard: &fakeGuard{}, size: image.Pt(100, 32), covers: map[cells.Style]Covers{}}
	r.depth, r.style = depth, cells.Style{Profile: profiles[depth], ASCII: ascii}
	output := NewOutput(nowhere, func() time.Duration { return time.Duration(r.clock.Load()) })
	r.session = output.newSession(Session{Guard: r.fakeGuard, Sizes: make(chan image.Point, 1)}, "xterm")
	r.Copy, r.pace.phase = &r.written, silent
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

func (r *rig) failurePage(cause cab.Cause, compact bool) Page {
	var frame board.Frame
	cab.FailurePicture(&frame, r.layout(compact), cab.Failure{Cause: cause, Progress: 40})
	page := r.pageFrom(&frame, r.layout(compact))
	page.Cab.Pass, page.Until, page.Hub = nil, 0, image.Point{}
	return page
}

func (r *rig) layout(compact bool) cab.Layout {
	return cab.Layout{Compact: compact, Words: r.style.NeedsWords()}
}

func (r *rig) pageFrom(frame *board.Frame, layout cab.Layout) Page {
	rows, hub := layout.Rows(), cab.SpeedCell(frame)
	pass := guard.Pass{Sum: crc32.Checksum(board.Bytes(frame[:]), crc32.MakeTable(crc32.Castagnoli)), Rows: rows, Words: layout.Words}
	return Page{
		Text: strings.Join(cells.Lines(frame, rows, r.style), "\n"), Size: r.size, Until: r.Now() + 500*time.Millisecond,
		Cab: &screen.Cab{Cells: frame, Rows: rows, Pass: &pass, Depth: r.depth, ASCII: r.style.ASCII},
		Hub: image.Pt(hub%board.Columns, hub/board.Columns), Covers: r.coversFor(layout),
	}
}

// coversFor draws them once for each style. A rig keeps to one layout.
func (r *rig) coversFor(layout cab.Layout) Covers {
	failure := func(cause cab.Cause) []string {
		var picture board.Frame
		cab.FailurePicture(&picture, layout, cab.Failure{Cause: cause})
		return cells.Lines(&picture, layout.Rows(), r.style)
	}
	if _, drawn := r.covers[r.style]; !drawn {
		r.covers[r.style] = Covers{
			Late: failure(cab.CauseWatchdog), Refused: failure(cab.CauseError), Slow: failure(cab.CauseSlowTerminal),
			Starting: failure(cab.CauseStarting), GuardGone: failure(cab.CauseGuard),
		}
	}
	return r.covers[r.style]
}

// paints gives what is written for a page, a cycle later.
func (r *rig) paints(t *testing.T, page Page) []byte {
	t.Helper()
	r.clock.Add(int64(cycle))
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
