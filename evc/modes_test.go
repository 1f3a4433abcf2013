package evc

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

func cold(t *testing.T, line *Line) *bench {
	return newBench(t, line, func(c *Config) { c.Cold = true })
}

func (b *bench) giveData(level etcs.Level, train etcs.TrainData) {
	b.keyIn(etcs.DriverEntry{Kind: etcs.EnterDriverID, Driver: etcs.DriverID{'k', '9'}})
	b.keyIn(etcs.DriverEntry{Kind: etcs.EnterLevel, Level: level})
	b.keyIn(etcs.DriverEntry{Kind: etcs.EnterTrainData, Train: train})
	b.keyIn(etcs.DriverEntry{Kind: etcs.EnterRunningNumber, RunningNumber: 88})
}

func (b *bench) expectMessage(text string) {
	b.t.Helper()
	if got := b.order.Info.Messages.List[0].Text.String(); got != text {
		b.t.Fatalf("the newest message is %q, want %q", got, text)
	}
}

// Verifies: SR-17.
func TestStartOfMissionUsesWhatTheDriverValidated(t *testing.T) {
	b := cold(t, mustLine(t, []Section{{0, 100, 40, 0}, {100, 9000, 100, 0}}))
	b.choose(etcs.SelectStart)
	b.expectMessage("Not possible now")
	train := etcs.TrainData{Length: 600, Brakes: 75, MaxSpeed: 65 * etcs.KmH}
	b.giveData(etcs.Level2, train)
	b.run(5 * time.Second) // The DMI repeats its last entry.
	want := etcs.Mission{Valid: missionData, Driver: etcs.DriverID{'k', '9'}, Level: etcs.Level2, Train: train, RunningNumber: 88}
	if got := b.order.Info.Mission; got != want || b.order.EntryTaken != 5 || b.moving() {
		t.Fatalf("mission %+v after %d entries", got, b.order.EntryTaken)
	}
	b.choose(etcs.SelectStart)
	b.until("higher limit", 2*time.Minute, func() bool { return b.order.Info.Permitted > 40*etcs.KmH })
	if info := b.order.Info; info.Mode != etcs.FS || info.Permitted != train.MaxSpeed || info.Position < 705 || info.Position > 708 {
		t.Errorf("%v permits %v at %v m", info.Mode, info.Permitted, info.Position)
	}
	b.run(30 * time.Second)
	b.do(EmergencyStop)
	b.run(5 * time.Second)
	if got := b.View().Acceleration; math.Abs(float64(got)+1.3/2) > 0.03 {
		t.Errorf("half the brake percentage gives %v m/s²", got)
	}
}

// Verifies: SR-17.
func TestWrongEntriesChangeNothing(t *testing.T) {
	b := newBench(t, mustLine(t, []Section{{0, 2000, 100, -30}}), func(c *Config) { c.Driver = Manual })
	b.do(MoreBrake)
	b.do(MoreBrake)
	b.until("standstill", time.Minute, b.standing)
	before := b.order.Info.Mission
	for _, kind := range []etcs.EntryKind{etcs.EnterDriverID, etcs.EnterLevel, etcs.EnterTrainData, etcs.EnterRunningNumber} {
		b.choose(kind)
		b.expectMessage("Value out of range")
	}
	b.keyIn(etcs.DriverEntry{Kind: etcs.EnterTrainData, Train: etcs.TrainData{Length: 100, Brakes: 30, MaxSpeed: 500}})
	b.expectMessage("Brakes too weak for this line")
	b.dmis[Main].answer.Entry = etcs.DriverEntry{Number: 99, Kind: etcs.EnterLevel, Level: etcs.Level1}
	b.step()
	if info := b.order.Info; info.Mission != before || info.Messages.Count != 2 {
		t.Errorf("mission %+v, %d messages", info.Mission, info.Messages.Count)
	}
}

func TestLevel1StartsInStaffResponsible(t *testing.T) {
	b := cold(t, level100(t))
	b.giveData(etcs.Level1, b.order.Info.Mission.Train)
	b.dmis[Main].deaf = true
	b.choose(etcs.SelectStart)
	b.run(20 * time.Second)
	if o := b.order; o.Request.Mode != etcs.SR || o.Info.Mode != etcs.SB || o.Info.Allowed != 0 {
		t.Fatalf("request %+v in %v", o.Request, o.Info.Mode)
	}
	b.dmis[Main].deaf = false
	b.untilMode(etcs.SR)
	if got := b.order.Info.Permitted; got != 40*etcs.KmH {
		t.Errorf("SR permits %v", got)
	}
	b.untilMode(etcs.FS)
	b.expect("brake")
}

