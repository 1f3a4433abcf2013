package evc

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

func acyclic(c *Config) { c.Protocol = etcs.Acyclic }

func (b *bench) took(got, want time.Duration) {
	b.t.Helper()
	if got < want-cycle || got > want+cycle {
		b.t.Fatalf("it took %v, want %v:\n%s", got, want, b.story())
	}
}

func TestTrainWaitsForItsDMIAndThenRollsAtOnce(t *testing.T) {
	for _, protocol := range []etcs.Protocol{etcs.Cyclic, etcs.Acyclic} {
		b := newBench(t, level100(t), func(c *Config) { c.Protocol, c.AckInterval = protocol, time.Second })
		b.dmis[Main].connected = false
		b.run(30 * time.Second)
		if v := b.View(); v.Position != 0 || !v.Waiting {
			t.Fatalf("%v: the train did not wait: %+v", protocol, v.Summary)
		}
		b.expect("brake")
		b.expect("ack")
		b.dmis[Main].connected = true
		// The order that the display still has is 30 s old, so it needs a cycle to get a new one.
		b.took(b.until("start", time.Second, b.moving), 2*cycle)
	}
}

// Verifies: SR-29, SR-30.
func TestRollingTrainIsBrakedIfNoDMIEverAnswers(t *testing.T) {
	for protocol, cause := range map[etcs.Protocol]string{etcs.Cyclic: "dmi-timeout", etcs.Acyclic: "ack-timeout"} {
		b := newBench(t, level100(t), func(c *Config) { c.Protocol, c.StartSpeed, c.FirstRequest = protocol, 98, 2*time.Second })
		b.dmis[Main].connected = false
		b.run(8 * time.Second)
		b.expect("brake", "emergency applied "+cause)
	}
}

// Verifies: SR-29.
func TestCyclicProtocolBrakesForAFailedDMI(t *testing.T) {
	for name, c := range map[string]struct {
		damage func(*display)
		after  time.Duration
		cause  string
	}{
		"gone":                     {func(d *display) { d.connected = false }, 3 * time.Second, "dmi-timeout"},
		"frozen":                   {func(d *display) { d.frozen = true }, 3*time.Second + cycle, "dmi-timeout"},
		"restarting":               {func(d *display) { d.mode = etcs.DMIStartup }, 3 * time.Second, "dmi-timeout"},
		"configuring while moving": {func(d *display) { d.mode = etcs.DMIConfiguration }, 3 * time.Second, "dmi-timeout"},
		"safe":                     {func(d *display) { d.mode = etcs.DMISafe }, cycle, "dmi-safe"},
	} {
		t.Run(name, func(t *testing.T) {
			b := cruising(t, nil)
			c.damage(&b.dmis[Main])
			if got := b.untilBrake(etcs.EmergencyBrake); got != c.after {
				t.Errorf("braked after %v, want %v", got, c.after)
			}
			b.until("end", time.Minute, b.Finished)
			b.expect("brake", "emergency applied "+c.cause)
		})
	}
}

// Verifies: SR-29.
func TestBrakeIsReleasedOnlyAtStandstillAndAcknowledged(t *testing.T) {
	b := cruising(t, nil)
	b.dmis[Main].connected = false
	b.untilBrake(etcs.EmergencyBrake)
	b.dmis[Main].connected, b.dmis[Main].deaf = true, true
	b.until("standstill", time.Minute, b.standing)
	b.run(30 * time.Second)
	if b.order.Request.Kind != etcs.AckBrake || b.moving() || b.Finished() {
		t.Fatalf("request %+v at %v km/h", b.order.Request, b.order.Info.Speed)
	}
	b.dmis[Main].deaf = false
	b.until("restart", time.Second, b.moving)
	b.expect("brake", "emergency applied dmi-timeout", "emergency released dmi-timeout")
}

