//go:build unix

package e2e

import (
	"bytes"
	"os"
	"testing"
)

// Verifies: SR-13, SR-15, SR-29.
func TestDemoThroughATerminal(t *testing.T) {
	demo := newBench(t).logging("dmi", "demo").startInTerminal(160, 44)
	demo.await("picture state=live")
	demo.shows("NORMAL")
	demo.press("1")
	demo.await("fault name=speed-flip", "error mechanism=duplicate", "picture state=failure", "picture state=live")
	demo.shows("link held")
	demo.expect(0, "brake")

	demo.press("7")
	demo.await("fault name=rom-corrupt", "mode to=safe", "brake kind=emergency state=applied cause=dmi-safe")
	demo.shows("Safe mode: this unit will not restart")
	demo.press("n")
	demo.await("replaced", "picture state=live", "brake kind=emergency state=released")
	demo.press("q")
	demo.wait(0)
	demo.restored()
	if hazards := number(t, demo.await("summary unit=evc"), "hazards"); hazards != 0 {
		t.Errorf("the judge found %v hazards", hazards)
	}
}

func TestScenariosReplayByteForByte(t *testing.T) {
	b := newBench(t)
	for _, scenario := range []string{"tour", "policies", "spare"} {
		var logs [2][]byte
		for i := range logs {
			demo := b.logging("dmi", "demo", "--scenario", scenario).start()
			demo.wait(0)
			demo.await("expectation state=met", "summary")
			logs[i], _ = os.ReadFile(demo.logPath)
		}
		if !bytes.Equal(logs[0], logs[1]) {
			t.Errorf("two runs of %s have different logs", scenario)
		}
	}
}
