package sim

import (
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// overspeeding reaches the warning after three seconds, and holds it for more than one.
func overspeeding(c *Config) {
	c.EVC.Driver, c.EVC.StartPosition, c.EVC.StartSpeed, c.EVC.Train.Acceleration = evc.Reckless, 500, 100, 0.3
}

// asking has a request on display from 1.5 s, which nobody answers.
func asking(c *Config) { c.AutoDriver, c.EVC.FirstRequest = false, 1500*ms }

func injecting(fault string) func(*rig) {
	return func(b *rig) { b.inject(2900*ms, fault) }
}

// stickBothSpeeds holds the same bit of the speed in both channels, one a sweep after the other. The
// train stands meanwhile, so each stuck bit is right when it strikes, and only a march can see it.
func stickBothSpeeds(b *rig) {
	marks := b.cabs[0].unit.Runner.Executive().Landmarks()
	for channel := range 2 {
		bit := board.Bit{Addr: marks.Speed.Addr + board.Addr(channel*marks.Channels.Words/2), Index: marks.Speed.Index + 6}
		b.Advance(second + time.Duration(channel)*b.config.DMI.Sweep)
		b.board().RAM.Damage(board.Defect{Kind: board.StuckAt, Victim: bit, Value: channel == 1})
	}
	b.Do(bench.SetDriver{Auto: true})
}

// corruptBothTables is a bad load of the ROM: the same wrong words in both channels' tables.
func corruptBothTables(b *rig) {
	tables := b.cabs[0].unit.Runner.Executive().Landmarks().Tables
	for offset, word := range slices.Clone(b.board().ROM.View(tables)) {
		if word.Glyph() == ' ' && word.Background() == board.DarkBlue && offset%97 == 0 {
			for channel := range 2 {
				b.board().ROM.Flip(tables.Start+board.Addr(offset+channel*tables.Words), board.NewCell('#'^word.Glyph(), 0, 0))
			}
		}
	}
}

// skipTheSoundManager is a broken branch: from now on the executive never calls it.
func skipTheSoundManager(b *rig) {
	b.Advance(second)
	b.board().Processor.Probe = func(_ time.Duration, at board.Checkpoint, _ []board.Word) board.Effect {
		if at == "executive/sound" {
			return board.Skip
		}
		return board.Proceed
	}
}

// Each mechanism is shown twice on the same fault: catching it, and switched off. Where a second
// mechanism would step in, that one is off in both runs.
//
// Verifies: SR-01, SR-04, SR-05, SR-06, SR-07, SR-08, SR-09, SR-10, SR-18, SR-37, SR-38.
func TestTheHarmThatEachMechanismPrevents(t *testing.T) {
	t.Parallel()
	standing, guard := func(c *Config) { c.AutoDriver = false }, event.SetOf(event.Guard)
	for _, c := range []struct {
		mechanism event.Mechanism
		alsoOff   event.MechanismSet
		workload  func(*Config)
		fault     func(*rig)
		harm      judge.Kind
	}{
		{event.March, guard, standing, stickBothSpeeds, WrongPicture},
		{event.Integrity, guard, standing, corruptBothTables, WrongPicture},
		{event.Duplicate, guard, asking, injecting("key-ghost"), FalseAnswer},
		{event.Duplicate, guard | event.SetOf(event.Readback), overspeeding, injecting("speed-flip"), WrongPicture},
		{event.Readback, guard, overspeeding, injecting("display-stuck"), WrongPicture},
		{event.Readback, guard, overspeeding, injecting("display-freeze"), OldPicture},
		{event.Flow, 0, overspeeding, skipTheSoundManager, MissingSound},
		{event.Plausibility, 0, overspeeding, injecting("sound-mute"), MissingSound},
		{event.Watchdog, guard, overspeeding, injecting("hang"), OldPicture},
		{event.Panic, guard | event.SetOf(event.Watchdog), overspeeding, injecting("panic"), OldPicture},
		{event.Guard, 0, overspeeding, injecting("common-mode"), WrongPicture},
		{event.Guard, 0, overspeeding, injecting("crash"), OldPicture},
		{event.Guard, event.SetOf(event.Watchdog), overspeeding, injecting("hang"), OldPicture},
	} {
		t.Run(string(c.mechanism)+"/"+string(c.harm), func(t *testing.T) {
			t.Parallel()
			play := func(off event.MechanismSet) *rig {
				b := newRig(t, c.workload, func(config *Config) { config.Without = off })
				c.fault(b)
				b.Advance(b.Now() + 8*second)
				return b
			}
			on := play(c.alsoOff)
			if found := all[event.Error](on); len(found) == 0 || found[0].Mechanism != c.mechanism || on.Findings().Hazards > 0 {
				t.Errorf("switched on: errors %v, hazards %v", found, all[Hazard](on))
			}
			off := play(c.alsoOff | event.SetOf(c.mechanism))
			if !slices.ContainsFunc(all[Hazard](off), func(h Hazard) bool { return h.What == c.harm }) {
				t.Errorf("switched off: hazards %v, errors %v", all[Hazard](off), all[event.Error](off))
			}
		})
	}
}

func TestOneWrongCycleIsExposureButNoHazard(t *testing.T) {
	t.Parallel()
	b := newRig(t, func(c *Config) { c.Without = event.EveryMechanism })
	b.inject(2*second, "draw-error")
	b.Advance(3 * second)
	if found := b.Findings(); found.Hazards > 0 || found.WrongExposure != b.config.DMI.Cycle {
		t.Errorf("%+v", b.Findings())
	}
}

// A closed network has no defence against a forger, so the judge must see what the DMI cannot.
func TestTheJudgeSeesAForgedOrder(t *testing.T) {
	t.Parallel()
	b := newRig(t)
	b.Advance(2 * second)
	for range 4 {
		b.Advance(b.Now() + b.config.EVCCycle/2)
		for i := range b.cabs[0].observer.orders.sent {
			b.cabs[0].observer.orders.sent[i].Info.Speed += 100 // The EVC's word was another than what arrived.
		}
	}
	if b.Findings().Latest.What != WrongPicture || !b.Snapshot().Verdict.HazardNow {
		t.Errorf("%+v", b.Findings())
	}
}

func TestTheJudgeSeesAnEnteredValueThatTheDriverDidNotGive(t *testing.T) {
	t.Parallel()
	b := newRig(t, func(c *Config) { c.EVC.Cold = true })
	for !b.Snapshot().EVC.Info.Mission.Valid.Has(etcs.EnterDriverID) && b.Now() < 5*second {
		b.Advance(b.Now() + 100*ms)
	}
	j := &b.cabs[0].observer
	given := etcs.DriverEntry{Number: 1, Kind: etcs.EnterDriverID, Driver: b.Snapshot().EVC.Info.Mission.Driver}
	if j.received(b.Now(), &etcs.Answer{Entry: given}); b.Findings().Hazards > 0 {
		t.Fatalf("the driver's own entry: %+v", b.Findings())
	}
	given.Driver[0]++
	if j.received(b.Now(), &etcs.Answer{Entry: given}); b.Findings().Latest.What != FalseAnswer {
		t.Errorf("%+v", b.Findings())
	}
}

// A request flashes, so the picture of a fresh order changes while a fast EVC sends dozens more.
func TestTheJudgeRemembersEveryOrderThatIsStillFresh(t *testing.T) {
	t.Parallel()
	b := newRig(t, asking, func(c *Config) { c.EVCCycle = 10 * ms })
	b.inject(2*second, "delay")
	if b.Advance(3 * second); b.Findings() != (Findings{}) {
		t.Errorf("%+v", b.Findings())
	}
}
