//go:build e2e && unix

package e2e

import (
	"bytes"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
)

// onScreen starts a headless EVC, and a DMI in a terminal, and waits for the dial.
func (b *site) onScreen(args ...string) (dmi *terminal, evc *process) {
	evc, dmi = b.evc(), b.prepare("dmi", args...).startInTerminal(100, 40)
	dmi.await("picture state=live")
	dmi.showsDial()
	return dmi, evc
}

// Verifies: SR-15.
func TestHotkeysInjectAndReplaceWhileTheTerminalIsResized(t *testing.T) {
	dmi, evc := newSite(t).onScreen()
	dmi.press("2")
	dmi.await("fault name=ram-stuck", "error")
	for _, size := range [][2]int{{80, 24}, {20, 5}, {1, 1}, {170, 50}, {80, 24}} {
		dmi.resize(size[0], size[1])
	}
	dmi.await("mode to=safe")
	dmi.expect(3, "mode to=startup")
	dmi.shows("Safe mode: this unit will not restart")
	evc.await("link state=up")

	dmi.press("n")
	dmi.await("start", "picture state=live")
	dmi.showsDial()
	evc.await("link state=up")
	dmi.press("q")
	dmi.wait(0)
	dmi.restored()
}

// Verifies: SR-20, SR-38.
func TestFailurePictureComesFirstAfterStopAndContinue(t *testing.T) {
	dmi, evc := newSite(t).onScreen()
	dmi.signal(syscall.SIGSTOP)
	dmi.shows("The guard has stopped")
	seen := time.Now()
	evc.await("link state=down")
	before := len(dmi.written())
	dmi.signal(syscall.SIGCONT)
	if logged := dmi.await("picture state=failure"); logged.Wall.After(seen.Add(200*time.Millisecond)) || logged.Text("reason") != "The guard has stopped" {
		t.Errorf("the failure picture was seen by %v, and the log has %+v", seen, logged)
	}
	if held := dmi.await("error mechanism=guard"); !strings.Contains(held.Text("detail"), "the guard was held up") {
		t.Errorf("the error is %+v", held)
	}
	dmi.await("mode to=suspect", "picture state=live")
	dmi.showsDial()

	// Up to the failure picture's words there may be its own art, and nothing that has a digit.
	first, _, found := bytes.Cut(dmi.written()[before:], []byte("DISPLAY FAILED"))
	if text := ansi.Strip(string(first)); !found || strings.ContainsAny(text, "0123456789") {
		t.Errorf("before the failure picture came %.500q", text)
	}
}

func TestSignalsRestoreTheTerminal(t *testing.T) {
	t.Parallel()
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		t.Run(sig.String(), func(t *testing.T) {
			evc := newSite(t).prepare("evcsim").startInTerminal(80, 24)
			evc.shows("EVC")
			evc.signal(sig)
			evc.wait(0)
			evc.restored()
			evc.await("summary")
		})
	}
}

func TestDMIEndsWhenItsTerminalIsClosed(t *testing.T) {
	dmi, evc := newSite(t).onScreen()
	_ = dmi.pty.Close()
	dmi.wait(0)
	dmi.await("summary")
	evc.await("link state=down")
}

func TestScreenSaysWhatIsWrong(t *testing.T) {
	b := newSite(t)
	b.evc("--network", "closed")
	b.prepare("dmi").startInTerminal(120, 40).shows("give both the same --network")
}
