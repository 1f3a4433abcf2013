package guard

import (
	"cmp"
	"strconv"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// reading is one picture together with the order that it should show.
type reading struct {
	page
	order
	top      speed // of the dial
	words    bool  // the status and the limits must be given in words
	language int   // the one in which the last text was read

	// What is found out about the picture before its items are checked.
	due         requestRule
	limits      bool // the limits of the mode are shown
	listCovered bool // a request stands over the list of texts
	dataView    bool // the window that lists the train data is open
}

// item is a safety item. Its check says what the picture shows instead of the order's value, or "".
type item struct {
	name  string
	check func(*reading) (wrong string)
	sent  func(*reading) string
}

// mainItems is how many of the items Explain always lists. It lists the others only if they are wrong.
const mainItems = 11

var items = [...]item{
	{"speed", (*reading).checkDigits, func(r *reading) string { return inKmH(r.shownSpeed()) }},
	{"status colour", (*reading).checkColour, func(r *reading) string { return colourNames[r.pointerColour()] }},
	{"needle", (*reading).checkNeedle, func(r *reading) string { return inKmH(r.shownSpeed()) }},
	{"permitted and target speed", (*reading).checkGauge, (*reading).limitsInWords},
	{"limits in words", (*reading).checkWords, func(r *reading) string {
		return r.statusWord() + ", " + r.limitsInWords()
	}},
	{"release speed", (*reading).checkRelease, func(r *reading) string { return inKmH(r.releaseShown()) }},
	{"distance to target", (*reading).checkDistance, func(r *reading) string {
		return orNone(r.distanceShown(), " m")
	}},
	{"mode", (*reading).checkMode, func(r *reading) string { return modes[r.mode].letters }},
	{"level", (*reading).checkLevel, func(r *reading) string { return orNothing(levels[r.level]) }},
	{"brake symbol", (*reading).checkBrake, func(r *reading) string { return brakeInWords(r.braking) }},
	{"request", (*reading).checkRequest, (*reading).requestInWords},
	{"symbols", (*reading).checkIndications, (*reading).indicationsInWords},
	{"lowest supervised speed", (*reading).checkLowest, func(r *reading) string { return inKmH(r.lowestShown()) }},
	{"texts", (*reading).checkTexts, (*reading).textsInWords},
	{"train data", (*reading).checkTrainData, func(*reading) string { return "its train data" }},
}

// survey finds out what the checks of the items need to know about the picture.
func (r *reading) survey(due requestRule) {
	r.due, r.limits = due, !r.traits().has(toggled) || r.anyHook()
	r.listCovered, r.dataView = r.tagged(r.text), r.windowOpen() && r.titled(dataViewTitle)
}

func (r *reading) objection() *Objection {
	if !r.inCharge {
		return r.checkStandby()
	}
	for i := range items {
		if wrong := items[i].check(r); wrong != "" {
			return &Objection{Item: items[i].name, Read: wrong, Sent: items[i].sent(r)}
		}
	}
	return nil
}

// Explain sets what the guard reads in a picture beside what the message of this cycle says, item
// by item. It gives nothing if there is no message to read.
func (g *Guard) Explain(cells *board.Frame) (lines []Objection) {
	if g.prepare(cells) != nil || !g.reading.inCharge {
		return nil
	}
	r := &g.reading
	r.survey(g.request.due(g.cycle.Now, g.config.Cycle))
	for i, item := range items {
		wrong, sent := item.check(r), item.sent(r)
		if wrong != "" || i < mainItems {
			lines = append(lines, Objection{Item: item.name, Read: cmp.Or(wrong, sent), Sent: sent})
		}
	}
	return lines
}

// checkStandby requires that a display which is not in charge shows no speed and no mode.
func (r *reading) checkStandby() *Objection {
	if r.field(r.hub.plus(1, 0), 3) != absent || !r.blank(r.modeLetters(), 2) {
		return &Objection{Item: "standby", Read: "a speed or a mode", Sent: "the order to stand by"}
	}
	return nil
}

func (r *reading) traits() traits { return modes[r.mode].traits }

// What a field of digits may hold besides a number.
const absent, garbled = -1, -2

// field reads a field that is filled from its last cell leftwards, without leading zeros.
func (r *reading) field(last point, width int) int {
	n := absent
	for p := last.plus(1-width, 0); p.col <= last.col; p.col++ {
		switch c := r.at(p); {
		case c.Glyph() == ' ' && n == absent:
		case !isDigit(c) || !legible(c) || n == 0:
			return garbled
		default:
			n = 10*max(n, 0) + int(c.Glyph()-'0')
		}
	}
	return n
}

// checkNumber compares such a field with a number, or with absent.
func (r *reading) checkNumber(last point, width, want int, unit string) (wrong string) {
	switch got := r.field(last, width); got {
	case want:
		return ""
	case garbled:
		return "the illegible " + r.quote(last.plus(1-width, 0), width)
	default:
		return orNone(got, unit)
	}
}

func isDigit(c board.Cell) bool { return c.Glyph() >= '0' && c.Glyph() <= '9' }

func inKmH(n int) string { return orNone(n, " km/h") }

func orNone(n int, unit string) string {
	if n == absent {
		return "none"
	}
	return strconv.Itoa(n) + unit
}

func orNothing(text string) string {
	if text == "" {
		return "none"
	}
	return text
}
