//go:build unix

package program

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAwaitFindsEachTextOnceAndFailsWhenTheProgramHasEnded(t *testing.T) {
	p, err := Start(exec.Command("sh", "-c", "echo port 1; echo port 2 >&2; exit 3"))
	must(t, err)
	for _, want := range []string{"1", "2"} {
		if got, err := p.Await(t.Context(), `port (\d)`); got != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	if _, err := p.Await(t.Context(), "port"); err == nil || !strings.Contains(err.Error(), "port 1\nport 2") {
		t.Errorf("the error is %v", err)
	}
	if status := p.Stop(); status != 3 || !p.HasEnded() {
		t.Errorf("the status is %d", status)
	}
}

func TestAProgramOnATerminalGetsItsSizeAndKeys(t *testing.T) {
	terminal, err := OpenTerminal(90, 30)
	must(t, err)
	defer func() { _ = terminal.Close() }()
	shown, screen := io.Pipe()
	terminal.Show(screen)
	cmd := exec.Command("sh", "-c", "read word; echo $word $(stty size)")
	terminal.Attach(cmd)
	p, err := Start(cmd)
	must(t, err)
	defer p.Kill()
	_, err = io.WriteString(terminal, "size\n")
	must(t, err)
	lines := bufio.NewScanner(shown)
	for _, want := range []string{"size", "size 30 90"} { // The terminal echoes the keys.
		if lines.Scan(); lines.Text() != want {
			t.Errorf("the screen shows %q, want %q", lines.Text(), want)
		}
	}
}

func TestALogIsFollowedLineByLine(t *testing.T) {
	unreadable := 0
	log := Log{Path: filepath.Join(t.TempDir(), "log"), Check: func(_ []byte, err error) {
		if err != nil {
			unreadable++
		}
	}}
	if len(log.Events()) != 0 {
		t.Error("a log that does not exist has events")
	}
	const line = `{"t":1,"unit":"dmi","event":"mode"}` + "\n"
	text := ""
	for _, step := range []struct {
		added  string
		events int
	}{{line + line[:9], 1}, {line[9:], 2}, {"damaged\n" + line, 3}, {"", 3}} {
		text += step.added
		must(t, os.WriteFile(log.Path, []byte(text), 0o600))
		if got := len(log.Events()); got != step.events {
			t.Errorf("%d events in %q", got, text)
		}
	}
	if unreadable != 1 {
		t.Errorf("%d lines were reported as unreadable", unreadable)
	}
}
