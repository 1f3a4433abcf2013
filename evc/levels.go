package evc

import (
	"sort"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/request"
)

// nationalSystem names the one that is fitted. It stands for any: it protects the train with the
// curves of ETCS, and shows nothing.
const nationalSystem = "NTC"

// How long before a border, at the line's speed, a level is announced, and the driver is asked.
const (
	announceSeconds = 20
	askSeconds      = 8
)

// transition is how far the train has got with the line's level transitions.
type transition struct {
	done      Metres // the borders before this are dealt with
	announced etcs.Level
	asked     bool
}

// modeOfLevel gives the mode that goes with level 0 or NTC, and zero for the levels of ETCS.
func modeOfLevel(l etcs.Level) etcs.Mode {
	switch l {
	case etcs.Level0:
		return etcs.UN
	case etcs.LevelNTC:
		return etcs.SN
	}
	return 0
}

// displaysKnowAll reports whether each DMI that may come to be in charge knows every mode and level.
func (e *EVC) displaysKnowAll() bool {
	active, other := e.watch.Active, 1-e.watch.Active
	return e.versions[active] >= etcs.Version2 && (e.versions[other] >= etcs.Version2 || !e.watch.DMIs[other].Connected)
}

// levels gives those that the train can use. Without the others it keeps to ETCS, as one not fitted would.
func (e *EVC) levels() etcs.LevelSet {
	set := etcs.LevelSet(0).With(etcs.Level1).With(etcs.Level2)
	if e.displaysKnowAll() {
		return set.With(etcs.Level0).With(etcs.LevelNTC)
	}
	return set
}

// nextBorder gives the last border that the train has passed and not dealt with, or else the next, or nil.
func (e *EVC) nextBorder() *Feature {
	borders := e.line.borders
	i := sort.Search(len(borders), func(i int) bool { return float64(borders[i].From) > e.train.Front })
	if i > 0 && borders[i-1].From >= e.transition.done && e.levels().Has(borders[i-1].Kind.level()) {
		return &borders[i-1]
	}
	for ; i < len(borders); i++ {
		if borders[i].From >= e.transition.done {
			return &borders[i]
		}
	}
	return nil
}

// followLevels announces and makes the transitions (SUBSET-026 5.10). In a mode that takes none, one
// waits until that mode ends.
func (e *EVC) followLevels() {
	t, border := &e.transition, e.nextBorder()
	var level etcs.Level
	var ahead, pace float64
	if border != nil && e.underWay() && !e.in(etcs.SH, etcs.RV) && e.levels().Has(border.Kind.level()) {
		ahead, pace = float64(border.From)-e.train.Front, e.lineSpeedAt(float64(border.From))
		if ahead <= announceSeconds*pace {
			level = border.Kind.level()
		}
	}
	if level != t.announced {
		if t.asked {
			e.requests.Withdraw(e.now, etcs.AckLevel)
		}
		t.announced, t.asked = level, false
	}
	if modeOfLevel(level) != 0 && level != e.mission.Level && e.mode != etcs.NL && !t.asked && ahead <= askSeconds*pace {
		t.asked = true
		e.requests.Withdraw(e.now, etcs.AckLevel)
		e.requests.Add(request.Request{AckRequest: etcs.AckRequest{Kind: etcs.AckLevel, Level: level, Text: etcs.NewText("Level " + level.Name())}})
	}
	if level != 0 && ahead <= 0 {
		*t = transition{done: border.From + 1}
		e.requests.StartTime(e.now, etcs.AckLevel)
		e.changeLevel(level, "the train passed the border", true)
	}
}

// lineSpeedAt returns the speed from which the trackside computes how early to announce something at a
// place.
func (e *EVC) lineSpeedAt(at float64) float64 { return min(e.line.limits.At(at-1), e.consist.maxSpeed) }

// chooseLevel takes the driver's own choice, which deletes an announcement.
func (e *EVC) chooseLevel(level etcs.Level) {
	if border := e.nextBorder(); border != nil && e.transition.announced != 0 {
		e.transition = transition{done: border.From + 1}
	}
	e.changeLevel(level, "the driver chose the level", false)
}

// changeLevel also changes the mode, where the new level needs another. Only at a border does the
// trackside have an authority ready for a train that comes from outside ETCS.
func (e *EVC) changeLevel(level etcs.Level, reason string, withAuthority bool) {
	if level == e.mission.Level {
		return
	}
	e.events.Emit(e.now, levelChange(e.mission.Level, level, reason))
	e.mission.Level = level
	switch mode, o := modeOfLevel(level), e.track.override; {
	case e.mode == etcs.SB:
		e.requests.Withdraw(e.now, etcs.AckMode)
	case e.mode == etcs.NL:
	case mode != 0:
		e.enter(mode, reason)
	case e.mode == etcs.SM:
		e.enter(etcs.FS, reason)
	case !e.in(etcs.UN, etcs.SN):
	case withAuthority:
		e.enterFull(reason)
	case o.active():
		e.enter(etcs.SR, reason)
		e.track.override = o
	default:
		e.trip(etcs.TextNoAuthority)
	}
}

// leaveUnknownMode handles a DMI in charge whose version cannot show the present mode, so that it stands
// by. The EVC changes to full supervision if it can. Otherwise it treats this as a failure of the DMI, and
// ends the mission.
//
// Implements: SR-29.
func (e *EVC) leaveUnknownMode() {
	const reason = "the DMI in charge does not know the mode"
	switch active := e.watch.Active; {
	case e.versions[active].Knows(e.mode) || !e.watch.DMIs[active].Connected:
		e.modeKnown = e.now
	case e.mode == etcs.AD:
		e.disengage(reason)
	case e.mode == etcs.LS:
		e.enter(etcs.FS, reason)
	case e.standing():
		if modeOfLevel(e.mission.Level) != 0 {
			e.mission.Level, e.mission.Valid = 0, e.mission.Valid&^level
		}
		e.enter(etcs.SB, reason)
	case e.now-e.modeKnown >= min(e.config.DMITimeout, time.Second):
		e.fail(dmiVersion)
	}
}
