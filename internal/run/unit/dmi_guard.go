package unit

import (
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/guard"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// watch is the guard in its place between the executive and the shutter. It belongs to whoever
// runs the cycles.
type watch struct {
	*guard.Guard
	config   dmi.Config
	in       dmi.Input     // of the cycle under way
	cells    board.Frame   // the guard's own copy of the picture on offer
	endedAt  time.Duration // the latest cycle that came to an end
	selfTest time.Duration // when the guard must next prove itself
}

func newWatch(config Config) watch {
	d := config.DMI
	return watch{config: d, Guard: guard.New(guard.Config{DialKmH: int(d.Dial), Closed: config.Link.Closed, Cycle: d.Cycle, Watchdog: d.Watchdog})}
}

func (w *watch) begin(in *dmi.Input) {
	w.in = *in
	w.Begin(guard.Cycle{
		Now: in.Now, Sealed: in.Message.Sealed, Expires: in.Message.Expires, Key: in.Stroke.Key,
		Compact: in.Layout.Compact, Words: in.Layout.Words, English: in.Layout.Language == 0,
	})
}

// Review has the guard read the result of the cycle that has begun, and opens the shutter if it
// agrees. If it objects, that is logged, and the host must call Reject.
//
// Implements: SR-13, SR-37.
func (u *DMI) Review(out *dmi.Output) (objects bool) {
	w, offer := &u.watch, &out.Offer
	if out.Finding != nil {
		u.annotate(func(d *bench.Detection) { d.Finding = out.Finding })
	}
	pass, objection := guard.Pass{Sum: offer.Sum, Until: offer.Until}, (*guard.Objection)(nil)
	if w.endedAt = w.in.Now; u.guarded() {
		pass, objection = u.inspect(out, pass)
	}
	switch {
	case objection != nil:
		u.Object(w.in.Now, objection.Error())
		if offer.Cells != nil {
			u.annotate(func(d *bench.Detection) { d.Refused, d.Reading = new(w.cells), w.Explain(&w.cells) })
		}
		return true
	case offer.Cells == nil:
		u.shutter.cover(offer.Cause, w.in.Maintenance.Progress)
	case u.guarded():
		u.shutter.reveal(&w.cells, &w.in, pass, true)
	default:
		u.shutter.reveal(offer.Cells, &w.in, pass, false)
	}
	u.shutter.announce(w.in.Now)
	return false
}

func (u *DMI) guarded() bool { return !u.watch.in.Without.Has(event.Guard) }

// heard reports whether an objection of the guard gets through.
func (u *DMI) heard(objection *guard.Objection) bool {
	return objection != nil && u.core.Board().Alarms.Carries(event.Guard)
}

// inspect narrows the core's own pass to what the guard vouches for as well.
func (u *DMI) inspect(out *dmi.Output, offered guard.Pass) (guard.Pass, *guard.Objection) {
	w := &u.watch
	var cells *board.Frame
	if out.Offer.Cells != nil {
		w.cells, cells = *out.Offer.Cells, &w.cells
	}
	pass, objection := w.Inspect(cells, out.Answer)
	if objection == nil && cells != nil && pass.Sum != offered.Sum {
		objection = &guard.Objection{Item: "picture", Read: "it has changed since it was read back"}
	}
	switch {
	case u.heard(objection):
		return pass, objection
	case objection != nil || cells == nil:
		return offered, nil //nolint:nilerr // An objection on a broken line is lost, until the self-test finds that.
	case w.in.Now < w.selfTest:
	case u.heard(w.SelfTest(cells)):
		w.selfTest = w.in.Now + w.config.Sweep*4/5
	default:
		return pass, &guard.Objection{Item: "self-test", Read: "the guard stayed silent"}
	}
	pass.Until = min(pass.Until, offered.Until)
	return pass, nil
}

// missed looks at a simulated core whose cycle has not ended, and reports whether the guard objects.
//
// Implements: SR-38.
func (u *DMI) missed(now time.Duration) (objects bool) {
	dead, silence := u.core.Board().Processor.Dead(), now-u.watch.endedAt
	switch {
	case !u.guarded() || !u.core.Board().Alarms.Carries(event.Guard):
		if dead {
			u.shutter.jam()
		}
		return false
	case dead:
		u.Object(now, "the core has died")
	case silence >= u.watch.config.Watchdog:
		u.Object(now, fmt.Sprintf("the core has been silent for %d ms", silence.Milliseconds()))
	default:
		return false
	}
	return true
}

// Object puts up the failure picture for an error that the guard has found, and logs it.
func (u *DMI) Object(now time.Duration, detail string) {
	u.Report(now, event.Error{Mechanism: event.Guard, Detail: detail})
}

// Reject has the unit's own executive book an error that was found outside it and is in the log.
// No other executive may be at work on the board.
func (u *DMI) Reject(now time.Duration, found event.Mechanism) dmi.Output {
	in := u.watch.in
	in.Now, in.Found, in.Stroke, in.Restart = now, found, board.Stroke{}, false
	out := u.core.Step(in)
	if u.watch.endedAt = now; out.Answer != nil {
		u.shutter.cover(out.Offer.Cause, 0)
	}
	return out
}

// Report takes an event of the executive, wherever that runs. An error closes the shutter before
// anyone is told. Any goroutine may call it.
//
// Implements: SR-13.
func (u *DMI) Report(at time.Duration, body event.Body) {
	switch e := body.(type) {
	case event.Picture: // Only the shutter knows what the driver sees.
	case event.Error:
		cause := cab.CauseError
		if e.Mechanism == event.Watchdog {
			cause = cab.CauseWatchdog
		}
		u.shutter.cover(cause, 0)
		u.errors.Add(1)
		u.detection.Store(&bench.Detection{At: at, Error: e})
		u.shutter.events.Emit(at, e)
		u.shutter.announce(at)
	case event.ModeChange:
		if e.To == event.Safe {
			u.core.Board().Safe.Pull()
			u.shutter.cover(cab.CauseSafe, 0)
		}
		e.From = *u.loggedMode.Swap(&e.To) // A fresh executive does not know what was logged before it.
		u.shutter.events.Emit(at, e)
	default:
		u.shutter.events.Emit(at, body)
	}
}

func (u *DMI) annotate(add func(*bench.Detection)) {
	if latest := u.detection.Load(); latest != nil {
		amended := *latest
		add(&amended)
		u.detection.Store(&amended)
	}
}

// Expire logs the failure picture if the live one has run out since the last cycle.
func (u *DMI) Expire(now time.Duration) { u.shutter.expire(now) }

// Overtaken is Expire for a picture that someone else has taken away, and will log. It reports whether
// one had run out.
func (u *DMI) Overtaken(now time.Duration) bool { return u.shutter.overtaken(now) }

// SwitchOff takes the picture away from a unit that is about to be closed.
func (u *DMI) SwitchOff() { u.shutter.cover(cab.CausePowerOff, 0) }

// Picture fills in what the driver sees at a time. Any goroutine may call it.
func (u *DMI) Picture(now time.Duration, layout cab.Layout, p *dmi.Picture) {
	u.shutter.look(now, layout, p)
}

// Mode is the DMI's operational mode.
func (u *DMI) Mode() etcs.DMIMode {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.mode()
}
