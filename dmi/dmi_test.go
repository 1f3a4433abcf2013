package dmi

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// Verifies: SR-01, SR-03.
func TestNoSpeedIsShownUntilStartUpHasPassed(t *testing.T) {
	r := poweredOn()
	for range len(startupTests) {
		r.run(1)
		if r.out.Offer.Cells != nil || r.sent().Status.Good() {
			t.Fatalf("a speed or a good status at %s", r.in.Now)
		}
	}
	r.run(1)
	reading, _ := cab.Read(r.out.Offer.Cells)
	if reading.Speed != 121 || r.sent().Status != (etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: r.order.Number}) {
		t.Errorf("shows %+v and says %+v", reading, r.sent().Status)
	}
}

// Verifies: SR-02.
func TestALostLinkIsNoFaultOfTheDMI(t *testing.T) {
	r := inNormal()
	order := r.order
	r.order = nil
	r.run(30)
	if offer := r.out.Offer; offer.Cells != nil || offer.Cause != cab.CauseNoLink || r.sent().Status.Good() {
		t.Errorf("it offers a live picture: %t; the cause is %q", offer.Cells != nil, offer.Cause)
	}
	r.order = order
	if r.run(1); r.out.Offer.Cells == nil || len(r.errors) > 0 || len(r.modes) > 0 {
		t.Errorf("live %t after errors %v and modes %v", r.out.Offer.Cells != nil, r.errors, r.modes)
	}
}

func TestAPictureGoesWhenItsMessageExpiresThoughNoCycleRuns(t *testing.T) {
	r := inNormal()
	r.in.Message.Expires = r.in.Now + cycle + time.Millisecond
	r.in.Now += cycle
	r.Step(r.in)
	expires := r.in.Message.Expires
	if !r.pictureAt(expires).Live || r.pictureAt(expires+1).Live {
		t.Error("the picture does not end with its message")
	}
	if r.Watch(expires + 1); r.pictureAt(expires+1).Cause != cab.CauseNoLink || len(r.errors) > 0 {
		t.Errorf("cause %s, errors %v", r.pictureAt(expires+1).Cause, r.errors)
	}
}

func TestAfterAStopTheFailurePictureComesFirst(t *testing.T) {
	r := inNormal()
	r.in.Now += time.Minute
	if r.live() {
		t.Fatal("the old picture is live before any cycle has run")
	}
	if r.run(1); r.live() || !r.found(event.Watchdog) {
		t.Fatalf("live %t, errors %v", r.live(), r.errors)
	}
	if r.run(4); !r.live() {
		t.Errorf("no recovery: %v", r.modes)
	}
}

// Verifies: SR-10, SR-14.
func TestTheWatchdogGivesUpOnAnExecutiveThatNeverReturns(t *testing.T) {
	r := inNormal()
	timeout := r.in.Now + r.config.Watchdog
	if r.Watch(timeout-1) || !r.Watch(timeout) || r.pictureAt(timeout).Live {
		t.Fatal("the watchdog did not time out")
	}
	end := timeout + r.config.Rules.RestartTimeMax + 1
	if r.Watch(end); !r.went(event.Safe) || r.pictureAt(end).Cause != cab.CauseSafe {
		t.Errorf("modes %v", r.modes)
	}
}

// Verifies: SR-20.
func TestABlockedTerminalIsAFrozenDisplay(t *testing.T) {
	r := inNormal()
	r.in.TerminalBlocked = true
	if r.run(1); !r.found(event.Readback) || r.sent().Status.Mode != etcs.DMISuspect {
		t.Fatalf("errors %v, status %+v", r.errors, r.sent().Status)
	}
	if r.run(20); r.sent().Status.Mode != etcs.DMISafe {
		t.Errorf("status %+v", r.sent().Status)
	}
}

// Verifies: SR-09.
func TestBadMessagesAreNeverShown(t *testing.T) {
	implausible := braking()
	implausible.Info.Permitted = etcs.MaxSpeed + 1
	for _, payload := range [][]byte{implausible.Append(nil), {1, 2, 3}, make([]byte, 5000)} {
		r := inNormal()
		r.in.Now += cycle
		r.in.Message = Message{Serial: 99, Payload: payload, Expires: time.Hour}
		if r.Step(r.in); r.live() || !r.found(event.Plausibility) {
			t.Errorf("%d bytes: live %t, errors %v", len(payload), r.live(), r.errors)
		}
	}
}