func TestShortOutageBrakesNothingWheneverARequestComes(t *testing.T) {
	const outage = 2600 * time.Millisecond // with the time to connect again
	for offset := -3 * time.Second; offset <= outage; offset += cycle {
		const start = 6 * time.Second
		b := cruising(t, func(c *Config) { c.FirstRequest = start + offset })
		b.run(start - b.time)
		b.dmis[Main].connected = false
		b.run(outage)
		b.dmis[Main].connected = true
		b.run(10 * time.Second)
		b.expect("brake")
		if m := b.order.Info.Messages; !m.List[0].Acknowledged {
			t.Fatalf("offset %v: the request was lost:\n%s", offset, b.story())
		}
	}
}

// Verifies: SR-30.
func TestUnansweredRequestBrakes(t *testing.T) {
	for _, adjust := range []func(*Config){nil, acyclic} {
		b := cruising(t, adjust)
		b.dmis[Main].deaf = true
		b.do(RaiseRequest)
		b.dmis[Main].answer.Reply.ID = b.order.Request.ID + 1 // A reply to another request is none.
		if got := b.untilBrake(etcs.EmergencyBrake); got != 5*time.Second {
			t.Errorf("braked after %v", got)
		}
		b.expect("ack", "1 requested", "1 timeout")
		b.expect("brake", "emergency applied ack-timeout")
	}
}

// Verifies: SR-30.
func TestFailingLinkPutsOffATimeoutOnlyOnce(t *testing.T) {
	b := cruising(t, nil)
	b.dmis[Main].deaf = true
	b.do(RaiseRequest)
	for range 6 {
		b.dmis[Main].connected = !b.dmis[Main].connected
		b.run(2 * time.Second)
	}
	b.expect("ack", "1 requested", "1 withdrawn", "2 requested", "2 timeout")
}

// Verifies: SR-16.
func TestRequestsComeInOrderWithAPause(t *testing.T) {
	b := cruising(t, nil)
	for range 9 {
		b.Do(b.time, RaiseRequest)
	}
	b.until("first answer", 4*time.Second, func() bool { return len(b.logged("ack", 2)) == 2 })
	b.took(b.until("second request", 2*time.Second, func() bool { return b.order.Request.ID == 2 }), time.Second)
	b.run(time.Minute)
	if acks := b.logged("ack", 2); len(acks) != 16 || acks[15] != "8 answered" || b.logged("command", 2)[8] != "request false" {
		t.Errorf("got %q", acks)
	}
}

func TestRandomRequestsHaveTheirMeanInterval(t *testing.T) {
	b := newBench(t, mustLine(t, []Section{{0, 50_000, 20, 0}}), func(c *Config) { c.AckInterval = 10 * time.Second })
	b.run(time.Hour)
	// Each takes 2.6 s to answer, so 280 are expected, with a standard deviation of 13.
	if n := len(b.logged("ack", 0)) / 2; n < 240 || n > 320 {
		t.Errorf("%d requests in an hour", n)
	}
}

func TestAcyclicProtocolIgnoresALostLink(t *testing.T) {
	b := cruising(t, nil)
	b.do(SwitchProtocol)
	b.dmis[Main].connected = false
	b.run(time.Minute)
	b.expect("brake")
	b.do(SwitchProtocol)
	b.took(b.untilBrake(etcs.EmergencyBrake), 3*time.Second)
}

func TestConfigurationHoldsAStandingTrainWithoutABrake(t *testing.T) {
	for _, protocol := range []etcs.Protocol{etcs.Cyclic, etcs.Acyclic} {
		b := newBench(t, level100(t, Stop{At: 200}), func(c *Config) { c.Protocol, c.AckInterval = protocol, 20*time.Second })
		b.dmis[Spare].connected = true
		b.until("stop", time.Minute, func() bool { return b.track.dwelling })
		b.do(RaiseRequest)
		b.dmis[Main].mode = etcs.DMIConfiguration
		b.run(time.Minute)
		b.expect("switchover")
		b.dmis[Spare].connected = false
		b.dmis[Main].connected = false // It restarts into the new version.
		b.run(10 * time.Second)
		if b.train.Front > 200 {
			t.Fatalf("%v: the train left", protocol)
		}
		b.dmis[Main] = display{connected: true, mode: etcs.DMINormal}
		b.until("start", time.Second, b.moving)
		b.expect("brake")
	}
}

