package evc

import "github.com/cabwatch/cabwatch/etcs"

const (
	driverID      etcs.EntrySet = 1 << etcs.EnterDriverID
	level         etcs.EntrySet = 1 << etcs.EnterLevel
	trainData     etcs.EntrySet = 1 << etcs.EnterTrainData
	runningNumber etcs.EntrySet = 1 << etcs.EnterRunningNumber
	missionData                 = driverID | level | trainData | runningNumber
)

// buttons is a set of every kind of entry: bit k stands for kind k.
type buttons uint32

const firstButtons = buttons(1<<etcs.SelectNonLeading - 1) // those of an etcs.EntrySet

func (b buttons) has(kind etcs.EntryKind) bool { return b&(1<<kind) != 0 }

func (b *buttons) enable(kind etcs.EntryKind, when bool) {
	if when {
		*b |= 1 << kind
	}
}

// allowed gives what the driver may enter or select now (ERA_ERTMS_015560 tables 33 to 37).
func (e *EVC) allowed() buttons {
	if e.in(etcs.TR, etcs.SF) || e.radio.asked != etcs.NoEntry || e.generator != nil {
		return 0
	}
	b := e.mainButtons() | e.otherButtons()
	if b.has(etcs.EnterNetworkType) {
		b |= e.radioButtons()
	}
	return b
}

func (e *EVC) valid(data etcs.EntrySet) bool { return e.mission.Valid&data == data }

// standingEnRoute reports whether the train stands, and has not reached the end of its journey.
func (e *EVC) standingEnRoute() bool { return e.standing() && !e.track.arrived }

// running reports whether the mode is one of a train on its mission.
func (e *EVC) running() bool {
	return e.in(etcs.FS, etcs.AD, etcs.LS, etcs.SR, etcs.OS, etcs.UN, etcs.SN)
}

func (e *EVC) mainButtons() (b buttons) {
	standingEnRoute, standBy, running := e.standingEnRoute(), e.mode == etcs.SB, e.running()
	known := standingEnRoute && e.valid(driverID|level)
	complete := standingEnRoute && e.valid(missionData)
	reachable := e.mission.Level != etcs.Level2 || e.inSession()
	manoeuvre, nonLeading, shunting, postTrip := e.mode == etcs.SM, e.mode == etcs.NL, e.mode == etcs.SH, e.mode == etcs.PT

	b.enable(etcs.SelectStart, complete && (standBy || postTrip) && reachable || e.mode == etcs.SR && e.inSession())
	// The start of mission asks for these two before anything is valid.
	b.enable(etcs.EnterDriverID, standBy || running || manoeuvre || nonLeading || shunting)
	b.enable(etcs.EnterRunningNumber, standBy || running || manoeuvre || nonLeading)
	b.enable(etcs.EnterTrainData, known && (standBy || running))
	b.enable(etcs.EnterLevel, standingEnRoute && e.valid(driverID) && (standBy || running || nonLeading))
	b.enable(etcs.SelectShunting, known && reachable && (standBy || running || manoeuvre || postTrip))
	b.enable(etcs.SelectExitShunting, shunting && e.standing())
	b.enable(etcs.SelectMaintainShunting, shunting && e.passiveShunting)
	b.enable(etcs.EnterNetworkType, known && (standBy || running || manoeuvre || nonLeading || postTrip))
	b.enable(etcs.SelectExitManoeuvre, manoeuvre && e.standing())
	if known && e.displaysKnowAll() {
		b.enable(etcs.SelectNonLeading, e.nonLeading && (standBy || shunting || e.mode == etcs.SR || e.authorised()))
		b.enable(etcs.SelectManoeuvre, e.inSession() && (standBy || running || manoeuvre || postTrip))
	}
	b.enable(etcs.SelectOverride, standingEnRoute && (running || shunting) ||
		complete && (postTrip || standBy && e.mission.Level == etcs.Level2))
	return b
}

// otherButtons gives those of Special and Settings, and of the default window.
func (e *EVC) otherButtons() (b buttons) {
	standingEnRoute, standBy := e.standingEnRoute(), e.mode == etcs.SB
	known := standingEnRoute && e.valid(driverID|level)
	inETCS := known && modeOfLevel(e.mission.Level) == 0 && e.in(etcs.SB, etcs.SR, etcs.SH)

	b.enable(etcs.EnterAdhesion, e.running() || e.mode == etcs.SM || standBy && known && e.valid(trainData))
	b.enable(etcs.EnterStaffLimits, standingEnRoute && e.mode == etcs.SR)
	b.enable(etcs.SelectTrainIntegrity, known && e.valid(trainData) && e.inSession())
	b.enable(etcs.SelectInhibitBMM, inETCS && !e.bmmInhibited)
	b.enable(etcs.SelectRevokeBMM, inETCS && e.bmmInhibited)
	b.enable(etcs.EnterSetVBC, standBy && e.stored.VBCCount < etcs.MaxVBCs)
	b.enable(etcs.EnterRemoveVBC, standBy && e.stored.VBCCount > 0)
	b.enable(etcs.EnterATOSelector, true)
	b.enable(etcs.SelectEngageATO, e.atoReady())
	b.enable(etcs.SelectDisengageATO, e.mode == etcs.AD)
	b.enable(etcs.SelectSkipStop, e.maySkip())
	b.enable(etcs.SelectTrackAheadFree, e.asksTrackAheadFree())
	return b
}

func (e *EVC) radioButtons() (b buttons) {
	level2, gsmr := e.mission.Level == etcs.Level2, e.stored.NetworkType != etcs.FRMCS
	b.enable(etcs.SelectLastRBC, level2)
	b.enable(etcs.SelectShortNumber, level2 && gsmr)
	b.enable(etcs.EnterRBCData, level2)
	b.enable(etcs.EnterNetworkID, gsmr)
	b.enable(etcs.EnterOneRadioSystem, level2 && e.radio.oneSystem)
	return b
}
