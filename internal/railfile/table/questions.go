package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

func hasSpeed(t *table) bool { return t.of[speed] != nil }

// checkColumns asks about whatever the headings leave open.
func (r *reader) checkColumns() {
	r.dropSummaries()
	r.checkOnlyOne(hasSpeed, speed, "speed limits")
	r.checkOnlyOne((*table).hasGradients, gradient, "gradients")
	if len(r.tablesWith(hasSpeed)) == 0 && (r.given.DefaultSpeed == 0 || r.mainTable() == nil) {
		r.askFor(speed, r.tables)
	}
	for _, t := range r.tablesWith((*table).useful) {
		r.checkArrival(t)
		switch {
		case t.of[position] == nil && t.of[end] != nil:
			t.Ask(t.header, r.offers(candidates(position, []*table{t})...),
				"the column %s says where each row ends, and none says where it begins; add one",
				t.of[end])
		case !t.hasPositions():
			r.askFor(position, []*table{t})
		}
		r.checkFall(t)
		for role := position; role <= fall; role++ {
			if c := t.of[role]; c != nil {
				r.findUnit(t, c)
			}
		}
	}
	if !r.line.Refused() && len(r.tablesWith((*table).hasGradients)) == 0 {
		r.askAboutGradient()
	}
}

// dropSummaries sets aside a table such as "Length, Top speed" on a cover, if the limits are elsewhere.
func (r *reader) dropSummaries() {
	if !slices.ContainsFunc(r.tables, func(t *table) bool { return hasSpeed(t) && len(t.rows) > 1 }) {
		return
	}
	for _, t := range r.tables {
		if hasSpeed(t) && len(t.rows) < 2 && t.of[position] == nil {
			t.of = [roleCount]*column{}
		}
	}
}

// checkOnlyOne asks which table to use if several have a role, which is speed or gradient.
func (r *reader) checkOnlyOne(has func(*table) bool, role role, what string) {
	competing := r.tablesWith(has)
	if len(competing) < 2 {
		return
	}
	var offers []remarks.Offer
	for _, t := range competing[:min(len(competing), maxOptions)] {
		given := r.given
		given.Part = r.sheetsWith(t, competing)
		if given.Part != "" {
			offers = append(offers, remarks.Offer{When: "to use " + t.String(), Choices: given})
		} else {
			offers = append(offers, r.offers(option{"to leave out " + t.String(), t.columnOf(role), unused, noUnit})...)
		}
	}
	r.line.Ask(0, offers, "there are %s in two tables, at %s and at %s; a line has one, so remove the other or choose",
		what, competing[0], competing[1])
}

// sheetsWith lists the sheets to use if one of the competing tables is kept. It gives nothing if
// another of them is on the same sheet.
func (r *reader) sheetsWith(keep *table, competing []*table) string {
	var names []string
	for _, t := range r.tables {
		rival := slices.ContainsFunc(competing, func(other *table) bool {
			return other != keep && other.sheet == t.sheet
		})
		if rival && t == keep {
			return ""
		}
		if !rival && !slices.Contains(names, t.sheet.Name) {
			names = append(names, t.sheet.Name)
		}
	}
	return strings.Join(names, ",")
}

// candidates offers the unused columns of numbers that could have a role, the likeliest first.
func candidates(role role, tables []*table) (options []option) {
	for _, likely := range []bool{true, false} {
		for _, t := range tables {
			for _, c := range t.own {
				fits := len(c.heading.units) == 0 || c.heading.has(roles[role].of)
				if !c.used && c.rank != chosen && c.rank != noRank == likely && c.numeric() && fits &&
					(!likely || c.role == role) {
					options = append(options, option{fmt.Sprintf("if %s holds it", c), c, role, noUnit})
				}
				if role == position && likely && !c.used && c.rank == doubtful && roles[c.role].of == distances &&
					c.heading.words&wDoubt != 0 {
					options = append(options, option{fmt.Sprintf("if %s holds each row's length", c), c, length,
						noUnit})
				}
			}
		}
	}
	return options
}

// askFor reports that no table has a column for a role.
func (r *reader) askFor(role role, tables []*table) {
	t, name := tables[0], spell(role, usual[roles[role].of][0])
	offers := r.offers(candidates(role, tables)...)
	problem := fmt.Sprintf("no column is known to hold %s; say which does", role)
	if len(offers) == 0 {
		problem = fmt.Sprintf("the column %s is missing; add it", name)
	}
	if role == speed && r.mainTable() != nil {
		problem += ", or give one limit for the whole line with --default-speed"
		offers = append(offers[:min(len(offers), maxOptions/2)], r.given.OfferDefaultSpeed())
	}
	t.Ask(t.header, offers, "%s", problem)
}

