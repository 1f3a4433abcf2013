package sim

import (
	"reflect"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// Verifies: SR-13, SR-14.
func TestATransientFaultCostsARestartAndNothingElse(t *testing.T) {
	t.Parallel()
	for _, fault := range []string{"speed-flip", "flow-skip", "hang", "panic"} {
		b := newRig(t)
		b.inject(2*second, fault)
		b.Advance(6 * second)
		detected := first(b, 0, func(event.Error) bool { return true })
		covered := first(b, second, func(p event.Picture) bool { return p.State == event.Failure })
		suspect, normal := first(b, 0, entering(event.Suspect)), first(b, detected, entering(event.Normal))
		if covered != detected || suspect != detected || normal-suspect > 500*ms {
			t.Errorf("%s: detected %s, covered %s, Suspect %s, Normal %s", fault, detected, covered, suspect, normal)
		}
		if links := all[event.Link](b); len(links) != 2 || len(all[event.Brake](b)) > 0 || !b.view().Picture.Live {
			t.Errorf("%s: link %v, brakes %v", fault, links, all[event.Brake](b))
		}
	}
}

// A hang is the longest restart, and it costs most just as the driver answers.
func TestAHangDuringARequestBrakesNothing(t *testing.T) {
	t.Parallel()
	for _, seed := range []uint64{1143, 1624} {
		requested := func(c *Config) { c.Seed, c.EVC.FirstRequest = seed, second }
		calm := newRig(t, requested)
		calm.Advance(5 * second)
		asked := first(calm, 0, func(a event.Ack) bool { return a.State == event.Requested })
		answered := first(calm, 0, func(a event.Ack) bool { return a.State == event.Answered })
		if took := answered - asked; took < 2*second || took > 3*second {
			t.Fatalf("seed %d: the answer took %s", seed, took)
		}
		for _, early := range []time.Duration{100 * ms, 200 * ms} {
			b := newRig(t, requested)
			b.inject(answered-early, "hang")
			if b.Advance(7 * second); len(all[event.Brake](b)) > 0 {
				t.Errorf("seed %d, a hang %s before the answer: %v", seed, early, all[event.Brake](b))
			}
		}
	}
}

// Verifies: SR-14, SR-15, SR-29.
func TestAPermanentFaultEndsInSafeUntilTheUnitIsReplaced(t *testing.T) {
	t.Parallel()
	b := newRig(t)
	b.inject(2*second, "ram-stuck")
	b.Schedule(Cue{At: 10 * second, Command: bench.Restart{Unit: event.DMI}})
	b.Advance(15 * second)
	safe := first(b, 0, entering(event.Safe))
	braked := first(b, 0, func(e event.Brake) bool { return e.Cause == event.DMISafe })
	if d := b.view().Diagnostics; d.Mode != etcs.DMISafe || d.Policy.Restarts != 3 || braked < safe || braked-safe > 210*ms {
		t.Fatalf("%+v, Safe at %s, braked at %s", d, safe, braked)
	}
	stood := b.Totals().Position
	b.Do(bench.Replace{Unit: event.DMI})
	if b.Advance(30 * second); b.Totals().Position < stood+10 || b.Findings().Hazards > 0 {
		t.Errorf("the train stood at %v m and is at %v m; %+v", stood, b.Totals().Position, b.Findings())
	}
}

// Verifies: SR-14.
func TestEachPolicyOnEachKindOfFault(t *testing.T) {
	t.Parallel()
	const recovers = 0
	for policy, errorsUntilSafe := range map[modes.Policy][3]int{
		modes.Never:         {1, 1, 1},
		modes.Count:         {recovers, recovers, 4},
		modes.AlphaCount:    {recovers, 4, 3},
		modes.PenaltyReward: {recovers, 6, 4},
		modes.Window:        {recovers, 4, 4},
	} {
		t.Run(policy.String(), func(t *testing.T) {
			t.Parallel()
			for i, fault := range []string{"draw-error", "intermittent", "display-stuck"} {
				b := newRig(t, func(c *Config) { c.Policy = policy })
				b.inject(second, fault)
				end := map[bool]time.Duration{false: 4 * second, true: 78 * second}[fault == "intermittent"]
				b.Advance(end)
				got := recovers
				if first(b, 0, entering(event.Safe)) != never {
					got = len(all[event.Error](b))
				}
				if got != errorsUntilSafe[i] || b.view().Picture.Live != (got == recovers) {
					t.Errorf("%s: Safe after %d errors, want %d", fault, got, errorsUntilSafe[i])
				}
			}
		})
	}
}

func TestAFaultMayLandDuringARestart(t *testing.T) {
	t.Parallel()
	for lag := 100 * ms; lag <= 400*ms; lag += 100 * ms {
		b := newRig(t)
		b.inject(2*second, "draw-error")
		b.inject(2*second+lag, "panic")
		b.Advance(4 * second)
		if d := b.view().Diagnostics; len(all[event.Error](b)) != 2 || d.Mode != etcs.DMINormal || b.Findings().Hazards > 0 {
			t.Errorf("%s later: errors %v, %+v", lag, all[event.Error](b), d)
		}
	}
}

func TestARunIsTheSameHoweverItIsCutAndCommanded(t *testing.T) {
	t.Parallel()
	withSpare := func(c *Config) { c.Spare, c.EVC.AckInterval = true, 3*second }
	scheduled, byHand, other := newRig(t, withSpare), newRig(t, withSpare), newRig(t, withSpare, func(c *Config) { c.Seed++ })
	cues := []Cue{
		{1500 * ms, bench.Inject{Fault: "corrupt"}},
		{2013 * ms, bench.Inject{Unit: event.DMI, Fault: "ram-burst"}},
		{3 * second, bench.SetPolicy{Policy: modes.Never}},
		{3 * second, bench.Inject{Unit: event.DMI, Fault: "hang"}},
	}
	for _, cue := range cues {
		scheduled.Schedule(cue)
		other.Schedule(cue)
		for byHand.Now() < cue.At {
			byHand.Advance(min(byHand.Now()+37*ms, cue.At))
			byHand.Snapshot()
		}
		byHand.Do(cue.Command)
	}
	for _, b := range []*rig{scheduled, byHand, other} {
		b.Advance(10 * second)
		b.End()
	}
	if !reflect.DeepEqual(scheduled.events, byHand.events) || reflect.DeepEqual(scheduled.events, other.events) {
		t.Errorf("%d events, %d by hand, %d with another seed", len(scheduled.events), len(byHand.events), len(other.events))
	}
}

// Verifies: SR-32.
func TestOnlyOneDMIEverShowsASpeed(t *testing.T) {
	t.Parallel()
	for protocol, brakes := range map[etcs.Protocol]int{etcs.Cyclic: 1, etcs.Acyclic: 0} {
		b := newRig(t, func(c *Config) { c.Spare, c.EVC.Protocol = true, protocol })
		b.inject(2*second, "display-stuck")
		b.Schedule(Cue{At: 6 * second, Command: bench.Replace{Unit: event.DMI}})
		var showing [2]bool
		for b.Now() < 12*second {
			b.Advance(b.Now() + 100*ms)
			for place, c := range b.cabs {
				showing[place] = c.observer.judge.Picture() == judge.Cab
			}
			if showing == [2]bool{true, true} {
				t.Fatalf("%s: both show a speed at %s", protocol, b.Now())
			}
		}
		if showing != [2]bool{false, true} || b.Totals().EmergencyBrakes != brakes || b.Findings().Hazards > 0 {
			t.Errorf("%s: showing %v, %+v, %+v", protocol, showing, b.Totals(), b.Findings())
		}
	}
}
