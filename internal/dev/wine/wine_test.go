//go:build wine && linux

package wine

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/programs"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/ports"
)

func TestTheTourGivesTheSameLogAsOnLinux(t *testing.T) {
	args := []string{"demo", "--scenario", "tour", "--headless"}
	got, err := windows(t.TempDir(), "dmi", args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	want, err := exec.Command(programs.Path(t, "dmi"), args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	// The first lines name the version of the build.
	afterStart := func(log []byte) []byte { return log[bytes.LastIndex(log, []byte(`"version"`)):] }
	_, got, _ = bytes.Cut(afterStart(got), []byte("\n"))
	_, want, _ = bytes.Cut(afterStart(want), []byte("\n"))
	if len(want) < 1000 || !bytes.Equal(got, want) {
		t.Errorf("the logs differ:\n%.2000s\n%.2000s", got, want)
	}
}

func TestTheDemoTakesKeysAndGivesTheConsoleBack(t *testing.T) {
	c := onConsole(t, t.TempDir(), "demo", "--log", "log", "--record", "screen")
	c.await("log", `"state":"live"`, 1)
	c.noteModes()
	c.press("1")
	c.await("log", `"event":"error"`, 1)
	c.await("log", `"state":"live"`, 2)
	c.press("q")
	c.checkModes()
	c.await("screen", "DISPLAY FAILED", 1)
}

// livePair starts both programs with one log. They use TCP, because Go cannot open UDP sockets under Wine 8.
func livePair(t *testing.T) *console {
	var addrs []string
	for range 2 {
		addr, err := ports.Probe("127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		addrs = append(addrs, addr)
	}
	dir, both := t.TempDir(), []string{"--transport", "tcp", "--state-dir", "state", "--log", "log"}
	start(t, windows(dir, "evcsim", append(both, "--headless", "--listen", strings.Join(addrs, ","))...))
	(&console{t: t, dir: dir}).await("log", `"event":"start"`, 1)
	c := onConsole(t, dir, append(both, "--record", "screen", "--evc", strings.Join(addrs, ","))...)
	c.await("log", `"state":"live"`, 1)
	return c
}

func TestTheLivePairRestartsAndSharesALog(t *testing.T) {
	c := livePair(t)
	c.noteModes()
	c.press("1")
	c.await("log", `"event":"error"`, 1)
	c.await("log", `"state":"live"`, 2)
	c.press("q")
	c.checkModes()
	c.await("screen", "Level", 1)
	c.await("log", `"unit":"evc","event":"link","state":"down"`, 1)
	for line := range strings.Lines(strings.TrimSpace(c.read("log"))) {
		if _, err := eventlog.Parse([]byte(line)); err != nil {
			t.Errorf("%q: %v", line, err)
		}
	}
}

func TestTheCoreGivesTheConsoleBackIfTheGuardIsKilled(t *testing.T) {
	c := livePair(t)
	c.create("kill")
	c.noteModes()
	c.await("log", "the core found the guard dead", 1)
	c.checkModes()
}
