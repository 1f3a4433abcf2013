//go:build e2e && unix

package main

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

// Each process is killed when the DMI logs a step of an update. The steps between these, down to
// each packet and each write, are covered in internal/maint and internal/maint/slots.
//
// Verifies: SR-35.
func TestKilledDuringAnUpdate(t *testing.T) {
	t.Parallel()
	for _, victim := range []string{"centre", "bridge", "dmi"} {
		for _, step := range killSteps {
			t.Run(victim+" at "+step, func(t *testing.T) {
				t.Parallel()
				killDuringUpdate(t, victim, step)
			})
		}
	}
}

func killDuringUpdate(t *testing.T, victim, step string) {
	s := newSite(t)
	path := s.packPolicy(300_000)
	s.startDMI()
	await(t, s.DMI, `"to":"normal"`)
	s.startBridge("--rate", "400")
	upload := s.centre("upload", path)
	await(t, s.DMI, `"`+step)
	killed := map[string]*rig.Process{"centre": upload, "bridge": s.Bridge, "dmi": s.DMI}[victim]
	must(t, killed.OS().Kill())
	killed.Wait()
	switch victim {
	case "bridge":
		s.startBridge()
	case "dmi":
		s.startDMI()
	}
	if upload.Wait() != 0 {
		if victim != "centre" && step == "receiving" {
			t.Errorf("the centre did not resume by itself:\n%s", upload.Output())
		}
		s.uploadUntilInstalled(path)
	}
	s.wantRunning("1.0.0", true)
}

// uploadUntilInstalled does what the operator would. The DMI may be restarting, or still be
// finishing the last attempt.
func (s site) uploadUntilInstalled(path string) {
	var output string
	for range 100 {
		upload := s.centre("upload", path)
		status := upload.Wait()
		if output = upload.Output(); status == 0 || strings.Contains(output, "already runs") {
			return
		}
		must(s, protocol.Pause(s.Context(), 100*time.Millisecond))
	}
	s.Fatal(output)
}
