//go:build e2e && unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

func TestDemo(t *testing.T) {
	t.Parallel()
	wantEnd(t, start(t, built(t, "maint"), "demo"), 0, "version 1.0.0 (slot a", "refused: dmi.toml is altered")
}

// Verifies: SR-33, SR-35.
func TestExecutableUpdateFromEndToEnd(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	await(t, s.DMI, `"to":"normal"`)
	installed := s.status().Program
	wantEnd(t, s.centre("upload", s.packPolicy(0)), 0, "runs version 1.0.0")
	await(t, s.DMI, `"from":"normal","to":"startup"`, `"from":"startup","to":"configuration"`, `"summary".*"restarts":0`, `"confirmed"`)

	wantEnd(t, s.centre("upload", s.pack("2", "--executable", built(t, nextRelease))), 0, "runs version 2.0.0")
	if status := s.wantRunning("2.0.0", true); status.Format != 1 || status.Program != nextRelease || status.Policy["restarts"] != "0" {
		t.Errorf("got %+v, want the new program and no counted restart", status)
	}
	wantEnd(t, s.centre("logs"), 0, `"version":"`+nextRelease, "version 2.0.0 has passed Start-up")
	wantEnd(t, s.centre("status"), 0, "previous  1.0.0", "Restart policy", "layer sai")
	if status := s.DMI.Stop(); status != 0 {
		t.Errorf("the DMI ended with status %d", status)
	}
	await(t, s.DMI, nextRelease, `"summary"`)

	// The update lasts, also for a DMI that is given no keys. That one opens no port.
	plain := start(t, built(t, "dmi"), "--state-dir", s.StateDir(), "--evc", s.EVCAddress, "--duration", "1s")
	if output := wantEnd(t, plain, 0, nextRelease, `"policy":"`+demoPolicy); strings.Contains(output, "listening") {
		t.Errorf("a DMI without keys listens:\n%s", output)
	}

	s.startDMI()
	await(t, s.DMI, `"to":"normal"`)
	wantEnd(t, s.centre("upload", filepath.Join(s.Dir, "1.bundle")), 1, "only maint rollback goes back")
	wantEnd(t, s.centre("rollback"), 0, "runs version 1.0.0")
	if got := s.wantRunning("1.0.0", true).Program; got != installed {
		t.Errorf("the program is %s after the rollback, want %s", got, installed)
	}
}

// Verifies: SR-35.
func TestExecutableThatFailsItsTrialGivesWay(t *testing.T) {
	t.Parallel()
	for reason, executable := range map[string]string{
		"does not start":                  "no program at all",
		"ended with signal: killed":       "#!/bin/sh\nkill -9 $$\n",
		"ended before it had passed":      "#!/bin/sh\n",
		"did not pass Start-up within 2s": "#!/bin/sh\nexec sleep 60\n",
	} {
		t.Run(reason, func(t *testing.T) {
			t.Parallel()
			s := runningSite(t, "--maint-trial", "2s")
			path := s.pack("1", "--executable", s.file("bad", executable), "--config", s.file("settings.toml", demoConfiguration))
			wantEnd(t, s.centre("upload", path), 1, "version 1.0.0 did not pass its trial", reason, "runs version 0.0.0 again")
			s.wantRunning("0.0.0", false)
		})
	}
}

// The script stands for a new release that finds an error in its first cycles, and in every Start-up after.
//
// Verifies: SR-35.
func TestVersionThatEndsInSafeGivesWay(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	// A fault is injected only in the first life, so the script passes this one off as the first.
	script := fmt.Sprintf(`#!/bin/sh
CABWATCH_LOADER='{"trial":true,"leash":3}' exec '%s' "$@" --inject rom-corrupt@0s
`, built(t, "dmi"))
	quickSweep := s.file("settings.toml", "[dmi]\nsweep = \"300ms\"\n")
	wantEnd(t, s.centre("upload", s.pack("1", "--executable", s.file("faulty", script), "--config", quickSweep)), 1, "it ended in Safe mode")
	s.wantRunning("0.0.0", false)
}

// Verifies: SR-34.
func TestInvalidConfigurationIsRefused(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	wantEnd(t, s.centre("upload", s.pack("1", "--config", s.file("typo", "[dmi]\npolcy = 1\n"))), 1, "not valid", "polcy")
	wantEnd(t, s.centre("upload", s.pack("1", "--config", s.file("clash", "[dmi]\nwatchdog = \"120ms\"\n"))), 1, "not valid", "two cycles")
	s.wantRunning("0.0.0", false)
}

// A limit on the size of files makes the system refuse a write, as a full disk does.
//
// Verifies: SR-35.
func TestDiskThatTakesNoMoreKeepsTheOldVersion(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	must(t, s.StartDMI(t.Context(), s.script("limited", "ulimit -f 100\nexec '%s' \"$@\"", built(t, "dmi"))))
	s.startBridge()
	wantEnd(t, s.centre("upload", s.packPolicy(1_000_000)), 1, "the DMI's disk fails")
	s.wantRunning("0.0.0", false)
	wantEnd(t, s.centre("upload", s.packPolicy(1000)), 0)
}

