//go:build unix

package tui

import (
	"context"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/creack/pty"
	"golang.org/x/term"

	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// scripted is a bench that ends the run in its own way, once the screen has taken the terminal.
type scripted struct {
	*desk
	taken chan struct{}
	end   func()
}

func (s scripted) Snapshot() bench.Snapshot {
	select {
	case <-s.taken:
		s.end()
	default:
	}
	return s.desk.Snapshot()
}

const endMark = "the end of the test"

// watch reads a terminal to its end, and signals when a program has taken it.
func watch(master io.Reader, taken chan<- struct{}, all chan<- string) {
	var seen string
	chunk := make([]byte, 4096)
	for {
		n, err := master.Read(chunk)
		if seen += string(chunk[:n]); taken != nil && strings.Contains(seen, ansi.SetModeAltScreenSaveCursor) {
			close(taken)
			taken = nil
		}
		if err != nil || strings.HasSuffix(seen, endMark) {
			all <- seen
			return
		}
	}
}

func TestTheTerminalIsRestored(t *testing.T) {
	for _, ending := range []string{"quit", "signal", "panic"} {
		t.Run(ending, func(t *testing.T) {
			master, slave, err := pty.Open()
			if err != nil {
				t.Fatal(err)
			}
			defer func(in, out, errs *os.File) { os.Stdin, os.Stdout, os.Stderr = in, out, errs }(os.Stdin, os.Stdout, os.Stderr)
			defer func() { _ = master.Close() }()
			os.Stdin, os.Stdout, os.Stderr = slave, slave, slave
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			bench, written := scripted{newDesk(t, 80, 24, asDemo), make(chan struct{}), cancel}, make(chan string)
			switch ending {
			case "quit":
				bench.end = func() { _, _ = master.WriteString("q") }
			case "panic":
				bench.end = func() { panic("on purpose") }
			}
			go watch(master, bench.taken, written)

			before, _ := term.GetState(int(slave.Fd()))
			if err := New(Options{}).Run(ctx, bench); (err != nil) != (ending == "panic") {
				t.Errorf("the run ended with %v", err)
			}
			if after, _ := term.GetState(int(slave.Fd())); *after != *before {
				t.Error("the terminal is still in raw mode")
			}
			_, _ = slave.WriteString(endMark) // Closing it would race with the last breath of the library's reader.
			_, last, _ := strings.Cut(<-written, ansi.ResetModeAltScreenSaveCursor)
			for _, want := range []string{ansi.SetModeTextCursorEnable, ansi.ResetModeMouseButtonEvent, ansi.ResetModeBracketedPaste} {
				if !strings.Contains(last, want) {
					t.Errorf("no %q at the end: %q", want, last)
				}
			}
		})
	}
}
