package terminal

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
)

// bench is an Output on a file, with a clock that moves only when told.
type bench struct {
	*Output
	t    *testing.T
	time time.Time
	read int
}

func newBench(t *testing.T) *bench {
	file, err := os.Create(filepath.Join(t.TempDir(), "terminal"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	b := &bench{t: t, time: time.Unix(1, 0)}
	b.Output = NewOutput(file, func() time.Time { return b.time })
	b.SetFallback("FAILED")
	b.Beat()
	return b
}

// shown writes a frame and gives what reached the terminal.
func (b *bench) shown(frame string) string {
	if n, err := b.Write([]byte(frame)); n != len(frame) || err != nil {
		b.t.Fatalf("wrote %d of %d bytes: %v", n, len(frame), err)
	}
	all, err := os.ReadFile(b.file.Name())
	if err != nil {
		b.t.Fatal(err)
	}
	fresh := string(all[b.read:])
	b.read = len(all)
	return fresh
}

// Verifies: SR-20.
func TestAfterALapseOnlyAWholeFreshFramePasses(t *testing.T) {
	b := newBench(t)
	if long := strings.Repeat("\x1b[m160", 200); b.shown(long) != long {
		t.Fatal("a current frame was changed")
	}
	b.time = b.time.Add(2 * time.Second)
	if got := b.shown(ansi.EraseEntireScreen + "160"); !strings.HasSuffix(got, "FAILED") || strings.Contains(got, "160") {
		t.Fatalf("after the lapse the terminal got %q", got)
	}
	if b.Beat() || b.shown(ansi.EraseEntireScreen+"160") != "" {
		t.Fatal("a frame passed before the renderer could have had a fresh one")
	}
	if !b.Beat() || b.shown("161") != "" {
		t.Fatal("want a redraw, and no partial frame before it")
	}
	if whole := ansi.EraseEntireScreen + "80"; b.shown(whole) != whole || b.shown("81") != "81" {
		t.Fatal("fresh frames do not pass")
	}
}

func TestTheTerminalIsGivenBackDuringALapse(t *testing.T) {
	b := newBench(t)
	b.time = b.time.Add(2 * time.Second)
	if got := b.shown(ansi.ResetModeAltScreenSaveCursor); got != ansi.ResetModeAltScreenSaveCursor {
		t.Errorf("the terminal got %q", got)
	}
}

// Verifies: SR-20.
func TestStalled(t *testing.T) {
	for name, test := range map[string]struct{ beats, answeredOnce, answers, want bool }{
		"healthy":                     {beats: true, answeredOnce: true, answers: true},
		"never answers, takes frames": {beats: true},
		"stops answering":             {beats: true, answeredOnce: true, want: true},
		"a write hangs":               {want: true},
	} {
		b := newBench(t)
		if b.Probe() && test.answeredOnce {
			b.Answered()
		}
		for range 15 {
			b.time = b.time.Add(100 * time.Millisecond)
			if !test.beats {
				continue
			}
			b.Beat()
			if b.Probe() && test.answers {
				b.Answered()
			}
		}
		if got := b.Stalled(); got != test.want {
			t.Errorf("%s: stalled is %v", name, got)
		}
	}
}
