package gate

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/orders"
	"github.com/cabwatch/cabwatch/internal/guard"
)

// rig joins a real executive to a gate, with a new order in every cycle.
type rig struct {
	core     *dmi.DMI
	gate     *Gate
	reviewer *Reviewer
	alarms   board.AlarmLines

	in       dmi.Input
	keyboard Keyboard
	maxAge   time.Duration
	change   func(*dmi.Output) // damages a result on its way to the guard
	onError  func()
	events   []event.Body
}

func poweredOn(t *testing.T, simulated bool) *rig {
	t.Helper()
	r := &rig{core: dmi.New(dmi.DefaultConfig(), nil), maxAge: time.Second, keyboard: Keyboard{AutoDriver: guard.Off}}
	r.gate = New(func(_ time.Duration, body event.Body) {
		r.events = append(r.events, body)
		if _, failed := body.(event.Error); failed && r.onError != nil {
			r.onError()
		}
	})
	config := Config{DMI: dmi.DefaultConfig(), ClosedNetwork: true, MaySwitchOff: simulated}
	config.Keyboard = func() Keyboard { return r.keyboard }
	r.reviewer = NewReviewer(config, r.gate, &r.alarms)
	return r
}

func inNormal(t *testing.T, simulated bool) *rig {
	t.Helper()
	r := poweredOn(t, simulated)
	for range 4 {
		r.run()
	}
	if !r.lookAt(r.in.Now).Live {
		t.Fatalf("no live picture: %v", r.events)
	}
	r.events = nil
	return r
}

// run runs one cycle, and reports whether its result was passed.
func (r *rig) run() bool {
	r.in.Now += dmi.DefaultConfig().Cycle
	r.in.Message = orders.Cruising(uint32(r.in.Message.Serial+1), r.in.Now+r.maxAge)
	r.reviewer.Begin(&r.in)
	out := r.core.Step(r.in)
	if r.change != nil {
		r.change(&out)
	}
	return r.reviewer.Review(&out)
}

func (r *rig) lookAt(now time.Duration) *dmi.Picture {
	var p dmi.Picture
	r.gate.Look(now, cab.Layout{}, &p)
	return &p
}