func TestTripAndTheWayBack(t *testing.T) {
	b := cruising(t, nil)
	b.do(EmergencyStop)
	b.do(EmergencyStop)
	b.untilMode(etcs.PT)
	b.choose(etcs.SelectStart)
	b.untilMode(etcs.FS)
	b.expect("etcs-mode", "FS TR", "TR PT", "PT SR", "SR FS")
	b.expect("brake", "emergency applied trip", "emergency released trip")
	b.expect("command", "emergency-stop true", "emergency-stop false")
}

// Verifies: SR-31.
func TestPassingTheEndOfAuthorityTrips(t *testing.T) {
	b := newBench(t, level100(t, Stop{At: 1500}), func(c *Config) { c.Driver = Reckless })
	b.untilMode(etcs.TR)
	b.expectMessage("Unauthorized passing of EOA / LOA")
	b.untilMode(etcs.PT)
	if v := b.View(); v.EndOfAuthority != 1515 || v.Position < 1520 || v.Position > v.SupervisedLocation {
		t.Errorf("stopped at %v m; the authority ended at %v m", v.Position, v.EndOfAuthority)
	}
}

func TestOnSightArea(t *testing.T) {
	b := cruising(t, nil)
	b.do(OrderOnSight)
	start := b.View().EndOfAuthority
	b.untilMode(etcs.OS)
	if v := b.View(); v.Position > start || v.Info.Permitted != 30*etcs.KmH {
		t.Errorf("OS began at %v m with %v", v.Position, v.Info.Permitted)
	}
	b.untilMode(etcs.FS)
	if got := b.View().Position - start; got < 300 || got > 310 {
		t.Errorf("the area was %v m long", got)
	}
	b.expect("ack", "1 requested", "1 answered")
	if s := b.Summary(); s.Warnings+s.EmergencyBrakes > 0 {
		t.Errorf("%+v", s)
	}
}

// Verifies: SR-30.
func TestARequestThatTimesOutStaysAndItsAnswerReleasesTheBrake(t *testing.T) {
	for command, mode := range map[Command]etcs.Mode{OrderOnSight: etcs.OS, OrderShunting: etcs.SH, RaiseRequest: etcs.FS} {
		for _, wait := range []time.Duration{0, time.Minute} {
			b := cruising(t, nil)
			b.dmis[Main].deaf = true
			b.do(command)
			b.untilBrake(etcs.EmergencyBrake)
			b.expectMessage("Braked: no acknowledgement")
			b.run(wait)
			b.dmis[Main].deaf = false
			b.step()
			if info := b.info(); info.Mode != mode || info.Brake != etcs.NoBrake || b.textShown(etcs.TextBrakedUnanswered) {
				t.Errorf("%v: after the answer, %v with brake %v", command, info.Mode, info.Brake)
			}
			b.run(3 * time.Second)
			b.expect("ack", "1 requested", "1 timeout", "1 answered")
			b.expect("brake", "emergency applied ack-timeout", "emergency released ack-timeout")
		}
	}
}

func TestEnteringAnAreaUnacknowledgedSwitchesAnywayAndTheRequestStays(t *testing.T) {
	b := newBench(t, level100(t), func(c *Config) { c.Driver, c.AckTimeout = Manual, 2*time.Minute })
	b.dmis[Main].deaf = true
	b.do(OrderOnSight)
	b.do(MoreThrottle)
	b.untilMode(etcs.OS)
	b.do(MoreBrake)
	b.run(2 * time.Second)
	b.expect("ack", "1 requested")
	if r := b.order.Request; r.Mode != etcs.OS {
		t.Errorf("request %+v", r)
	}
}

func TestShuntingByOrderAndByChoice(t *testing.T) {
	b := cruising(t, nil)
	b.do(OrderShunting)
	b.untilMode(etcs.SH)
	b.until("standstill", 2*time.Minute, b.standing)
	b.choose(etcs.SelectExitShunting)
	b.choose(etcs.SelectShunting)
	b.expect("brake")
	b.do(DriveRecklessly)
	b.untilMode(etcs.TR)
	b.expectMessage("SH stop order")
	b.expect("etcs-mode", "FS SH", "SH SB", "SB SH", "SH TR")
}

func TestOverridePassesASignalAtDanger(t *testing.T) {
	b := newBench(t, level100(t, Stop{At: 300}), func(c *Config) { c.Dwell = time.Hour })
	b.until("stop", time.Minute, func() bool { return b.track.dwelling })
	b.choose(etcs.SelectOverride)
	if !b.order.Info.Override {
		t.Error("the override is not shown")
	}
	b.untilMode(etcs.FS)
	b.expect("etcs-mode", "FS SR", "SR FS")
	b.expect("brake")
}

