//go:build e2e && unix

package e2e

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"

	xterm "golang.org/x/term"
)

// corePID gives the process id of the latest core.
func (p *process) corePID() int {
	p.t.Helper()
	started := p.all("process role=core state=started")
	return int(number(p.t, started[len(started)-1], "pid"))
}

func (p *process) signalCore(sig syscall.Signal) {
	p.t.Helper()
	if err := syscall.Kill(p.corePID(), sig); err != nil {
		p.t.Fatal(err)
	}
}

// gone waits for the end of a process that is not our child. It may linger until it is collected.
func gone(t testing.TB, pid int) {
	t.Helper()
	eventually(t, fmt.Sprint("the end of process ", pid), func() bool {
		status, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		if errors.Is(err, os.ErrNotExist) {
			return syscall.Kill(pid, 0) != nil
		}
		return strings.Contains(string(status), ") Z ")
	})
}

// hasBoard reports whether a core has mapped the board, where the system tells.
func hasBoard(pid int) bool {
	maps, err := os.ReadFile(fmt.Sprintf("/proc/%d/maps", pid))
	return err != nil || strings.Contains(string(maps), "SYSV")
}

// intrude writes to the terminal as another program does.
func (term *terminal) intrude(text string) {
	term.t.Helper()
	if _, err := term.pty.Device().WriteString(text); err != nil {
		term.t.Fatal(err)
	}
}

func (term *terminal) lacks(words string) {
	term.t.Helper()
	eventually(term.t, "the end of "+words+" on the screen", func() bool { return !strings.Contains(term.text(), words) })
}

// wrote waits for words in the output from a length on. A picture may be gone before it is looked at.
func (term *terminal) wrote(from int, words string) {
	term.t.Helper()
	eventually(term.t, words+" in the output", func() bool { return strings.Contains(string(term.written()[from:]), words) })
}

func (term *terminal) mode() xterm.State {
	term.t.Helper()
	state, err := term.pty.Mode()
	if err != nil {
		term.t.Fatal(err)
	}
	return *state
}

// Verifies: SR-39.
func TestEveryScreenPaintsOverAnotherProgramsOutput(t *testing.T) {
	b := newSite(t)
	dmi, _ := b.onScreen("--inject", "stray-output@1s")
	evc := b.logging("evcsim", "--listen", freeAddr()).startInTerminal(80, 24)
	demo := &process{t: t, cmd: command(t, t.TempDir(), "dmi", "demo")}
	screens := []*terminal{dmi, evc, demo.startInTerminal(100, 40)}
	for _, s := range screens {
		s.shows("quit")
		s.intrude("\x1b[H" + strings.Repeat("@@ wall @@", 190) + "\x1b[3;9r\x1b(0")
		s.wrote(0, "@@ wall")
	}
	for _, s := range screens {
		s.lacks("@")
		s.shows("quit")
	}
	dmi.wrote(0, "irq 38")
	dmi.showsDial()
	dmi.expect(0, "error")
}

// Verifies: SR-14, SR-38.
func TestACoreThatDiesOrStopsIsReplacedWhileTheLinkStands(t *testing.T) {
	dmi, evc := newSite(t).onScreen()
	for _, sig := range []syscall.Signal{syscall.SIGKILL, syscall.SIGSTOP, syscall.SIGSEGV} {
		old, before := dmi.corePID(), len(dmi.written())
		dmi.signalCore(sig)
		dmi.wrote(before, failureWords)
		dmi.await("error mechanism=guard", "process role=core state=ended", "mode to=startup", "process state=started", "picture state=live")
		if dmi.showsDial(); dmi.corePID() == old || syscall.Kill(old, 0) == nil {
			t.Errorf("after %v, the core %d is still there", sig, old)
		}
	}
	evc.expect(0, "link state=down")
	evc.expect(0, "brake")

	dmi.signalCore(syscall.SIGKILL) // The score has outlasted three cores.
	dmi.await("mode to=safe")
	evc.await("brake cause=dmi-safe")
	dmi.shows("Safe mode")
}

// Verifies: SR-37, SR-38, SR-41.
func TestTheGuardsFaultsWithoutAScreen(t *testing.T) {
	b := newSite(t)
	evc, dmi := b.evc(), b.dmi("--inject", "crash@1s", "--inject", "common-mode@3s", "--inject", "rom-flip@5s")
	dmi.await("fault name=crash", "error mechanism=guard", "picture state=live")
	dmi.await("fault name=common-mode", "error mechanism=guard", "picture state=live")
	dmi.await("fault name=rom-flip", "error", "picture state=live")
	evc.expect(0, "brake")
	core := dmi.corePID()

	dmi.kill()
	dmi.await("process role=guard state=ended", "picture state=failure")
	gone(t, core)
	if events := dmi.events(); int(number(t, events[len(events)-1], "n")) != len(events) {
		t.Errorf("the core's last line does not have the number %d", len(events))
	}
}