// Verifies: SR-16.
func TestARequestPendingAcrossARestartNeedsANewPress(t *testing.T) {
	r := inNormal()
	r.order.Request = etcs.AckRequest{ID: 7, Kind: etcs.AckText, Text: etcs.NewText("Sand applied")}
	r.run(20)
	r.once("executive/keys", panicking)
	for range 5 {
		r.press(board.Enter)
	}
	if r.run(20); !r.live() || r.sent().Reply.ID != 0 {
		t.Fatalf("live %t, reply %+v to presses made during the restart", r.live(), r.sent().Reply)
	}
	if r.press(board.Enter); r.sent().Reply.ID != 7 {
		t.Errorf("reply %+v", r.sent().Reply)
	}
}

func TestUnderTheAcyclicProtocolASafeDMIFallsSilent(t *testing.T) {
	r := inNormal()
	r.order.Protocol = etcs.Acyclic
	if r.run(1); r.sent().Status != (etcs.DmiStatus{}) || r.out.Silent {
		t.Fatalf("status %+v, silent %t", r.sent().Status, r.out.Silent)
	}
	r.board.Display.Freeze()
	if r.run(40); r.mode() != etcs.DMISafe || !r.out.Silent {
		t.Errorf("mode %s, silent %t", r.mode(), r.out.Silent)
	}
}

// Verifies: SR-33.
func TestConfigurationWaitsForStandstillAndGoesThroughStartUp(t *testing.T) {
	r := inNormal()
	r.in.Maintenance.Wanted = true
	if r.run(20); !r.went() || !r.out.Diagnostics.Moving {
		t.Fatalf("with a moving train: %v", r.modes)
	}
	r.order.Info.Speed = 0
	if r.run(20); !r.went(event.Startup, event.Configuration) || r.pictureAt(r.in.Now).Cause != cab.CauseConfiguration {
		t.Fatalf("at a standstill: %v", r.modes)
	}
	r.order.Info.Speed, r.modes = 1, nil
	if r.run(20); !r.went(event.Startup, event.Normal) || r.out.Diagnostics.Policy.Restarts != 0 {
		t.Errorf("once the train moves: %v, %+v", r.modes, r.out.Diagnostics.Policy)
	}
}

// Verifies: SR-04, SR-33.
func TestThePeriodicTestsGoOnInConfiguration(t *testing.T) {
	r := poweredOn()
	r.order, r.in.Maintenance.Wanted = nil, true
	r.run(5)
	r.board.RAM.Damage(board.Defect{Kind: board.StuckAt, Victim: board.Bit{Addr: r.channels[1].frame.Start}})
	if r.run(50); !r.found(event.March) || r.modes[0] != event.Configuration || r.modes[1] != event.Suspect {
		t.Errorf("errors %v, modes %v", r.errors, r.modes)
	}
}

func TestImpossibleSettingsAreAllNamed(t *testing.T) {
	c := DefaultConfig()
	if err := c.Validate(); err != nil {
		t.Fatal(err)
	}
	c.Cycle = 600 * time.Millisecond
	if err := c.Validate(); err == nil || !strings.Contains(err.Error(), "watchdog") || !strings.Contains(err.Error(), "restarts") {
		t.Errorf("a slow cycle: %v", err)
	}
	if c.Cycle = 0; c.Validate() == nil {
		t.Error("a cycle of zero is accepted")
	}
}

func TestANormalCycleAllocatesNothing(t *testing.T) {
	r := inNormal()
	r.run(50)
	if allocations := testing.AllocsPerRun(100, func() { r.run(1) }); allocations > 0 || !r.live() {
		t.Errorf("%v allocations, live %t", allocations, r.live())
	}
}

// BenchmarkNormalCycle has every check on, 80×30 cells, and a new message in every cycle.
func BenchmarkNormalCycle(b *testing.B) {
	r := inNormal()
	for b.Loop() {
		r.run(1)
	}
	if !r.live() || len(r.errors) > 0 {
		b.Fatal(r.errors)
	}
}

func BenchmarkStartUp(b *testing.B) {
	for b.Loop() {
		inNormal()
	}
}
