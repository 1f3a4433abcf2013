//go:build e2e && unix

package e2e

import (
	"strings"
	"testing"
	"time"
)

const (
	fastLine   = 1_000_000
	baud57600  = 5760
	baud9600   = 960
	baud115200 = 11_520
)

// Verifies: SR-20, SR-29.
func TestALineThatSlowsDownEndsInTheFailurePictureAndTheBrakeWithoutAnError(t *testing.T) {
	dmi, evc := newSite(t).onSlowLine(40, 8000)
	dmi.await("picture state=live")
	dmi.showsDial()
	dmi.shows("fewer colours")
	dmi.setRate(baud9600)
	dmi.awaitSlow()
	dmi.shows(slowWords)
	evc.await("brake cause=dmi-timeout")
	dmi.expect(0, "error")
}

// Verifies: SR-20.
func TestATerminalThatIsTooSlowFromTheStartSaysSoAndIsNoError(t *testing.T) {
	dmi, _ := newSite(t).onSlowLine(24, 2*baud9600)
	dmi.awaitSlow()
	dmi.shows(slowWords)
	dmi.expect(0, "picture state=live")
	dmi.setRate(fastLine)
	dmi.showsDial()
	dmi.expect(0, "error")
}

// Verifies: SR-20.
func TestAStallIsNoError(t *testing.T) {
	dmi, _ := newSite(t).onSlowLine(24, fastLine)
	dmi.await("picture state=live")
	dmi.stall(1400*time.Millisecond, fastLine)
	dmi.expect(0, "error")
}

// Verifies: SR-20.
func TestHeldKeysAndAnOpenPasteDoNotHideTheTerminalsAnswers(t *testing.T) {
	dmi, _ := newSite(t).onScreen()
	dmi.hold("\x1b", 1300*time.Millisecond)
	dmi.press("\x1b[200~")
	dmi.shows("Pasted text is ignored")
	queries := func() int { return strings.Count(string(dmi.written()), "\x1b[6n") }
	before := queries()
	eventually(t, "the paste to be given up", func() bool { return queries() > before+12 })
	dmi.expect(1, "picture state=live")
	dmi.expect(0, "error")
	dmi.press("q")
	dmi.wait(0)
}

// BenchmarkSlowLine gives the greatest age of a live picture on the terminal, while the train gathers
// speed and the driver opens and closes a window. Over 57,600 baud it must stay under a second.
func BenchmarkSlowLine(b *testing.B) {
	dmi, _ := newSite(b).onSlowLine(24, baud57600)
	dmi.await("picture state=live")
	for range 5 * b.N {
		for _, key := range []string{"M", "\x1b"} {
			time.Sleep(2 * time.Second)
			dmi.press(key)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(dmi.oldestPicture().Seconds()*1000, "oldest-ms")
	dmi.expect(1, "picture state=live")
	dmi.expect(1, "picture state=failure") // That of the start.
	if dmi.oldestPicture() >= time.Second {
		b.Errorf("a live picture was %v old", dmi.oldestPicture())
	}
}
