package evc

import (
	"math"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/profile"
	"github.com/cabwatch/cabwatch/evc/internal/supervision"
)

// The layout of the trackside, in metres.
const (
	signalBeyondStop = 15  // from a stop to the end of authority that protects it
	overlap          = 150 // from an end of authority to its supervised location
	platformReach    = 30  // how far short of its stop a train may dwell
	shortestReach    = 4000
	blockLength      = 2000 // by which an authority grows
	staffDistance    = 800  // how far staff responsible may go
	baliseDistance   = 200  // how far it goes before a balise can give it an authority
	areaLength       = 300  // of an on-sight or shunting area, and of the window to acknowledge one
)

// The default national speeds of SUBSET-026 A.3.2.
const (
	staffSpeed    KmH = 40
	onSightSpeed  KmH = 30
	shuntingSpeed KmH = 30
	releaseSpeed  KmH = 40
)

// signalWait is how long a train stands at a shortened authority.
const signalWait = 5 * time.Second

// trackside is the signalling as this train meets it.
type trackside struct {
	authority supervision.Authority
	gradients profile.Profile // over the authority, for the planning area
	clear     float64         // how far the line has been set
	signal    signal

	halt     int // the next of the line's halts
	dwelling bool
	departs  time.Duration
	arrived  bool

	modeStart   float64       // where the present mode began
	overrideEnd time.Duration // zero unless an override is active
}

// signal is a temporary end of authority. The zero value is none.
type signal struct {
	at     float64
	beyond etcs.Mode // FS, OS or SH
	since  time.Duration
}

// followLine does what the trackside does as the train goes.
func (e *EVC) followLine() {
	e.authorise() // The driver may have changed the mode or the train.
	if e.supervised() {
		e.changeModeByPlace()
	}
	e.serveStop()
	if t := &e.track; t.signal.beyond == etcs.FS && e.now-max(e.stood, t.signal.since) >= signalWait {
		t.signal = signal{}
	}
	e.authorise()
}

// authorise gives the supervision a new authority when the train should have one.
func (e *EVC) authorise() {
	if !e.supervised() {
		return
	}
	if a := e.authority(); a != e.track.authority {
		e.grant(a)
		e.events.Emit(e.now, authorityChange(a.End))
	}
}

func (e *EVC) grant(a supervision.Authority) {
	e.track.authority, e.track.gradients = a, e.line.planned.Window(min(e.train.Front, a.End), a.End)
	e.monitor.Authorise(a, e.train.Front)
}

// authority gives the authority that the train should have in its mode and place.
func (e *EVC) authority() supervision.Authority {
	t, fastest := &e.track, e.consist.maxSpeed
	stop := float64(e.nextHalt().At) + signalBeyondStop
	switch e.mode {
	case etcs.SH:
		end := min(t.modeStart+areaLength, float64(e.line.Length())+signalBeyondStop)
		return supervision.Authority{Kind: supervision.CeilingOnly, Ceiling: min(fastest, shuntingSpeed.si()), End: end}
	case etcs.SR:
		end := min(t.modeStart+staffDistance, stop+overlap)
		return supervision.Authority{Kind: supervision.Distance, Ceiling: min(fastest, staffSpeed.si()), End: end}
	case etcs.OS:
		fastest = min(fastest, onSightSpeed.si())
	}
	if reach := e.train.Front + e.reach(); t.clear < reach {
		t.clear = math.Ceil(reach) + blockLength
	}
	a := supervision.Authority{Kind: supervision.Movement, Ceiling: fastest, End: min(t.clear, stop), Overlap: overlap, Release: releaseSpeed.si()}
	if t.signal.beyond != 0 && t.signal.at < a.End {
		a.End, a.Release = t.signal.at, onSightSpeed.si()
	}
	return a
}

// reach is how far ahead the line is kept set, so that an authority's end never slows a train that
// has no reason to stop.
func (e *EVC) reach() float64 {
	speed, delays := min(e.consist.maxSpeed, e.line.fastest.si())+KmH(25).si(), e.consist.vehicle.Delays
	lead := 20 + 2*delays.Service + delays.Emergency + delays.CutOff
	return max(shortestReach, speed*speed/(2*e.consist.reserve)+speed*lead)
}

func (e *EVC) nextHalt() Stop { return e.line.halts[e.track.halt] }

func (e *EVC) atLastHalt() bool { return e.track.halt == len(e.line.halts)-1 }

// passStops gives up the stops before a position, but never the end of the line.
func (e *EVC) passStops(before float64) {
	for !e.atLastHalt() && float64(e.nextHalt().At) < before {
		e.track.halt++
		e.track.dwelling = false
	}
}

// serveStop keeps the train at a platform for the dwell time, and then sets the line to the next.
func (e *EVC) serveStop() {
	t := &e.track
	e.passStops(e.train.Front - positionError - signalBeyondStop)
	stop := e.nextHalt()
	short := float64(stop.At) - e.train.Front
	switch {
	case t.arrived:
	case t.dwelling && e.now >= t.departs:
		t.halt++
		t.dwelling = false
		e.events.Emit(e.now, stopChange("left", stop))
		e.announceStop()
	case !t.dwelling && e.standing() && (short <= 0 || short <= platformReach && e.lever < 0):
		t.arrived = e.atLastHalt()
		t.dwelling, t.departs = !t.arrived, e.now+e.config.Dwell
		e.events.Emit(e.now, stopChange("reached", stop))
		if t.arrived {
			e.tell("End of the line", routine)
		}
	}
}

func (e *EVC) announceStop() {
	if name := e.nextHalt().Name; name != "" {
		e.tell("Next stop: "+name, routine)
	}
}

// setSignal ends the authority as near as the driver can obey. An area that does not fit before the
// next stop begins after it.
func (e *EVC) setSignal(beyond etcs.Mode) refusal {
	const warningSeconds = 8
	if e.mode != etcs.FS || e.track.arrived || e.track.authority.Kind != supervision.Movement {
		return "it needs a train on its way in full supervision"
	}
	if e.track.signal.beyond != 0 {
		return "the authority is shortened already"
	}
	at, end := math.Ceil(e.monitor.NearestEnd(overlap, warningSeconds)), e.track.authority.End
	if at > end-platformReach-signalBeyondStop {
		at = end + areaLength
		if beyond == etcs.FS || at >= float64(e.line.Length()) {
			return "the authority ends too near already"
		}
	}
	e.track.signal = signal{at: at, beyond: beyond, since: e.now}
	switch beyond {
	case etcs.OS:
		e.tell("On-sight area ahead", important)
	case etcs.SH:
		e.tell("Shunting area ahead", important)
	default:
		e.tell("Authority shortened", important)
	}
	return ""
}
