package evc

import (
	"math"

	"github.com/cabwatch/cabwatch/etcs"
)

// How far a train may move backwards, in metres: from the start of a reversing area, in post trip
// (D_NVPOTRP), and otherwise (D_NVROLL).
const (
	reversingDistance = 300
	postTripDistance  = 200
	rollDistance      = 2
)

// reverser is the direction controller, and what is allowed backwards.
type reverser struct {
	back  bool    // where the driver wants it; it moves at the next standstill
	limit float64 // how far back the front may go
	speed float64 // in RV
	// areaLimit is the limit that RV would give.
	areaLimit float64
}

func (r *reverser) enter(mode etcs.Mode, front float64) {
	switch mode {
	case etcs.RV:
		r.limit = r.areaLimit
	case etcs.PT:
		r.limit = front - postTripDistance
	default:
		r.back, r.limit = false, front-rollDistance
	}
}

func (e *EVC) throwReverser() refusal {
	if !e.reverser.back && !e.consist.reversible {
		return "the train cannot work the line's gradients backwards"
	}
	if e.mode == etcs.NL {
		return "the leading engine drives the train"
	}
	e.reverser.back, e.stood = !e.reverser.back, e.now
	if e.mode == etcs.AD {
		e.disengage("the driver moved the reverser")
	}
	return ""
}

// reversingArea gives the area in which the train stands with the right to reverse, or nil.
func (e *EVC) reversingArea() *Feature {
	if !e.standing() || !e.in(etcs.FS, etcs.AD, etcs.LS, etcs.OS) || !e.consist.reversible || !e.displaysKnowAll() {
		return nil
	}
	return e.line.find(ReversingArea, e.train.Front, e.train.Front)
}

// superviseReversing moves the reverser, offers RV (SUBSET-026 5.13), and brakes a train that goes
// further back than it may (3.14.3).
func (e *EVC) superviseReversing() {
	r, front := &e.reverser, e.train.Front
	if !e.in(etcs.RV, etcs.PT) && (!e.train.Reverse || e.brakes.movement != "") {
		r.limit = front - rollDistance
	}
	if e.standing() {
		e.train.Reverse = r.back
	}
	area := e.reversingArea()
	switch {
	case e.mode == etcs.RV && !e.train.Reverse:
		e.enter(etcs.SB, "the driver closed the desk")
	case area != nil && r.back:
		r.areaLimit, r.speed = max(float64(area.From)-reversingDistance, 0), area.speed()
		e.propose(etcs.RV)
	case e.requests.Asks(etcs.RV):
		e.requests.Withdraw(e.now, etcs.AckMode)
	case e.train.Reverse && !e.standing() && front < r.limit && e.brakes.movement == "" && !e.in(etcs.TR, etcs.SF):
		e.stopMovement()
	}
}

func (e *EVC) stopMovement() {
	cause, phrase := tooFarBack, etcs.TextRVDistanceExceeded
	if e.mode == etcs.PT {
		phrase = etcs.TextPTDistanceExceeded
	} else if e.mode != etcs.RV {
		cause, phrase = runaway, etcs.TextRunawayMovement
	}
	e.brakes.movement = cause
	e.showText(phrase)
}

// reversingLever is the careful driver's, who stops the train for the reverser, goes back as far as
// is allowed, and after a while puts the reverser forward again.
func (e *EVC) reversingLever() float64 {
	const margin = 10
	r, speed := &e.reverser, e.train.Speed
	rate := min(stoppingRate, 0.7*e.consist.reserveBack)
	stopping := math.Sqrt(2 * rate * max(e.train.Front-r.limit-margin, 0))
	if r.back != e.train.Reverse || !e.in(etcs.RV, etcs.PT) || stopping < 0.5 {
		if e.standing() && e.now-e.stood >= signalWait && e.requests.Len() == 0 && r.back == e.train.Reverse {
			r.back = false
		}
		return -1
	}
	cruising := min(cautionSpeed.si(), e.consist.maxSpeed)
	if e.mode == etcs.RV {
		cruising = e.monitor.Ceiling
	}
	return e.train.Lever(min((marginBelow(cruising)-speed)/correctionTime, stopping-speed-rate*speed/stopping))
}
