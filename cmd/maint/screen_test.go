//go:build e2e && unix

package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"golang.org/x/term"

	"github.com/cabwatch/cabwatch/internal/host/program"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

// sight is what the driver has in front of them.
type sight string

const (
	shell   sight = "the shell"
	failure sight = "the failure picture"
	dial    sight = "the dial"
	neither sight = "no picture"
)

// cab is the DMI of a site on an emulated terminal, with an EVC whose train stands.
type cab struct {
	site
	dmi    *program.Program
	pty    *program.Terminal
	cooked term.State

	mutex    sync.Mutex
	emulator *vt.Emulator
	modes    map[ansi.Mode]bool
	leavings int    // how often the alternate screen was left
	written  []byte // since takeOutput
}

func newCab(t *testing.T) *cab {
	c := &cab{site: newSite(t), emulator: vt.NewEmulator(120, 40), modes: map[ansi.Mode]bool{}}
	var err error
	c.EVCAddress, err = rig.FreeAddress()
	must(t, err)
	must(t, c.ChoosePort())
	start(t, built(t, "evcsim"), "--driver", "manual", "--ack-interval", "0s", "--state-dir", c.StateDir(), "--listen", c.EVCAddress)
	c.startBridge()
	c.pty, err = program.OpenTerminal(120, 40)
	must(t, err)
	t.Cleanup(func() { _ = c.pty.Close() })
	cooked, err := c.pty.Mode()
	must(t, err)
	c.cooked = *cooked
	c.emulator.SetCallbacks(vt.Callbacks{
		EnableMode:  func(mode ansi.Mode) { c.modes[mode] = true },
		DisableMode: func(mode ansi.Mode) { c.modes[mode] = false },
		AltScreen: func(on bool) {
			if !on {
				c.leavings++
			}
		},
	})
	c.pty.Show(c)
	go func() { _, _ = io.Copy(c.pty, c.emulator) }() // its answers to the program's queries
	c.switchOn()
	return c
}

func (c *cab) Write(output []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.written = append(c.written, output...)
	return c.emulator.Write(output)
}

func (c *cab) takeOutput() (output string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	output, c.written = string(c.written), nil
	return output
}

func (c *cab) switchOn() {
	cmd := exec.Command(built(c, "dmi"), append(c.DMIFlags(), "--driver", "manual", "--log", filepath.Join(c.Dir, "log"))...)
	c.pty.Attach(cmd)
	cmd.SysProcAttr.Setctty = false // Some systems take a controlling terminal away when its program ends.
	cmd.Stderr, cmd.Env = c.pty.Device(), []string{"TERM=xterm-256color", "LANG=C.UTF-8", "PATH=" + os.Getenv("PATH")}
	dmi, err := program.Start(cmd)
	must(c, err)
	c.Cleanup(func() { dmi.Stop() })
	c.dmi = dmi
	c.await(dial)
}

func (c *cab) look() (sight, string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	switch text := c.emulator.String(); {
	case !c.emulator.IsAltScreen():
		return shell, text
	case strings.Contains(text, "Speed and limits are not shown"):
		return failure, text
	case strings.Contains(text, "Level 2"):
		return dial, text
	default:
		return neither, text
	}
}

func (c *cab) until(what string, done func() bool) {
	c.Helper()
	ctx, cancel := context.WithTimeout(c.Context(), 30*time.Second)
	defer cancel()
	for !done() {
		if protocol.Pause(ctx, 10*time.Millisecond) != nil {
			_, text := c.look()
			c.Fatalf("waited in vain for %s:\n%s\n%s", what, text, c.log())
		}
	}
}

func (c *cab) await(wanted sight) {
	c.Helper()
	c.until(string(wanted), func() bool { seen, _ := c.look(); return seen == wanted })
}

func (c *cab) log() string {
	text, _ := os.ReadFile(filepath.Join(c.Dir, "log"))
	return string(text)
}

func (c *cab) awaitLog(text string, times int) {
	c.Helper()
	c.until(text, func() bool { return strings.Count(c.log(), text) >= times })
}

// killVersion kills the guard that the script of frail has become.
func (c *cab) killVersion() {
	c.Helper()
	text, _ := os.ReadFile(filepath.Join(c.Dir, "pid"))
	pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
	must(c, err)
	must(c, syscall.Kill(pid, syscall.SIGKILL))
	c.await(failure)
}

// quit presses q, and checks that the DMI ends in order and gives the terminal back as it found it.
func (c *cab) quit() {
	c.Helper()
	_, err := io.WriteString(c.pty, "q")
	must(c, err)
	c.await(shell)
	if status := c.dmi.Wait(); status != 0 {
		c.Fatalf("the DMI ended with status %d", status)
	}
	c.until("the terminal's modes", func() bool {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		return !c.modes[ansi.ModeMouseButtonEvent] && !c.modes[ansi.ModeMouseAnyEvent] && c.modes[ansi.ModeTextCursorEnable]
	})
	if now, err := c.pty.Mode(); err != nil || *now != c.cooked {
		c.Errorf("the terminal is left in raw mode (%v)", err)
	}
}

// Verifies: SR-01, SR-35.
func TestFailurePictureStandsBetweenVersions(t *testing.T) {
	t.Parallel()
	c := newCab(t)
	slow := c.script("slow", "touch '%[1]s/waits'\nwhile [ ! -e '%[1]s/go' ]; do sleep 0.1; done\nexec '%[2]s' \"$@\"", c.Dir, built(t, "dmi"))
	path := c.pack("1", "--executable", slow)
	c.takeOutput()
	upload := c.centre("upload", path)
	c.until("the new version", func() bool { _, err := os.Stat(filepath.Join(c.Dir, "waits")); return err == nil })
	if c.await(failure); strings.Contains(c.takeOutput(), "Watchdog:") {
		t.Error("the failure picture blames the watchdog for a planned restart")
	}
	c.file("go", "")
	wantEnd(t, upload, 0)
	c.await(dial)
	wantEnd(t, c.centre("rollback"), 0)
	c.await(dial)
	c.mutex.Lock()
	leavings := c.leavings
	c.mutex.Unlock()
	if c.quit(); leavings > 0 {
		t.Errorf("the shell's screen came back %d times", leavings)
	}
}

// Verifies: SR-01, SR-35.
func TestKilledVersionLeavesTheFailurePictureAndStartsAgain(t *testing.T) {
	t.Parallel()
	c := newCab(t)
	wantEnd(t, c.centre("upload", c.pack("1", "--executable", c.frail(built(t, "dmi")))), 0)
	for death := range 3 {
		c.await(dial)
		c.killVersion()
		c.awaitLog(`"died","detail":"version 1.0.0: the slot's executable ended with signal: killed"`, death+1)
	}
	c.await(dial)
	c.wantSetback("0.0.0", false, "version 1.0.0 was given up")
	c.quit()
}

func TestQuitDuringATrialEndsTheDMI(t *testing.T) {
	t.Parallel()
	c := newCab(t)
	// This version cannot pass, so its trial is still open when the key comes.
	cut := []string{"--config", c.file("cut.toml", "[link]\nnetwork = \"closed\"\n")}
	for n, contents := range [][]string{cut, append(cut, "--executable", built(t, "dmi"))} {
		upload := c.centre("upload", c.pack(strconv.Itoa(n+1), contents...))
		c.awaitLog(`"step":"trial"`, 1)
		c.until("Start-up", func() bool { _, text := c.look(); return strings.Contains(text, "No fresh data") })
		c.quit()
		c.switchOn()
		wantEnd(t, upload, 1, "the DMI was stopped during the trial", "runs version 0.0.0 again")
	}
}