func withSpare(t *testing.T, adjust func(*Config)) *bench {
	b := cruising(t, adjust)
	b.dmis[Spare].connected = true
	b.run(time.Second)
	return b
}

func (b *bench) spareInCharge() bool { return b.orders[Spare].InCharge }

// Verifies: SR-32.
func TestAcyclicSwitchOverCostsNoBrake(t *testing.T) {
	b := withSpare(t, acyclic)
	b.dmis[Main].connected = false
	b.took(b.until("end of charge", 10*time.Second, func() bool { return !b.order.InCharge }), 2*time.Second)
	b.took(b.until("switch-over", 10*time.Second, b.spareInCharge), 3*time.Second)
	b.dmis[Main].connected = true
	b.do(RaiseRequest)
	b.run(10 * time.Second)
	b.expect("ack", "1 requested", "1 answered")
	b.expect("brake")
	b.expect("switchover", "started spare", "booting spare", "done spare")

	b.dmis[Spare].connected = false
	b.until("switch back", 10*time.Second, func() bool { return b.order.InCharge })
}

// Verifies: SR-29, SR-32.
func TestCyclicSwitchOverAlwaysCostsABrake(t *testing.T) {
	for cause, damage := range map[string]func(*display){
		"dmi-safe":    func(d *display) { d.mode = etcs.DMISafe },
		"dmi-timeout": func(d *display) { d.connected = false },
	} {
		b := withSpare(t, func(c *Config) { c.SwitchTime, c.BootTime = 0, time.Second })
		damage(&b.dmis[Main])
		b.until("switch-over", 10*time.Second, b.spareInCharge)
		b.untilBrake(etcs.NoBrake)
		b.until("restart", time.Second, b.moving)
		b.expect("brake", "emergency applied "+cause, "emergency released "+cause)
	}
}

func TestSpareTakesOverFromADMIThatNeverCame(t *testing.T) {
	for _, protocol := range []etcs.Protocol{etcs.Cyclic, etcs.Acyclic} {
		b := beforeFirstCycle(t, level100(t), func(c *Config) { c.Protocol = protocol })
		b.dmis[Main].connected = false
		b.run(10 * time.Second)
		b.dmis[Spare].connected = true
		b.took(b.until("switch-over", 20*time.Second, b.spareInCharge), (3+2+3)*time.Second)
		b.until("start", time.Second, b.moving)
		b.expect("brake")
	}
}

func TestSwitchOverIsCancelledIfTheDMIComesBack(t *testing.T) {
	b := withSpare(t, acyclic)
	b.dmis[Main].connected = false
	b.run(time.Second)
	if v := b.View(); v.SwitchOver != Switching || v.SwitchOverLeft != 4*time.Second+cycle {
		t.Errorf("phase %v with %v left", v.SwitchOver, v.SwitchOverLeft)
	}
	b.dmis[Main].connected = true
	b.run(10 * time.Second)
	b.expect("switchover", "started", "cancelled")
}

// Verifies: SR-32.
func TestStandbyDMICannotSpeakForTheDriver(t *testing.T) {
	b := withSpare(t, nil)
	b.dmis[Main].deaf, b.dmis[Spare].deaf = true, true
	b.do(RaiseRequest)
	b.dmis[Spare].answer.Reply.ID = b.order.Request.ID
	b.dmis[Spare].answer.Entry = etcs.DriverEntry{Number: 1, Kind: etcs.EnterRunningNumber, RunningNumber: 9}
	b.untilBrake(etcs.EmergencyBrake)
	b.expect("entry")
}

// Verifies: SR-29.
func TestTimeoutCountsAPauseOfTheProgram(t *testing.T) {
	b := cruising(t, nil)
	b.dmis[Main].connected = false
	b.time += time.Hour
	b.step()
	b.expect("brake", "emergency applied dmi-timeout")
	if b.train.Front > 250 {
		t.Errorf("the train leapt to %v m", b.train.Front)
	}
}
