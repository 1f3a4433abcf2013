package table

import (
	"math"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// change is a value that holds from a position of the file until the next change.
type change struct {
	row       int
	at, value float64
}

// series is the speed limits or the gradients of one table.
type series struct {
	*table
	changes     []change
	first, last float64
	lastRow     int
	// open tells that the last row has a value, which holds on if another table goes further.
	open bool
}

// near compares positions in metres, and allows for the rounding error of a change of unit.
func near(a, b float64) bool { return math.Abs(a-b) < 0.0005 }

// hasEnds reports whether each row has an end of its own.
func (t *table) hasEnds() bool { return t.of[end] != nil || t.of[position] == nil }

// direction is 1 if the positions rise, and -1 if they fall.
func (t *table) direction() float64 {
	steps := 0
	for i, e := range t.entries {
		from, to := e.from, e.to.value
		if !t.hasEnds() && i > 0 {
			from, to = t.entries[i-1].from, e.from
		} else if !e.to.given {
			continue
		}
		if to < from {
			steps--
		} else if to > from {
			steps++
		}
	}
	return math.Copysign(1, float64(steps))
}

// label spells a position in the unit of the file.
func (t *table) label(m float64) string {
	u := metres
	if c := t.of[position]; c != nil && c.unit == milesChains {
		u = miles
	} else if c != nil && c.unit != noUnit {
		u = c.unit
	}
	return remarks.Plain(math.Round(m/units[u].factor*1e6)/1e6) + " " + u.String()
}

// checkOrder refuses rows that do not move one way. A row that only places something may stand
// where the one before does.
func (t *table) checkOrder() {
	direction, verb := t.direction(), "rise"
	if direction < 0 {
		verb = "fall"
	}
	valued := func(e entry) bool { return e.speed.given || e.gradient.given }
	taken := false // a row with values stands at this position
	for i, e := range t.entries {
		same := i > 0 && near(e.from, t.entries[i-1].from)
		if same && taken && valued(e) || !same && i > 0 && direction*e.from < direction*t.entries[i-1].from {
			t.Refuse(e.row, "position %s follows %s; each must %s from the one before", t.label(e.from),
				t.label(t.entries[i-1].from), verb)
		}
		taken = same && taken || valued(e)
	}
}

func valueOf(e entry, role role) optional {
	if role == speed {
		return e.speed
	}
	return e.gradient
}

// fromStarts reads rows that each hold until the next.
func (t *table) fromStarts(role role, c *column) series {
	final := t.entries[len(t.entries)-1]
	s := series{table: t, first: t.entries[0].from, last: final.from, lastRow: final.row,
		open: valueOf(final, role).given}
	s.changes = make([]change, 0, c.filled)
	sparse := t.givesOnlyChanges(role)
	if sparse {
		t.Warn(t.header, "%s is given only where it changes, so an empty cell keeps the value above", c)
	}
	for i, e := range t.entries {
		switch v, n := valueOf(e, role), len(s.changes); {
		case v.given:
			s.changes = append(s.changes, change{e.row, e.from, v.value})
		case i == len(t.entries)-1 || near(e.from, t.entries[i+1].from):
		case n > 0 && (sparse || e.hasStopOrFeature() && !e.speed.given):
		case role == speed:
			t.Refuse(e.row, "%s is empty; give the limit, even if it stays the same", c.names[0])
		case n > 0 && s.changes[n-1].value != 0:
			t.Refuse(e.row, "%s is empty, which could mean level or still %s; write the one you mean", c.names[0],
				remarks.Plain(s.changes[n-1].value))
		}
	}
	return s
}

// givesOnlyChanges reports whether a column is left empty on purpose where its value stays the same.
// That is so if several cells are empty, no value is ever repeated, and level track is written as 0.
func (t *table) givesOnlyChanges(role role) bool {
	var before optional
	empty, level := 0, role == speed
	for _, e := range t.entries[:len(t.entries)-1] {
		switch v := valueOf(e, role); {
		case v.given && v == before:
			return false
		case v.given:
			before, level = v, level || v.value == 0
		case before.value != 0 && (!e.hasStopOrFeature() || e.speed.given):
			empty++
		}
	}
	return empty > 1 && level
}

// fromRanges reads rows that must follow each other without a gap or an overlap.
func (t *table) fromRanges(role role, c *column) series {
	s, direction := series{table: t}, t.direction()
	for i, e := range t.entries {
		v, n := valueOf(e, role), len(s.changes)
		if role != speed && !v.given && e.speed.given && e.to.given && (n == 0 || s.changes[n-1].value == 0) {
			v.given = true // An empty cell is level while the line is.
		}
		switch {
		case !v.given && role != speed && e.speed.given && e.to.given && near(e.from, s.last):
			t.Refuse(e.row, "%s is empty, which could mean level or still %s; write the one you mean", c.names[0],
				remarks.Plain(s.changes[n-1].value))
			s.last = e.to.value
			continue
		case !v.given && role == speed && t.lacksLimit(i, s):
			t.Refuse(e.row, "%s is empty; give the limit, even if it stays the same", c.names[0])
		case !v.given && (e.hasStopOrFeature() || !e.to.given || e.speed.given || e.gradient.given):
			continue
		case !v.given:
			t.Refuse(e.row, "%s is empty; fill it in, or remove the row", c.names[0])
		case !e.to.given && i == len(t.entries)-1 && n > 0:
			e.to.value, s.open = e.from, true
		case !e.to.given:
			t.Refuse(e.row, "%s is empty; fill it in", t.of[end].names[0])
			return s
		case near(e.from, e.to.value) && e.hasStopOrFeature():
			continue
		case direction*(e.to.value-e.from) < 0.0005:
			t.Refuse(e.row, "the row runs from %s to %s; it must have a length, and run the way of the others",
				t.label(e.from), t.label(e.to.value))
		}
		if n == 0 {
			s.first = e.from
		} else if !near(e.from, s.last) {
			t.refuseGapOrOverlap(e, s.last, direction)
		}
		s.changes, s.last, s.lastRow = append(s.changes, change{e.row, e.from, v.value}), e.to.value, e.row
	}
	return s
}

// lacksLimit reports whether a row begins a stretch for which neither it nor the next gives the limit.
func (t *table) lacksLimit(i int, s series) bool {
	e := t.entries[i]
	if i+1 < len(t.entries) && near(t.entries[i+1].from, e.from) {
		return false
	}
	return e.to.given && !near(e.from, e.to.value) && (len(s.changes) == 0 || near(e.from, s.last))
}

func (t *table) refuseGapOrOverlap(e entry, before, direction float64) {
	what := "a gap"
	if direction*e.from < direction*before {
		what = "an overlap"
	}
	t.Refuse(e.row, "there is %s between %s, where the row before ends, and %s, where this one begins; make them meet",
		what, t.label(before), t.label(e.from))
}
