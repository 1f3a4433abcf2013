package evc

import (
	"math"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/motion"
	"github.com/cabwatch/cabwatch/evc/internal/supervision"
)

// The careful driver's habits, in metres and seconds.
const (
	// lookAhead is how far the driver looks ahead. It is longer than the time in which the driver corrects
	// a difference of speed, so the train follows a falling curve from below.
	lookAhead      = 3.5
	correctionTime = 2.5

	speedMargin  = 2 / 3.6 // under the permitted speed
	stoppingRate = 0.55    // on the last metres to a stop
	holdingLever = -0.5
	leverNotch   = 0.25
)

// drive sets the lever for the simulated drivers, the ATO and a leading engine.
func (e *EVC) drive() {
	byRules := e.driver == Careful || e.in(etcs.AD, etcs.NL)
	switch {
	case !byRules && e.driver == Reckless:
		e.lever = 1
	case !byRules:
	case e.reverser.back || e.train.Reverse:
		e.lever = e.reversingLever()
	case !e.underWay() || e.track.dwelling || e.track.arrived || e.mode == etcs.NL && !e.nonLeading:
		if e.lever = min(holdingLever, e.train.Lever(-leastReserve)); e.standing() {
			e.lever = -1
		}
	case e.brakes.emergency != "":
		e.lever = min(e.train.Lever(0), 0)
	default:
		e.lever = e.limitLever(e.carefulLever())
	}
}

// limitLever reduces a lever position until the train could still be stopped in time after some seconds in
// that position.
func (e *EVC) limitLever(lever float64) float64 {
	const seconds, tries = 1.5, 8
	m := e.protectingMonitor()
	if m == nil || e.canStop(m, motion.Controls{Lever: lever}, seconds) {
		return lever
	}
	safe := -1.0
	for range tries {
		if middle := (safe + lever) / 2; e.canStop(m, motion.Controls{Lever: middle}, seconds) {
			safe = middle
		} else {
			lever = middle
		}
	}
	return safe
}

// driverMonitor returns the monitor that the simulated driver follows: the one that knows every limit and
// signal ahead.
func (e *EVC) driverMonitor() *supervision.Monitor {
	if e.onLinesideSignals() {
		return e.lineside
	}
	return e.monitor
}

func (e *EVC) carefulLever() float64 {
	speed, stopping := e.train.Speed, e.stoppingSpeed()
	if stopping < 0.5 {
		return -1
	}
	stop := stopping - speed - e.stoppingRate()*speed/stopping
	return e.train.Lever(min(e.cruisingAcceleration(), stop))
}

// cruisingAcceleration closes the gap to the cruising speed. Pulling brings the limits nearer, so the
// driver pulls only as hard as still leaves a gap.
func (e *EVC) cruisingAcceleration() float64 {
	const slight = 0.01
	coasting := e.cruisingSpeed(0)
	gap := coasting - e.train.Speed
	pull := min(gap/correctionTime, e.consist.supervised.Acceleration)
	if pull < slight {
		return pull
	}
	lost := coasting - e.cruisingSpeed(pull)
	pull = gap / (correctionTime + lost/pull)
	for lost > gap && pull >= slight && e.cruisingSpeed(pull) < e.train.Speed {
		pull /= 2 // The loss is not in proportion to the pull where a curve reaches its foot.
	}
	return pull
}

func (e *EVC) cruisingSpeed(acceleration float64) float64 {
	advice := e.driverMonitor().Advice(lookAhead, acceleration)
	if e.mode == etcs.UN {
		advice = min(advice, e.monitor.Advice(lookAhead, acceleration))
	}
	if e.setSpeed > 0 {
		return min(marginBelow(advice), e.setSpeed)
	}
	return marginBelow(advice)
}

func marginBelow(permitted float64) float64 { return permitted - min(speedMargin, permitted/5) }

func (e *EVC) stoppingRate() float64 { return min(stoppingRate, 0.7*e.consist.reserve) }

// stoppingSpeed is the speed from which the driver comes gently to rest at the next place to stop.
func (e *EVC) stoppingSpeed() float64 {
	mark := e.track.authority.End - signalBeyondStop
	if e.mode == etcs.SR {
		mark = min(mark-platformReach, float64(e.nextHalt().At))
	} else if e.onLinesideSignals() {
		mark = e.track.signalled.End - signalBeyondStop
	}
	return math.Sqrt(2 * e.stoppingRate() * max(mark-e.train.Front, 0))
}

// moveLever hands the controls to a person, and moves the lever by some notches.
func (e *EVC) moveLever(notches float64) {
	if e.driver, e.setSpeed = Manual, 0; e.mode == etcs.AD {
		e.disengage("the driver took the controls")
	}
	e.lever = min(max((math.Round(e.lever/leverNotch)+notches)*leverNotch, -1), 1)
}
