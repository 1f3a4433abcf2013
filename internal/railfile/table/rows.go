package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// optional is a cell's value, if it has one.
type optional struct {
	value float64
	given bool
}

// entry is a row of a table, in metres, km/h and per mille.
type entry struct {
	row             int
	from            float64
	to, length      optional
	speed, gradient optional
	stops           bool // at the start of the row
	name            string
	arrives         bool // The train stops at the end of the row.
	destination     string
	features        []evc.Feature
}

// hasStopOrFeature reports whether the row places a stop or a track condition. Such a row needs no values.
func (e entry) hasStopOrFeature() bool { return e.stops || e.arrives || len(e.features) > 0 }

func (r *reader) readRows() {
	for _, t := range r.tablesWith((*table).useful) {
		t.dropRowsApart()
		t.findDecimalMarks()
		t.checkShifts()
		t.entries = make([]entry, 0, cmp.Or(t.of[position], t.of[length]).filled+1)
		for _, row := range t.rows {
			if r.line.GivenUp() {
				return
			}
			if t.accepts(row) {
				t.entries = append(t.entries, r.readRow(t, row))
			}
		}
		if r.line.Refused() {
			r.checkRanges(t)
			continue
		}
		t.warnOfStruckAndHidden()
		t.warnOfTotal()
		r.sortRanges(t)
		if r.checkOneLine(t) {
			r.applyLengths(t)
		}
	}
}

// checkRanges reports values that are out of range along with the other problems of the rows.
func (r *reader) checkRanges(t *table) {
	r.line.List = t.List
	for _, e := range t.entries[:max(len(t.entries)-1, 0)] {
		if e.speed.given {
			r.line.AddLimit(e.row, 0, e.speed.value)
		}
		r.line.AddGradient(e.row, 0, e.gradient.value)
	}
}

// accepts reports whether a row has something for this table. It refuses a row with too many or too few cells.
func (t *table) accepts(row Row) bool {
	width, separator := len(t.columns), t.sheet.separator
	switch {
	case row.Broken:
		t.Refuse(row.Number, `a quotation mark is out of place; enclose the whole cell in them, and write one inside it as ""`)
	case len(row.Cells) > width && len(Row{Cells: row.Cells[width:]}.texts()) > 0:
		t.Refuse(row.Number, "the row has %d cells and the header %d; put a cell that holds %q in quotation marks",
			len(row.Cells), width, separator)
	case t.hasCellIn(row):
		return true
	case len(row.Cells) < width && separator != 0 && len(t.own) == width:
		t.Refuse(row.Number, "the row has %d cells and the header %d; separate them with %q", len(row.Cells), width,
			separator)
	}
	return false
}

func (r *reader) readRow(t *table, row Row) entry {
	read := func(role role) optional {
		c := t.of[role]
		if c == nil || isEmpty(row.Cell(c.index).Text) {
			return optional{}
		}
		value, ok := r.value(t, c, row)
		if !ok && role == speed {
			value = float64(evc.MinLimit) // The problem is noted, and needs no second.
		}
		if c.minor != nil && !isEmpty(row.Cell(c.minor.index).Text) {
			minor, _ := r.value(t, c.minor, row)
			value += minor
		}
		return optional{value, true}
	}
	from := read(position)
	if c := t.of[position]; c != nil && !from.given {
		t.Refuse(row.Number, "%s is empty; fill it in or remove the row", c.names[0])
	}
	e := entry{row: row.Number, from: from.value, to: read(end), speed: read(speed), features: t.featuresIn(row)}
	e.gradient = t.slope(row, read(gradient), read(fall))
	if c := t.of[length]; c != nil && (c.unit != noUnit || t.of[position] == nil) &&
		(c.numbers == c.filled || t.of[position] == nil) {
		e.length = read(length)
	}
	e.name, e.stops = t.stopIn(row, t.of[stop])
	e.destination, e.arrives = t.stopIn(row, t.of[arrival])
	return e
}

// slope makes one gradient of the columns for rising and falling, and of that for the sense.
func (t *table) slope(row Row, up, down optional) optional {
	switch c := t.of[slopeSign]; {
	case up.value != 0 && down.value != 0:
		t.Refuse(row.Number, "the row both rises and falls; empty %s or %s", t.of[gradient], t.of[fall])
	case down.given && t.of[gradient] == nil:
		return optional{-down.value, true}
	case down.value != 0 || down.given && !up.given:
		return optional{-math.Abs(down.value), true}
	case c != nil:
		s, ok := slopeWordOf(row.Cell(c.index).Text)
		if up.value != 0 && (!ok || s.sign == 0) {
			t.Refuse(row.Number, "%s is %s; it must say whether the gradient rises or falls", c.names[0],
				remarks.Quote(row.Cell(c.index).Text))
		}
		return optional{signed(up.value, s.sign), up.given || ok && s.sign == 0}
	}
	return up
}

// sortRanges puts rows that each have both ends in the order of the line. Exports of open data have any order.
func (r *reader) sortRanges(t *table) {
	if t.of[end] == nil || !hasSpeed(t) && !t.hasGradients() {
		return
	}
	direction := t.direction()
	byStart := func(a, b entry) int { return cmp.Compare(direction*a.from, direction*b.from) }
	if !slices.IsSortedFunc(t.entries, byStart) {
		slices.SortStableFunc(t.entries, byStart)
		r.line.Notes = append(r.line.Notes, "The rows of the table at "+t.String()+" are sorted by their positions.")
	}
}

// lengthSlack allows for positions that are rounded to a metre, or lengths that are.
const lengthSlack = 1.001

// applyLengths gives the rows their ends. Beside positions, a column of lengths is believed only if
// it fits most of them, since it may measure something else.
func (r *reader) applyLengths(t *table) {
	c := t.of[length]
	if c == nil || len(t.entries) == 0 {
		return
	}
	if t.of[position] == nil {
		t.addUpLengths()
		return
	}
	var misfits []entry
	for i, e := range t.entries {
		if t.of[end] == nil && i+1 < len(t.entries) {
			e.to = optional{t.entries[i+1].from, true}
		}
		if e.to.given && e.length.given && math.Abs(math.Abs(e.to.value-e.from)-e.length.value) > lengthSlack {
			misfits = append(misfits, e)
		}
	}
	last := t.entries[len(t.entries)-1]
	switch {
	case !t.entries[0].length.given || 2*len(misfits) >= len(t.entries)-1 && len(misfits) > 0 && c.rank != chosen:
		t.of[length], c.used = nil, false
	case len(misfits) > 0:
		e := misfits[0]
		t.Ask(e.row, r.offers(option{"to go by the positions", c, unused, noUnit}),
			"the row is %s m long by %s, but runs from %s to %s; correct it, or choose", remarks.Plain(e.length.value),
			c,
			t.label(e.from), t.label(e.to.value))
	case t.of[end] == nil && last.length.value > 0:
		t.entries = append(t.entries, entry{row: last.row, from: last.from + t.direction()*last.length.value})
	}
}

func (t *table) addUpLengths() {
	at := 0.0
	for i := range t.entries {
		e := &t.entries[i]
		if e.length.value < 0 || e.length.value == 0 && (e.speed.given || e.gradient.given) {
			t.Refuse(e.row, "%s must be more than 0", t.of[length].names[0])
		}
		e.from, at = at, at+e.length.value
		e.to = optional{at, true}
	}
}
