package evc

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/request"
)

// An override ends after this distance or time (D_NVOVTRP, T_NVOVTRP).
const (
	overrideDistance = 200
	overrideTime     = time.Minute
)

// override lets the train pass the end of its authority. The zero value is none.
type override struct {
	until time.Duration
	limit float64 // where the front ends it
}

func (o override) active() bool { return o.until != 0 }

func (e *EVC) in(modes ...etcs.Mode) bool { return slices.Contains(modes, e.mode) }

// underWay reports whether the mode lets the train move.
func (e *EVC) underWay() bool { return !e.in(etcs.SB, etcs.TR, etcs.PT, etcs.SF) }

// supervised reports whether this on-board monitors the speed.
func (e *EVC) supervised() bool { return e.underWay() && !e.in(etcs.SN, etcs.NL) }

// authorised reports whether the train runs on a movement authority.
func (e *EVC) authorised() bool { return e.in(etcs.FS, etcs.AD, etcs.LS, etcs.OS, etcs.SM) }

// onLinesideSignals reports whether the train follows signals that this on-board does not know.
func (e *EVC) onLinesideSignals() bool { return e.in(etcs.UN, etcs.SN, etcs.NL) }

// enter is the only way to change the mode.
func (e *EVC) enter(mode etcs.Mode, reason string) {
	e.events.Emit(e.now, modeChange(e.mode, mode, reason))
	sameAuthority := e.in(etcs.FS, etcs.AD) && (mode == etcs.FS || mode == etcs.AD)
	if e.mode = mode; sameAuthority {
		return
	}
	t := &e.track
	t.modeStart, t.override, t.signal, t.askedForAuthority = e.train.Front, override{}, signal{}, false
	e.radio.asked, e.stored.Staff = etcs.NoEntry, etcs.StaffLimits{}
	e.bmmInhibited = e.bmmInhibited && e.in(etcs.SB, etcs.SR, etcs.SH)
	if !e.requests.Asks(mode) { // One for an area that is entered unanswered stays.
		e.requests.Withdraw(e.now, etcs.AckMode)
	}
	if mode == etcs.SR {
		e.stored.Staff = etcs.StaffLimits{Speed: wireSpeed(staffSpeed.si()), Distance: staffDistance}
	}
	if !e.supervised() {
		e.monitor.Suspend()
	}
	e.lineside.Suspend()
	e.reverser.enter(mode, e.train.Front)
}

// enterFull takes a movement authority that describes the track only from the train's front onwards.
func (e *EVC) enterFull(reason string) {
	e.enter(etcs.FS, reason)
	e.showText(etcs.TextEnteringFS)
}

// changeModeByPlace makes the transitions that the train's position calls for (SUBSET-026 4.6).
func (e *EVC) changeModeByPlace() {
	t, front := &e.track, e.train.Front
	if e.mode == etcs.SH && t.override.active() && e.monitor.Overrun(front) {
		t.modeStart = t.authority.End
		e.authorise()
	}
	if front >= t.override.limit || e.now >= t.override.until {
		t.override = override{}
	}
	switch {
	case e.mode == etcs.NL:
		if e.standing() && !e.nonLeading {
			e.enter(etcs.SB, "the non-leading signal has gone")
		}
	case e.mode == etcs.RV:
	case e.mode == etcs.SN && e.lineside.Overrun(front), e.mode != etcs.SN && e.monitor.Overrun(front):
		e.tripAtEnd()
	case t.signal.beyond != 0 && t.signal.beyond != etcs.FS:
		e.approachArea()
	case e.in(etcs.OS, etcs.LS) && front-positionError >= t.areaEnd:
		e.enter(etcs.FS, "the "+areaNames[e.mode]+" area has ended")
	case e.mode == etcs.SR && (front-t.modeStart >= baliseDistance || t.askedForAuthority) && e.couldObeyAuthority():
		e.enterFull("a movement authority was received")
	}
}

// couldObeyAuthority reports whether a movement authority given now would not brake the train at once.
func (e *EVC) couldObeyAuthority() bool {
	const warningSeconds = 4
	nearest := e.monitor.NearestEnd(overlap, warningSeconds)
	return e.standing() || nearest < min(e.track.authority.End, float64(e.nextHalt().At))
}

// selectOverride follows SUBSET-026 5.8.
func (e *EVC) selectOverride(reason string) {
	o := override{until: e.now + overrideTime, limit: e.train.Front + overrideDistance}
	if e.authorised() || e.mode == etcs.SH {
		o.limit = min(o.limit, e.track.authority.End+positionError)
	}
	if !e.in(etcs.SH, etcs.UN, etcs.SN) {
		e.enter(etcs.SR, reason)
	}
	e.track.override = o
	e.passStops(e.train.Front + overrideDistance)
}

// tripAtEnd trips a train that has passed the end of its authority.
func (e *EVC) tripAtEnd() {
	switch e.mode {
	case etcs.SR:
		e.trip(etcs.TextSRDistanceExceeded)
	case etcs.SH:
		e.enter(etcs.TR, "Shunting limit passed")
		e.showText(etcs.TextSHStopOrder)
	case etcs.SN:
		e.trip(etcs.TextNationalBrakeDemand)
	default:
		e.trip(etcs.TextPassedAuthority)
	}
}

func (e *EVC) trip(reason etcs.Phrase) {
	e.enter(etcs.TR, reason.Text(nationalSystem).String())
	e.showText(reason)
}

// propose asks the driver to acknowledge a mode. One that keeps a standing train from starting may wait.
func (e *EVC) propose(mode etcs.Mode) {
	names := [...]string{
		etcs.SR: "Staff responsible", etcs.OS: "On sight", etcs.SH: "Shunting", etcs.TR: "Train trip",
		etcs.LS: "Limited supervision", etcs.UN: "Unfitted", etcs.SN: "National system", etcs.RV: "Reversing",
	}
	if !e.requests.Has(etcs.AckMode) {
		e.requests.Add(request.Request{
			AckRequest: etcs.AckRequest{Kind: etcs.AckMode, Mode: mode, Text: etcs.NewText(names[mode])},
			Timed:      e.underWay() && mode != etcs.RV,
		})
	}
}

func (e *EVC) modeAcknowledged(mode etcs.Mode) {
	const reason = "the driver acknowledged"
	switch mode {
	case e.track.signal.beyond:
		e.enterArea(reason)
	case etcs.TR:
		e.enter(e.modeAfterTrip(), reason)
	case etcs.SR, etcs.UN, etcs.SN, etcs.RV:
		e.enter(mode, reason)
	}
}

// modeAfterTrip follows SUBSET-026 5.11.2.2.
func (e *EVC) modeAfterTrip() etcs.Mode {
	switch mode := modeOfLevel(e.mission.Level); {
	case mode == 0:
		return etcs.PT
	case e.mission.Valid != missionData:
		return etcs.SH
	default:
		return mode
	}
}

// failOrRestart puts the on-board into system failure, or switches a failed one off and on.
func (e *EVC) failOrRestart() refusal {
	switch {
	case e.mode != etcs.SF:
		e.enter(etcs.SF, "a fault of the on-board equipment")
		e.showText(etcs.TextSystemFailure)
	case e.standing():
		e.mission, e.texts = etcs.Mission{Train: e.mission.Train}, e.texts[:0]
		e.requests.Clear(e.now)
		e.brakes.movement = ""
		e.enter(etcs.SB, "the on-board was switched off and on")
	default:
		return "the train must stand before the on-board is switched off and on"
	}
	return ""
}
