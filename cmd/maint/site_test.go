//go:build e2e && unix

package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/dev/programs"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

const repository = "../.."

// nextRelease is the version of a second build of dmi.
const nextRelease = "next-release"

func TestMain(m *testing.M) {
	// These tests mostly wait. This many need less than a core, which a busy machine still has.
	if err := flag.Set("test.parallel", "5"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

// built gives the path of dmi, evcsim or maint, or for nextRelease that of the second build of dmi.
func built(t testing.TB, name string) string {
	t.Helper()
	if name == nextRelease {
		return programs.Build{Version: nextRelease}.Path(t, "dmi")
	}
	return programs.Path(t, name)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// site is the real programs, as an operator uses them.
type site struct {
	testing.TB
	*rig.Rig
}

func newSite(t testing.TB) site {
	r, err := rig.New(t.TempDir())
	must(t, err)
	t.Cleanup(func() {
		r.Close()
		if t.Failed() && r.DMI != nil {
			t.Logf("the DMI's log:\n%s", r.DMI.Output())
		}
	})
	return site{t, r}
}

// runningSite has a DMI with the given flags, and a bridge.
func runningSite(t testing.TB, dmiFlags ...string) site {
	s := newSite(t)
	s.startDMI(dmiFlags...)
	s.startBridge()
	return s
}

func (s site) startDMI(flags ...string) {
	s.Helper()
	must(s, s.StartDMI(s.Context(), built(s, "dmi"), flags...))
}

func (s site) startBridge(flags ...string) {
	s.Helper()
	must(s, s.StartBridge(s.Context(), built(s, "maint"), flags...))
}

func start(t testing.TB, path string, args ...string) *rig.Process {
	process, err := rig.Start(path, args...)
	must(t, err)
	t.Cleanup(func() { process.Stop() })
	return process
}

// centre starts one of the commands that call the DMI.
func (s site) centre(command string, args ...string) *rig.Process {
	return start(s, built(s, "maint"), append([]string{command, "--keys", s.KeyDir(), "--bridge", s.BridgeAddress}, args...)...)
}

func wantEnd(t testing.TB, process *rig.Process, status int, texts ...string) string {
	t.Helper()
	got, output := process.Wait(), process.Output()
	for _, text := range append(texts, "") {
		if got != status || !strings.Contains(output, text) {
			t.Fatalf("exit status %d, want %d and %q in:\n%s", got, status, text, output)
		}
	}
	return output
}

func await(t testing.TB, process *rig.Process, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		_, err := process.Await(t.Context(), pattern)
		must(t, err)
	}
}

func (s site) file(name, text string) string {
	path := filepath.Join(s.Dir, name)
	must(s, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// filler is a file of zeros.
func (s site) filler(name string, size int64) string {
	path := s.file(name, "")
	must(s, os.Truncate(path, size))
	return path
}

func (s site) pack(version string, flags ...string) string {
	s.Helper()
	path := filepath.Join(s.Dir, version+".bundle")
	wantEnd(s, start(s, built(s, "maint"), append([]string{"pack", "--keys", s.KeyDir(), "--version", version, path}, flags...)...), 0)
	return path
}

// packPolicy packs version 1: a configuration that sets the demo's restart policy, and a filler.
func (s site) packPolicy(fillerBytes int64) string {
	return s.pack("1", "--config", s.file("settings.toml", demoConfiguration), "--data", s.filler("filler", fillerBytes))
}

func (s site) status() (status report) {
	s.Helper()
	must(s, json.Unmarshal([]byte(wantEnd(s, s.centre("status", "--json"), 0)), &status))
	return status
}

// awaitStatus asks until the DMI answers as wanted.
func (s site) awaitStatus(wanted func(report) bool) {
	s.Helper()
	ctx, cancel := context.WithTimeout(s.Context(), 30*time.Second)
	defer cancel()
	for {
		var status report
		asked := s.centre("status", "--json")
		if asked.Wait() == 0 && json.Unmarshal([]byte(asked.Output()), &status) == nil && wanted(status) {
			return
		}
		if protocol.Pause(ctx, 200*time.Millisecond) != nil {
			s.Fatalf("the status is still\n%s", asked.Output())
		}
	}
}

// wantRunning checks the version, and whether the executive has the demo's restart policy.
func (s site) wantRunning(version string, policySet bool) report {
	s.Helper()
	status := s.status()
	if status.Slots.Running.Version.String() != version || status.Slots.Trial || (status.Policy["policy"] == demoPolicy) != policySet {
		s.Fatalf("got %+v, want version %s, with the new policy: %v", status, version, policySet)
	}
	return status
}
