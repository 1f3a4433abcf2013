package gate

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/guard"
)

// Config holds what a Reviewer must know of the DMI's settings.
type Config struct {
	DMI           dmi.Config
	ClosedNetwork bool
	// MaySwitchOff allows a cycle to run without some of its mechanisms. Only a simulation sets it.
	// Elsewhere such a cycle is an error.
	MaySwitchOff bool
	// Keyboard gives the guard's own record of the key of the cycle that begins. It is nil for
	// a DMI without a keyboard.
	Keyboard func() Keyboard
}

// Reviewer has the guard read the result of each cycle, and opens the gate for a picture that the
// guard passes. It belongs to the goroutine that runs the cycles.
type Reviewer struct {
	config Config
	gate   *Gate
	guard  *guard.Guard
	alarms *board.AlarmLines

	in          dmi.Input   // of the cycle under way
	cells       board.Frame // the guard's own copy of the picture on offer
	autoDriver  guard.Flag
	noticeUntil time.Duration // the cab tells the driver of an unconfirmed entry until then
	selfTestDue time.Duration // when the guard must next prove that it can object
}

// NewReviewer makes the reviewer of a gate. The guard's objections pass over one of the alarm lines,
// as those of every other detector do.
func NewReviewer(config Config, gate *Gate, alarms *board.AlarmLines) *Reviewer {
	d := config.DMI
	settings := guard.Config{DialKmH: int(d.Dial), Closed: config.ClosedNetwork, Cycle: d.Cycle, Watchdog: d.Watchdog}
	return &Reviewer{config: config, gate: gate, guard: guard.New(settings), alarms: alarms}
}

// Begin gives the guard a cycle's message and key, before the executive gets them. It adds to the input
// what the guard has to tell the driver.
func (r *Reviewer) Begin(in *dmi.Input) {
	keyboard := Keyboard{AutoDriver: guard.Off}
	if r.config.Keyboard != nil {
		keyboard = r.config.Keyboard()
	}
	in.EntryUnconfirmed = in.Now < r.noticeUntil
	r.in, r.autoDriver = *in, keyboard.AutoDriver
	r.guard.Begin(guard.Cycle{
		Now: in.Now, Sealed: in.Message.Sealed, Expires: in.Message.Expires, Key: in.Stroke.Key,
		Compact: in.Layout.Compact, Words: in.Layout.Words, Press: keyboard.Press,
	})
}

// WatchesCore reports whether the guard acts on a core that is silent or dead, with these mechanisms
// switched off. Outside a simulation it always does.
func (r *Reviewer) WatchesCore(without event.MechanismSet) bool {
	return !r.config.MaySwitchOff || !without.Has(event.Guard) && r.alarms.Carries(event.Guard)
}

func (r *Reviewer) guardIsOn(without event.MechanismSet) bool {
	return !r.config.MaySwitchOff || !without.Has(event.Guard)
}

// Review reads the result of the cycle that has begun, and puts its picture or the failure picture
// into the gate. If the guard objects, that is logged as an error, and the cycle's answer must not
// be sent.
//
// Implements: SR-13, SR-37.
func (r *Reviewer) Review(out *dmi.Output) (passed bool) {
	if out.Finding != nil {
		r.gate.annotate(func(d *Detection) { d.Finding = out.Finding })
	}
	offer, guarded := &out.Offer, r.guardIsOn(r.in.Without)
	cells, pass := offer.Cells, guard.Pass{Sum: offer.Sum, Until: offer.Until}
	if guarded {
		var objection *guard.Objection
		cells = r.copyOf(cells)
		pass, objection = r.inspect(cells, out.Answer, pass)
		if objection != nil {
			r.refuse(objection, cells)
			return false
		}
	} else {
		r.guard.Follow(cells, out.Answer)
	}
	r.reportUnconfirmed()
	if cells == nil {
		r.gate.Hide(offer.Cause, offer.Progress)
	} else {
		r.gate.show(cells, &r.in, pass)
		r.gate.repaint(guarded)
	}
	r.gate.logChange(r.in.Now)
	return true
}

// copyOf takes the cells out of the core's reach, so that the cells that are read are those shown.
func (r *Reviewer) copyOf(cells *board.Frame) *board.Frame {
	if cells == nil {
		return nil
	}
	r.cells = *cells
	return &r.cells
}

func (r *Reviewer) refuse(objection *guard.Objection, cells *board.Frame) {
	r.gate.Fail(r.in.Now, event.Error{Mechanism: event.Guard, Detail: objection.Error()})
	if cells != nil {
		refused, reading := new(*cells), r.guard.Explain(cells)
		r.gate.annotate(func(d *Detection) { d.Refused, d.Reading = refused, reading })
	}
}

// inspect gives the guard's pass, which never lasts longer than the one that the core has offered.
// Cells are nil if no live picture is offered.
func (r *Reviewer) inspect(cells *board.Frame, answer []byte, offered guard.Pass) (guard.Pass, *guard.Objection) {
	pass, objection := r.guard.Inspect(cells, answer)
	if objection == nil {
		objection = r.checkCycle(cells != nil && pass.Sum != offered.Sum)
	}
	switch {
	case r.gotThrough(objection):
		return pass, objection
	case objection != nil || cells == nil:
		return offered, nil //nolint:nilerr // An objection on a broken line is lost, until the self-test finds that.
	}
	pass.Until = min(pass.Until, offered.Until)
	return pass, r.selfTest(cells)
}

// checkCycle finds the errors of a cycle that cannot be read from its picture.
//
// Implements: SR-40.
func (r *Reviewer) checkCycle(cellsChanged bool) *guard.Objection {
	switch {
	case cellsChanged:
		return &guard.Objection{Item: "picture", Read: "it has changed since it was read back"}
	case !r.autoDriver.Valid():
		return &guard.Objection{Item: "simulated driver", Read: "the flag that switches it on or off is damaged"}
	case r.in.Without != 0 && !r.config.MaySwitchOff:
		return &guard.Objection{Item: "mechanisms", Read: "the cycle was told to run without some of them"}
	}
	return nil
}

// selfTest has the guard read pictures that are known to be wrong, once in each sweep.
func (r *Reviewer) selfTest(cells *board.Frame) *guard.Objection {
	if wait := r.selfTestDue - r.in.Now; wait > 0 && wait < r.config.DMI.Sweep { // A damaged time delays nothing.
		return nil
	}
	if !r.gotThrough(r.guard.SelfTest(cells)) {
		return &guard.Objection{Item: "self-test", Read: "the guard stayed silent"}
	}
	r.selfTestDue = r.in.Now + r.config.DMI.Sweep*4/5
	return nil
}

// gotThrough reports whether there is an objection and it is heard. Only a simulation can break its line.
func (r *Reviewer) gotThrough(objection *guard.Objection) bool {
	return objection != nil && (!r.config.MaySwitchOff || r.alarms.Carries(event.Guard))
}
