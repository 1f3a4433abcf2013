package evc

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

// Command is something that a presenter does to the train or the trackside.
type Command uint8

// The commands.
const (
	MoreThrottle     Command = iota + 1 // takes the controls, and moves the lever a notch towards traction
	MoreBrake                           // the same, towards the brake
	DriveCarefully                      // hands the controls to the Careful driver
	DriveManually                       // takes the controls, with the lever at the nearest notch
	DriveRecklessly                     // hands the controls to the Reckless driver
	RaiseRequest                        // sends a text to acknowledge
	ShortenAuthority                    // to as near as the driver can obey, until the train has stood there
	OrderOnSight                        // puts an on-sight area ahead
	OrderShunting                       // puts a shunting area ahead
	EmergencyStop                       // trips the train
	FailSystem                          // enters SF; again, at a standstill, switches the on-board off and on
	SwitchProtocol                      // from cyclic to acyclic, or back
)

// The commands go on with one for each kind of feature, which puts one ahead, and then with the stagings.
const (
	firstPlacing = SwitchProtocol + 1
	firstStaging = firstPlacing + Command(ToLevelNTC)
	lastCommand  = firstStaging + Command(len(stagings)) - 1
)

// Commands lists every command. Those after SwitchProtocol are known by their names alone.
func Commands() []Command { return upTo(lastCommand) }

func (c Command) feature() FeatureKind { return FeatureKind(c - firstPlacing + 1) }

// String gives the command's name in logs and scenarios.
func (c Command) String() string {
	if c >= firstStaging && c <= lastCommand {
		return stagings[c-firstStaging].name
	} else if c >= firstPlacing && c < firstStaging {
		return c.feature().String()
	}
	return nameOf(c, "none", "throttle", "brake", "drive-carefully", "drive-manually", "drive-recklessly",
		"request", "shorten", "on-sight", "shunting", "emergency-stop", "system-failure", "switch-protocol")
}

// refusal is the reason why a command or an entry was not carried out. It is empty if it was.
type refusal string

// Do carries out a command between two steps. An event reports it, with the reason if it is refused.
func (e *EVC) Do(now time.Duration, c Command) {
	e.now = now
	e.events.Emit(now, commandGiven(c, e.execute(c)))
}

func (e *EVC) execute(c Command) refusal {
	if e.generator != nil && c != RaiseRequest && c != SwitchProtocol {
		return "the train follows a recording"
	}
	switch c {
	case MoreThrottle:
		e.moveLever(1)
	case MoreBrake:
		e.moveLever(-1)
	case DriveManually:
		e.moveLever(0)
	case DriveCarefully:
		e.driver = Careful
	case DriveRecklessly:
		e.driver = Reckless
	case RaiseRequest:
		return e.raiseRequest()
	case ShortenAuthority:
		return e.setSignal(etcs.FS)
	case OrderOnSight:
		return e.setSignal(etcs.OS)
	case OrderShunting:
		return e.setSignal(etcs.SH)
	case EmergencyStop:
		if !e.underWay() || e.in(etcs.NL, etcs.RV) {
			return "the train has no authority to lose"
		}
		e.trip(etcs.TextEmergencyStop)
	case FailSystem:
		return e.failOrRestart()
	case SwitchProtocol:
		e.watch.Protocol = etcs.Acyclic - e.watch.Protocol
		e.events.Emit(e.now, protocolChange(e.watch.Protocol))
	default:
		return e.stage(c)
	}
	return ""
}

func (e *EVC) stage(c Command) refusal {
	switch {
	case c < firstPlacing || c > lastCommand:
		return "there is no such command"
	case c < firstStaging:
		return e.placeFeature(c.feature())
	}
	return stagings[c-firstStaging].do(e)
}
