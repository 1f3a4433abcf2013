package evc

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/motion"
	"github.com/cabwatch/cabwatch/evc/internal/supervision"
)

const (
	// longestMove is the longest time for which the train moves between two runs of the supervision.
	longestMove = 250 * time.Millisecond
	// longestCatchUp bounds the work after a pause of the program. The train's run loses the rest of
	// such a pause; the timeouts lose none of it.
	longestCatchUp = 5 * time.Second
	// creepingSpeed is what a train can make without power from the line, so that it is never stranded.
	creepingSpeed KmH = 15
)

// move brings the train up to the present.
func (e *EVC) move() {
	left := min(e.now-e.moved, longestCatchUp)
	e.moved = e.now
	for ; left > longestMove; left -= longestMove {
		e.advance(longestMove.Seconds())
		e.control()
		e.commandBrakes()
	}
	if left > 0 {
		e.advance(left.Seconds())
	}
}

func (e *EVC) advance(seconds float64) {
	c := e.controls()
	if m := e.protectingMonitor(); m != nil && !c.Emergency && !e.canStop(m, c, seconds) {
		if c.Hold, c.Emergency = true, !e.standing(); c.Emergency {
			m.Emergency = true
			e.commandBrakes()
		}
	}
	e.train.Advance(seconds, c)
	if !e.standing() {
		e.stood = e.now
	}
	e.trace.record(e.train.Front, e.train.Speed, e.monitor.Permitted)
}

func (e *EVC) controls() motion.Controls {
	mayMove := e.underWay() && !e.track.arrived || e.mode == etcs.PT && e.train.Reverse
	c := motion.Controls{
		Lever: e.lever, Service: e.brakes.service != "", Emergency: e.brakes.emergency != "", CutOff: e.monitor.CutOff,
		Hold: !mayMove || e.watch.Holds(e.now) || e.waitsForRBC(),
	}
	if e.reverser.back != e.train.Reverse || e.train.Speed > creepingSpeed.si() && e.powerless() {
		c.Lever = min(c.Lever, 0)
	}
	return c
}

func (e *EVC) powerless() bool {
	front := e.train.Front
	return e.line.find(NeutralSection, front, front) != nil || e.line.find(LowerPantograph, front, front) != nil
}

// protectingMonitor returns the monitor that keeps the train from passing its supervised location, or nil.
func (e *EVC) protectingMonitor() *supervision.Monitor {
	switch {
	case e.train.Reverse:
		return nil
	case e.supervised():
		return e.monitor
	case e.mode == etcs.SN:
		return e.lineside
	}
	return nil
}

// canStop reports whether the train can still be stopped in time after some seconds under the controls.
func (e *EVC) canStop(m *supervision.Monitor, c motion.Controls, seconds float64) bool {
	pull, brake := e.train.Effort(seconds, c)
	return m.CanStop(e.state(), supervision.Effort{Pull: pull, Brake: brake}, seconds)
}

// control updates the trackside, the supervision and the driver for the train's new position.
func (e *EVC) control() {
	e.followLine()
	if e.supervised() {
		e.supervise()
	}
	if e.onLinesideSignals() {
		e.lineside.Update(e.state())
	}
	e.superviseReversing()
	e.drive()
}

func (e *EVC) supervise() {
	monitoring, status := e.monitor.Monitoring, e.monitor.Status
	e.monitor.Update(e.state())
	if e.mode == etcs.RV {
		e.monitor.TargetDistance = max(e.train.Front-e.reverser.limit, 0)
	}
	e.reportSupervision(monitoring, status)
}

// reportSupervision reports a change from the given monitoring and status, and counts a new warning.
func (e *EVC) reportSupervision(monitoring etcs.Monitoring, status etcs.Status) {
	if monitoring == e.monitor.Monitoring && status == e.monitor.Status {
		return
	}
	if status < etcs.WaS && e.monitor.Status >= etcs.WaS {
		e.brakes.warnings++
	}
	e.events.Emit(e.now, supervisionChange(e.monitor.Monitoring, e.monitor.Status))
}

func (e *EVC) state() supervision.State {
	return supervision.State{Front: e.train.Front, Speed: e.train.Speed, Acceleration: e.train.Acceleration}
}

func (e *EVC) standing() bool { return e.train.Speed == 0 }