// Verifies: SR-38.
func TestAGuardThatIsKilledLeavesTheFailurePictureAndAUsableTerminal(t *testing.T) {
	b := newSite(t)
	b.evc()
	for _, inSafe := range []bool{false, true} {
		dmi := b.prepare("dmi", "--policy", "never").startInTerminal(100, 40)
		dmi.showsDial()
		if inSafe {
			dmi.signalCore(syscall.SIGKILL)
			dmi.await("mode to=safe", "process role=core state=started")
			eventually(t, "the core to have read its orders", func() bool { return hasBoard(dmi.corePID()) })
		}
		raw, core := dmi.mode(), dmi.corePID()
		dmi.signal(syscall.SIGKILL)
		dmi.restored()
		dmi.shows("The guard has stopped")
		dmi.lacks("180")
		gone(t, core)
		if dmi.mode() == raw {
			t.Error("the terminal is still raw")
		}
	}
}

// The runtime's report of a crash would scroll the dial about, until the process had ended.
//
// Verifies: SR-38.
func TestAGuardThatCrashesWritesNoReportOverThePicture(t *testing.T) {
	b := newSite(t)
	b.evc()
	job := b.prepare("dmi")
	job.cmd.Path, job.cmd.Args = "/bin/sh", append([]string{"sh", "-c", `exec "$@" 2>&1`, "sh"}, job.cmd.Args...)
	dmi := job.startInTerminal(100, 40)
	dmi.showsDial()
	dmi.signal(syscall.SIGABRT)
	dmi.shows("The DMI's guard has gone")
	dmi.restored()
	if dmi.shows(failureWords); strings.Contains(string(dmi.written()), "goroutine ") {
		t.Error("the report reached the terminal")
	}
}

// Verifies: SR-20, SR-29.
func TestACabThatCannotBeSeenIsReportedAndNoListCoversIt(t *testing.T) {
	dmi, evc := newSite(t).onScreen()
	for _, size := range [][2]int{{80, 24}, {130, 35}} {
		dmi.resize(size[0], size[1])
		for _, key := range []string{"f", "?", "h", "t"} {
			dmi.press(key)
			dmi.shows("esc close")
			dmi.showsDial()
			dmi.press("\x1b")
			dmi.lacks("esc close")
		}
	}
	dmi.expect(1, "picture state=live")

	dmi.resize(50, 12)
	dmi.await("picture state=failure")
	evc.await("brake cause=dmi-timeout")
	dmi.resize(100, 40)
	dmi.await("picture state=live")
	dmi.showsDial()
	dmi.expect(0, "error")
}

// A real shell gives the job its terminal and takes it back.
//
// Verifies: SR-20.
func TestAStoppedJobGivesTheShellACleanTerminalAndComesBack(t *testing.T) {
	b := newSite(t)
	evc, job := b.evc(), b.prepare("dmi", "--policy", "never")
	line := "'" + strings.Join(job.cmd.Args, "' '") + "'\n"
	job.cmd.Path, job.cmd.Args, job.cmd.Env = "/bin/sh", []string{"sh", "-c", "exec sh -i -m 2>&1"}, append(job.cmd.Env, "PS1=ready>")
	shell := job.startInTerminal(100, 40)
	shell.shows("ready>")
	cooked := shell.mode()
	shell.press(line)
	guard := int(number(t, shell.await("process role=guard"), "pid"))
	t.Cleanup(func() { _ = syscall.Kill(guard, syscall.SIGKILL) })
	shell.showsDial()

	if err := syscall.Kill(-guard, syscall.SIGTSTP); err != nil {
		t.Fatal(err)
	}
	shell.restored()
	shell.shows("Stopped")
	evc.await("link state=down")
	if text := shell.text(); regexp.MustCompile("[▀-▟]").MatchString(text) || shell.mode() != cooked {
		t.Errorf("the shell has a raw terminal, or a dial on it:\n%s", text)
	}
	shell.press("fg\n")
	shell.await("picture state=failure", "picture state=live")
	shell.showsDial()
	shell.shows("quit")
	shell.expect(0, "error")
	shell.press("q")
	shell.await("summary mode=normal")
}

// A damaged guard often finds an error first, and crashes as it restarts the core. No core is there to paint again.
//
// Verifies: SR-38.
func TestAGuardThatCrashesBetweenTwoCoresLeavesTheFailurePicture(t *testing.T) {
	s := newSite(t)
	s.evc()
	job := s.prepare("dmi", "--config", s.write("pause.toml", "[restart]\ndelay = '20s'\n"))
	job.cmd.Path, job.cmd.Args = "/bin/sh", append([]string{"sh", "-c", `exec "$@" 2>&1`, "sh"}, job.cmd.Args...)
	dmi := job.startInTerminal(100, 40)
	dmi.showsDial()
	dmi.press("1")
	dmi.await("process role=core state=ended")
	dmi.signal(syscall.SIGABRT)
	dmi.wait(2)
	if dmi.shows(failureWords); strings.Contains(string(dmi.written()), "goroutine ") {
		t.Error("the report reached the terminal")
	}
}
