package evc

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

const (
	// disengageWarning is how long the ATO warns before it gives the controls back by itself.
	disengageWarning = 5 * time.Second
	// stopWindow is how far from its mark a stop counts as accurate, in metres.
	stopWindow = 2
	// coastSeconds is how long before the indication the driver is advised to coast.
	coastSeconds = 20
)

// ato is automatic train operation. In AD the careful driver's rules work the lever.
type ato struct {
	on      bool
	leaves  time.Duration // when it disengages; zero unless it is about to
	skipped bool          // the driver has asked to skip a stop, which still lies ahead
	leg     int           // the halt that arrival is for, plus one
	arrival etcs.Clock
}

// atoMayDrive reports whether nothing ahead or on board needs the driver.
func (e *EVC) atoMayDrive() bool {
	area := e.track.signal.beyond
	return e.ato.on && e.in(etcs.FS, etcs.AD) && !e.textShown(etcs.TextATONeedsData) && !e.track.arrived &&
		(area == 0 || area == etcs.FS) && modeOfLevel(e.transition.announced) == 0
}

func (e *EVC) atoReady() bool {
	return e.mode == etcs.FS && e.atoMayDrive() && e.displaysKnowAll() && !e.reverser.back &&
		e.brakeCommand() == etcs.NoBrake && e.monitor.Status <= etcs.IndS
}

func (e *EVC) disengage(reason string) {
	e.enter(etcs.FS, reason)
	if e.ato.leaves = 0; e.driver == Manual {
		e.lever = min(e.lever, 0)
	}
}

func (e *EVC) followATO() {
	a := &e.ato
	a.skipped = a.skipped && e.train.Front < float64(e.line.halts[e.track.halt-1].At)
	switch {
	case e.mode != etcs.AD || e.atoMayDrive():
		a.leaves = 0
	case !a.on:
		e.disengage("the driver switched the ATO off")
	case a.leaves == 0:
		a.leaves = e.now + disengageWarning
	case e.now >= a.leaves:
		e.disengage("the ATO cannot go on")
	}
}

// maySkip reports whether the next stop can be given up, or one that was can still be made.
func (e *EVC) maySkip() bool {
	if !e.ato.on || !e.in(etcs.FS, etcs.AD) || e.track.dwelling {
		return false
	}
	if e.ato.skipped {
		return e.monitor.CouldEndAt(float64(e.line.halts[e.track.halt-1].At)+signalBeyondStop, overlap, 4)
	}
	return !e.atLastHalt()
}

func (e *EVC) skipStop() {
	if e.ato.skipped = !e.ato.skipped; e.ato.skipped {
		e.track.halt++
	} else {
		e.track.halt--
	}
	e.announceStop()
}

func (e *EVC) describeATO(a *etcs.ATO, plan *etcs.Planning) {
	if *a = (etcs.ATO{Selector: etcs.ATOStandBy}); !e.ato.on {
		return
	}
	a.Selector, a.Status, a.Warning = etcs.ATOOn, e.atoStatus(), e.mode == etcs.AD && e.ato.leaves != 0
	switch {
	case !e.in(etcs.FS, etcs.AD) || a.Status == etcs.ATOFailed:
	case e.track.dwelling || e.track.arrived:
		e.describeStop(a)
	default:
		e.describeLeg(a, plan)
	}
}

func (e *EVC) atoStatus() etcs.ATOStatus {
	switch {
	case e.mode == etcs.AD && e.ato.leaves != 0:
		return etcs.ATODisengaging
	case e.mode == etcs.AD:
		return etcs.ATOEngaged
	case e.textShown(etcs.TextATONeedsData):
		return etcs.ATOFailed
	case e.atoReady():
		return etcs.ATOReady
	}
	return etcs.ATOSelected
}

// describeStop shows the doors as they follow from the dwell time; the train has none of its own.
func (e *EVC) describeStop(a *etcs.ATO) {
	switch beyond := e.train.Front - float64(e.nextHalt().At); {
	case beyond > stopWindow:
		a.Accuracy = etcs.Overshot
	case beyond < -stopWindow:
		a.Accuracy = etcs.Undershot
	default:
		a.Accuracy = etcs.Accurate
	}
	left := max(e.track.departs-e.now, 0)
	switch {
	case e.track.arrived:
		a.Doors, a.Held = etcs.DoorsOpen, true
		return
	case left <= time.Second:
		a.Doors = etcs.DoorsClosed
	case left <= 4*time.Second:
		a.Doors = etcs.DoorsClosing
	default:
		a.Doors = etcs.DoorsOpen
	}
	a.Dwell = uint16((left + time.Second - 1) / time.Second)
}

func (e *EVC) describeLeg(a *etcs.ATO, plan *etcs.Planning) {
	halt := e.track.halt
	if a.Skip = etcs.NoSkip; e.ato.skipped {
		a.Skip, halt = etcs.SkipByDriver, halt-1
	}
	stop := e.line.halts[halt]
	if e.ato.leg != halt+1 {
		e.ato.leg, e.ato.arrival = halt+1, e.clockAt(e.now+e.runningTime(float64(stop.At)))
	}
	a.StopName, a.Arrival = etcs.NewText(stop.Name), e.ato.arrival
	if !e.ato.skipped && float64(stop.At) <= e.track.authority.End {
		a.StopDistance = e.ahead(float64(stop.At))
	}
	if e.mode == etcs.AD { // Advice is for a driver.
		return
	}
	a.AdviceChange = plan.Indication
	if a.Coasting = plan.Indication > 0 && e.monitor.Indication < coastSeconds*e.train.Speed; !a.Coasting {
		a.AdviceSpeed = wireSpeed(min(e.cruisingSpeed(0), e.stoppingSpeed(), e.monitor.Permitted))
	}
}

// runningTime is the timetable's time to a place: the time at the speed limits, plus a tenth, plus the
// time lost in starting and stopping.
func (e *EVC) runningTime(to float64) time.Duration {
	seconds, from := 0.0, e.train.Front
	limits := e.line.limits.Window(from, to)
	for i, piece := range limits {
		end := to
		if i+1 < len(limits) {
			end = limits[i+1].Start
		}
		seconds += 1.1 * max(end-from, 0) / min(piece.Value, e.consist.maxSpeed)
		from = end
	}
	pace := e.lineSpeedAt(to)
	seconds += pace/(2*e.stoppingRate()) + max(pace-e.train.Speed, 0)/(2*e.consist.vehicle.Acceleration)
	return time.Duration(seconds * float64(time.Second))
}
