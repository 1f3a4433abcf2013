package monitor_test

import (
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/dmi/monitor"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// logged is a monitor in Normal, with the errors that it logs by itself.
type logged struct {
	rig
	panel  checks.Panel
	errors int
}

func logging() *logged {
	l := &logged{rig: rig{board: board.New()}}
	l.panel.Lines = &l.board.Alarms
	l.Monitor = monitor.New(l.board, &l.panel, modes.DefaultRules(), func(_ time.Duration, body event.Body) {
		switch e := body.(type) {
		case event.ModeChange:
			l.changes = append(l.changes, e)
		case event.Error:
			l.errors++
		}
	})
	l.Pass(modes.Operate)
	l.changes = nil
	return l
}

func (l *logged) skip(checkpoint board.Checkpoint) {
	l.board.Processor.Probe = func(_ time.Duration, at board.Checkpoint, _ []board.Word) board.Effect {
		if at == checkpoint {
			return board.Skip
		}
		return board.Proceed
	}
}

// Verifies: SR-11.
func TestRulesThatCannotBeTrustedEndInSafe(t *testing.T) {
	l := logging()
	rules := l.board.ROM.All()
	l.board.ROM.Flip(1, 1)
	if mode, alarm := l.Mode(); mode != etcs.DMINormal || alarm == nil {
		t.Fatalf("one damaged copy: %s, %v", mode, alarm)
	}
	l.board.ROM.Flip(board.Addr(rules.Words/2+1), 1)
	first := l.mode() // Asking again must log nothing more.
	if first != etcs.DMISafe || l.mode() != etcs.DMISafe || l.errors != 1 || len(l.changes) != 1 {
		t.Errorf("two damaged copies: %s, %d errors, %v", l.mode(), l.errors, l.changes)
	}
}

// Verifies: SR-11.
func TestADamagedCopyOfTheRecordStopsTheCallAndIsMended(t *testing.T) {
	for name, call := range map[string]func(*logged) *checks.Alarm{
		"NextTest": func(l *logged) *checks.Alarm { _, alarm := l.NextTest(); return alarm },
		"Pass":     func(l *logged) *checks.Alarm { return l.Pass(modes.Operate) },
		"Restart":  func(l *logged) *checks.Alarm { return l.Restart("by hand") },
	} {
		l := logging()
		l.board.RAM.Flip(1, 1)
		if alarm := call(l); alarm == nil || len(l.changes) > 0 {
			t.Errorf("%s: %v, %v", name, alarm, l.changes)
		}
		if _, alarm := l.Mode(); alarm != nil {
			t.Errorf("after %s: %v", name, alarm)
		}
	}
}

// Without its CRC, the record's only defence is that the mode in it must be one that it can hold.
func TestARecordWithAnImpossibleModeEndsInSafe(t *testing.T) {
	before, after := logging(), logging()
	after.Restart("to find the mode's word")
	intact := before.board.RAM.Peek()
	at := 1 + slices.Index(intact[1:], board.Word(etcs.DMINormal))
	if at == 0 || after.board.RAM.Peek()[at] != board.Word(etcs.DMIStartup) {
		t.Fatal("the mode has no word of its own")
	}
	for _, mode := range []etcs.DMIMode{0, etcs.DMISafe} {
		l := logging()
		l.panel.Switch(event.SetOf(event.Integrity))
		l.board.RAM.Store(board.Addr(at), board.Word(mode))
		if l.mode(); !l.board.Safe.Pulled() {
			t.Errorf("mode %d is trusted", mode)
		}
	}
}

func TestStartUpCountsItsTestsAnewAndThePeriodicTestsRunOn(t *testing.T) {
	l := logging()
	var got []int
	for _, step := range []func(){func() {}, func() { l.Restart("by hand") }, func() { l.Pass(modes.Operate) }, func() { l.Restart("by hand") }} {
		step()
		n, _ := l.NextTest()
		got = append(got, n)
	}
	if !slices.Equal(got, []int{0, 0, 1, 0}) {
		t.Error(got)
	}
}

// Verifies: SR-14.
func TestOnlyTimeInNormalEarnsForgiveness(t *testing.T) {
	for trigger, want := range map[modes.Trigger]float64{modes.Operate: 0, modes.Configure: 1} {
		l := logging()
		l.Intake(event.Flow)
		l.Supervise(modes.Count)
		l.Pass(trigger)
		l.Begin(time.Hour)
		if l.Supervise(modes.Count); l.Standing().Score != want {
			t.Errorf("after %s: %+v", trigger, l.Standing())
		}
	}
}

// Verifies: SR-14.
func TestAnAlarmInSuspectIsBookedAndThePolicyStillDecides(t *testing.T) {
	l := logging()
	l.Intake(event.Flow)
	l.skip("monitor/reward")
	if alarm := l.Supervise(modes.Count); alarm != nil || l.errors != 1 || l.mode() != etcs.DMIStartup || len(l.changes) != 2 {
		t.Errorf("%v, %d errors, %v", alarm, l.errors, l.changes)
	}
}

// Verifies: SR-15.
func TestSafeIsEnteredOnceAndForGood(t *testing.T) {
	for name, fall := range map[string]func(*logged){
		"the policy":        func(l *logged) { l.Intake(event.Flow); l.Supervise(modes.Never) },
		"an illegal change": func(l *logged) { l.Pass(modes.Operate) },
		"the latch":         func(l *logged) { l.Fail(0, "at once") },
	} {
		l := logging()
		fall(l)
		changes := len(l.changes)
		if !l.board.Safe.Pulled() {
			t.Errorf("%s: the latch is not pulled", name)
		}
		l.Fail(0, "again")
		if l.Restart("in vain"); len(l.changes) != changes || l.changes[changes-1].To != event.Safe || (l.errors > 0) != (name == "an illegal change") {
			t.Errorf("%s: %v, %d errors", name, l.changes, l.errors)
		}
	}
}

// Verifies: SR-11.
func TestARecordWithTwoBadCRCsEndsInSafeThoughItsModeIsPossible(t *testing.T) {
	const signatures = 2
	l := logging()
	l.board.RAM.Flip(0, 1)
	l.board.RAM.Flip((l.board.RAM.All().End()-signatures)/2, 1)
	if mode := l.mode(); mode != etcs.DMISafe {
		t.Error(mode)
	}
}

func TestAnAlarmInNormalIsLeftToTheCallerWhoMustCoverThePictureFirst(t *testing.T) {
	l := logging()
	l.skip("monitor/reward")
	if alarm := l.Supervise(modes.Count); alarm == nil || len(l.changes) > 0 {
		t.Error(alarm, l.changes)
	}
}
