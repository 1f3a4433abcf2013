package evc

import (
	"slices"

	"github.com/cabwatch/cabwatch/etcs"
)

const accepted etcs.Phrase = 0

// firstStored gives the data that the on-board holds when it is switched on.
func firstStored() etcs.Stored {
	s := etcs.Stored{
		Details: etcs.TrainDetails{Category: 2, AxleLoad: 3, Gauge: 1}, SystemVersion: 0x30,
		NetworkType: etcs.GSMR, Network: networks[0], Networks: networks, RBC: etcs.RBC{ID: 1<<14 | 1},
	}
	copy(s.National[:], nationalSystem)
	copy(s.RBC.Phone[:], "1500")
	return s
}

// takeEntry acts on a driver's entry if it has the next number, so that a repeated entry takes effect
// once.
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
	refused := etcs.TextNotPossible
	if e.allowed().has(entry.Kind) {
		e.removeTexts(etcs.TextSHRefused, etcs.TextSHRequestFailed, etcs.TextSMRefused, etcs.TextSMRequestFailed,
			etcs.TextTrainRejected, etcs.TextGSMRFailed, etcs.TextFRMCSFailed)
		refused = e.apply(entry)
	}
	e.events.Emit(e.now, entryTaken(entry.Kind, refusal(refused.String())))
	if refused != accepted {
		e.showText(refused)
	}
}

// apply gives the reason if it refuses the entry.
func (e *EVC) apply(entry *etcs.DriverEntry) etcs.Phrase {
	inRange := true
	switch kind, v := entry.Kind, &entry.Values; {
	case missionData.Has(kind):
		return e.takeMissionData(entry)
	case kind == etcs.EnterAdhesion:
		return e.chooseAdhesion(v.Yes)
	case kind == etcs.EnterATOSelector:
		e.ato.on = v.Yes
	case kind == etcs.EnterStaffLimits:
		if inRange = v.Staff.Valid(); inRange {
			e.stored.Staff, e.track.modeStart = v.Staff, e.train.Front
		}
	case kind == etcs.EnterSetVBC || kind == etcs.EnterRemoveVBC:
		inRange = e.takeCover(kind, v.VBC)
	case kind >= etcs.SelectLastRBC && kind <= etcs.EnterOneRadioSystem:
		inRange = e.takeRadioData(kind, v)
	default:
		e.selected(kind)
	}
	if !inRange {
		return etcs.TextOutOfRange
	}
	return accepted
}

func (e *EVC) takeMissionData(entry *etcs.DriverEntry) etcs.Phrase {
	m, details := &e.mission, entry.Values.Details
	if details == (etcs.TrainDetails{}) {
		details = e.stored.Details
	}
	switch kind := entry.Kind; {
	case kind == etcs.EnterDriverID && entry.Driver.Valid():
		m.Driver = entry.Driver
	case kind == etcs.EnterLevel && entry.Level.Valid() && e.levels().Has(entry.Level):
		e.chooseLevel(entry.Level)
	case kind == etcs.EnterRunningNumber && entry.RunningNumber.Valid():
		m.RunningNumber = entry.RunningNumber
	case kind == etcs.EnterTrainData && entry.Train.Valid() && details.Valid():
		if e.formTrain(entry.Train) != nil {
			return etcs.TextBrakesTooWeak
		}
		e.stored.Details = details
	default:
		return etcs.TextOutOfRange
	}
	m.Valid = m.Valid.With(entry.Kind)
	return accepted
}

func (e *EVC) chooseAdhesion(slippery bool) etcs.Phrase {
	if e.changeLine(e.line, slippery) != nil {
		return etcs.TextBrakesTooWeak
	}
	return accepted
}

// takeCover sets or removes a virtual balise cover. A new one replaces any with its marker and country.
func (e *EVC) takeCover(kind etcs.EntryKind, code etcs.VBC) bool {
	s, gone, most := &e.stored, code, etcs.MaxRemove
	if kind == etcs.EnterSetVBC {
		gone, most = code.RemoveCode(), etcs.MaxVBC
	}
	if code > most {
		return false
	}
	covers := slices.DeleteFunc(s.VBCs[:s.VBCCount], func(v etcs.VBC) bool { return v.RemoveCode() == gone })
	if kind == etcs.EnterSetVBC {
		covers = append(covers, code)
	}
	s.VBCCount = uint8(len(covers))
	return true
}

// selected carries out a button. Train integrity and Maintain shunting concern what is not simulated,
// the RBC's picture of the train and a closed desk, so they are only logged.
func (e *EVC) selected(kind etcs.EntryKind) {
	reason := "the driver selected " + kind.String()
	switch kind {
	case etcs.SelectStart:
		e.start()
	case etcs.SelectShunting, etcs.SelectManoeuvre:
		if e.mission.Level == etcs.Level2 {
			e.askRBC(kind)
		} else {
			e.granted(kind)
		}
	case etcs.SelectExitShunting, etcs.SelectExitManoeuvre:
		e.enter(etcs.SB, reason)
	case etcs.SelectOverride:
		e.selectOverride(reason)
	case etcs.SelectNonLeading:
		e.enter(etcs.NL, reason)
	case etcs.SelectInhibitBMM, etcs.SelectRevokeBMM:
		e.bmmInhibited = kind == etcs.SelectInhibitBMM
	case etcs.SelectEngageATO:
		e.enter(etcs.AD, reason)
	case etcs.SelectDisengageATO:
		e.disengage(reason)
	case etcs.SelectSkipStop:
		e.skipStop()
	case etcs.SelectTrackAheadFree:
		e.enter(etcs.FS, "the driver confirmed that the track ahead is free")
	}
}

func (e *EVC) start() {
	switch mode := modeOfLevel(e.mission.Level); {
	case e.mode == etcs.SR:
		e.track.askedForAuthority = true
	case mode != 0:
		e.propose(mode)
	case e.mode == etcs.SB && e.mission.Level == etcs.Level2:
		e.askRBC(etcs.SelectStart)
	default:
		e.propose(etcs.SR)
	}
}