// askUnit reports a column without a unit. If the role of the column is a guess too, other columns are offered.
func (r *reader) askUnit(t *table, c *column) {
	if from := t.of[position]; c.role == end && from.unit == noUnit && !from.posts {
		c = from // A column of ends takes the unit of the positions.
	}
	if c.asked {
		return
	}
	c.asked = true
	options := unitOptions(c, usual[roles[c.role].of])
	if c.rank < plain || c.rank == plain && c.role == position {
		options = append(append(options, ignoring(c)), candidates(c.role, []*table{t})...)
	}
	t.Ask(t.header, r.offers(options...), "the column %s has no unit; add it to the heading, or say which it is", c)
}

// askAboutGradient keeps a line from coming out level because its gradients have an unknown heading.
// Under the documented headings, other columns have always been allowed, and are only named.
func (r *reader) askAboutGradient() {
	for _, t := range r.tables {
		documented := t.of[position] != nil && t.of[position].rank == canonical && hasSpeed(t) &&
			t.of[speed].rank == canonical
		for _, c := range t.own {
			if c.used || c.rank == chosen || !c.numeric() && (c.digits == 0 || roles[c.role].of != slopes) ||
				c.heading.words&wOther != 0 {
				continue
			}
			unknown := c.role == unused && !documented && c.couldBeGradients()
			if roles[c.role].of == slopes || unknown &&
				(c.negative || c.fractional || c.heading.has(slopes) || len(r.choices) > 0) {
				t.Ask(t.header, r.offers(option{"if it does, positive uphill", c, gradient, noUnit},
					option{"if it does, positive downhill", c, fall, noUnit}, ignoring(c)),
					"there are no gradients, unless the column %s holds them; say whether it does", c)
			}
		}
	}
}

// couldBeGradients rules out a column by its unit or its numbers: coordinates, say, or one code in every row.
func (c *column) couldBeGradients() bool {
	value, _ := ParseNumber(c.last, "")
	oneCode := !c.varies && c.filled > 1 && value >= 0 && value == math.Trunc(value)
	return !c.large && !c.thousands && !oneCode && !c.heading.has(distances) && !c.heading.has(speeds)
}

// checkFall takes a column of falling gradients without asking only beside one of rising gradients.
func (r *reader) checkFall(t *table) {
	c, up := t.of[fall], t.of[gradient]
	switch {
	case c == nil || up == nil && c.rank == chosen || up != nil && (up.isRise() || c.rank == chosen):
	case up != nil && (up.negative || up.rank >= canonical):
		t.of[fall], c.used = nil, false
	default:
		t.Ask(t.header, r.offers(option{"if downhill", c, fall, noUnit}, option{"if uphill", c, gradient, noUnit},
			ignoring(c)),
			"the column %s could be positive uphill or downhill; say which", c)
	}
}

// findUnit takes a column's unit from --column, or else from the header. If it finds none, each
// cell must have its own.
func (r *reader) findUnit(t *table, c *column) {
	stated, of := c.heading.units, roles[c.role].of
	switch {
	case c.choice != nil && c.choice.unit != noUnit:
		c.unit, c.source = c.choice.unit, "--column"
	case slices.Contains(stated, noUnit):
		t.Ask(t.header, r.offers(unitOptions(c, usual[of])...),
			"the column %s has a unit under its heading that is not known, in %q; "+
				"convert its numbers, or say what they are in",
			c, c.title)
	case len(stated) > 1:
		t.Ask(t.header, r.offers(unitOptions(c, stated)...),
			"the column %s is said to be in %s and in %s; correct the header, or say which is right",
			c, stated[0], stated[1])
	case len(stated) == 1 && units[stated[0]].of != of:
		t.Ask(t.header, r.offers(append(unitOptions(c, usual[of]), ignoring(c))...),
			"the column %s is in %s, which is no unit of %s; correct the header, or say what it is in",
			c, stated[0], c.role)
	case len(stated) == 1:
		c.unit = stated[0]
	default:
		t.implyUnit(c)
	}
	if c.minor != nil {
		c.minor.used = true
	}
}

func (t *table) implyUnit(c *column) {
	from, words := t.of[position], c.heading.words
	c.implied, c.source = true, "its name"
	switch {
	case roles[c.role].of == distances && c.large && !c.fractional && c.role == position:
		// Kilometre posts are often kept in metres.
	case c.role == end && from != nil:
		c.unit, c.source = from.unit, "the column "+from.String()
	case c.role == position && words&wKilometres != 0:
		c.unit = kilometres
	case c.role == position && words&wMiles != 0:
		c.unit = miles
	case c.role == position && t.of[end] != nil && len(t.of[end].heading.units) == 1 &&
		t.of[end].heading.has(distances):
		c.unit, c.source = t.of[end].heading.units[0], "the column "+t.of[end].String()
	case c.role == speed && words&wKmh != 0 && (from == nil || from.unit == noUnit || from.unit.metric()):
		c.unit, c.source = kmh, "its language"
	}
	if c.unit == noUnit {
		c.source = "its cells"
	}
}
