package evc

import (
	"math"

	"github.com/cabwatch/cabwatch/etcs"
)

// The careful driver's habits, in metres and seconds.
const (
	// foresight is how far the driver looks ahead. It exceeds easing, the time in which a difference
	// of speed is made up, so the train follows a falling curve from below.
	foresight = 3.5
	easing    = 2.5

	speedInHand  = 2 / 3.6 // under the permitted speed
	stoppingRate = 0.55    // on the last metres to a stop
	holdingLever = -0.5
	leverNotch   = 0.25
)

// drive sets the lever for the simulated drivers.
func (e *EVC) drive() {
	switch {
	case e.driver == Reckless:
		e.lever = 1
	case e.driver == Manual:
	case !e.supervised() || e.track.dwelling || e.track.arrived:
		e.lever = holdingLever
	case e.brakes.emergency != "":
		e.lever = 0
	default:
		e.lever = e.carefulLever()
	}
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
	pull := min(gap/easing, e.consist.supervised.Acceleration)
	if pull < slight {
		return pull
	}
	lost := coasting - e.cruisingSpeed(pull)
	pull = gap / (easing + lost/pull)
	for lost > gap && pull >= slight && e.cruisingSpeed(pull) < e.train.Speed {
		pull /= 2 // The loss is not in proportion to the pull where a curve reaches its foot.
	}
	return pull
}

func (e *EVC) cruisingSpeed(acceleration float64) float64 {
	advice := e.monitor.Advice(foresight, acceleration)
	return advice - min(speedInHand, advice/5)
}

func (e *EVC) stoppingRate() float64 { return min(stoppingRate, 0.7*e.consist.reserve) }

// stoppingSpeed is the speed from which the driver comes gently to rest at the next place to stop.
func (e *EVC) stoppingSpeed() float64 {
	mark := e.track.authority.End - signalBeyondStop
	if e.mode == etcs.SR {
		mark = min(mark-platformReach, float64(e.nextHalt().At))
	}
	return math.Sqrt(2 * e.stoppingRate() * max(mark-e.train.Front, 0))
}

// moveLever hands the controls to a person, and moves the lever by some notches.
func (e *EVC) moveLever(notches float64) {
	e.driver = Manual
	e.lever = min(max((math.Round(e.lever/leverNotch)+notches)*leverNotch, -1), 1)
}
