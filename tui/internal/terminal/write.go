package terminal

import (
	"bytes"
	"errors"
	"image"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

const (
	// chunkBytes bounds what a write can still carry to a terminal that blocks in the middle of it.
	chunkBytes = 1024
	// closeWait is how long the end of the program waits for a blocked terminal.
	closeWait = time.Second
)

var (
	errLate    = errors.New("the picture expired while the terminal was blocked")
	errBlocked = errors.New("the terminal takes no output")
)

// write passes bytes on, a piece at a time. Those of a live picture are given up once it has expired.
func (o *Output) write(rest []byte, live bool) error {
	if o.opening != "" {
		rest, o.opening = append([]byte(o.opening), rest...), ""
	}
	defer o.watchCall()()
	for len(rest) > 0 {
		o.pace.setWaiting(true) // The terminal has taken the piece before.
		if err := o.awaitRoom(); err != nil {
			return err
		}
		if live && o.expired() {
			return errLate
		}
		n, err := o.writeChunk(nextChunk(rest))
		if err != nil {
			return err
		}
		rest = rest[n:]
	}
	return nil
}

// terminalSize asks for the size. A console of Windows that takes no output does not answer this either.
func (o *Output) terminalSize() image.Point {
	defer o.watchCall()()
	return image.Pt(tty.Size(o.file))
}

// watchCall watches a call that the terminal may block, until the function that it returns is called.
func (o *Output) watchCall() (done func()) {
	o.pace.setWaiting(true)
	timer := time.AfterFunc(blockedMax, o.reportBlocked)
	return func() {
		timer.Stop()
		o.pace.setWaiting(false)
	}
}

// reportBlocked runs in a goroutine of its own, because the one that writes cannot report anything.
func (o *Output) reportBlocked() {
	o.pace.blocked()
	if o.guard != nil {
		o.guard.SetSight(bench.Slow)
	}
}

// awaitRoom waits until the operating system can take output, but not for long once the program is ending.
func (o *Output) awaitRoom() error {
	for !tty.Writable(o.file, closeWait/10) {
		if closing := o.closing.Load(); closing != 0 && o.Now()-time.Duration(closing) > closeWait {
			return errBlocked
		}
	}
	return nil
}

func (o *Output) writeChunk(chunk []byte) (int, error) {
	o.written = true
	n, err := o.file.Write(chunk)
	if o.Copy != nil {
		_, _ = o.Copy.Write(chunk[:n]) // Its owner learns of an error on closing it.
	}
	return n, err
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
