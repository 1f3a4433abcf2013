package evc

import (
	"math"

	"github.com/cabwatch/cabwatch/etcs"
)

// indicators gives the small objects of the default window.
func (e *EVC) indicators() etcs.Indicators {
	front := e.train.Front
	n := etcs.Indicators{
		TimeToIndication: e.timeToIndication(), SetSpeed: wireSpeed(e.setSpeed), Radio: e.radioLink(),
		Slippery:           e.stored.DriverSlippery || e.line.grip.Lowest(front-e.consist.vehicle.Length, front) == 0,
		ReversingPermitted: e.reversingArea() != nil, BMMInhibited: e.bmmInhibited,
		TrackAheadFree: e.asksTrackAheadFree(), AwaitingRBC: e.radio.asked != etcs.NoEntry,
	}
	if e.transition.announced != e.mission.Level {
		n.Announced = e.transition.announced
	}
	for i := range e.places {
		n.Signs[i] = e.places[i].sign
	}
	n.Tunnel, n.TunnelDistance = e.tunnel()
	if e.line.postsFall {
		front = -front
	}
	if post := float64(e.line.firstPost) + front; post >= 0 && post < math.MaxInt32 && e.mode != etcs.SF {
		n.Kilometre, n.KilometreKnown = wireMetres(post), true
	}
	switch e.mode {
	case etcs.SM:
		n.Direction = etcs.Forward
	case etcs.LS:
		n.LowestSpeed = wireSpeed(min(e.monitor.Ceiling, e.monitor.Profile().Lowest(e.train.Front, e.track.authority.End)))
	}
	return n
}

// shownTarget is that of the monitoring, or the one that the national value shows already in CSM.
func (e *EVC) shownTarget() (speed, distance float64, inCSM bool) {
	if e.config.TargetInCSM && e.in(etcs.FS, etcs.AD, etcs.SM, etcs.OS, etcs.SR, etcs.UN) {
		if speed, distance, inCSM = e.monitor.NextTarget(); inCSM {
			return speed, distance, true
		}
	}
	return e.monitor.Target, e.monitor.TargetDistance, false
}

func (e *EVC) timeToIndication() uint8 {
	distance := e.monitor.Indication
	if distance <= 0 || e.config.TargetInCSM || e.standing() || e.train.Reverse || !e.in(etcs.FS, etcs.AD, etcs.SM, etcs.OS, etcs.SR) {
		return 0
	}
	if tenths := math.Ceil(10 * distance / e.train.Speed); tenths <= etcs.MaxTimeToIndication {
		return uint8(tenths)
	}
	return 0
}
