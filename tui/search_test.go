package tui

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

func TestAFaultIsFoundByTypingUnderTheSmallestCab(t *testing.T) {
	d := newDesk(t, 80, 24, asDMI)
	d.hit("f")
	d.shows("Level 2", "speed-flip", "ram-flip", "ram-burst", "type to search")
	d.typeText("froz1")
	d.shows("Nothing matches")
	d.hit("enter", "*", "backspace", "backspace", "backspace")
	d.typeText("eeze")
	d.shows("display-freeze", "to be caught by")
	d.fillsTerminal()
	d.hit("enter")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "display-freeze"})
}

func TestEveryActionComesFirstWhenItsNameOrItsKeyIsTyped(t *testing.T) {
	for _, program := range []func(*bench.Snapshot){asDemo, asDMI, asEVC} {
		actions := newDesk(t, 80, 24, program).actions()
		for _, action := range actions {
			if found := search(action.name, actions); found[0].name != action.name || found[0].key != action.key {
				t.Errorf("%q finds %q, with the key %q", action.name, found[0].name, found[0].key)
			}
			if found := search(action.key, actions); action.key != "" && found[0].key != action.key {
				t.Errorf("the key %q finds %q", action.key, found[0].name)
			}
		}
	}
}

func TestAnActionIsDoneByItsName(t *testing.T) {
	testsize.SkipIfShort(t)
	d := newDesk(t, 80, 24, asDemo)
	for name, want := range map[string]bench.Command{
		"Common mode":  bench.Inject{Unit: event.DMI, Fault: "common-mode"},
		"stop repeats": bench.Calm{},
		"faster":       bench.Faster,
		"policy never": bench.SetPolicy{Policy: modes.Never},
		"reckless":     bench.Drive{Command: evc.DriveRecklessly},
	} {
		d.hit("?")
		d.typeText(name)
		d.hit("enter")
		d.sent(want)
	}
	d.hit("?", "enter") // Nothing is chosen in the overview.
	d.sent()
}

func TestAnAssessorPicksAVariableAndABit(t *testing.T) {
	d := newDesk(t, 80, 24, asDMI)
	d.hit(memoryKey, "right", "tab")
	d.shows("Level 2", "stuck0:channel1.speed:10")
	d.hit("enter")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "stuck0:channel1.speed:10"})

	d.hit(memoryKey)
	d.typeText("score 640")
	d.hit("enter")
	d.shows("Not injected")
	d.hit("backspace", "backspace", "enter")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "flip:supervisor.score:6"})
}

func TestARepeatCountsFromTheFaultThatWasJustInjected(t *testing.T) {
	s := scenario.Default()
	s.Policy = modes.AlphaCount
	k := newTalk(t, 80, 24, s)
	k.wait(2 * time.Second)
	k.press("3")
	k.wait(400 * time.Millisecond)
	k.press("*")
	k.shows("comes in 14.6 s")
	k.wait(15 * time.Second)
	if faults := k.past.Of(event.DMI).Faults; len(faults) != 2 || faults[1]-faults[0] != 15*time.Second {
		t.Errorf("faults at %v", faults)
	}
}

func TestADocumentedCapitalGetsNoWarningAndAnotherProgramsKeyIsNamed(t *testing.T) {
	d := newDesk(t, 80, 24, asDMI)
	d.shows("p policy")
	d.hit("c")
	d.shows("c is a key of evcsim")
	for _, key := range []string{"G", "L"} {
		d.hit(key)
		d.hides("Caps Lock")
		d.wait(time.Second)
	}
}

func TestAFaultOrAnAddressCanBeTypedOut(t *testing.T) {
	d := newDesk(t, 80, 24, asDMI)
	for _, list := range []string{"f", memoryKey} {
		for typed, want := range map[string]string{
			"ram:0x19c1:3": "flip:ram:0x19c1:3", "stuck1:rom:0x40 2": "stuck1:rom:0x40:2",
			"channel1.speed:4": "flip:channel1.speed:4", "draw-error": "draw-error",
		} {
			d.hit(list)
			d.sheet.query = typed
			d.draw()
			d.hit("enter")
			d.sent(bench.Inject{Unit: event.DMI, Fault: want})
		}
	}
	d.hit(memoryKey)
	d.typeText("ram:0x19c1:99")
	d.shows("has no bit")
	d.hit("enter", "backspace", "backspace", "backspace", "tab", "right", "enter")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "stuck0:ram:0x19c1:10"})
	d.hit("f")
	d.sheet.query = "flip:ram:0xfffff:"
	d.hit("3")
	d.shows("has no word")
}
