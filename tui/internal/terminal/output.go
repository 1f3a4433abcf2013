package terminal

import (
	"cmp"
	"errors"
	"image"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

const (
	// cycle is how often a live DMI has a new page.
	cycle = 100 * time.Millisecond
	// paintEvery is the longest pause between two frames for a fast terminal. It is longer than a cycle, so
	// that the frames stay in step with the pages.
	paintEvery = cycle + cycle/5
)

// Output writes pages to a terminal. Run does the writing; any goroutine may call the other methods.
type Output struct {
	// Copy, if it is set before Run, gets every byte that the terminal does.
	Copy io.Writer

	file    *os.File
	pace    pace
	input   *input
	pages   chan Page
	bell    atomic.Bool
	guarded atomic.Bool
	closing atomic.Int64 // when the end was announced

	// These belong to Run.
	guard     bench.GuardedBench // nil unless the screen is that of a live DMI
	framer    framer
	model     screen.Model
	page      Page
	preamble  string // begins every frame
	opening   string // goes before the next write, so that the screen is never blank
	written   bool   // something of ours is on the terminal
	standing  bool   // a live picture may be on it
	pending   bool   // the page has not been painted whole
	buffer    []byte
	paintedAt time.Duration
	// refusedAt is when a refused frame was last covered, and zero once another has been written.
	refusedAt time.Duration
}

// NewOutput prepares for a terminal, and leaves it alone until Run. The clock must count through a
// suspend.
func NewOutput(file *os.File, clock func() time.Duration) *Output {
	o := &Output{file: file, pages: make(chan Page, 1), preamble: settle}
	o.pace.now, o.pace.found.Depth = clock, screen.Exact
	o.input = newInput(&o.pace)
	return o
}

// Now is the clock of Page.Until.
func (o *Output) Now() time.Duration { return o.pace.now() }

// Show hands over a page, in the place of any that still waits. Only one goroutine may call it.
func (o *Output) Show(page Page) { replace(o.pages, page) }

// replace sends a value on a channel that holds one, in the place of any that still waits.
func replace[T any](channel chan T, value T) {
	select {
	case <-channel:
	default:
	}
	channel <- value
}

// Ring has the terminal's bell rung with the next frame.
func (o *Output) Ring() { o.bell.Store(true) }

// Keys gives what the user types, without the terminal's answers and without pasted text. It ends when
// Run does.
func (o *Output) Keys() io.Reader { return o.input }

// Condition gives what has been found out about the terminal. The pages must follow it: a live picture
// with more colours, or with characters that the terminal draws too wide, is not shown.
func (o *Output) Condition() Condition { return o.pace.condition() }

// Stalled says whether the display must count as frozen. It never waits for the terminal. A guarded
// bench hears of a slow terminal through its sight, so there the terminal may take nothing for ten
// seconds. For any other bench this is the only report, and the limit is one second.
func (o *Output) Stalled() bool {
	if o.guarded.Load() {
		return o.pace.stalled(frozenAfter)
	}
	return o.pace.stalled(stalledAfter)
}

func (o *Output) expired() bool { return o.page.Until != 0 && o.Now() > o.page.Until }

// live reports whether the page has a live picture that the terminal may get now.
func (o *Output) live() bool {
	if o.page.Until == 0 || o.page.Cab == nil || o.expired() || !o.pace.usable() {
		return false
	}
	found := o.Condition()
	return o.page.Cab.Depth <= found.Depth && (o.page.Cab.ASCII || !found.Wide)
}

// paint writes a frame if one is due and the terminal has room for it. A frame that takes a live picture
// away does not wait for room.
//
// Implements: SR-20, SR-37.
func (o *Output) paint() error {
	o.pace.advance()
	live, room := o.live(), o.pace.room()
	o.heartbeat(o.standing)
	if live || !o.pace.usable() || o.rightlyShowsNoSpeed() {
		o.pace.noteCurrent()
	}
	if !o.pending && o.pace.wantsOutput() {
		o.forget()
	}
	if o.standing && !live || room > 0 && o.due(live) {
		return o.paintFrame(live, room)
	}
	return o.remind()
}

func (o *Output) due(live bool) bool {
	return o.pending || live != o.standing || o.Now()-o.paintedAt >= paintEvery
}

// rightlyShowsNoSpeed reports whether a page without a live picture is the right one. It is not while
// the guard holds a live picture, for the EVC then believes that the driver sees it.
func (o *Output) rightlyShowsNoSpeed() bool {
	return o.page.Until == 0 && (o.guard == nil || !o.guard.HoldsLivePicture())
}

// remind sends a query without a frame, if one is due.
func (o *Output) remind() error {
	due := o.pace.startQuery()
	if !due {
		return nil
	}
	query := o.pace.appendQuery([]byte(settle))
	o.pace.sent(0)
	return o.write(query, false)
}

func (o *Output) paintFrame(live bool, room int) error {
	o.heartbeat(live || o.standing)
	frame := o.compose(live, room)
	admitted := !live || o.pace.admit(len(frame), o.page.Cab.Depth)
	if !admitted {
		o.forget()
		return o.paintFrame(false, 0)
	}
	if objection := o.inspect(frame, live); objection != nil {
		return o.refuse(objection)
	}
	o.refusedAt, o.paintedAt, o.pending = 0, o.Now(), !o.framer.shows(o.framer.Size())
	o.pace.sent(len(frame))
	err := o.write(frame, live)
	if errors.Is(err, errLate) {
		return o.coverUp(o.page.Covers.Slow)
	}
	o.heartbeat(live)
	return err
}

// compose gives the next frame. A live picture is painted whole. One that must go is painted over whole
// if there is room for that; if not, the screen is erased, and the words of the failure picture come first.
func (o *Output) compose(live bool, room int) []byte {
	frame := o.buffer[:0]
	frame = append(frame, o.preamble...)
	var required image.Rectangle
	switch {
	case live, o.standing && o.page.Cab != nil && room >= o.pace.pictureSize(o.page.Cab.Depth):
		required = o.page.cabArea()
	case o.standing:
		frame = append(frame, erase...)
		o.forget()
	}
	o.framer.Set(o.page.Text)
	if !live && o.page.Until != 0 {
		o.framer.Overlay(o.page.cabArea(), o.coverFor())
	}
	frame = o.framer.compose(frame, o.Now(), &o.page, required, max(room, leastRoom/2))
	ring := o.bell.Swap(false)
	if ring {
		frame = append(frame, '\a')
	}
	o.buffer = o.pace.appendQuery(frame)
	return o.buffer
}

// coverFor gives the failure picture that takes the place of a live one that cannot be shown.
func (o *Output) coverFor() []string {
	switch {
	case o.Condition().Slow:
		return o.page.Covers.Slow
	case o.expired():
		return o.page.Covers.Late
	default:
		return o.page.Covers.Starting
	}
}

// inspect has the guard read a frame that is about to be written. No frame goes unread: it shows the
// live picture that the guard has approved, or the failure picture, or is checked to show no speed.
//
// Implements: SR-37.
func (o *Output) inspect(frame []byte, live bool) error {
	if o.guard == nil {
		return nil
	}
	if err := o.model.Write(frame); err != nil {
		return err
	}
	switch {
	case live:
		return o.model.Shows(*o.page.Cab)
	case o.page.Cab == nil || o.page.Until != 0: // It has no cab, or a cover lies over that.
		return o.model.ShowsNoSpeed()
	case o.page.Cab.Pass != nil:
		return errors.New("the screen shows a live picture that would never expire")
	case o.framer.shows(o.page.cabArea()):
		return cmp.Or(o.model.Shows(*o.page.Cab), o.model.ShowsNoSpeed())
	default: // A slow terminal gets the failure picture in pieces.
		return o.model.ShowsNoSpeed()
	}
}

// refuse covers the page, which is never painted again. An objection brings a new page, which may be
// refused in turn; the cover then stays, or the terminal would do nothing but erase and redraw it.
func (o *Output) refuse(objection error) error {
	o.page.Text = ""
	if o.refusedAt != 0 && o.Now()-o.refusedAt < dialEvery {
		o.forget()
		o.heartbeat(false)
		return nil
	}
	o.refusedAt = o.Now() + 1
	o.guard.Object(objection.Error())
	return o.coverUp(o.page.Covers.Refused)
}

// heartbeat tells the core whether a live picture may be on the terminal.
func (o *Output) heartbeat(live bool) {
	o.standing = live
	if o.guard == nil {
		return
	}
	overwritten := o.guard.Heartbeat(live)
	if overwritten { // The core took the guard for failed, and has written the failure picture.
		o.forget()
	}
}

// coverUp puts up a failure picture without the painter.
func (o *Output) coverUp(picture []string) error {
	defer o.heartbeat(false)
	o.forget()
	frame := o.pace.appendQuery(append(cover(picture), modes...))
	o.pace.sent(len(frame))
	return o.write(frame, false)
}

// forget has everything painted anew, from the headline of a failure picture on.
func (o *Output) forget() {
	size := o.framer.Size()
	o.framer.invalidateAll(o.Now())
	o.framer.nextRow, o.pending = o.page.headlineRow(), true
	o.model.Reset(size.Dx(), size.Dy())
}
