package table

import (
	"cmp"
	"fmt"

	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// describe says what became of every column.
func (r *reader) describe() {
	for _, t := range r.tables {
		for _, c := range t.own {
			if c.title != "" || c.filled > 0 {
				r.line.Columns = append(r.line.Columns, r.describeColumn(t, c))
			}
		}
	}
}

// describeColumn also warns of a column that is not used, if it has numbers or seems to be about stops.
func (r *reader) describeColumn(t *table, c *column) draft.Column {
	about := draft.Column{
		Table: t.String(), Heading: cmp.Or(c.title, letter(c.index)), Meaning: spell(unused, noUnit), Said: "not used",
	}
	switch {
	case c.used && t.useful():
		about.Meaning, about.Said = spell(c.role, c.unit), c.description()
		if c.role == stop && t.hasEnds() {
			about.Said += ", at the start of each row"
		}
		if c.role == stop && t.hasEnds() && c.rank == partlyKnown {
			t.Warn(t.header, "the stops of the column %s are put at the start of their rows; "+
				"if they are at the end, add --column %s", c, remarks.Argument(r.nameOf(c)+"="+spell(arrival, noUnit)))
		}
	case c.role == stop && c.rank == doubtful && c.filled > 0 && t.of[stop] == nil && t.of[arrival] == nil:
		t.Warn(t.header, "the column %s is not used; if it names a stop at the end of each row, add --column %s",
			c, remarks.Argument(r.nameOf(c)+"="+spell(arrival, noUnit)))
	case c.role == lineName:
		about.Meaning, about.Said = onlyPrefix+c.choice.only, c.description()
	case c.notStops:
		t.Warn(t.header, "the column %s does not seem to hold the names of stops, and is not used; "+
			"if it does, add --column %s", c, remarks.Argument(r.nameOf(c)+"="+spell(stop, noUnit)))
	case c.rank != chosen && (c.numeric() || c.numbers > 1 && c.counts ||
		c.digits > 0 && roles[c.role].of != noDimension):
		about.Said = "not used, though it has numbers"
		t.Warn(t.header, "the column %s has numbers, and is not used; "+
			"if it should be, say what it holds with --column", c)
	}
	return about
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
