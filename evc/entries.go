package evc

import "github.com/cabwatch/cabwatch/etcs"

const (
	driverID      etcs.EntrySet = 1 << etcs.EnterDriverID
	level         etcs.EntrySet = 1 << etcs.EnterLevel
	trainData     etcs.EntrySet = 1 << etcs.EnterTrainData
	runningNumber etcs.EntrySet = 1 << etcs.EnterRunningNumber
	missionData                 = driverID | level | trainData | runningNumber
)

// allowed gives what the driver may enter or select now (ERA_ERTMS_015560 chapter 11).
func (e *EVC) allowed() etcs.EntrySet {
	valid := func(data etcs.EntrySet) bool { return e.mission.Valid&data == data }
	switch {
	case e.mode == etcs.TR || e.mode == etcs.SF:
		return 0
	case e.mode == etcs.SH && e.standing():
		return driverID.With(etcs.SelectExitShunting)
	case e.mode == etcs.SH:
		return driverID
	case !e.standing() || e.track.arrived || !valid(driverID):
		return driverID | runningNumber
	case !valid(level):
		return driverID | runningNumber | level
	case !valid(missionData):
		return missionData.With(etcs.SelectShunting)
	}
	set := missionData.With(etcs.SelectShunting)
	if e.mode != etcs.SB || e.mission.Level == etcs.Level2 {
		set = set.With(etcs.SelectOverride)
	}
	if e.mode == etcs.SB || e.mode == etcs.PT {
		set = set.With(etcs.SelectStart)
	}
	return set
}

// takeEntry deals with the entry that is next by its number, once.
//
// Implements: SR-17.
func (e *EVC) takeEntry(entry *etcs.DriverEntry) {
	if entry.Kind == etcs.NoEntry || entry.Number != e.entryTaken+1 {
		return
	}
	e.entryTaken++
	if e.standing() {
		e.stood = e.now
	}
	refused := refusal("Not possible now")
	if e.allowed().Has(entry.Kind) {
		refused = e.apply(entry)
	}
	e.events.Emit(e.now, entryTaken(entry.Kind, refused))
	if refused != "" {
		e.tell(string(refused), important)
	}
}

func (e *EVC) apply(entry *etcs.DriverEntry) refusal {
	m := &e.mission
	switch kind := entry.Kind; {
	case !missionData.Has(kind):
		e.selected(kind)
		return ""
	case kind == etcs.EnterDriverID && entry.Driver.Valid():
		m.Driver = entry.Driver
	case kind == etcs.EnterLevel && entry.Level.Valid():
		m.Level = entry.Level
	case kind == etcs.EnterRunningNumber && entry.RunningNumber.Valid():
		m.RunningNumber = entry.RunningNumber
	case kind == etcs.EnterTrainData && entry.Train.Valid():
		if e.couple(entry.Train) != nil {
			return "Brakes too weak for this line"
		}
	default:
		return "Value out of range"
	}
	m.Valid = m.Valid.With(entry.Kind)
	return ""
}

func (e *EVC) selected(kind etcs.EntryKind) {
	reason := "the driver selected " + kind.String()
	switch {
	case kind == etcs.SelectShunting:
		e.enter(etcs.SH, reason)
	case kind == etcs.SelectExitShunting:
		e.enter(etcs.SB, reason)
	case kind == etcs.SelectOverride:
		e.enter(etcs.SR, reason)
		e.track.overrideEnd = e.now + overrideTime
		e.passStops(e.train.Front + overrideDistance)
	case e.mode == etcs.SB && e.mission.Level == etcs.Level2:
		e.enter(etcs.FS, reason)
		e.announceStop()
	case !e.requests.Has(etcs.AckMode):
		e.propose(etcs.SR)
	}
}