func TestSystemFailureLastsUntilPowerIsCycled(t *testing.T) {
	b := cruising(t, nil)
	b.do(FailSystem)
	b.do(FailSystem)
	b.until("end", time.Minute, b.Finished)
	b.do(FailSystem)
	b.expect("etcs-mode", "FS SF", "SF SB")
	b.expect("brake", "emergency applied system-failure", "emergency released system-failure")
	if valid := b.order.Info.Mission.Valid; valid != 0 {
		t.Errorf("data %b survived", valid)
	}
}

func TestShortenedAuthorityStopsTheTrainAndIsExtendedAgain(t *testing.T) {
	b := cruising(t, nil)
	before := b.View().EndOfAuthority
	b.do(ShortenAuthority)
	b.do(ShortenAuthority)
	end := b.View().EndOfAuthority
	b.until("standstill", 2*time.Minute, b.standing)
	if at := b.View().Position; end > before-3000 || math.Abs(float64(end-at-signalBeyondStop)) > 1 {
		t.Errorf("the authority went from %v to %v m, and the train stopped at %v m", before, end, at)
	}
	b.took(b.until("start", time.Minute, b.moving), signalWait)
	b.expect("command", "shorten true", "shorten false")
	b.expect("supervision", "TSM IndS", "RSM IndS", "CSM NoS")
}

func TestPresenterOverspeedsAndIsBraked(t *testing.T) {
	b := cruising(t, nil)
	for range 4 {
		b.do(MoreThrottle)
	}
	b.untilBrake(etcs.ServiceBrake)
	if v := b.View(); v.Driver != Manual || v.BrakeCause != "overspeed" || v.Info.Speed < 1055 {
		t.Errorf("%v driver braked for %q at %v", v.Driver, v.BrakeCause, v.Info.Speed)
	}
	b.do(DriveCarefully)
	b.untilBrake(etcs.NoBrake)
	b.expect("supervision", "CSM OvS", "CSM WaS", "CSM IntS", "CSM NoS")
	b.expect("brake", "service applied overspeed", "service released overspeed")
}

func TestStopsAreServedAndNamed(t *testing.T) {
	b := newBench(t, mustLine(t, []Section{{0, 1200, 80, 10}}, Stop{0, "A"}, Stop{600, "B\x1b[2J"}), nil)
	b.expectMessage("Next stop: B?[2J")
	b.until("stop", 2*time.Minute, func() bool { return b.View().DwellLeft > 0 })
	b.took(b.until("start", time.Minute, b.moving), 15*time.Second)
	b.until("end", 2*time.Minute, b.Finished)
	b.expect("stop", "reached", "left", "reached")
	for _, e := range b.log {
		if words := e.Body.(report).String(); words == "" || strings.Contains(words, "\x1b") {
			t.Errorf("event %s reads %q", e.Body.Kind(), words)
		}
	}
	if got := b.Summary().Fields(); got[0].String() != "position_m=1199.9" || got[1].String() != "arrived=true" {
		t.Errorf("summary %v", got)
	}
}

func TestPlanningShowsTheTrackAhead(t *testing.T) {
	line := mustLine(t, []Section{{0, 2000, 120, 4.7}, {2000, 2500, 60, -8.2}, {2500, 3500, 200, 0}})
	b := newBench(t, line, func(c *Config) { c.StartSpeed = 118 })
	p := b.order.Info.Planning
	at := b.order.Info.Position
	speeds := []etcs.SpeedChange{{Distance: 2000 - at, Speed: 600}, {Distance: 2650 - at, Speed: 1600}}
	gradients := []etcs.Gradient{{End: 2000 - at, Slope: 4}, {End: 2500 - at, Slope: -9}, {End: 3515 - at}}
	if !slices.Equal(p.SpeedChanges[:p.SpeedChangeCount], speeds) || !slices.Equal(p.Gradients[:p.GradientCount], gradients) ||
		p.Ceiling != 1200 || p.Authority != 3515-at || p.IndicationTarget != 2000-at {
		t.Fatalf("%+v", p)
	}
	b.until("indication", time.Minute, func() bool { return b.order.Info.Monitoring == etcs.TSM })
	if late := b.order.Info.Position - at - p.Indication; late < 0 || late > 8 {
		t.Errorf("indication came %v m after its marker", late)
	}
}
