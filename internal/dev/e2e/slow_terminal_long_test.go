//go:build e2e && long && unix

package e2e

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// Verifies: SR-20.
func TestLongASlowLineNeverShowsAnOldPictureOrCostsAnError(t *testing.T) {
	for _, c := range []struct{ rows, rate, pictures int }{
		{40, 8000, 1}, {24, baud115200, 1}, {24, baud57600, 1}, {24, baud9600, 0},
	} {
		t.Run(fmt.Sprint(c.rate), func(t *testing.T) {
			dmi, _ := newSite(t).onSlowLine(c.rows, c.rate)
			time.Sleep(50 * time.Second)
			dmi.expect(c.pictures, "picture state=live")
			dmi.expect(0, "error")
			if dmi.oldestPicture() >= time.Second {
				t.Errorf("a live picture was %v old", dmi.oldestPicture())
			}
			t.Log("the oldest picture:", dmi.oldestPicture())
		})
	}
}

// Verifies: SR-20.
func TestLongFiveStallsCostNoError(t *testing.T) {
	dmi, evc := newSite(t).onSlowLine(24, fastLine)
	dmi.await("picture state=live")
	for range 5 {
		time.Sleep(4 * time.Second)
		dmi.stall(1400*time.Millisecond, fastLine)
	}
	dmi.expect(0, "error")
	evc.expect(0, "brake cause=dmi-timeout")
}

// Verifies: SR-20, SR-21, SR-29.
func TestLongATerminalThatTakesNothingForTenSecondsIsAFrozenDisplay(t *testing.T) {
	dmi, evc := newSite(t).onScreen()
	dmi.paused.Lock()
	defer dmi.paused.Unlock()
	began := time.Now()
	evc.await("brake kind=emergency state=applied cause=dmi-timeout")
	if after := dmi.await("error mechanism=readback").Wall.Sub(began); after < 9500*time.Millisecond {
		t.Errorf("the first error came after %v", after)
	}
	dmi.await("mode to=safe")
	evc.expect(0, "link state=down")
	dmi.expect(0, "error mechanism=watchdog")
	dmi.stop()
}

// None of these is a key that injects a fault or quits.
//
// Verifies: SR-20.
func TestLongRandomInputCostsNoPicture(t *testing.T) {
	noise := []string{
		"\x1b", "\x1b\x1b", "\x1b[", "\x1bO", "\x1bP", "\x1b]", "\x1b_", "\x1b[200~", "\x1b[201~", "\x1b[A", "\x1b[1;2R",
		strings.Repeat("\x1b[<35;10;10M", 200), strings.Repeat("\x1b[<64;10;10M", 20),
	}
	rng := rand.New(rand.NewPCG(7, 8))
	dmi, _ := newSite(t).onScreen()
	dmi.hold("\x1b", 8*time.Second)
	for range 150 {
		dmi.hold(noise[rng.IntN(len(noise))], time.Duration(rng.IntN(300))*time.Millisecond)
	}
	dmi.expect(1, "picture state=failure") // That of the start.
	dmi.expect(0, "error")
}
