//go:build e2e && unix && long

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/release"
	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

// buildsOf gives the path of a program as released, and as it is now.
func buildsOf(r release.Release) map[string]func(testing.TB, string) string {
	return map[string]func(testing.TB, string) string{"released": r.Program, "new": built}
}

// callWith is centre for a maint of either build.
func (s site) callWith(maint, command string, args ...string) *rig.Process {
	return start(s, maint, append([]string{command, "--keys", s.KeyDir(), "--bridge", s.BridgeAddress}, args...)...)
}

func TestCentreBridgeAndDMIOfAnyBuildWorkTogether(t *testing.T) { release.Each(t, mixBuilds) }

func mixBuilds(t *testing.T, r release.Release) {
	builds := buildsOf(r)
	for _, mix := range []string{"released new new", "new released new", "new new released", "released released new", "new released released"} {
		t.Run(mix, func(t *testing.T) {
			t.Parallel()
			of := strings.Fields(mix)
			centre, s := builds[of[0]](t, "maint"), newSite(t)
			must(t, os.RemoveAll(s.KeyDir()))
			wantEnd(t, start(t, centre, "init", s.KeyDir()), 0)
			must(t, s.StartDMI(t.Context(), builds[of[2]](t, "dmi")))
			must(t, s.StartBridge(t.Context(), builds[of[1]](t, "maint")))
			wantEnd(t, s.callWith(centre, "rekey"), 0)
			bundle := filepath.Join(s.Dir, "bundle")
			wantEnd(t, start(t, centre, "pack", "--keys", s.KeyDir(), "--version", "1", "--config", s.file("one", demoConfiguration), bundle), 0)
			wantEnd(t, s.callWith(centre, "upload", bundle), 0, "runs version 1.0.0")
			for _, build := range builds {
				wantEnd(t, s.callWith(build(t, "maint"), "status"), 0, demoPolicy)
				wantEnd(t, s.callWith(build(t, "maint"), "logs"), 0, `"confirmed"`)
			}
			wantEnd(t, s.callWith(centre, "rollback"), 0, "runs version 0.0.0")
		})
	}
}

// Each loader starts the other build from a slot, through it takes an update, and on a full disk goes back.
//
// Verifies: SR-35.
func TestEachLoaderStartsTheOtherBuild(t *testing.T) { release.Each(t, startTheOtherBuild) }

func startTheOtherBuild(t *testing.T, r release.Release) {
	builds := buildsOf(r)
	for loader, inSlot := range map[string]string{"released": "new", "new": "released"} {
		t.Run(loader+" loader", func(t *testing.T) {
			t.Parallel()
			installed, other, s := builds[loader](t, "dmi"), builds[inSlot](t, "dmi"), newSite(t)
			must(t, s.StartDMI(t.Context(), installed))
			s.startBridge()
			wantEnd(t, s.centre("upload", s.pack("0.5", "--executable", other)), 0)
			s.installTwo()

			for _, build := range builds {
				must(t, s.StartDMI(t.Context(), build(t, "dmi")))
				if got := s.wantRunning("2.0.0", false).Program; (got == r.Commit) != (inSlot == "released") {
					t.Errorf("the program is %s, want the %s one", got, inSlot)
				}
				if status := s.DMI.Stop(); status != 0 {
					t.Errorf("the DMI ended with status %d", status)
				}
			}
			if inSlot == "new" {
				s.onFullDisk(installed)
			} else {
				must(t, s.StartDMI(t.Context(), installed))
			}
			wantEnd(t, s.centre("rollback"), 0, "runs version 1.0.0")
			s.wantRunning("1.0.0", true)
		})
	}
}

func TestReleasedProgramTakesOverFromOneThatIsGivenUp(t *testing.T) { release.Each(t, takeOver) }

func takeOver(t *testing.T, r release.Release) {
	t.Parallel()
	s := runningSite(t)
	wantEnd(t, s.centre("upload", s.pack("0.5", "--executable", r.Program(t, "dmi"))), 0)
	s.installTwo("--executable", s.frail(built(t, "dmi")))
	s.file("broken", "")
	s.startDMI()
	s.wantSetback("1.0.0", true, "version 2.0.0 was given up")
}

func TestSlotsOfAReleaseGoBackOnADiskThatIsAlreadyFull(t *testing.T) {
	release.Each(t, goBackOnAFullDisk)
}

func goBackOnAFullDisk(t *testing.T, r release.Release) {
	t.Parallel()
	s := newSite(t)
	must(t, s.StartDMI(t.Context(), r.Program(t, "dmi")))
	s.startBridge()
	s.installTwo()
	s.onFullDisk(built(t, "dmi"))
	s.wantRunning("2.0.0", false)
	wantEnd(t, s.centre("rollback"), 0, "runs version 1.0.0")
	s.wantRunning("1.0.0", true)
}
