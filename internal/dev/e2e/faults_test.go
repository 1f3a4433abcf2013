//go:build e2e && unix

package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/host/eventlog"
)

func number(t testing.TB, record eventlog.Record, field string) float64 {
	t.Helper()
	value, ok := record.Number(field)
	if !ok {
		t.Fatalf("the %s event has no number %s", record.Kind, field)
	}
	return value
}

// Verifies: SR-06, SR-13, SR-14, SR-15, SR-29.
func TestTransientFaultIsCuredAndPermanentFaultBrakesTheTrain(t *testing.T) {
	for _, transport := range []string{"udp", "tcp"} {
		t.Run(transport, func(t *testing.T) {
			b := newSite(t)
			evc := b.evc("--transport", transport)
			dmi := b.dmi("--transport", transport, "--inject", "speed-flip@2s", "--inject", "ram-stuck@4s")
			if start := dmi.await("start"); !strings.HasPrefix(start.Text("ram_addr"), "0x") || number(t, start, "ram_bytes") < 1 {
				t.Errorf("the start event does not say where the RAM is: %+v", start)
			}
			dmi.await("picture state=live", "fault name=speed-flip", "error mechanism=duplicate", "picture state=failure",
				"mode to=suspect", "mode to=startup", "mode to=normal", "picture state=live")
			permanent := dmi.await("fault name=ram-stuck")
			dmi.await("mode to=suspect", "mode to=safe")
			if brake := evc.await("brake kind=emergency state=applied"); brake.Text("cause") != "dmi-safe" || brake.Wall.Before(permanent.Wall) {
				t.Errorf("the brake is not for the permanent fault: %+v", brake)
			}
			evc.expect(0, "link state=down")
			if summary := evc.stop(); number(t, summary, "position_m") <= 0 || number(t, summary, "emergency_brakes") != 1 {
				t.Errorf("the train did not run and brake once: %+v", summary)
			}
			dmi.stop()
			dmi.expect(2, "mode to=normal")
			dmi.expect(3, "mode to=startup") // The transient fault has used up one of the three restarts.
			dmi.expect(1, "link state=up")
		})
	}
}

// Verifies: SR-10.
func TestLinkStandsThroughAHangAndAPanic(t *testing.T) {
	b := newSite(t)
	// The watchdog is slower than the link, so only the pump can keep the connection alive.
	settings := b.write("slow.toml", "[dmi]\nwatchdog = '1500ms'\n")
	evc := b.evc()
	dmi := b.dmi("--config", settings, "--inject", "hang@1500ms", "--inject", "panic@5s")
	dmi.await("fault name=hang", "error mechanism=watchdog", "mode to=suspect", "picture state=live",
		"fault name=panic", "error mechanism=panic", "picture state=live")
	evc.expect(1, "link state=up")
	evc.expect(0, "link state=down")
}

func TestProgramEndsWhileItsExecutiveHangs(t *testing.T) {
	b := newSite(t)
	dmi := b.dmi("--config", b.write("slow.toml", "[dmi]\nwatchdog = '2s'\n"), "--inject", "hang@500ms")
	dmi.await("fault name=hang")
	dmi.stop()
}

// Verifies: SR-22, SR-27.
func TestLinkFaultsAtTheEVC(t *testing.T) {
	b := newSite(t)
	evc := b.evc("--inject", "corrupt@1500ms", "--inject", "cut-a@3s", "--inject", "cut-a@5s", "--pcap", "link.pcap")
	dmi := b.dmi()
	dmi.await("link state=up", "refused layer=apl", "network name=a state=down", "network name=a state=up")
	dmi.expect(0, "link state=down")
	dmi.expect(0, "error")
	evc.stop()
	evc.expect(0, "brake")
	if capture, err := os.Stat(filepath.Join(b.dir, "link.pcap")); err != nil || capture.Size() < 10_000 {
		t.Errorf("the capture is missing or empty: %v, %v", capture, err)
	}
}

// Verifies: SR-32.
func TestSpareTakesOverAsAThirdProcess(t *testing.T) {
	b := newSite(t)
	settings := b.write("quick.toml", "[evc]\nswitch_time = '400ms'\nboot_time = '1s'\n")
	evc := b.evc("--config", settings)
	spare := b.dmi("--spare")
	spare.await("picture state=live unit=spare")
	main := b.dmi("--policy", "never", "--inject", "draw-error@2s")
	main.await("picture state=live unit=dmi", "mode to=safe")
	evc.await("brake kind=emergency state=applied cause=dmi-safe", "switchover to=spare", "brake kind=emergency state=released")
	spare.expect(0, "error")
}

func TestBothUnitsBehindRelaysThatHoldNoKey(t *testing.T) {
	b := newSite(t)
	var units []*process
	for _, program := range []string{"evcsim", "dmi"} {
		addr := freeAddr()
		relay := b.prepare(program, "--ale", addr)
		relay.cmd.Args, relay.cmd.Env = slices.Insert(relay.cmd.Args, 1, "relay"), []string{} // no state folder
		relay.start().await("start")
		units = append(units, b.prepare(program, "--ale", addr).start())
	}
	units[1].await("link state=up", "picture state=live")
}
