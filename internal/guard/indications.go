package guard

import (
	"encoding/binary"
	"slices"
	"strings"
)

// indication is a symbol that the cab draws as a word at a fixed place. It must be there exactly when
// the order calls for it.
type indication struct {
	name  string
	words wordings
	place func(*layout) point
	due   func(*reading) bool
}

var trackFreeQuestion = wordings{
	"Track ahead free?", "Gleis voraus frei?", "Voie libre devant ?", "Binario libero avanti?",
}

var indications = [...]indication{
	{"Override", wordings{"OVERRIDE"}, func(l *layout) point { return l.overrideSymbol },
		func(r *reading) bool { return r.override }},
	{"slippery rail", wordings{"Slip ~", "Glatt", "Glisse", "Scivol"}, func(l *layout) point { return l.adhesion },
		func(r *reading) bool { return r.added[atSlippery] != 0 }},
	{"reversing permitted", wordings{"<REV", "<RÜC", "<REC", "<RET"}, func(l *layout) point { return l.reversing },
		func(r *reading) bool { return r.added[atReversing] != 0 }},
	{"track ahead free?", trackFreeQuestion, func(l *layout) point { return l.trackFree },
		func(r *reading) bool { return r.added[atTrackFree] != 0 && !r.windowOpen() }},
	levelCrossing(0), levelCrossing(1), levelCrossing(2),
	direction(1, "direction ahead", "▲ ahead", "▲ vor", "▲ avant", "▲ avanti"),
	direction(2, "direction back", "▼ back", "▼ zurück", "▼ recul", "▼ retro"),
	announcement(1), announcement(2), announcement(level0), announcement(levelNTC),
}

// levelCrossing is the symbol in one of the three places for track conditions.
func levelCrossing(place int) indication {
	const condition, signBytes = 16, 3
	return indication{"level crossing not protected", wordings{"LX   !", "BÜ   !", "PN   !", "PL   !"},
		func(l *layout) point { return l.signs[place] },
		func(r *reading) bool { return r.added[atSigns+signBytes*place] == condition }}
}

func direction(value uint8, name string, words ...string) indication {
	return indication{name, words, func(l *layout) point { return l.hub.plus(-3, 4) },
		func(r *reading) bool { return r.added[atDirection] == value }}
}

// announcement has the place of a request about a mode or a level, and gives way to it.
func announcement(level uint8) indication {
	return indication{levels[level] + " announced", wordings{"> " + levels[level]},
		func(l *layout) point { return l.symbol.plus(2, 1) },
		func(r *reading) bool {
			if r.tagged(r.symbol) {
				return r.requestKind == levelRequest && r.requestLevel == level
			}
			return r.added[atAnnounced] == level
		}}
}

func (p page) readsAny(place point, texts wordings) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return p.reads(place, text) })
}

func (r *reading) checkIndications() string {
	for i := range indications {
		n := &indications[i]
		switch shown := r.readsAny(n.place(r.layout), n.words); {
		case shown == n.due(r):
		case shown:
			return `"` + n.name + `"`
		default:
			return `no "` + n.name + `"`
		}
	}
	return ""
}

func (r *reading) indicationsInWords() string {
	var due []string
	for i := range indications {
		if indications[i].due(r) {
			due = append(due, `"`+indications[i].name+`"`)
		}
	}
	return orNothing(strings.Join(due, ", "))
}

// lowestShown is the lowest supervised speed of Limited Supervision, in km/h.
func (r *reading) lowestShown() int {
	if r.lowest == 0 {
		return absent
	}
	return int(r.lowest / kmh)
}

// checkLowest asks only that there is no digit if there is no such speed: another symbol shares the place.
func (r *reading) checkLowest() string {
	if r.lowest == 0 && !isDigit(r.at(r.lowestDigits)) {
		return ""
	}
	return r.checkNumber(r.lowestDigits, 3, r.lowestShown(), " km/h")
}

// checkTrainData reads the train data in the window Data view. It shows none until they are valid.
func (r *reading) checkTrainData() string {
	const firstRow = 3
	if !r.dataView {
		return ""
	}
	var shown, sent entry
	if binary.BigEndian.Uint16(r.mission)>>enterTrainData&1 == 1 {
		copy(sent[atLength:atRunningNumber], r.mission[atMissionTrain:])
		copy(sent[atDetails:atYes], r.added[atStoredDetails:])
	}
	r.readFields(firstRow, trainFields, &shown)
	if shown != sent {
		return "other values"
	}
	return ""
}
