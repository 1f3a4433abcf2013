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

type rig struct {
	*monitor.Monitor
	board   *board.Board
	changes []event.ModeChange
}

func inNormal() *rig {
	r := &rig{board: board.New()}
	r.Monitor = monitor.New(r.board, &checks.Panel{Lines: &r.board.Alarms}, modes.DefaultRules(), func(_ time.Duration, body event.Body) {
		if change, ok := body.(event.ModeChange); ok {
			r.changes = append(r.changes, change)
		}
	})
	r.Pass(modes.Operate)
	return r
}

func (r *rig) mode() etcs.DMIMode {
	mode, _ := r.Mode()
	return mode
}

// Verifies: SR-11.
func TestNoFlipInTheSupervisorsMemoryGoesUnnoticed(t *testing.T) {
	for addr := range inNormal().board.RAM.All().End() {
		for _, mask := range []board.Word{1, 4, 1 << 31} {
			r := inNormal()
			r.board.RAM.Flip(addr, mask)
			alarm := r.Supervise(modes.Count)
			if alarm == nil {
				r.Restart("to use the mode change's signature")
			}
			if mode := r.mode(); alarm == nil && mode != etcs.DMISafe || alarm != nil && mode != etcs.DMINormal {
				t.Fatalf("word %d, mask %X: alarm %v, mode %s", addr, mask, alarm, mode)
			}
		}
	}
}

// Verifies: SR-11, SR-15.
func TestARecordThatCannotBeTrustedEndsInSafeForGood(t *testing.T) {
	r := inNormal()
	intact := slices.Clone(r.board.RAM.View(r.board.RAM.All()))
	r.board.RAM.Write(0, make([]board.Word, len(intact)))
	if r.mode() != etcs.DMISafe {
		t.Fatal("not Safe with a wiped record")
	}
	r.board.RAM.Write(0, intact)
	r.Restart("in vain")
	r.Intake(event.Flow)
	if last := r.changes[len(r.changes)-1]; r.mode() != etcs.DMISafe || last.From != event.Normal || last.To != event.Safe {
		t.Errorf("mode %s after %+v", r.mode(), r.changes)
	}
}

// Verifies: SR-08, SR-11.
func TestAFlowErrorInAModeChangeEndsInSafe(t *testing.T) {
	for _, checkpoint := range []board.Checkpoint{"mode-change/choose", "mode-change/store", "mode-change/announce"} {
		r := inNormal()
		r.board.Processor.Probe = func(_ time.Duration, at board.Checkpoint, _ []board.Word) board.Effect {
			if at == checkpoint {
				return board.Skip
			}
			return board.Proceed
		}
		if r.Intake(event.March); r.mode() != etcs.DMISafe {
			t.Errorf("without %s: mode %s", checkpoint, r.mode())
		}
	}
}

// Verifies: SR-14.
func TestARestartThatTakesTooLongEndsInSafe(t *testing.T) {
	r := inNormal()
	r.Intake(event.Flow)
	r.Supervise(modes.Count)
	limit := modes.DefaultRules().RestartTimeMax
	for _, c := range []struct {
		now  time.Duration
		want etcs.DMIMode
	}{{limit, etcs.DMIStartup}, {limit + 1, etcs.DMISafe}} {
		r.Begin(c.now)
		if r.Supervise(modes.Count); r.mode() != c.want {
			t.Errorf("at %s: %s, want %s", c.now, r.mode(), c.want)
		}
	}
}

// Verifies: SR-10.
func TestTheWatchdogBitesOnceAndALateKickCannotUndoIt(t *testing.T) {
	w := monitor.NewWatchdog(500)
	if _, bit := w.Poll(9000); bit {
		t.Error("bit before the first cycle")
	}
	w.Kick(9000)
	_, early := w.Poll(9499)
	silence, bit := w.Poll(9500)
	_, again := w.Poll(9600)
	if early || !bit || again || silence != 500 {
		t.Errorf("early %t, bit %t after %d, again %t", early, bit, silence, again)
	}
	w.Kick(9700)
	if !w.Acknowledge(9700) || w.Acknowledge(9700) {
		t.Error("the timeout was not acknowledged exactly once")
	}
}
