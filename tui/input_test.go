package tui

import (
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

func pressed(key board.Key) bench.Command { return bench.Press{Unit: event.DMI, Key: key} }

func TestKeysBecomeCommands(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	for key, want := range map[string]bench.Command{
		"1": bench.Inject{Unit: event.DMI, Fault: "speed-flip"}, "m": bench.Inject{Unit: event.EVC, Fault: "masquerade"},
		"X": pressed('X'), "+": pressed('+'), "down": pressed(board.Down), "p": bench.SetPolicy{Policy: modes.AlphaCount},
		"w": bench.Drive{Command: evc.MoreThrottle}, "space": bench.TogglePause,
	} {
		d.hit(key)
		d.sent(want)
		d.wait(repeatGap)
	}
}

func TestAProgramIgnoresTheKeysOfUnitsThatItLacks(t *testing.T) {
	dmi := newDesk(t, 80, 24, asDMI)
	dmi.hit("c", "w", "x", "space", "v")
	dmi.sent()
	evcsim := newDesk(t, 80, 24, asEVC)
	evcsim.hit("1", "n", "p", "enter", "M", "tab")
	evcsim.sent()
}

// Verifies: SR-16.
func TestEnterReachesOnlyACabInView(t *testing.T) {
	d := newDesk(t, 80, 24, asDemo)
	d.Update(tea.PasteMsg{Content: "\r1\r"})
	d.hit("^", "enter") // a paste that the terminal did not mark
	d.sent()

	d.wait(time.Second)
	d.hit("tab")
	d.wait(time.Second)
	d.hit("enter", "tab")
	for range 10 { // It is still held when the cab comes back.
		d.wait(200 * time.Millisecond)
		d.hit("enter")
	}
	d.sent()

	d.wait(time.Second)
	d.hit("enter")
	d.sent(pressed(board.Enter))
}

// Verifies: SR-16.
func TestTheEnterThatInjectsDoesNotAcknowledge(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.hit("f", "down")
	d.shows("Flips one random bit", "to be caught by")
	d.wait(time.Second)
	d.hit("enter")
	d.wait(500 * time.Millisecond)
	d.hit("enter")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "ram-flip"})
}

func TestAnEntryWindowTakesEveryPrintableKey(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo, func(c *sim.Config) { c.AutoDriver, c.EVC.Cold = false, true })
	d.shows("All keys go to the cab")
	d.hit("1", "q")
	d.sent(pressed('1'), pressed('q'))
	d.hit(benchKey, "1", "1")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "speed-flip"}, pressed('1'))
}

func TestBenchKeysNeedAStepOfTheirOwnWhileAMenuIsOpen(t *testing.T) {
	d := newDesk(t, 80, 24, asDemo)
	d.hit("M", "2") // before the window is drawn
	d.sent(pressed('M'))
	d.wait(remarkFor)
	d.shows("A cab window is open")
	for _, group := range d.keys[dmiFaultKeys:demoKeys] {
		for _, b := range group.bindings {
			if d.worksUnits(b.key) && group.needs.metBy(&d.snapshot) {
				d.hit(b.key)
				d.shows("Ctrl+T and then " + b.key)
			}
		}
	}
	d.sent()
	d.hit(benchKey, "5", "2")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "hang"})
	d.wait(600 * time.Millisecond) // The failure picture takes the window away.
	d.hit("2")
	d.sent()
	d.wait(time.Second)
	d.hit("2")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "ram-stuck"})
}

func TestAKeyThatMissesItsMarkIsAnswered(t *testing.T) {
	d := newDesk(t, 80, 24, asDemo)
	for key, want := range map[string]string{"F": "For all faults, press a small f", "é": "For a digit, hold Shift", "ж": "does nothing here"} {
		d.hit(key)
		d.shows(want)
	}
	evcsim := newDesk(t, 80, 24, asEVC)
	evcsim.hit("C")
	evcsim.shows("Is Caps Lock on?")
}

func TestANewPolicySaysWhatScoreItWipes(t *testing.T) {
	d := newDesk(t, 160, 44, asDMI)
	d.hit("3")
	d.wait(time.Second)
	d.hit("p")
	d.shows("The score of 1 is wiped", "the score of 1 under count")
	d.hit("p") // No cycle has run since.
	d.sent(bench.Inject{Unit: event.DMI, Fault: "draw-error"}, bench.SetPolicy{Policy: modes.AlphaCount}, bench.SetPolicy{Policy: modes.PenaltyReward})
}

func TestKeysBeginAndEndFaultHistories(t *testing.T) {
	d := newDesk(t, 80, 24, asDemo)
	d.hit("*", "c", "~", "f", "down", "left", "*", "|")
	d.sent(
		bench.Recur{Unit: event.DMI, Fault: "draw-error", Rhythm: faultinject.Rhythm{Every: 15 * time.Second}},
		bench.Inject{Unit: event.EVC, Fault: "corrupt"},
		bench.Recur{Unit: event.EVC, Fault: "corrupt", Rhythm: faultinject.Rhythm{Every: 15 * time.Second, Random: true}, Delay: 15 * time.Second},
		bench.Recur{Unit: event.DMI, Fault: "ram-flip", Rhythm: faultinject.Rhythm{Every: 10 * time.Second}},
		bench.Calm{})
}

func TestClicks(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.hit("x", "0", "esc") // The banner moves the cab down a row.
	d.sent(bench.SetWithout{Mechanisms: event.EveryMechanism})
	d.Update(tea.MouseClickMsg{X: 75, Y: 3, Button: tea.MouseLeft})
	d.Update(tea.MouseReleaseMsg{X: 99, Y: 3, Button: tea.MouseLeft})
	d.sent(pressed(board.Finger(75, 2)), pressed(board.Lift(board.Columns, 2)))
	d.clickOn("speed-flip")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "speed-flip"})
	d.hit("f")
	d.clickOn("ram-burst")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "ram-burst"})
}

func TestTheFaultListScrollsToItsEnd(t *testing.T) {
	d := newDesk(t, 80, 24, asDemo)
	d.hit("f")
	d.shows("speed-flip", "for more")
	d.hit("end", "enter")
	d.sent(bench.Inject{Unit: event.EVC, Fault: "slow"})
}
