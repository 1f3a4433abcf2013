//go:build e2e

package e2e

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/guard"
)

// flipWherever flips a bit in a process that the test has started, as a debugger would. The bit is counted
// from each place in the writable memory that holds some bytes and passes a test.
func flipWherever(t *testing.T, pid int, pattern []byte, fits func(before []byte) bool, bit int) {
	offset := bit / 8
	t.Helper()
	memory, err := os.OpenFile(fmt.Sprintf("/proc/%d/mem", pid), os.O_RDWR, 0)
	if err != nil {
		t.Skip("this system lets no test debug its own child:", err)
	}
	defer func() { _ = memory.Close() }()
	maps, _ := os.ReadFile(fmt.Sprintf("/proc/%d/maps", pid))
	flips := 0
	for line := range strings.Lines(string(maps)) {
		var from, to int64
		if _, err := fmt.Sscanf(line, "%x-%x rw-p", &from, &to); err != nil || to-from > 16<<20 {
			continue
		}
		data := make([]byte, to-from)
		_, _ = memory.ReadAt(data, from)
		for at := 0; ; at += len(pattern) {
			n := bytes.Index(data[at:], pattern)
			if n < 0 {
				break
			}
			if at += n; fits(data[:at]) {
				_, _ = memory.WriteAt([]byte{data[at+offset] ^ 1<<(bit%8)}, from+int64(at+offset))
				flips++
			}
		}
	}
	if flips == 0 {
		t.Fatalf("process %d does not hold % x", pid, pattern)
	}
}

// The button Status in words is slot 7 of menu 4, with the key W. The flip makes its kind Override.
//
// Verifies: SR-17, SR-42.
func TestAFlippedBitInTheCoresButtonsSendsNoOverride(t *testing.T) {
	b := newSite(t)
	evc := b.evc("--driver", "manual", "--ack-interval", "0s")
	dmi := b.prepare("dmi", "--driver", "manual").startInTerminal(100, 40)
	dmi.showsDial()
	inSlot7OfMenu4 := func(before []byte) bool {
		const label = 2 // bytes, between the slot and the key
		menuAndSlot := binary.NativeEndian.AppendUint64(binary.NativeEndian.AppendUint64(nil, 4), 7)
		return len(before) > label && bytes.HasSuffix(before[:len(before)-label], menuAndSlot)
	}
	flipWherever(t, dmi.corePID(), []byte{'W', 0, 0, 0, 0}, inSlot7OfMenu4, 3*8+3)
	dmi.press("GW")
	dmi.await("error mechanism=integrity", "picture state=live")
	dmi.showsDial()
	dmi.press("G")
	dmi.shows("Status in words")
	dmi.press("W")
	dmi.shows("normal")
	evc.expect(0, "entry")
}

// Verifies: SR-16.
func TestAFlippedBitInTheGuardDoesNotSwitchTheSimulatedDriverOn(t *testing.T) {
	b := newSite(t)
	evc := b.evc("--config", b.write("request.toml", "[evc]\nfirst_request = \"1s\"\nack_timeout = \"4s\"\nstart_speed_kmh = 80\n"))
	dmi := b.dmi("--driver", "manual")
	dmi.await("picture state=live")
	off := binary.NativeEndian.AppendUint32(nil, uint32(guard.Off))
	flipWherever(t, dmi.cmd.Process.Pid, off, func(before []byte) bool { return len(before)%4 == 0 }, 0)
	if found := dmi.await("error mechanism=guard"); !strings.Contains(found.Text("detail"), "simulated driver") {
		t.Error(found.Text("detail"))
	}
	evc.await("brake cause=ack-timeout")
	evc.expect(0, "ack state=answered")
	dmi.expect(1, "error")
}

// Verifies: SR-17, SR-37.
func TestTheRealGuardPassesTheDriversEntryAndNoFalseOne(t *testing.T) {
	b := newSite(t)
	evc := b.evc("--driver", "manual", "--ack-interval", "0s")
	dmi := b.prepare("dmi", "--driver", "manual", "--ascii", "--language", "de", "--inject", "false-button@1s").startInTerminal(80, 24)
	dmi.await("error mechanism=guard", "picture state=live")
	dmi.showsDial()
	dmi.press("M")
	dmi.shows("Zugnummer")
	dmi.press("R")
	dmi.shows("99999999")
	dmi.press("42\r")
	if entry := evc.await("entry"); entry.Text("name") != "running number" {
		t.Errorf("the first entry is %s", entry.Text("name"))
	}
	dmi.expect(1, "error")
}
