package evc

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

// How long the RBC and the networks take.
const (
	answerTime       = 2 * time.Second
	silenceTime      = time.Minute // 15 s, repeated three times (A.3.1)
	registrationTime = 40 * time.Second
	outageTime       = 45 * time.Second
)

// networks are the GSM-R networks that the train finds. They are invented.
var networks = [3]etcs.NetworkID{100_101, 100_102}

// reply says how the RBC, or a network, will answer the next request.
type reply uint8

const (
	grants reply = iota
	refuses
	staysSilent
)

// radio is the connection to the radio block centre (RBC) in level 2.
type radio struct {
	next      reply
	asked     etcs.EntryKind // what the train waits for
	reply     reply          // and what will come
	due       time.Duration
	lostUntil time.Duration
	oneSystem bool // of two radio systems only one has registered
}

func (e *EVC) radioLink() etcs.RadioLink {
	switch {
	case e.mission.Level != etcs.Level2 || e.in(etcs.SH, etcs.SF):
		return etcs.NoRadio
	case e.now < e.radio.lostUntil:
		return etcs.RadioLost
	}
	return etcs.RadioUp
}

func (e *EVC) inSession() bool { return e.radioLink() == etcs.RadioUp }

// waitsForRBC reports whether a standing train needs an answer from the RBC before it can start.
func (e *EVC) waitsForRBC() bool {
	return e.radio.asked != etcs.NoEntry || e.now < e.radio.lostUntil && e.authorised() && e.mission.Level == etcs.Level2
}

// askRBC waits for the answer to an entry. A start and shunting are granted at once.
func (e *EVC) askRBC(kind etcs.EntryKind) {
	r := &e.radio
	r.asked, r.reply, r.next, r.due = kind, r.next, grants, e.now+answerTime
	switch {
	case r.reply == grants && (kind == etcs.SelectStart || kind == etcs.SelectShunting):
		r.due = e.now
	case r.reply == staysSilent && (kind == etcs.EnterNetworkType || kind == etcs.EnterNetworkID):
		r.due = e.now + registrationTime
	case r.reply == staysSilent:
		r.due = e.now + silenceTime
	}
	e.followRadio()
}

func (e *EVC) followRadio() {
	r := &e.radio
	kind := r.asked
	if kind == etcs.NoEntry || e.now < r.due {
		return
	}
	if r.asked = etcs.NoEntry; r.reply == grants {
		e.granted(kind)
	} else {
		e.notGranted(kind, r.reply)
	}
}

func (e *EVC) granted(kind etcs.EntryKind) {
	reason := "the driver selected " + kind.String()
	switch kind {
	case etcs.SelectStart:
		e.enterFull(reason)
		e.announceStop()
	case etcs.SelectShunting:
		e.enter(etcs.SH, reason)
	case etcs.SelectManoeuvre:
		if e.mode != etcs.SM {
			e.enter(etcs.SM, reason)
			e.showText(etcs.TextEnteringSM)
		}
		e.track.modeStart = e.train.Front
	case etcs.EnterNetworkType, etcs.EnterNetworkID:
		e.radio.oneSystem = false
	default:
		e.radio.lostUntil = 0
	}
}

func (e *EVC) notGranted(kind etcs.EntryKind, how reply) {
	switch kind {
	case etcs.SelectShunting:
		e.showText([...]etcs.Phrase{refuses: etcs.TextSHRefused, staysSilent: etcs.TextSHRequestFailed}[how])
	case etcs.SelectManoeuvre:
		e.showText([...]etcs.Phrase{refuses: etcs.TextSMRefused, staysSilent: etcs.TextSMRequestFailed}[how])
	case etcs.EnterNetworkType, etcs.EnterNetworkID:
		if e.radio.oneSystem = e.stored.NetworkType == etcs.FRMCSAndGSMR; kind == etcs.EnterNetworkID || e.stored.NetworkType == etcs.GSMR {
			e.showText(etcs.TextGSMRFailed)
		} else {
			e.showText(etcs.TextFRMCSFailed)
		}
	default:
		if how == refuses {
			e.showText(etcs.TextTrainRejected)
		} else {
			e.radio.lostUntil = e.now + outageTime
		}
	}
}

// takeRadioData stores an entry of the Radio data menu, and reports whether it was in range.
func (e *EVC) takeRadioData(kind etcs.EntryKind, v *etcs.Values) bool {
	switch s := &e.stored; {
	case kind == etcs.EnterOneRadioSystem:
		if v.Yes {
			e.radio.oneSystem = false
		}
		return true
	case kind == etcs.EnterRBCData && v.RBC.Valid():
		s.RBC = v.RBC
	case kind == etcs.EnterNetworkType && v.NetworkType >= etcs.FRMCS && v.NetworkType <= etcs.GSMR:
		s.NetworkType = v.NetworkType
	case kind == etcs.EnterNetworkID && v.Network.Valid() && slices.Contains(s.Networks[:], v.Network):
		s.Network = v.Network
	case kind != etcs.SelectLastRBC && kind != etcs.SelectShortNumber:
		return false
	}
	e.askRBC(kind)
	return true
}
