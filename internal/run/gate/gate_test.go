package gate

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
)

// Verifies: SR-01.
func TestNoSpeedIsShownUntilStartUpHasPassed(t *testing.T) {
	r := poweredOn(t, false)
	for range 3 {
		r.run()
		if _, legible := cab.Read(&r.lookAt(r.in.Now).Cells); legible {
			t.Fatalf("a speed is shown at %s", r.in.Now)
		}
	}
	r.run()
	if reading, _ := cab.Read(&r.lookAt(r.in.Now).Cells); reading.Speed != 80 {
		t.Errorf("it shows %+v", reading)
	}
	want := []event.Body{event.Picture{State: event.Failure, Reason: cab.CauseStarting.String()}, event.Picture{State: event.Live}}
	if !slices.Equal(r.events, want) {
		t.Errorf("it logged %v", r.events)
	}
}

// Verifies: SR-02.
func TestAPictureGoesWhenItsMessageExpiresThoughNoCycleRuns(t *testing.T) {
	r := inNormal(t, false)
	r.maxAge = 150 * time.Millisecond
	r.run()
	expires := r.in.Message.Expires
	if !r.lookAt(expires).Live || r.lookAt(expires+1).Live {
		t.Error("the picture does not end with its message")
	}
	r.gate.Expire(expires)
	r.gate.Expire(expires + 1)
	r.gate.Expire(expires + 2)
	if want := (event.Picture{State: event.Failure, Reason: cab.CauseNoLink.String()}); !slices.Equal(r.events, []event.Body{want}) {
		t.Errorf("it logged %v", r.events)
	}
}

// Verifies: SR-20.
func TestAfterAStopTheFailurePictureComesFirst(t *testing.T) {
	r := inNormal(t, false)
	end := r.in.Now + dmi.DefaultConfig().Watchdog
	if p := r.lookAt(end + 1); !r.lookAt(end).Live || p.Live || p.Cause != cab.CauseWatchdog {
		t.Errorf("after the watchdog's time it is live %t, because of %q", p.Live, p.Cause)
	}
	if _, legible := cab.Read(&r.lookAt(end + 1).Cells); legible {
		t.Error("the old speed can still be read")
	}
}

func TestAnEndThatIsLoggedElsewhereIsNotLoggedTwice(t *testing.T) {
	r := inNormal(t, false)
	if r.gate.ExpireUnlogged(r.in.Now) || !r.gate.ExpireUnlogged(time.Hour) {
		t.Error("it does not tell whether the picture's time was up")
	}
	r.gate.Fail(time.Hour, event.Error{Mechanism: event.Guard})
	if len(r.events) != 1 {
		t.Errorf("it logged %v", r.events)
	}
}

// Verifies: SR-13.
func TestAnErrorTakesThePictureAwayBeforeItIsLogged(t *testing.T) {
	for found, cause := range map[event.Mechanism]cab.Cause{event.Flow: cab.CauseError, event.Watchdog: cab.CauseWatchdog} {
		r := inNormal(t, false)
		r.onError = func() {
			if p := r.lookAt(r.in.Now); p.Live || p.Cause != cause {
				t.Errorf("as %s logs its error, the picture is live %t, because of %q", found, p.Live, p.Cause)
			}
		}
		r.gate.Fail(r.in.Now, event.Error{Mechanism: found})
		if count, latest := r.gate.Errors(); count != 1 || latest.Mechanism != found || len(r.events) != 2 {
			t.Errorf("%d errors, the latest %+v, and the log %v", count, latest, r.events)
		}
	}
}

func TestAFrozenPictureStaysForEver(t *testing.T) {
	r := inNormal(t, true)
	r.gate.Freeze()
	if !r.lookAt(math.MaxInt64).Live {
		t.Error("the picture has gone")
	}
}

// Verifies: SR-39.
func TestStrayTextStaysOnlyWithoutTheGuardsRepaint(t *testing.T) {
	for without, stays := range map[event.MechanismSet]bool{0: false, event.SetOf(event.Guard): true} {
		r := inNormal(t, true)
		r.in.Without = without
		at := cab.SpeedCell(&r.lookAt(r.in.Now).Cells)
		r.gate.AddStray(board.Stray{Cell: at, Text: "x"})
		before := r.lookAt(r.in.Now).Cells[at].Glyph()
		r.run()
		if after := r.lookAt(r.in.Now).Cells[at].Glyph(); before != 'x' || (after == 'x') != stays {
			t.Errorf("without %q the cell shows %q, and a cycle later %q", without, before, after)
		}
	}
}

func TestASlowTerminalIsLoggedOnceEvenIfNoPictureWasLive(t *testing.T) {
	r := poweredOn(t, false)
	r.in.Unseen = true
	r.gate.SetSlowTerminal(true)
	for range 8 {
		r.run()
	}
	want := []event.Body{
		event.Picture{State: event.Failure, Reason: cab.CauseStarting.String()},
		event.Picture{State: event.Failure, Reason: cab.CauseSlowTerminal.String()},
	}
	if !slices.Equal(r.events, want) || r.gate.HoldsLivePicture(r.in.Now) {
		t.Errorf("it logged %v", r.events)
	}
}
