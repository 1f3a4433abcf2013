package cab

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

const (
	// The lengths of the sounds that play once. The click lasts for its cycle.
	informationTime = 1700 * time.Millisecond
	overspeedTime   = 2100 * time.Millisecond
	// releaseTime is how soon after the EVC has taken an answer a brake's release is due to it.
	releaseTime = 500 * time.Millisecond
)

// sounds holds what is playing, and what the last order said of the things whose change is heard.
type sounds struct {
	informationUntil time.Duration
	overspeedUntil   time.Duration
	clickUntil       time.Duration
	answeredUntil    time.Duration // a brake that is released until then was released by the driver
	owed             bool          // Sinfo waits for a more urgent sound to end
	overspeed        bool
	warning          bool

	target    uint8
	direction etcs.Direction
	hasTarget bool
	timed     bool // the time to indication is shown
	braking   bool
	intervene bool // the speed is why
}

// remember records the present order, so that only later changes make a sound. An overspeed or a warning
// is still sounded.
func (s *sounds) remember(info *etcs.CyclicInfo, timed bool) {
	s.target, s.hasTarget = info.TargetNumber, monitorsTarget(info)
	s.direction, s.timed = info.Indicators.Direction, timed
	s.braking, s.intervene = info.Brake != etcs.NoBrake, info.Status == etcs.IntS
}

// causes are the events in the rest of the cab that call for a sound.
type causes struct {
	news     bool // a request or an important text has appeared
	answered bool // the driver has answered the request
	timed    bool
}

// follow starts the sounds that an order calls for.
//
// Implements: SR-18.
func (s *sounds) follow(in Input, c causes) {
	info := &in.Order.Info
	if c.answered || in.Order.Request.Kind == etcs.AckBrake {
		s.answeredUntil = in.Now + releaseTime
	}
	s.owed = s.owed || c.news || s.released(in) || s.journeyChanged(info, c.timed)
	s.followSpeed(in)
	if s.owed && !s.warning && in.Now >= s.overspeedUntil {
		s.owed, s.informationUntil = false, in.Now+informationTime
	}
	s.remember(info, c.timed)
}

// followSpeed is silent in AD, unless the ATO asks for the warning.
func (s *sounds) followSpeed(in Input) {
	info := &in.Order.Info
	manual := info.Mode != etcs.AD
	overspeed := manual && info.Status == etcs.OvS && info.Monitoring == etcs.TSM
	if overspeed && !s.overspeed {
		s.overspeedUntil = in.Now + overspeedTime
	}
	s.overspeed, s.warning = overspeed, manual && info.Status == etcs.WaS || info.ATO.Warning
}

// released reports whether a brake was just released, and by no acknowledgement (8.2.2.3.6).
func (s *sounds) released(in Input) bool {
	return s.braking && in.Order.Info.Brake == etcs.NoBrake && (s.intervene || in.Now >= s.answeredUntil)
}

func (s *sounds) journeyChanged(info *etcs.CyclicInfo, timed bool) bool {
	if d := info.Indicators.Direction; d != 0 && s.direction != 0 && d != s.direction {
		return true
	}
	newTarget := monitorsTarget(info) && (!s.hasTarget || s.target != info.TargetNumber)
	return info.Mode != etcs.AD && info.Mode != etcs.LS && (newTarget || timed && !s.timed)
}

func (s *sounds) click(now time.Duration) { s.clickUntil = now + 1 }

// Sound is the most urgent of the sounds that are playing.
func (s *State) Sound(now time.Duration) board.Sound {
	switch {
	case s.sounds.warning:
		return board.Warning
	case now < s.sounds.overspeedUntil:
		return board.Overspeed
	case now < s.sounds.informationUntil:
		return board.Information
	case now < s.sounds.clickUntil:
		return board.Click
	default:
		return board.Silence
	}
}
