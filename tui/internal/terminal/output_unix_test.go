//go:build unix

package terminal

import (
	"io"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// blocked starts the write of a frame that is too large for a pipe that nobody reads. The clock
// jumps ahead once the pipe is full.
func blocked(t *testing.T) (o *Output, far *os.File) {
	far, near, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = far.Close() })
	clock := new(atomic.Int64)
	o = NewOutput(near, func() time.Time { return time.Unix(1+clock.Load(), 0) })
	o.SetFallback("FAILED")
	o.Beat()
	go func() {
		_, _ = o.Write([]byte(strings.Repeat("\x1b[m160", 1<<20) + "END"))
		_ = near.Close()
	}()
	for writable(near, 0) {
		time.Sleep(time.Millisecond)
	}
	clock.Add(2)
	return o, far
}

// Verifies: SR-20, SR-21.
func TestABlockedFrameIsNoticedAndAbandoned(t *testing.T) {
	o, far := blocked(t)
	if !o.Stalled() {
		t.Error("the blocked terminal goes unnoticed")
	}
	got, err := io.ReadAll(far)
	if err != nil || !strings.HasSuffix(string(got), "FAILED") || strings.Contains(string(got), "END") {
		t.Errorf("the terminal got %d bytes ending in %q: %v", len(got), got[max(len(got)-20, 0):], err)
	}
}
