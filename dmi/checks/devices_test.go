package checks_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/flow"
)

// March X, which the periodic test uses, misses half of these.
//
// Verifies: SR-03.
func TestStartUpFindsEveryCouplingBetweenWords(t *testing.T) {
	for kind := board.InversionCoupling; kind <= board.StateCoupling; kind++ {
		for _, defect := range everyDefect(kind, []board.Bit{{Addr: 0, Index: 31}, {Addr: 1, Index: 31}, {Addr: 2, Index: 31}}) {
			b := boardWithRAM(3)
			if b.RAM.Damage(defect); checks.NewRAMTester(b).Full(board.Region{}) == nil {
				t.Errorf("missed %+v", defect)
			}
		}
	}
	if err := checks.NewRAMTester(boardWithRAM(3)).Full(board.Region{}); err != nil {
		t.Errorf("a healthy RAM: %v", err)
	}
}

// Verifies: SR-03.
func TestEachDeviceFailsItsTestOnlyWhenItIsBroken(t *testing.T) {
	display := func(b *board.Board) error { return checks.Display(&b.Display, new(board.Frame)) }
	keyboard := func(b *board.Board) error { return checks.Keyboard(&b.Keyboard) }
	stick := func(value bool) func(*board.Board) {
		return func(b *board.Board) {
			b.Display.Damage(board.Defect{Victim: board.Bit{Addr: 7, Index: 30}, Value: value})
		}
	}
	for name, c := range map[string]struct {
		damage func(*board.Board)
		test   func(*board.Board) error
	}{
		"a pixel on":  {stick(true), display},
		"a pixel off": {stick(false), display},
		"a stuck key": {func(b *board.Board) { b.Keyboard.Stick(board.Enter) }, keyboard},
		"a cut line":  {func(b *board.Board) { b.Keyboard.Cut(1) }, keyboard},
		"a sounder":   {func(b *board.Board) { b.Sounder.Mute() }, func(b *board.Board) error { return checks.Sounder(&b.Sounder) }},
	} {
		b := board.New()
		if err := c.test(b); err != nil {
			t.Errorf("%s, healthy: %v", name, err)
		}
		if c.damage(b); c.test(b) == nil {
			t.Errorf("%s goes unnoticed", name)
		}
	}
}

// Verifies: SR-06.
func TestTheComparisonNamesTheFirstCellThatDiffers(t *testing.T) {
	for at, want := range map[int]string{0: "x at row 1, column 1", 85: "x at row 2, column 6", len(board.Frame{}) - 1: "x at row 30, column 80"} {
		var a, b board.Frame
		b[at] = 1
		if err := checks.SameCells("x", a[:], b[:]); err == nil || err.Error() != want {
			t.Errorf("cell %d: %v", at, err)
		}
	}
}

func TestAFindingIsRaisedUnlessItsMechanismIsOffOrItsLineBroken(t *testing.T) {
	panel := checks.Panel{Lines: new(board.AlarmLines)}
	panel.Switch(event.SetOf(event.March))
	panel.Lines.Break(event.Flow)
	for mechanism, raised := range map[event.Mechanism]bool{event.March: false, event.Flow: false, event.Integrity: true} {
		if alarm := panel.Raise(mechanism, checks.StepError{}); (alarm != nil) != raised || panel.Raise(mechanism, nil) != nil {
			t.Errorf("%s: %v", mechanism, alarm)
		}
	}
}

func TestWithoutItsCheckAGuardedValueIsItsFirstCopy(t *testing.T) {
	b := board.New()
	panel := checks.Panel{Lines: &b.Alarms}
	panel.Switch(event.SetOf(event.Integrity))
	guarded := checks.NewGuarded("number", &b.RAM, &panel, uint32(8))
	for _, word := range []board.Addr{1, 3} {
		b.RAM.Flip(word, 1)
		if value, trusted, alarm := guarded.Load(); value != 9 || !trusted || alarm != nil {
			t.Errorf("word %d: %d, trusted %t, %v", word, value, trusted, alarm)
		}
	}
}

// Verifies: SR-08.
func TestARoutineStopsAtItsFirstAlarm(t *testing.T) {
	graph := flow.NewGraph("g", []flow.Node{{Name: "rest", After: []flow.Block{2}}, {Name: "a", After: []flow.Block{0}}, {Name: "b", After: []flow.Block{1}}})
	for name, c := range map[string]struct {
		effect  board.Effect
		objects bool
		steps   int
		want    event.Mechanism
		from    flow.Block
	}{
		"in turn":                     {board.Proceed, false, 2, "", 0},
		"a step objects":              {board.Proceed, true, 1, event.March, 0},
		"skipped":                     {board.Skip, false, 0, event.Flow, 0},
		"repeated":                    {board.Repeat, false, 1, event.Flow, 1},
		"objects before it can again": {board.Repeat, true, 1, event.March, 0},
	} {
		b, steps := board.New(), 0
		step := func() *checks.Alarm {
			if steps++; c.objects {
				return checks.Alarmf(event.March, "no")
			}
			return nil
		}
		b.Processor.Probe = func(_ time.Duration, at board.Checkpoint, _ []board.Word) board.Effect {
			return map[board.Checkpoint]board.Effect{"g/a": c.effect}[at]
		}
		alarm := checks.NewRoutine(graph, b, &checks.Panel{Lines: &b.Alarms}, []checks.Step{nil, step, step}).Run(1, 2)
		if mechanism, from := sourceOf(alarm); mechanism != c.want || from != c.from || steps != c.steps {
			t.Errorf("%s: %v from block %d, after %d steps", name, alarm, from, steps)
		}
	}
}

func sourceOf(alarm *checks.Alarm) (mechanism event.Mechanism, from flow.Block) {
	if alarm == nil {
		return "", 0
	}
	if step, is := errors.AsType[checks.StepError](alarm.Finding); is {
		from, _ = step.From()
	}
	return alarm.Mechanism, from
}

func TestARoutineMustComeToRestFromItsLastBlock(t *testing.T) {
	graph := flow.NewGraph("g", []flow.Node{{Name: "rest", After: []flow.Block{2}}, {Name: "a", After: []flow.Block{0}}, {Name: "b", After: []flow.Block{1}}})
	b := board.New()
	routine := checks.NewRoutine(graph, b, &checks.Panel{Lines: &b.Alarms}, make([]checks.Step, 3))
	if short, whole := routine.Run(1), routine.Run(1, 2); whole != nil || short == nil {
		t.Error(whole, short)
	}
}

func TestEitherLineOfTheKeyboardReportsAKeyThatIsDown(t *testing.T) {
	for line := range 2 {
		var k board.Keyboard
		k.Stick(board.Enter)
		k.Cut(line)
		if err := checks.Keyboard(&k); err == nil || !strings.Contains(err.Error(), "a key is down") {
			t.Errorf("without line %d: %v", line, err)
		}
	}
}

// Verifies: SR-11.
func TestASoundGuardedValueRaisesNothingAndItsSecondCopyIsInverted(t *testing.T) {
	ram, guarded := guardedTreasure()
	if _, trusted, alarm := guarded.Load(); !trusted || alarm != nil {
		t.Error(trusted, alarm)
	}
	words := ram.Peek()
	for at, word := range words[:len(words)/2] {
		if words[len(words)/2+at] != ^word {
			t.Errorf("word %d is %08X in both copies, so one fault may set both alike", at, word)
		}
	}
}
