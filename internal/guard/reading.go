package guard

import (
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// reading is one picture together with the order that it should show.
type reading struct {
	cells *board.Frame
	*layout
	order
	top            speed // of the dial
	words, english bool
	due            requestRule // whether the picture must show the request
	limits         bool        // the limits of the mode are shown
}

// item is a safety item. Its check says what the picture shows instead of the order's value, or "".
type item struct {
	name  string
	check func(*reading) (wrong string)
	sent  func(*reading) string
}

var items = [...]item{
	{"speed", (*reading).checkDigits, func(r *reading) string { return inKmH(r.shownSpeed()) }},
	{"status colour", (*reading).checkColour, func(r *reading) string { return colourNames[r.pointerColour()] }},
	{"needle", (*reading).checkNeedle, func(r *reading) string { return inKmH(r.shownSpeed()) }},
	{"permitted and target speed", (*reading).checkGauge, (*reading).limitsInWords},
	{"limits in words", (*reading).checkWords, func(r *reading) string {
		return r.statusWord() + ", " + r.limitsInWords()
	}},
	{"release speed", (*reading).checkRelease, func(r *reading) string { return orNone(r.releaseShown(), " km/h") }},
	{"distance to target", (*reading).checkDistance, func(r *reading) string {
		return orNone(r.distanceShown(), " m")
	}},
	{"mode", (*reading).checkMode, func(r *reading) string { return modes[r.mode].letters }},
	{"level", (*reading).checkLevel, func(r *reading) string { return orNothing(levels[r.order.level]) }},
	{"brake symbol", (*reading).checkBrake, func(r *reading) string { return brakeInWords(r.braking) }},
	{"request", (*reading).checkRequest, (*reading).requestInWords},
}

func (r *reading) objection() *Objection {
	if !r.inCharge {
		return r.checkStandby()
	}
	r.limits = !r.traits().has(toggled) || r.anyHook()
	for i := range items {
		if wrong := items[i].check(r); wrong != "" {
			return &Objection{Item: items[i].name, Read: wrong, Sent: items[i].sent(r)}
		}
	}
	return nil
}

// Explain sets what the guard reads in a picture beside what the message of this cycle says, item
// by item. It gives nothing if there is no message to read.
func (g *Guard) Explain(cells *board.Frame) (reading []Objection) {
	if g.prepare(cells) != nil || !g.reading.inCharge {
		return nil
	}
	r := &g.reading
	r.due = g.request.due(g.cycle.Now, g.config.Cycle)
	r.limits = !r.traits().has(toggled) || r.anyHook()
	for _, item := range items {
		line := Objection{Item: item.name, Read: item.check(r), Sent: item.sent(r)}
		if line.Read == "" {
			line.Read = line.Sent
		}
		reading = append(reading, line)
	}
	return reading
}

// checkStandby requires that a display which is not in charge shows no speed and no mode.
func (r *reading) checkStandby() *Objection {
	if r.field(r.hub.plus(1, 0), 3) != absent || !r.blank(r.modeLetters(), 2) {
		return &Objection{Item: "standby", Read: "a speed or a mode", Sent: "the order to stand by"}
	}
	return nil
}

func (r *reading) traits() traits { return modes[r.mode].traits }

func (r *reading) at(p point) board.Cell { return r.cells[p.row*board.Columns+p.col] }

// legible reports whether a cell's glyph stands out from its background.
func legible(c board.Cell) bool {
	return Bright(c.Foreground()) != Bright(c.Background()) || contrasting(c)
}

// contrasting reports whether a cell has one of the two pairs of bright colours that the cab uses for text.
func contrasting(c board.Cell) bool {
	fg, bg := c.Foreground(), c.Background()
	return fg == board.White && bg == board.Red || fg == board.Red && bg == board.Grey
}

// Bright reports whether a colour is one of the cab's light colours, and not one of its dark backgrounds.
func Bright(c board.Colour) bool {
	const dark = 1<<board.DarkBlue | 1<<board.Black | 1<<board.Shadow | 1<<board.ProfileDark | 1<<board.ProfileLight
	return dark>>c&1 == 0
}

// reads reports whether a text stands legibly from a place on.
func (r *reading) reads(p point, text string) bool {
	for _, glyph := range text {
		if c := r.at(p); c.Glyph() != glyph || glyph != ' ' && !legible(c) {
			return false
		}
		p.col++
	}
	return true
}

func (r *reading) blank(p point, width int) bool {
	for i := range width {
		if r.at(p.plus(i, 0)).Glyph() != ' ' {
			return false
		}
	}
	return true
}

// quote gives the glyphs at a place, for an objection.
func (r *reading) quote(p point, width int) string {
	glyphs := make([]rune, width)
	for i := range glyphs {
		glyphs[i] = r.at(p.plus(i, 0)).Glyph()
	}
	if text := strings.TrimSpace(string(glyphs)); text != "" {
		return strconv.Quote(text)
	}
	return "nothing"
}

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
