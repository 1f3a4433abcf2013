//go:build e2e

package e2e

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"testing"
)

// The damage comes from outside, as from a debugger, so no injector can have told a detector.
//
// Verifies: SR-11.
func TestRAMIsWhereTheLogSays(t *testing.T) {
	dmi, _ := newSite(t).running()
	start := dmi.all("start")[0]
	address, err := strconv.ParseInt(start.Text("ram_addr"), 0, 64)
	if err != nil {
		t.Fatal(err)
	}
	memory, err := os.OpenFile(fmt.Sprintf("/proc/%d/mem", dmi.cmd.Process.Pid), os.O_WRONLY, 0)
	if err != nil {
		t.Skip("this system lets no test debug its own child:", err)
	}
	defer func() { _ = memory.Close() }()
	if _, err := memory.WriteAt(bytes.Repeat([]byte{0x5A}, int(number(t, start, "ram_bytes"))), address); err != nil {
		t.Fatal(err)
	}
	dmi.await("error", "picture state=failure", "mode to=safe")
	dmi.expect(0, "fault")
	dmi.stop()
}