func TestLogAndCaptureGoOnAfterAnUpdate(t *testing.T) {
	t.Parallel()
	capture := filepath.Join(t.TempDir(), "link.pcap")
	s := runningSite(t, "--pcap", capture)
	await(t, s.DMI, `"to":"normal"`)
	before, err := os.ReadFile(capture)
	must(t, err)
	wantEnd(t, s.centre("upload", s.packPolicy(0)), 0)
	await(t, s.DMI, `"summary"`, `"n":1,.*"start"`)
	after, err := os.ReadFile(capture)
	must(t, err)
	const headerBytes = 24
	if len(before) <= headerBytes || len(after) <= len(before) || !bytes.HasPrefix(after, before) || bytes.Count(after, before[:headerBytes]) != 1 {
		t.Errorf("the capture was\n%x\nand is\n%x", before, after)
	}
}

func TestInterruptedUploadSaysHowToGoOn(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.startDMI()
	s.startBridge("--rate", "100")
	upload := s.centre("upload", s.packPolicy(2_000_000))
	await(t, s.DMI, `"step":"receiving"`)
	upload.Stop()
	wantEnd(t, upload, 1, "the same upload resumes")
}

func TestRekey(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	old := filepath.Join(s.Dir, "old")
	must(t, os.CopyFS(old, os.DirFS(s.KeyDir())))
	wantEnd(t, s.centre("rekey"), 0, "on all three devices")
	wantEnd(t, s.centre("status", "--keys", old), 1, "certificate is unknown")
	wantEnd(t, s.centre("upload", s.packPolicy(0)), 0)
}

// withEVC has an EVC with the given flags, and a DMI that shows its picture.
func withEVC(t *testing.T, dmiFlags []string, driver string, flags ...string) site {
	s := newSite(t)
	var err error
	s.EVCAddress, err = rig.FreeAddress()
	must(t, err)
	both := []string{"--transport", "tcp", "--driver", driver}
	start(t, built(t, "evcsim"), slices.Concat(both, flags, []string{"--state-dir", s.StateDir(), "--listen", s.EVCAddress})...)
	s.startDMI(append(both, dmiFlags...)...)
	s.startBridge()
	await(t, s.DMI, `"picture","state":"live"`)
	return s
}

// Verifies: SR-33.
func TestMovingTrainIsRefused(t *testing.T) {
	t.Parallel()
	s := withEVC(t, nil, "auto")
	s.awaitStatus(func(r report) bool { return r.Link["train"] == "moving" })
	wantEnd(t, s.centre("upload", s.packPolicy(0)), 1, "the train is moving")
	if s.wantRunning("0.0.0", false); strings.Contains(s.DMI.Output(), `"to":"configuration"`) {
		t.Error("the DMI entered Configuration")
	}
}

// Verifies: SR-33.
func TestStatusSaysWhichNetworkIsDown(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	a, errA := rig.FreeAddress()
	b, errB := rig.FreeAddress()
	must(t, errors.Join(errA, errB))
	s.EVCAddress = a + "," + b
	start(t, built(t, "evcsim"), "--state-dir", s.StateDir(), "--listen", s.EVCAddress, "--inject", "cut-a@1500ms")
	s.startDMI()
	s.startBridge()
	await(t, s.DMI, `"name":"a","state":"down"`)
	link := s.status().Link
	if !strings.HasPrefix(link["network a"], "down, ") || !strings.HasPrefix(link["network b"], "up, last seen 0.") {
		t.Errorf("the link is %v", link)
	}
}

func TestStandingTrainTakesAnUpdate(t *testing.T) {
	t.Parallel()
	s := withEVC(t, nil, "manual", "--cold")
	wantEnd(t, s.centre("upload", s.packPolicy(0)), 0)
	await(t, s.DMI, `"step":"trial"`, `"picture","state":"live"`)
}

// The periodic test finds the damaged ROM while the bridge holds the upload back.
//
// Verifies: SR-05, SR-15, SR-33.
func TestErrorInConfigurationEndsTheUpload(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	path := s.packPolicy(10_000_000)
	s.startDMI("--inject", "rom-corrupt@5s")
	s.startBridge("--rate", "300")
	upload := s.centre("upload", path)
	await(t, s.DMI, `"step":"receiving"`)
	if mode := s.status().Mode; mode != "configuration" {
		t.Errorf("the mode is %s during the upload", mode)
	}
	wantEnd(t, s.centre("upload", path), 1, "another centre")
	await(t, s.DMI, `"from":"configuration","to":"suspect"`, `"to":"safe"`)
	wantEnd(t, upload, 1, "upload again to resume")

	wantEnd(t, s.centre("upload", path), 1, "Safe mode")
	if status := s.wantRunning("0.0.0", false); status.Mode != "safe" || !strings.Contains(status.Tests["latest error"], "integrity") {
		t.Errorf("got %+v, want Safe and the error", status)
	}
}
