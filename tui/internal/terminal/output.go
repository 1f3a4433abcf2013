// Package terminal stands between the renderer and the terminal. It notices a terminal that has
// stopped showing what it is sent, and keeps an old picture from reaching it afterwards.
package terminal

import (
	"bytes"
	"os"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
)

const (
	// lapseAfter is the longest pause in drawing after which a frame still counts as current.
	lapseAfter = 500 * time.Millisecond
	// chunkBytes bounds what a write can still carry to a terminal that blocks in the middle of it.
	chunkBytes = 256
	// closeWait is how long the end of the program waits for a blocked terminal.
	closeWait = time.Second
)

// phase is how far an Output has got in recovering from a lapse.
type phase uint8

const (
	current   phase = iota // frames pass
	lapsed                 // the renderer may hold an old frame
	refreshed              // a fresh frame is on its way to the renderer
	redrawing              // the renderer has it; frames pass again from the next whole one
)

// Output is the renderer's view of the terminal. After a lapse, because the process was stopped or
// a write hung, it shows the fallback picture and drops frames until one is known to be fresh.
//
// Implements: SR-20.
type Output struct {
	file *os.File
	now  func() time.Time

	mu       sync.Mutex // never held during a write
	beat     time.Time
	phase    phase
	fallback string
	covered  bool // the fallback is on the terminal
	closing  time.Time
	probe    probe
}

// NewOutput guards a terminal. The clock is time.Now, except in tests.
func NewOutput(file *os.File, clock func() time.Time) *Output {
	return &Output{file: file, now: clock}
}

// Fd lets Bubble Tea ask the terminal for its size.
func (o *Output) Fd() uintptr { return o.file.Fd() }

// Read completes the interface by which Bubble Tea knows a terminal.
func (o *Output) Read(p []byte) (int, error) { return o.file.Read(p) }

// Close announces the end: from now on a blocked terminal is not waited for long.
func (o *Output) Close() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closing.IsZero() {
		o.closing = o.now()
	}
	return nil
}

// SetFallback sets the picture that takes the place of old frames.
func (o *Output) SetFallback(picture string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.fallback = picture
}

// Beat is called before each fresh frame is composed. When it returns true, the caller must have
// the renderer clear the screen and draw everything again.
func (o *Output) Beat() (redraw bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.noticeLapse()
	o.beat = o.now()
	switch o.phase {
	case lapsed:
		o.phase = refreshed
	case refreshed:
		o.phase = redrawing
		return true
	}
	return false
}

func (o *Output) noticeLapse() {
	if o.since(o.beat) > lapseAfter {
		o.phase = lapsed
	}
}

// since also counts the time that the machine slept, which the monotonic clock may leave out.
func (o *Output) since(t time.Time) time.Duration {
	if t.IsZero() {
		return 0
	}
	now := o.now()
	return max(now.Sub(t), now.Round(0).Sub(t))
}

// Write passes one frame on, a piece at a time, for as long as the frame is current.
func (o *Output) Write(frame []byte) (int, error) {
	for rest := frame; len(rest) > 0 && o.await(); {
		passes, instead := o.admit(frame, len(rest) == len(frame))
		if !passes {
			_, err := o.file.WriteString(instead)
			return len(frame), err
		}
		n, err := o.file.Write(nextChunk(rest))
		if rest = rest[n:]; err != nil {
			return len(frame) - len(rest), err
		}
	}
	return len(frame), nil
}

// await waits until the terminal has room. It gives up only at the end of the program.
func (o *Output) await() bool {
	for !writable(o.file, closeWait/10) {
		o.mu.Lock()
		late := o.since(o.closing) > closeWait
		o.mu.Unlock()
		if late {
			return false
		}
	}
	return true
}

// admit decides whether the next piece of a frame may pass, and if not, what to write instead.
func (o *Output) admit(frame []byte, first bool) (passes bool, instead string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.noticeLapse()
	if o.phase == redrawing && first && bytes.Contains(frame, []byte(ansi.EraseEntireScreen)) {
		o.phase, o.covered = current, false
	}
	if o.phase == current || controlOnly(frame) {
		return true, ""
	}
	if o.covered {
		return false, ""
	}
	o.covered = true
	return false, ansi.ResetModeSynchronizedOutput + ansi.ResetStyle + ansi.CursorHomePosition + ansi.EraseEntireScreen + o.fallback
}

// controlOnly is true of the writes that take the terminal, give it back or ask it something.
// They must never be lost, and hold no picture that the driver has been shown as live.
func controlOnly(frame []byte) bool {
	return bytes.Contains(frame, []byte(ansi.SetModeAltScreenSaveCursor)) ||
		bytes.Contains(frame, []byte(ansi.ResetModeAltScreenSaveCursor)) ||
		bytes.HasSuffix(frame, []byte(ansi.RequestCursorPositionReport)) ||
		bytes.HasSuffix(frame, []byte(ansi.RequestPrimaryDeviceAttributes))
}

// nextChunk ends before an escape sequence, so that a frame can be abandoned after any chunk.
func nextChunk(rest []byte) []byte {
	if len(rest) > chunkBytes {
		if n := bytes.IndexByte(rest[chunkBytes:], ansi.ESC); n >= 0 {
			return rest[:chunkBytes+n]
		}
	}
	return rest
}
