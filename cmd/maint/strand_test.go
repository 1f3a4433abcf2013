//go:build e2e && unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// script makes an executable. Written by this process, it might still be open in another test's child
// when it is run.
func (s site) script(name, format string, args ...any) string {
	path := filepath.Join(s.Dir, name)
	must(s, exec.Command("sh", "-c", `printf '#!/bin/sh\n%s\n' "$1" > "$2" && chmod +x "$2"`, "sh", fmt.Sprintf(format, args...), path).Run())
	return path
}

// frail runs dmi, and notes its process, unless the file "broken" exists.
func (s site) frail(dmi string) string {
	return s.script("frail", "[ -e '%[1]s/broken' ] && exit 1\necho $$ > '%[1]s/pid'\nexec '%[2]s' \"$@\"", s.Dir, dmi)
}

// onFullDisk runs dmi where the system refuses every write to a file.
func (s site) onFullDisk(dmi string) {
	s.Helper()
	must(s, s.StartDMI(s.Context(), s.script("full", "ulimit -f 0\nexec '%s' \"$@\"", dmi)))
	await(s, s.DMI, `"to":"normal"`)
}

// installTwo leaves version 1, with the demo's policy, in slot a and version 2 in slot b. The DMI is off.
func (s site) installTwo(second ...string) {
	s.Helper()
	wantEnd(s, s.centre("upload", s.packPolicy(0)), 0)
	wantEnd(s, s.centre("upload", s.pack("2", append(second, "--config", s.file("two.toml", "[restart]\npolicy = \"never\"\n"))...)), 0)
	s.DMI.Stop()
}

func (s site) wantSetback(version string, policySet bool, text string) {
	s.Helper()
	if got := s.wantRunning(version, policySet).Slots.Setback; !strings.Contains(got, text) {
		s.Errorf("the setback is %q, want %q", got, text)
	}
}

// Verifies: SR-35.
func TestVersionThatDiesAfterItsTrialIsGivenUp(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	s.installTwo("--executable", s.frail(built(t, "dmi")))
	for range 3 {
		wantEnd(t, start(t, built(t, "dmi"), "--state-dir", s.StateDir(), "--evc", "nonsense"), 2, "--evc")
	}
	s.file("broken", "")
	s.startDMI()
	s.wantSetback("1.0.0", true, "version 2.0.0 was given up: it died 3 times in a row; last, the slot's executable ended with exit status 1")
	if log := s.DMI.Output(); strings.Count(log, `"step":"died","detail":"version 2.0.0`) != 3 || !strings.Contains(log, `"setback"`) {
		t.Error("the log lacks the deaths or the setback")
	}
}

// Verifies: SR-35.
func TestFullDiskBlocksNoWayBack(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	s.installTwo()
	spare := filepath.Join(s.Dir, "copy")
	must(t, os.CopyFS(spare, os.DirFS(s.StateDir())))
	s.onFullDisk(built(t, "dmi"))
	wantEnd(t, s.centre("rollback"), 0, "runs version 1.0.0")
	s.DMI.Stop()

	must(t, os.RemoveAll(s.StateDir()))
	must(t, os.Rename(spare, s.StateDir()))
	s.file("state/slots/b/dmi.toml", "#x")
	s.onFullDisk(built(t, "dmi"))
	s.wantSetback("1.0.0", true, "version 2.0.0 was damaged on the disk")
	if !strings.Contains(s.DMI.Output(), "was damaged on the disk") {
		t.Error("the log does not say why")
	}
}

// Verifies: SR-35.
func TestConfigurationThatCutsTheLinkFailsItsTrial(t *testing.T) {
	t.Parallel()
	s := withEVC(t, []string{"--maint-trial", "4s"}, "manual", "--cold")
	cut := s.pack("1", "--config", s.file("cut.toml", "[link]\nnetwork = \"closed\"\n"))
	wantEnd(t, s.centre("upload", cut), 1, "the link did not come back", "runs version 0.0.0 again")
	await(t, s.DMI, `"setback"`, `"picture","state":"live"`)
}

func TestRestartGoesOnWithWhatWasReadAtTheStart(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	must(t, os.Mkdir(filepath.Join(s.Dir, "out"), 0o700))
	settings := s.file("cab.toml", "[dmi]\ndial_kmh = 250\n")
	s.startDMI("--config", settings, "--pcap", filepath.Join(s.Dir, "out", "link.pcap"))
	s.startBridge()
	wantDial := func() {
		t.Helper()
		if got := s.status().Settings["dmi.dial_kmh"]; got != "250" {
			t.Errorf("the dial is %q", got)
		}
	}
	s.file("cab.toml", "[dmi]\ndial_kmh = 400\n")
	must(t, os.RemoveAll(filepath.Join(s.Dir, "out")))
	wantEnd(t, s.centre("upload", s.pack("1", "--executable", s.frail(built(t, "dmi")))), 0)
	wantDial()
	await(t, s.DMI, "cannot log")
	must(t, os.Remove(settings))
	wantEnd(t, s.centre("rollback"), 0)
	wantDial()
}

func TestLogsAreTheLinesOfTheFileWhichMayGoAndComeBack(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	must(t, s.ChoosePort())
	s.startBridge()
	logs := filepath.Join(s.Dir, "logs")
	must(t, os.Mkdir(logs, 0o700))
	s.DMI = start(t, built(t, "dmi"), append(s.DMIFlags(), "--log", filepath.Join(logs, "dmi.jsonl"))...)
	s.awaitStatus(func(r report) bool { return r.Mode == "normal" })
	lines := wantEnd(t, s.centre("logs"), 0, `"ts":`)
	s.status() // The file is written by another goroutine.
	if file, _ := os.ReadFile(filepath.Join(logs, "dmi.jsonl")); !strings.HasPrefix(string(file), lines) {
		t.Errorf("maint logs has\n%s, and the file\n%s", lines, file)
	}

	must(t, os.RemoveAll(logs))
	wantEnd(t, s.centre("upload", s.packPolicy(0)), 0)
	await(t, s.DMI, "cannot log")
	must(t, os.Mkdir(logs, 0o700))
	s.DMI.Stop()
	if file, _ := os.ReadFile(filepath.Join(logs, "dmi.jsonl")); !strings.Contains(string(file), `"lost"`) {
		t.Errorf("the log does not own up to its gap:\n%s", file)
	}
}
