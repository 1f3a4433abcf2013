//go:build e2e && unix

package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/maint/fleet"
	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

// neighbour is a second DMI and bridge, with what place puts at the path of their keys.
func (s site) neighbour(place func(path string) error) site {
	other := newSite(s)
	must(s, os.RemoveAll(other.KeyDir()))
	must(s, place(other.KeyDir()))
	other.startDMI()
	other.startBridge()
	return other
}

func (s site) call(other site, command string, args ...string) *rig.Process {
	return s.centre(command, append(args, "--bridge", other.BridgeAddress)...)
}

func TestEachDMIIsRekeyedInTurn(t *testing.T) {
	t.Parallel()
	for name, share := range map[string]func(from, to string) error{
		"copied keys": func(from, to string) error { return os.CopyFS(to, os.DirFS(from)) },
		"one folder":  os.Symlink,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := runningSite(t)
			spare := s.neighbour(func(path string) error { return share(s.KeyDir(), path) })
			wantEnd(t, s.centre("rekey"), 0)
			// From one folder, this restart gives the spare other keys than its bridge holds.
			wantEnd(t, s.call(spare, "upload", s.packPolicy(0)), 0)
			wantEnd(t, s.call(spare, "rekey"), 0)
			wantEnd(t, s.centre("upload", s.packPolicy(0)), 0)
			for _, one := range []site{s, spare} {
				wantEnd(t, s.call(one, "status"), 0, "version  ", "1.0.0")
			}
		})
	}
}

func TestReplacedKeysAreNotTakenBackFromARekeyedDMI(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	old := filepath.Join(s.Dir, "old")
	must(t, os.CopyFS(old, os.DirFS(s.KeyDir())))
	wantEnd(t, s.centre("rekey"), 0)
	s.DMI.Stop()
	s.Bridge.Stop()
	s.startDMI("--maint-keys", old)
	s.startBridge("--keys", old)
	wantEnd(t, s.centre("status"), 1, "certificate is unknown", "maint forget")
	wantEnd(t, s.centre("forget"), 0, "off the list")
	wantEnd(t, s.centre("status"), 0)
}

func TestStatusShowsTheWholeFleet(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	all := func(args ...string) *rig.Process {
		return start(t, built(t, "maint"), append([]string{"status", "--keys", s.KeyDir(), "--all"}, args...)...)
	}
	wantEnd(t, all(), 1, "no DMI is listed")
	other := s.neighbour(func(path string) error {
		wantEnd(t, start(t, built(t, "maint"), "init", "--name", "cab-b", "--valid", "1000h", path), 0)
		return nil
	})
	s.status()
	wantEnd(t, s.call(other, "add", other.KeyDir()), 0)
	wantEnd(t, s.call(other, "upload", s.pack("7", "--target", "cab-b", "--config", s.file("empty", ""))), 0)

	var got report
	must(t, json.Unmarshal([]byte(wantEnd(t, all("--json"), 0)), &got))
	if f := got.Fleet; len(f) != 2 || f[0].Version != "0.0.0" || f[0].DaysLeft < 364 || f[1].Target != "cab-b" || f[1].Version != "7.0.0" || f[1].DaysLeft != 41 {
		t.Errorf("got %+v", f)
	}

	// Without --bridge, status calls the default address. Here the first site stands in for that.
	folder, err := fleet.Open(s.KeyDir())
	must(t, err)
	var out bytes.Buffer
	must(t, statusJob{out: &out}.run(t.Context(), newCentre(folder, []string{s.BridgeAddress}, 0, t.Logf)))
	if text := out.String(); !strings.Contains(text, "Restart policy") || !strings.Contains(text, "cab-b") {
		t.Errorf("got\n%s", text)
	}

	other.DMI.Stop()
	wantEnd(t, all(), 1, "no answer", "the bridge cannot reach the DMI", "1 of 2 DMIs did not answer")
}

func TestEveryoneWarnsOfEndingCertificates(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	must(t, os.RemoveAll(s.KeyDir()))
	wantEnd(t, start(t, built(t, "maint"), "init", "--valid", "700h", s.KeyDir()), 0)
	s.startDMI()
	s.startBridge()
	const warning = "expire in 29 days: replace them before that with maint rekey"
	await(t, s.DMI, warning)
	await(t, s.Bridge, warning)
	wantEnd(t, start(t, built(t, "maint"), "pack", "--keys", s.KeyDir(), "--version", "1", "--config", s.file("empty", ""), filepath.Join(s.Dir, "b")), 0, warning)
	wantEnd(t, s.centre("rollback"), 1, warning)
	for _, command := range []string{"status", "logs", "rekey"} {
		wantEnd(t, s.centre(command), 0, "maint: warning: ", warning)
	}
	if output := wantEnd(t, s.centre("status"), 0); strings.Contains(output, "warning") {
		t.Errorf("after the rekey:\n%s", output)
	}
}
