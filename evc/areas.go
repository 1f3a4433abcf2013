package evc

import (
	"math"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

// signal is a temporary end of authority, with what lies beyond it. The zero value is none.
type signal struct {
	at     float64
	beyond etcs.Mode // FS, or the mode of an area: OS, SH or LS
	end    float64   // of that area
	since  time.Duration
}

// signalWait is how long a train stands at a shortened authority.
const signalWait = 5 * time.Second

var areaNames = [...]string{etcs.OS: "on-sight", etcs.LS: "limited-supervision"}

// setSignal ends the authority as near as the driver can obey. An area that does not fit before the
// next stop begins after it.
func (e *EVC) setSignal(beyond etcs.Mode) refusal {
	if !e.in(etcs.FS, etcs.AD) || e.track.arrived || e.track.authority.Overlap == 0 {
		return "it needs a train on its way in full supervision"
	}
	if e.track.signal.beyond != 0 {
		return "the authority is shortened already"
	}
	at := e.nearestSignal()
	if at > e.track.authority.End && (beyond == etcs.FS || at >= float64(e.line.Length())) {
		return "the authority ends too near already"
	}
	e.track.signal = signal{at: at, beyond: beyond, end: at + areaLength, since: e.now}
	e.showText([...]etcs.Phrase{etcs.FS: etcs.TextAuthorityShortened, etcs.OS: etcs.TextOnSightAhead, etcs.SH: etcs.TextShuntingAhead}[beyond])
	return ""
}

func (e *EVC) nearestSignal() float64 {
	const warningSeconds = 8
	at, end := math.Ceil(e.monitor.NearestEnd(overlap, warningSeconds)), e.track.authority.End
	if at > end-platformReach-signalBeyondStop {
		return end + areaLength
	}
	return at
}

// orderLimitedSupervision protects the start of the next such area within the authority. One that is
// too near for that begins further on.
func (e *EVC) orderLimitedSupervision() {
	t := &e.track
	if !e.in(etcs.FS, etcs.AD) || e.monitor.Monitoring == etcs.Unmonitored || t.signal.beyond != 0 || !e.displaysKnowAll() {
		return
	}
	area := e.line.find(LimitedSupervision, max(e.train.Front, t.tooShort+1), t.authority.End)
	if area == nil {
		return
	}
	at := float64(area.From)
	if at < e.monitor.NearestEnd(overlap, 0) {
		at = e.nearestSignal()
	}
	if at < float64(area.To) {
		t.signal = signal{at: at, beyond: etcs.LS, end: float64(area.To), since: e.now}
	} else {
		t.tooShort = float64(area.To)
	}
}

// approachArea asks for the mode of the area ahead once the train is near and slow. A train that
// enters the area first gets the mode at once, and the request with it.
func (e *EVC) approachArea() {
	s := e.track.signal
	ahead, window, speed := s.at-e.train.Front, float64(areaLength), onSightSpeed
	if s.beyond == etcs.LS {
		window, speed = limitedWindow, limitedSpeed
	}
	switch {
	case s.beyond == etcs.LS && !e.displaysKnowAll() && !e.requests.Asks(etcs.LS):
		e.track.signal = signal{}
	case ahead <= positionError:
		e.enterArea("the train entered the area")
		e.propose(s.beyond)
	case s.at == e.track.authority.End && ahead <= window && e.train.Speed <= speed.si() && e.brakes.failure == "":
		e.propose(s.beyond)
	}
}

func (e *EVC) enterArea(reason string) {
	s := e.track.signal
	e.enter(s.beyond, reason)
	e.track.modeStart, e.track.areaEnd = s.at, s.end
	if s.beyond == etcs.OS {
		e.showText(etcs.TextEnteringOS)
	}
}

// asksTrackAheadFree reports whether the radio block centre (RBC) would give full supervision if the
// driver confirmed that the track ahead is free.
func (e *EVC) asksTrackAheadFree() bool {
	return e.mode == etcs.OS && e.inSession() && e.train.Front >= e.track.areaEnd-sightDistance
}
