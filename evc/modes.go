package evc

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/request"
)

// An override ends after this distance or time (D_NVOVTRP, T_NVOVTRP).
const (
	overrideDistance = 200
	overrideTime     = time.Minute
)

// supervised reports whether the mode lets the train move.
func (e *EVC) supervised() bool {
	return e.mode == etcs.FS || e.mode == etcs.OS || e.mode == etcs.SR || e.mode == etcs.SH
}

// enter is the only way to change the mode.
func (e *EVC) enter(mode etcs.Mode, reason string) {
	e.events.Emit(e.now, modeChange(e.mode, mode, reason))
	e.mode = mode
	e.track.modeStart, e.track.overrideEnd, e.track.signal = e.train.Front, 0, signal{}
	e.requests.Withdraw(e.now, etcs.AckMode)
	if !e.supervised() {
		e.monitor.Suspend()
	}
}

// changeModeByPlace makes the transitions that the train's position calls for (SUBSET-026 4.6).
func (e *EVC) changeModeByPlace() {
	t := &e.track
	run := e.train.Front - t.modeStart
	if run >= overrideDistance || e.now >= t.overrideEnd {
		t.overrideEnd = 0
	}
	switch {
	case e.monitor.Overrun(e.train.Front):
		e.tripAtEnd()
	case t.signal.beyond == etcs.OS || t.signal.beyond == etcs.SH:
		e.approachArea()
	case e.mode == etcs.OS && run-positionError >= areaLength:
		e.enter(etcs.FS, "the on-sight area has ended")
	case e.mode == etcs.SR && run >= baliseDistance && e.couldObeyAuthority():
		e.enter(etcs.FS, "a movement authority was received")
		e.tell("Entering FS", routine)
	}
}

// couldObeyAuthority keeps the trackside from giving one that would brake the train at once.
func (e *EVC) couldObeyAuthority() bool {
	const warningSeconds = 4
	nearest := e.monitor.NearestEnd(overlap, warningSeconds)
	return e.standing() || nearest < min(e.track.authority.End, float64(e.nextHalt().At))
}

// approachArea asks for the mode of the area ahead once the train is near and slow. A train that
// enters the area first gets the mode at once, and the request with it.
func (e *EVC) approachArea() {
	s := e.track.signal
	ahead := s.at - e.train.Front
	switch {
	case ahead <= positionError:
		e.enterArea(s.beyond, "the train entered the area")
		e.propose(s.beyond)
	case e.requests.Has(etcs.AckMode) || e.brakes.failure != "": // One that timed out comes again after its brake.
	case s.at == e.track.authority.End && ahead <= areaLength && e.train.Speed <= onSightSpeed.si():
		e.propose(s.beyond)
	}
}

func (e *EVC) enterArea(mode etcs.Mode, reason string) {
	start := e.track.signal.at
	e.enter(mode, reason)
	e.track.modeStart = start
	e.tell("Entering "+mode.String(), routine)
}

// tripAtEnd trips a train that has passed the end of its authority.
func (e *EVC) tripAtEnd() {
	switch e.mode {
	case etcs.SR:
		e.trip("SR distance exceeded")
	case etcs.SH:
		e.trip("Shunting limit passed")
	default:
		e.trip("Unauthorized passing of EOA / LOA")
	}
}

func (e *EVC) trip(reason string) {
	e.enter(etcs.TR, reason)
	e.tell(reason, important)
}

// propose asks the driver to acknowledge a mode.
func (e *EVC) propose(mode etcs.Mode) {
	names := [...]string{etcs.SR: "Staff responsible", etcs.OS: "On sight", etcs.SH: "Shunting", etcs.TR: "Train trip"}
	e.requests.Add(request.Request{
		AckRequest: etcs.AckRequest{Kind: etcs.AckMode, Mode: mode, Text: etcs.NewText(names[mode])},
		Timed:      e.supervised(),
	})
}

func (e *EVC) modeAcknowledged(mode etcs.Mode) {
	const reason = "the driver acknowledged"
	switch mode {
	case e.track.signal.beyond:
		e.enterArea(mode, reason)
	case etcs.TR:
		e.enter(etcs.PT, reason)
	case etcs.SR:
		e.enter(etcs.SR, reason)
	}
}

// failOrRestart puts the on-board into system failure, or switches a failed one off and on.
func (e *EVC) failOrRestart() refusal {
	switch {
	case e.mode != etcs.SF:
		e.enter(etcs.SF, "a fault of the on-board equipment")
		e.tell("System failure", important)
	case e.standing():
		e.mission = etcs.Mission{Train: e.mission.Train}
		e.enter(etcs.SB, "the on-board was switched off and on")
	default:
		return "the train must stand before the on-board is switched off and on"
	}
	return ""
}
