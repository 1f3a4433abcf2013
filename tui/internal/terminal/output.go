package terminal

import (
	"bytes"
	"errors"
	"image"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

const (
	// paintEvery is the longest pause between two writes. The digits of the speed are in each.
	paintEvery = 100 * time.Millisecond
	// dialEvery and screenEvery are how long it takes to write all of the dial's face, and all of
	// the screen, once more.
	dialEvery, screenEvery = 300 * time.Millisecond, 1600 * time.Millisecond
	// chunkBytes bounds what a write can still carry to a terminal that blocks in the middle of it.
	chunkBytes = 1024
	// closeWait is how long the end of the program waits for a blocked terminal.
	closeWait = time.Second
)

// Page is one composed screen.
type Page struct {
	Text string
	Size image.Point
	// Cab is nil unless the page shows one. Until is when a live one must be gone, or zero for never.
	Cab    *screen.Cab
	Until  time.Duration
	Covers Covers
	// Cramped says that the page has no cab because the terminal is too small.
	Cramped bool
}

// Covers are failure pictures for a page's size, line by line. They are drawn beforehand, so that
// showing one needs nothing that may be broken, and each gives its own cause.
type Covers struct {
	Late     []string // the picture has run out
	Refused  []string // the guard objects to a frame
	Starting []string // another program follows
	Will     []string // the guard has stopped; the core shows this one
}

// Output writes pages to a terminal. Run does the writing; any goroutine may call the other methods.
type Output struct {
	file  *os.File
	probe probe
	// Copy, if it is set before Run, gets every byte that the terminal does.
	Copy io.Writer

	pages   chan Page
	bell    atomic.Bool
	closing atomic.Int64 // when the end was announced

	// These belong to Run.
	guard    bench.GuardedBench // nil unless the guard vouches for this screen
	painter  Painter
	model    screen.Model
	page     Page
	preamble string
	opening  string // goes before the next frame, so that the screen is never blank
	written  bool   // something of ours is on the terminal
	vouched  bool   // it may be a live picture
	buffer   []byte
	dialAt   time.Duration // when the dial was last doubted
	sweptAt  time.Duration // when the row sweptTo was due to be
	sweptTo  int
	// refusedAt is when a refused frame was last covered, and zero once another has been written.
	refusedAt time.Duration
}

// NewOutput prepares for a terminal, and leaves it alone until Run. The clock must count through a
// suspend.
func NewOutput(file *os.File, clock func() time.Duration) *Output {
	o := &Output{file: file, pages: make(chan Page, 1), preamble: settle}
	o.probe.now = clock
	return o
}

// Now is the clock of Page.Until.
func (o *Output) Now() time.Duration { return o.probe.now() }

// Show hands over a page, in the place of any that still waits. Only one goroutine may call it.
func (o *Output) Show(page Page) {
	select {
	case <-o.pages:
	default:
	}
	o.pages <- page
}

// Ring has the terminal's bell rung with the next frame.
func (o *Output) Ring() { o.bell.Store(true) }

// Answered notes the terminal's answer to a question for its cursor's position.
func (o *Output) Answered() { o.probe.answered() }

// Stalled says whether the terminal has stopped showing new frames. It never waits for the terminal.
func (o *Output) Stalled() bool { return o.probe.stalled() }

// live reports whether the page holds a picture that is still good, and not for ever.
func (o *Output) live() bool { return o.page.Until != 0 && !o.expired() }

func (o *Output) expired() bool { return o.page.Until != 0 && o.Now() > o.page.Until }

// paint writes the page, with the share of repainting that is due.
//
// Implements: SR-20, SR-37.
func (o *Output) paint() error {
	live := o.live()
	o.vouch(live || o.vouched)
	if o.expired() {
		o.painter.Overlay(o.page.Cab.Top, board.Columns, o.page.Covers.Late)
	}
	frame := o.painter.Paint(o.repaint(append(o.buffer[:0], o.preamble...)))
	if o.bell.Swap(false) {
		frame = append(frame, '\a')
	}
	if o.probe.due() {
		frame = append(frame, askSpot...)
	}
	o.buffer = frame
	if objection := o.inspect(frame); objection != nil {
		return o.refuse(objection)
	}
	o.refusedAt = 0
	err := o.write(frame, live)
	if errors.Is(err, errLate) {
		return o.coverUp(o.page.Covers.Late)
	}
	if !live && o.vouched {
		o.vouch(false)
	}
	if !o.expired() && (o.page.Cab != nil || o.page.Cramped || o.guard == nil) {
		o.probe.frameShown()
	}
	return err
}

// refuse covers the page, which is never painted again. An objection brings a new page, which may be
// refused in turn; the cover then stays, or the terminal would do nothing but erase and redraw it.
func (o *Output) refuse(objection error) error {
	if o.page.Text = ""; o.refusedAt != 0 && o.Now()-o.refusedAt < dialEvery {
		o.forget()
		o.vouch(false)
		return nil
	}
	o.refusedAt = o.Now() + 1
	o.guard.Object(objection.Error())
	return o.coverUp(o.page.Covers.Refused)
}

// vouch tells the core whether a live picture may be on the terminal.
func (o *Output) vouch(live bool) {
	if o.vouched = live; o.guard != nil && o.guard.Heartbeat(live) {
		o.forget() // The core has written the failure picture, for it thought us gone.
	}
}

// inspect has the guard read a frame that is about to be written.
func (o *Output) inspect(frame []byte) error {
	if o.guard == nil {
		return nil
	}
	if err := o.model.Write(frame); err != nil || o.page.Cab == nil {
		return err
	}
	if o.expired() {
		return o.model.ShowsNoSpeed()
	}
	return o.model.Shows(*o.page.Cab)
}

// coverUp puts up a failure picture without the painter.
func (o *Output) coverUp(picture []string) error {
	defer o.vouch(false)
	o.forget()
	return o.write(append(cover(picture), modes...), false)
}

// forget has everything painted anew.
func (o *Output) forget() {
	size := o.painter.Size()
	o.painter.Invalidate(size)
	o.model.Reset(size.Dx(), size.Dy())
}

// repaint doubts the parts of the screen whose turn it is.
//
// Implements: SR-39.
func (o *Output) repaint(frame []byte) []byte {
	now, size := o.Now(), o.painter.Size()
	if cab := o.page.Cab; cab != nil {
		hub := image.Pt(24, cab.Top+8+cab.Rows/board.Rows*2)
		o.painter.Invalidate(image.Rect(-6, 0, 4, 1).Add(hub))
		if now-o.dialAt >= dialEvery {
			o.dialAt = now
			o.painter.Invalidate(image.Rect(-13, -6, 14, 7).Add(hub))
		}
	}
	perRow := screenEvery / time.Duration(size.Dy())
	for o.sweptAt = max(o.sweptAt, now-screenEvery); o.sweptAt+perRow <= now; o.sweptAt += perRow {
		if o.sweptTo = (o.sweptTo + 1) % size.Dy(); o.sweptTo == 0 {
			frame = append(frame, modes...)
		}
		o.painter.Invalidate(image.Rect(0, o.sweptTo, size.Dx(), o.sweptTo+1))
	}
	return frame
}

var (
	errLate    = errors.New("the picture ran out while the terminal was blocked")
	errBlocked = errors.New("the terminal takes no output")
)

// write passes bytes on, a piece at a time. Those of a live picture are given up once it has run out.
func (o *Output) write(rest []byte, live bool) error {
	if o.opening != "" {
		rest, o.opening = append([]byte(o.opening), rest...), ""
	}
	for len(rest) > 0 {
		for !tty.Writable(o.file, closeWait/10) {
			if closing := o.closing.Load(); closing != 0 && o.Now()-time.Duration(closing) > closeWait {
				return errBlocked
			}
		}
		if live && o.expired() {
			return errLate
		}
		o.written = true
		n, err := o.file.Write(nextChunk(rest))
		if o.Copy != nil {
			_, _ = o.Copy.Write(rest[:n]) // Its owner learns of an error on closing it.
		}
		if rest = rest[n:]; err != nil {
			return err
		}
	}
	return nil
}

// nextChunk ends before an escape sequence, so that a frame can be abandoned after any chunk.
func nextChunk(rest []byte) []byte {
	if len(rest) > chunkBytes {
		if n := bytes.IndexByte(rest[chunkBytes:], '\x1b'); n >= 0 {
			return rest[:chunkBytes+n]
		}
	}
	return rest
}
