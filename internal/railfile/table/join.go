package table

import (
	"cmp"
	"fmt"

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
	c := t.of[role]
	if role == gradient {
		c = cmp.Or(c, t.of[fall])
	}
	if t.hasEnds() {
		return t.fromRanges(role, c)
	}
	return t.fromStarts(role, c)
}

// join makes the line. The speed limits say where it begins and ends.
func (r *reader) join() {
	t := r.tablesWith(hasSpeed)[0]
	for _, t := range r.tablesWith(func(t *table) bool { return hasSpeed(t) || t.hasGradients() }) {
		if len(t.entries) == 0 {
			t.Refuse(t.header, "a line needs at least two rows under the header: its start and its end")
			return
		}
		if !t.hasEnds() {
			t.checkOrder()
		}
	}
	limits := t.series(speed)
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
			limits.Warn(c.row, "the last row ends the line, so its limit of %s km/h holds nowhere; if it should, add a row for the end", remarks.Plain(c.value))
		}
	}
}

func (r *reader) addGradients(s series, line span, withLimits bool) {
	r.line.List = s.List
	switch {
	case r.line.Refused() && !withLimits || len(s.changes) == 0:
		return
	case s.direction() != line.direction && len(s.entries) > 1:
		s.Refuse(s.header, "the gradients run the other way than the speed limits, so their sign is in doubt; list both in the direction of travel")
		return
	case line.at(s.first) != 0:
		s.Refuse(s.changes[0].row, "the gradients begin at %s and the speed limits at %s; make them begin together", s.label(s.first), s.label(line.first))
	case !line.contains(s.last) || !s.open && line.at(s.last) != line.at(line.last):
		s.Refuse(s.lastRow, "the gradients end at %s and the speed limits at %s; make them end together", s.label(s.last), s.label(line.last))
	}
	for _, c := range s.changes {
		if line.at(c.at) < line.at(line.last) {
			r.line.AddGradient(c.row, line.at(c.at), c.value)
		}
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
			t.Refuse(e.row, "the row lies outside the speed limits, which run from %s to %s; remove it, or add limits", t.label(line.first), t.label(line.last))
		}
		if e.stops {
			r.line.Stops = append(r.line.Stops, evc.Stop{At: line.at(e.from), Name: e.name})
		}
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
		r.line.Notes = append(r.line.Notes, fmt.Sprintf("The line runs from %s to %s of the file.", limits.label(line.first), limits.label(line.last)))
	}
}

// describe says what became of every column, and warns of each that has numbers and is not used.
func (r *reader) describe() {
	for _, t := range r.tables {
		for _, c := range t.own {
			if c.title == "" && c.filled == 0 {
				continue
			}
			about := draft.Column{Table: t.String(), Heading: cmp.Or(c.title, letter(c.index)), Meaning: spell(unused, noUnit), Said: "not used"}
			if c.used && t.useful() {
				about.Meaning, about.Said = spell(c.role, c.unit), c.description()
			} else if c.rank != chosen && (c.numeric() || c.numbers > 1 && c.counts || c.digits > 0 && roles[c.role].of != noDimension) {
				about.Said = "not used, though it has numbers"
				t.Warn(t.header, "the column %s has numbers, and is not used; if it should be, say what it holds with --column", c)
			}
			r.line.Columns = append(r.line.Columns, about)
		}
	}
}

func (c *column) description() string {
	switch {
	case roles[c.role].of == noDimension:
		return c.role.String()
	case c.posts:
		return c.role.String() + ", as kilometre posts"
	case c.unit == noUnit:
		return c.role.String() + ", in the unit that each cell shows"
	}
	return fmt.Sprintf("%s, in %s (from %s)", c.role, c.unit, c.source)
}
