package evc

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

func TestLimitedSupervision(t *testing.T) {
	line := mustLine(t, []Section{{0, 3600, 160, 0}, {3600, 3700, 80, 0}, {3700, 9000, 160, 0}})
	b := newBench(t, with(t, line, Feature{Kind: LimitedSupervision, From: 3000, To: 4500}), nil)
	b.untilMode(etcs.LS)
	if info := b.info(); info.Position > 3000 || info.Permitted != 100*etcs.KmH || info.Indicators.LowestSpeed != 80*etcs.KmH {
		t.Errorf("%+v", info)
	}
	b.untilMode(etcs.FS)
	if at := b.info().Position; at < 4500 || at > 4515 {
		t.Errorf("it ended at %d m", at)
	}
	b.expect("ack", "1 requested", "1 answered")
	b.arrivesUnbraked()
}

func TestReversing(t *testing.T) {
	b := newBench(t, level100(t), func(c *Config) { c.StartPosition, c.StartSpeed = 1000, 98 })
	b.command("reversing-area")
	b.command("reverser")
	b.until("request", time.Minute, func() bool { return b.order.Request.Mode == etcs.RV })
	if !b.info().Indicators.ReversingPermitted {
		t.Error("reversing is not shown as permitted")
	}
	b.dmis[Main].deaf = true
	b.run(20 * time.Second) // This request may wait.
	b.dmis[Main].deaf = false
	b.untilMode(etcs.RV)
	if info := b.info(); info.Permitted != 30*etcs.KmH || info.Position-info.TargetDistance != 705 {
		t.Errorf("%v for %d m from %d m", info.Permitted, info.TargetDistance, info.Position)
	}
	b.untilMode(etcs.SB)
	if at := b.info().Position; at < 705 || at > 720 {
		t.Errorf("it went back to %d m", at)
	}
	b.choose(etcs.SelectStart)
	b.untilPosition(2000)
	b.expect("brake")
}

func TestAMovementBackwardsIsBrakedWhereItsRightEnds(t *testing.T) {
	for mode, c := range map[etcs.Mode]struct {
		text  string
		limit etcs.Metres
	}{etcs.FS: {"Runaway movement", 998}, etcs.PT: {"PT distance exceeded", 800}, etcs.RV: {"RV distance exceeded", 650}} {
		b := held(t)
		if mode == etcs.RV {
			b = held(t, Feature{Kind: ReversingArea, From: 950, To: 1100, Limit: 60})
		} else {
			b.reach(mode)
		}
		b.command("reverser")
		b.untilMode(mode)
		b.do(MoreThrottle)
		b.untilBrake(etcs.EmergencyBrake)
		if b.expectMessage(c.text); b.info().Position > c.limit || b.info().Position < c.limit-3 {
			t.Errorf("%v: braked at %d m", mode, b.info().Position)
		}
		b.do(MoreBrake)
		b.untilBrake(etcs.NoBrake)
		if acks := b.logged("ack", 3); acks[len(acks)-1][2:] != "answered Release the brake" || b.textShown(etcs.TextRunawayMovement) {
			t.Errorf("%v: %q", mode, acks)
		}
	}
}

func TestNonLeadingFollowsTheLeadingEngine(t *testing.T) {
	b := held(t, border(ToLevel0, 1500))
	b.reach(etcs.NL)
	b.untilPosition(2000)
	b.expect("etcs-level", "2 0")
	b.expect("ack")
	b.command("non-leading-signal")
	b.untilMode(etcs.SB)
	b.expect("ack", "1 requested", "1 answered")
	b.expectTexts()
	b.expect("brake")
}

func TestSupervisedManoeuvre(t *testing.T) {
	b := held(t)
	b.reach(etcs.SM)
	b.expectTexts("Entering SM")
	b.do(DriveCarefully)
	for _, end := range []etcs.Metres{1285, 1570} {
		b.run(80 * time.Second)
		if info := b.info(); info.Position != end || info.Indicators.Direction != etcs.Forward || info.Planning.Ceiling != 30*etcs.KmH {
			t.Fatalf("%+v", info)
		}
		b.choose(etcs.SelectManoeuvre)
	}
	b.run(10 * time.Second)
	b.command("consist-length-lost")
	b.driver, b.lever = Manual, 0
	b.until("standstill", time.Minute, b.standing)
	b.choose(etcs.SelectExitManoeuvre)
	b.expect("etcs-mode", "FS SM", "SM SB")
}

func driven(t *testing.T) *bench {
	b := newBench(t, level100(t, Stop{1000, "A"}, Stop{2500, "B"}, Stop{4000, "C"}), func(c *Config) { c.Driver = Manual })
	b.run(time.Second)
	b.reach(etcs.AD)
	return b
}

func TestTheATOServesAndSkipsStops(t *testing.T) {
	b := driven(t)
	leg := b.info().ATO
	if leg.Status != etcs.ATOEngaged || leg.StopName.String() != "A" || leg.StopDistance != 1000 {
		t.Errorf("%+v", leg)
	}
	b.until("stop", 2*time.Minute, func() bool { return b.info().ATO.Accuracy == etcs.Accurate })
	if a, late := b.info().ATO, int(b.info().Clock)-int(leg.Arrival); a.Dwell != 15 || a.Doors != etcs.DoorsOpen || late < -15 || late > 15 {
		t.Errorf("%+v, %d s late", a, late)
	}
	b.untilPosition(1200)
	for _, want := range []etcs.Skip{etcs.SkipByDriver, etcs.NoSkip, etcs.SkipByDriver} {
		if b.choose(etcs.SelectSkipStop); b.info().ATO.Skip != want {
			t.Errorf("%+v", b.info().ATO)
		}
	}
	if b.untilPosition(2300); b.info().Allows(etcs.SelectSkipStop) {
		t.Error("the skip can be revoked too late to stop")
	}
	b.untilPosition(4100)
	b.expect("stop", "reached A", "left A", "reached C", "left C")
	b.expect("etcs-mode", "FS AD")
	b.expect("brake")
}

func TestWhatEndsAutomaticDriving(t *testing.T) {
	for name, c := range map[string]struct {
		act   func(*bench)
		after time.Duration
	}{
		"the button":   {func(b *bench) { b.choose(etcs.SelectDisengageATO) }, 0},
		"the selector": {func(b *bench) { b.choose(etcs.EnterATOSelector) }, 0},
		"the lever":    {func(b *bench) { b.do(MoreBrake) }, 0},
		"a brake":      {func(b *bench) { b.command("balise-error") }, 0},
		"an area":      {func(b *bench) { b.do(OrderOnSight) }, disengageWarning},
	} {
		b := driven(t)
		b.run(10 * time.Second)
		if c.act(b); b.info().ATO.Warning != (c.after > 0) {
			t.Errorf("%s: %+v", name, b.info().ATO)
		}
		b.took(b.until("FS", time.Minute, func() bool { return b.mode == etcs.FS }), c.after)
	}
}
