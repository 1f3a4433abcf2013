//go:build unix

package terminal

import (
	"bytes"
	"context"
	"image"
	"io"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/host/program"
)

// window is an emulator that a test may look at while a pseudo-terminal writes to it.
type window struct {
	mu       sync.Mutex
	emulator *vt.Emulator
}

func (w *window) Write(output []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.emulator.Write(output)
}

func (w *window) await(t *testing.T, text string, alternate bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		w.mu.Lock()
		shown := strings.Contains(w.emulator.String(), text) && w.emulator.IsAltScreen() == alternate
		w.mu.Unlock()
		if shown {
			return
		}
	}
	t.Fatalf("%q is not shown", text)
}

func openWindow(t *testing.T, size image.Point) (*program.Terminal, *window) {
	pty, err := program.OpenTerminal(size.X, size.Y)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = pty.Close() })
	w := &window{emulator: vt.NewEmulator(size.X, size.Y)}
	pty.Show(w)
	go func() {
		_, _ = io.Copy(pty, w.emulator)
		_, _ = io.Copy(io.Discard, w.emulator)
	}()
	return pty, w
}

func TestASessionShowsPagesPassesKeysAndLeavesWhatItsEndingSays(t *testing.T) {
	for ending, left := range map[Ending]string{Clean: "", Failed: "The guard has stopped", Held: "DISPLAY NOT READY"} {
		r := newRig(t, screen.Exact, false)
		pty, w := openWindow(t, r.size)
		before, _ := pty.Mode()
		began := time.Now()
		output := NewOutput(pty.Device(), func() time.Duration { return time.Since(began) })
		page := r.pageOf(braking(1380), false)
		page.Until = time.Minute
		ctx, cancel := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() {
			ended <- output.Run(ctx, Session{
				Keyboard: pty.Device(), Guard: r.fakeGuard, Sizes: make(chan image.Point, 1),
				Taken: func() { output.Show(page) }, Given: func() {}, Ending: func() Ending { return ending },
			})
		}()
		w.await(t, "138", true)
		_, _ = pty.Write([]byte("q"))
		key := make([]byte, 8)
		n, _ := output.Keys().Read(key)
		cancel()
		err := <-ended
		w.await(t, left, ending == Held)
		if after, _ := pty.Mode(); err != nil || *after != *before || string(key[:n]) != "q" {
			t.Errorf("ending %d: error %v, keys %q, mode restored: %t", ending, err, key[:n], *after == *before)
		}
	}
}

func TestOnlyTerminalsThatNeedASequenceGetIt(t *testing.T) {
	for term, unwanted := range map[string][]string{
		"rxvt-unicode-256color": {utf8Mode},
		"xterm-kitty":           {utf8Mode, singleWidth, "\x1b[?69l", "\x1b[?2026l", "\x1b\\"},
		"screen":                {"X"},
	} {
		r := newRig(t, screen.Exact, false)
		r.session = r.newSession(r.Session, term)
		frame := r.paints(t, r.pageOf(braking(1380), false))
		for _, sequence := range unwanted {
			if bytes.Contains(frame, []byte(sequence)) {
				t.Errorf("%s gets %q", term, sequence)
			}
		}
	}
	if !strings.Contains(dialectOf("linux", false).preamble, utf8Mode) {
		t.Error("the Linux console is not switched to UTF-8")
	}
}
