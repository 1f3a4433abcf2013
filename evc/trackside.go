package evc

import (
	"math"
	"sort"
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
	limitedWindow    = 1200 // the window to acknowledge limited supervision
	sightDistance    = 100  // before the end of an on-sight area, from where the driver can see that it is free
)

// The default national speeds of SUBSET-026 A.3.2.
const (
	staffSpeed    KmH = 40
	onSightSpeed  KmH = 30
	shuntingSpeed KmH = 30
	releaseSpeed  KmH = 40
	limitedSpeed  KmH = 100
	unfittedSpeed KmH = 100
	overrideSpeed KmH = 30
)

// trackside is the signalling as this train meets it.
type trackside struct {
	authority supervision.Authority
	grantedAt float64               // it describes the track from there on
	signalled supervision.Authority // what the lineside signals allow
	gradients profile.Profile       // over the authority, for the planning area
	clear     float64               // how far the line has been set
	signal    signal

	halt     int // the next of the line's halts
	dwelling bool
	departs  time.Duration
	arrived  bool

	modeStart         float64 // where the present mode began
	areaEnd           float64 // of the area of OS or LS that the train is in
	tooShort          float64 // the end of the last area of LS that could not be ordered in time
	override          override
	askedForAuthority bool // by the driver, in SR
}

// followLine does what the trackside does as the train goes.
func (e *EVC) followLine() {
	e.authorise() // The driver may have changed the mode or the train.
	e.orderLimitedSupervision()
	if e.underWay() {
		e.changeModeByPlace()
	}
	e.followLevels()
	e.serveStop()
	if t := &e.track; t.signal.beyond == etcs.FS && e.now-max(e.stood, t.signal.since) >= signalWait {
		t.signal = signal{}
	}
	e.followATO()
	e.authorise()
}

// authorise gives the supervision a new authority when the train should have one.
func (e *EVC) authorise() {
	t := &e.track
	if e.onLinesideSignals() {
		if a := e.movementAuthority(e.consist.maxSpeed); a != t.signalled {
			t.signalled = a
			e.lineside.Authorise(a, e.train.Front)
		}
	}
	if !e.supervised() {
		return
	}
	a := e.authority()
	if a != t.authority {
		e.events.Emit(e.now, authorityChange(a.End))
	}
	if a != t.authority || e.train.Front < t.grantedAt {
		e.grant(a)
	}
}

func (e *EVC) grant(a supervision.Authority) {
	t, front := &e.track, e.train.Front
	t.authority, t.grantedAt, t.gradients = a, front, e.line.planned.Window(min(front, a.End), a.End)
	e.monitor.Authorise(a, front)
}

// authority gives the authority that the train should have in its mode and place.
func (e *EVC) authority() supervision.Authority {
	t, fastest := &e.track, e.consist.maxSpeed
	if t.override.active() {
		fastest = min(fastest, overrideSpeed.si())
	}
	switch e.mode {
	case etcs.SH:
		end := min(t.modeStart+areaLength, float64(e.line.Length())+signalBeyondStop)
		return supervision.Authority{Kind: supervision.CeilingOnly, Ceiling: min(fastest, shuntingSpeed.si()), End: end}
	case etcs.RV:
		return supervision.Authority{Kind: supervision.CeilingOnly, Ceiling: min(fastest, e.reverser.speed), End: e.reverser.limit}
	case etcs.SR:
		end := min(t.modeStart+float64(e.stored.Staff.Distance), signalAt(e.nextHalt())+overlap)
		return supervision.Authority{Kind: supervision.Distance, Ceiling: min(fastest, fromWire(e.stored.Staff.Speed)), End: end}
	case etcs.UN:
		return supervision.Authority{Kind: supervision.Unfitted, Ceiling: min(fastest, unfittedSpeed.si()), End: signalAt(e.haltBeyondBorder()) + overlap}
	case etcs.OS, etcs.SM:
		fastest = min(fastest, onSightSpeed.si())
	case etcs.LS:
		fastest = min(fastest, limitedSpeed.si())
	}
	return e.movementAuthority(fastest)
}

func (e *EVC) movementAuthority(ceiling float64) supervision.Authority {
	t := &e.track
	if reach := e.train.Front + e.reach(); t.clear < reach {
		t.clear = math.Ceil(reach) + blockLength
	}
	a := supervision.Authority{
		Kind: supervision.Movement, Ceiling: ceiling, End: min(t.clear, signalAt(e.nextHalt())), Overlap: overlap, Release: releaseSpeed.si(),
	}
	if t.signal.beyond != 0 && t.signal.at < a.End {
		a.End, a.Release = t.signal.at, onSightSpeed.si()
	}
	if e.mode == etcs.SM {
		a.End = min(a.End, t.modeStart+areaLength)
	}
	return a
}

func signalAt(stop Stop) float64 { return float64(stop.At) + signalBeyondStop }

// haltBeyondBorder gives the first halt that ETCS protects for a train in level 0: the first beyond
// the next border, or the end of the line.
func (e *EVC) haltBeyondBorder() Stop {
	halts, border := e.line.halts[e.track.halt:], e.nextBorder()
	if border == nil {
		return halts[len(halts)-1]
	}
	return halts[sort.Search(len(halts)-1, func(i int) bool { return halts[i].At >= border.From })]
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
		e.track.dwelling, e.ato.skipped = false, false
		e.removeTexts(etcs.TextNextStop)
	}
}

// serveStop keeps the train at a platform for the dwell time, and then sets the line to the next.
func (e *EVC) serveStop() {
	t := &e.track
	e.passStops(e.train.Front - positionError - signalBeyondStop)
	stop := e.nextHalt()
	short := float64(stop.At) - e.train.Front
	switch {
	case t.arrived || e.train.Reverse:
	case t.dwelling && e.now >= t.departs:
		t.halt++
		t.dwelling = false
		e.events.Emit(e.now, stopChange("left", stop))
		e.announceStop()
	case !t.dwelling && e.standing() && (short <= 0 || short <= platformReach && e.lever < 0):
		t.arrived = e.atLastHalt()
		t.dwelling, t.departs = !t.arrived, e.now+e.config.Dwell
		e.events.Emit(e.now, stopChange("reached", stop))
		if e.removeTexts(etcs.TextNextStop); t.arrived {
			e.showText(etcs.TextEndOfLine)
		}
	}
}

func (e *EVC) announceStop() {
	if e.removeTexts(etcs.TextNextStop); e.nextHalt().Name != "" {
		e.showTextWithName(etcs.TextNextStop, e.nextHalt().Name)
	}
}
