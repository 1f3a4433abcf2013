package evc

import (
	"cmp"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/watch"
	"github.com/cabwatch/cabwatch/event"
)

// View is the EVC as a screen shows it. Names from the line's file are made safe to print.
type View struct {
	Summary
	Info etcs.CyclicInfo // as last sent to a DMI of the newest version

	LineName    string
	LineLength  Metres
	TrainLength Metres
	Gradient    Permille // the mean under the train
	NextStop    Stop     // or the end of the line
	DwellLeft   time.Duration

	Driver       Driver
	Lever        float64 // from -1, the full brake, to 1, full traction
	Acceleration Acceleration
	Waiting      bool             // the standing train waits for its DMI
	BrakeCause   event.BrakeCause // of Info.Brake

	EndOfAuthority, SupervisedLocation Metres // of the last authority

	Protocol etcs.Protocol
	DMIs     [2]DMIView
	// Silence is the time without a good DmiStatus; at DMITimeout the EVC brakes. It is zero while the
	// EVC does not count it.
	Silence, DMITimeout time.Duration
	Outages             OutageView

	Request etcs.AckRequest
	// RequestLeft is what remains of AckTimeout. It is zero for a request that has no time limit.
	RequestLeft, AckTimeout time.Duration

	SwitchOver     SwitchOver
	SwitchOverLeft time.Duration // until the other DMI is in charge

	Playing *Playing // nil unless the EVC sends a recorded run

	Trace  []Sample     // the run behind the train, oldest first
	Curves []CurvePoint // the limits from the train onwards; none in a mode without monitoring
}

// DMIView is what the EVC knows of one DMI.
type DMIView struct {
	Connected, InCharge bool
	Status              etcs.DmiStatus // the last one heard
}

// SwitchOver is how far the change to the other DMI has got.
type SwitchOver uint8

// The phases of a switch-over.
const (
	NoSwitchOver = SwitchOver(watch.Steady)
	Switching    = SwitchOver(watch.Switching)
	Booting      = SwitchOver(watch.Booting)
)

// View describes the EVC after its last Step. It allocates, and shares no memory with the EVC.
func (e *EVC) View() View {
	a := e.track.authority
	v := View{
		Summary: e.Summary(), Info: e.info,
		LineName: etcs.NewText(e.line.name).String(), LineLength: e.line.Length(),
		TrainLength: Metres(e.consist.vehicle.Length), Gradient: Permille(e.train.Gradient),
		NextStop: Stop{At: e.nextHalt().At, Name: etcs.NewText(e.nextHalt().Name).String()},
		Driver:   e.driver, Lever: e.lever, Acceleration: Acceleration(e.train.Acceleration),
		Waiting: e.standing() && e.watch.Holds(e.now), BrakeCause: cmp.Or(e.brakes.emergency, e.brakes.service),
		EndOfAuthority: Metres(a.End), SupervisedLocation: Metres(a.Supervised()),
		Trace: e.trace.samples(), Curves: e.curves(), Playing: e.generator.view(),
	}
	if e.track.dwelling {
		v.DwellLeft = max(e.track.departs-e.now, 0)
	}
	e.viewDMIs(&v)
	return v
}

func (e *EVC) viewDMIs(v *View) {
	w, request := &e.watch, e.requests.Presented()
	v.Protocol, v.DMITimeout, v.SwitchOver = w.Protocol, w.Timeout, SwitchOver(w.Phase)
	v.Outages = e.viewOutages()
	for i := range w.DMIs {
		v.DMIs[i] = DMIView{Connected: w.DMIs[i].Connected, InCharge: w.InCharge(i), Status: w.DMIs[i].Status}
	}
	if w.Armed && w.Protocol == etcs.Cyclic {
		v.Silence = e.now - w.Since
	}
	if w.Phase != watch.Steady {
		v.SwitchOverLeft = max(w.PhaseEnd-e.now, 0)
	}
	if w.Phase == watch.Switching {
		v.SwitchOverLeft += w.Boot
	}
	v.Request, v.AckTimeout = request.AckRequest, e.requests.Timeout
	if request.Timed {
		v.RequestLeft = max(e.requests.Deadline()-e.now, 0)
	}
}
