//go:build e2e && unix

package e2e

import (
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
)

// demo starts the demo in a terminal, and waits for the dial.
func (b *site) demo(columns, rows int) *terminal {
	term := b.logging("dmi", "demo").startInTerminal(columns, rows)
	term.showsDial()
	return term
}

// Verifies: SR-13, SR-14, SR-15, SR-29.
func TestDemoFromATransientFaultToANewUnit(t *testing.T) {
	demo := newSite(t).demo(160, 44)
	demo.shows("EVC's watch")

	demo.press(" 3.") // Pause, inject, and run one cycle.
	demo.shows(failureWords)
	demo.shows("SUSPECT")
	demo.shows("by duplicate")
	demo.resize(79, 24)
	demo.shows("too small")
	demo.resize(80, 24)
	demo.shows(failureWords)
	demo.resize(160, 44)
	demo.shows("EVC's watch")
	demo.press(" ")
	demo.shows("link held · no brake")
	demo.showsDial()

	demo.press("]]2")
	demo.shows("Safe mode: this unit will not restart")
	demo.shows("EMERGENCY BRAKE")
	demo.await("fault name=ram-stuck", "mode to=safe", "brake kind=emergency state=applied cause=dmi-safe")

	demo.press("n")
	demo.showsDial()
	demo.await("replaced", "mode to=normal", "brake kind=emergency state=released")

	demo.press("q")
	demo.wait(0)
	demo.restored()
	if hazards := number(t, demo.await("summary unit=evc"), "hazards"); hazards != 0 {
		t.Errorf("the judge found %v hazards", hazards)
	}
}

// Verifies: SR-16.
func TestDemoTakesNoPasteForAnAcknowledgement(t *testing.T) {
	demo := newSite(t).demo(80, 24)
	second := strings.Repeat(".", 10)   // of single steps
	demo.press(" gk" + second + second) // Pause, take over from the simulated driver, and raise a request.
	demo.shows("Enter acknowledges")
	demo.press(ansi.BracketedPasteStart + "\r1q\r" + ansi.BracketedPasteEnd)
	demo.shows("Pasted text is ignored")
	demo.press(second + "a.")
	demo.await("fault name=cut-a")
	demo.expect(1, "fault")
	demo.expect(0, "ack state=answered")

	time.Sleep(50 * time.Millisecond) // An Enter hard on the heels of another key counts as pasted.
	demo.press("\r" + second)
	demo.await("ack state=answered")
}
