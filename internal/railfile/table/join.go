package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// span says where the line begins and ends among the positions of the file, and whether they rise (1) or fall (-1).
type span struct{ first, last, direction float64 }

func (s span) at(position float64) evc.Metres {
	return draft.Metres(s.direction * (position - s.first))
}

func (s span) contains(position float64) bool {
	return s.at(position) >= 0 && s.at(position) <= s.at(s.last)
}

func (t *table) series(role role) series {
	c := t.columnOf(role)
	if t.hasEnds() {
		return t.fromRanges(role, c)
	}
	return t.fromStarts(role, c)
}

// mainTable gives the table that says where the line begins and ends: that of the speed limits, or else
// that of the gradients or the stops. It is nil if there is none.
func (r *reader) mainTable() *table {
	for _, has := range []func(*table) bool{hasSpeed, (*table).hasGradients, (*table).useful} {
		if i := slices.IndexFunc(r.tables, has); i >= 0 {
			return r.tables[i]
		}
	}
	return nil
}

// limits gives the speed limits of the main table, or the default speed if the file has none.
func (r *reader) limits(t *table) series {
	if hasSpeed(t) {
		return t.series(speed)
	}
	r.line.DefaultSpeedUsed = true
	r.line.Warn(0, "the file has no speed limits, so the whole line has the default speed of %s km/h",
		remarks.Plain(r.given.DefaultSpeed))
	first, final := t.entries[0], t.entries[len(t.entries)-1]
	s := series{table: t, first: first.from, last: final.from, lastRow: final.row, open: !final.to.given}
	if final.to.given {
		s.last = final.to.value
	}
	s.changes = []change{{first.row, first.from, r.given.DefaultSpeed}}
	return s
}

// join makes one line of the tables.
func (r *reader) join() {
	t := r.mainTable()
	for _, t := range r.tablesWith(func(other *table) bool { return other == t || other.hasGradients() }) {
		if len(t.entries) == 0 {
			t.Refuse(t.header, "a line needs at least two rows under the header: its start and its end")
			return
		}
		if !t.hasEnds() {
			t.checkOrder()
		}
	}
	limits := r.limits(t)
	line := span{limits.first, limits.last, t.direction()}
	for _, other := range r.tablesWith((*table).useful) {
		for i := 0; limits.open && other != t && i < len(other.entries); i++ {
			e := other.entries[i]
			if e.to.given && line.at(e.to.value) > line.at(e.from) {
				e.from = e.to.value
			}
			if line.at(e.from) > line.at(line.last) {
				line.last = e.from
			}
		}
	}
	if line.at(line.last) == 0 && !r.line.Refused() {
		t.Refuse(t.header, "a line needs at least two rows under the header: its start and its end")
		return
	}
	r.addLimits(limits, line)
	for _, other := range r.tablesWith((*table).hasGradients) {
		r.addGradients(other.series(gradient), line, other == t)
	}
	for _, other := range r.tablesWith((*table).useful) {
		r.addStopsAndFeatures(other, line)
	}
	r.setLength(limits, line)
}

func (r *reader) addLimits(limits series, line span) {
	r.line.List = limits.List
	r.line.Reserve(len(limits.changes))
	for i, c := range limits.changes {
		if line.at(c.at) < line.at(line.last) {
			r.line.AddLimit(c.row, line.at(c.at), c.value)
		} else if i > 0 && c.value != 0 && c.value != limits.changes[i-1].value {
			limits.Warn(c.row, "the last row ends the line, so its limit of %s km/h holds nowhere; "+
				"if it should, add a row for the end", remarks.Plain(c.value))
		}
	}
}

func (r *reader) addGradients(s series, line span, withLimits bool) {
	r.line.List = s.List
	switch {
	case r.line.Refused() && !withLimits || len(s.changes) == 0:
		return
	case s.direction() != line.direction && len(s.entries) > 1:
		s.Refuse(s.header, "the gradients run the other way than the speed limits, so their sign is in doubt; "+
			"list both in the direction of travel")
		return
	case line.at(s.first) != 0:
		s.Refuse(s.changes[0].row, "the gradients begin at %s and the speed limits at %s; make them begin together",
			s.label(s.first), s.label(line.first))
	case !line.contains(s.last) || !s.open && line.at(s.last) != line.at(line.last):
		s.Refuse(s.lastRow, "the gradients end at %s and the speed limits at %s; make them end together",
			s.label(s.last), s.label(line.last))
	}
	steepest := 0.0
	for _, c := range s.changes {
		if line.at(c.at) < line.at(line.last) {
			r.line.AddGradient(c.row, line.at(c.at), c.value)
			steepest = max(steepest, math.Abs(c.value))
		}
	}
	if c := s.columnOf(gradient); steepest > 0 && steepest < 0.5 && (c.unit == permille || c.unit == percent) {
		s.Warn(s.header, "the steepest gradient is only %s ‰; "+
			"if the numbers are ratios, in which 0.01 is 10 ‰, add --column %s",
			remarks.Plain(steepest), remarks.Argument(r.nameOf(c)+"="+spell(c.role, ratio)))
	}
	if line.direction < 0 {
		s.Warn(s.header, "the positions fall, and each gradient is taken as the train meets it; "+
			"if the signs are for rising positions, turn them with --column %s", remarks.Argument(r.turned(s.table)))
	}
}

// turned spells the choice that gives a table's gradients the other sign.
func (r *reader) turned(t *table) string {
	if c := t.of[gradient]; c != nil {
		return r.nameOf(c) + "=" + spell(fall, c.unit)
	}
	return r.nameOf(t.of[fall]) + "=" + spell(gradient, t.of[fall].unit)
}

func (r *reader) addStopsAndFeatures(t *table, line span) {
	for i, e := range t.entries {
		to := e.from
		if e.to.given {
			to = e.to.value
		} else if i+1 < len(t.entries) && (hasSpeed(t) || t.hasGradients()) {
			to = t.entries[i+1].from
		}
		if e.hasStopOrFeature() && !(line.contains(e.from) && line.contains(to)) && !r.line.Refused() {
			t.Refuse(e.row, "the row lies outside the speed limits, which run from %s to %s; remove it, or add limits",
				t.label(line.first), t.label(line.last))
		}
		r.addStops(t, i, line)
		for _, f := range e.features {
			// A crossing lies at the start of a row that gives a limit, and does not fill it.
			if (f.Kind == evc.LevelCrossing || f.Kind == evc.SoundHorn) && (e.speed.given || !e.to.given) {
				r.line.AddFeature(f, line.at(e.from), line.at(e.from))
			} else {
				r.line.AddFeature(f, line.at(e.from), line.at(to))
			}
		}
	}
}

func (r *reader) setLength(limits series, line span) {
	r.line.List = limits.List
	r.line.SetLength(limits.lastRow, line.at(line.last))
	r.line.FirstPost, r.line.PostsFall = draft.Metres(line.first), line.direction < 0
	if line.first != 0 || line.direction < 0 {
		r.line.Notes = append(r.line.Notes, fmt.Sprintf("The line runs from %s to %s of the file.",
			limits.label(line.first), limits.label(line.last)))
	}
}
