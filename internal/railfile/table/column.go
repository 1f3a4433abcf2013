package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// column is a column of a block.
type column struct {
	index    int
	title    string
	names    []string // by which --column finds it
	heading  heading
	choice   *choice
	role     role
	rank     rank
	unit     unit
	source   string // of the unit
	implied  bool   // the unit follows from a word, and gives way to a cell's own
	used     bool
	notStops bool // The heading has a word for a stop, but the cells are not the names of stops.
	shifted  bool // The user has been told that its format moves the decimal point.
	asked    bool // for its unit
	// minor holds the metres, chains or yards that are added to this column's kilometres or miles.
	minor *column
	mark  string // the decimal mark that its own numbers prove
	cellCounts
}

// cellCounts counts a column's cells.
type cellCounts struct {
	filled, numbers, digits, slopeWords int
	negative, fractional, posts         bool
	counts                              bool // a number is neither 0 nor 1
	large                               bool // a whole number has four digits or more
	thousands                           bool // a number is 1000 or more; looked at only in a column without a role
	varies                              bool // not all cells are the same
	last                                string
}

func (c cellCounts) numeric() bool { return c.numbers > 0 && 2*c.numbers >= c.filled }

func (c *column) count(text string) {
	if isEmpty(text) {
		return
	}
	c.varies, c.last = c.varies || c.filled > 0 && text != c.last, text
	if c.filled++; strings.ContainsAny(text, digits) {
		c.digits++
	} else if roles[c.role].of == slopes {
		if _, ok := slopeWordOf(text); ok {
			c.slopeWords++
		}
	}
	if looksNumeric(text) {
		c.numbers++
		c.counts = c.counts || text != "0" && text != "1"
		c.negative = c.negative || strings.IndexAny(text, "-−–") == 0
		c.fractional = c.fractional || strings.ContainsAny(text, ".,")
		c.posts = c.posts || strings.LastIndex(text, "+") > 0 && !strings.ContainsAny(text, "eE")
		if c.role == unused && !c.thousands {
			value, _ := ParseNumber(text, "")
			c.thousands = math.Abs(value) >= 1000
		}
		c.large = c.large || len(text) > 3 && strings.Trim(text, digits+" ") == ""
	}
}

// name gives the heading of the column, or its letter.
func (c *column) name() string { return cmp.Or(c.names[0], letter(c.index)) }

// String names the column for a message.
func (c *column) String() string {
	if c.title == "" {
		return letter(c.index)
	}
	return remarks.Quote(c.names[0])
}

func (c *column) subheading(lower heading, spanned bool) {
	above, _ := c.heading.role()
	if own, _ := lower.role(); spanned && roles[own].of != roles[above].of {
		c.heading = heading{}
	}
	if len(c.heading.units) == 0 && len(lower.units) > 0 {
		c.source = "the row under the heading"
	}
	// What stands where a unit is due, and is none that is known, contradicts the heading too.
	if c.heading.canonical != unused && lower.words == wUnknown && len(lower.units) == 0 &&
		c.heading.canonical != stop {
		lower.units = []unit{noUnit}
	}
	c.heading = lower.under(c.heading)
}

func (r *reader) applyChoice(c *column) {
	for _, choice := range r.choices {
		if choice.names(c) {
			c.choice, c.role, c.rank = choice, choice.role, chosen
		}
	}
}

// inspectColumns completes the columns, counts their cells, and corrects the roles by what it finds.
func (r *reader) inspectColumns(b *block) {
	const cellsPerHeading = 100 // Reading a heading takes about as long as reading so many numbers.
	r.line.Work += cellsPerHeading * len(b.columns)
	r.keepChosenLine(b)
	for _, row := range b.rows {
		for len(b.columns) < len(row.Cells) &&
			(b.sheet.separator == 0 || b.height == 0 && row.Number == b.rows[0].Number) {
			b.columns = append(b.columns, &column{index: len(b.columns)})
		}
		for i, cell := range row.Cells[:min(len(row.Cells), len(b.columns))] {
			b.columns[i].count(cell.Text)
		}
	}
	for _, c := range b.columns {
		c.names = append(c.names, b.address(c))
		r.applyChoice(c)
		for _, choice := range r.choices {
			choice.matched = choice.matched || choice.names(c)
		}
		if c.rank < canonical {
			c.checkRoleAgainstCells()
			b.checkStopColumn(c)
		}
	}
	b.findEndsNamedAfterValues()
	b.pairMinorUnits()
	if i := slices.IndexFunc(b.columns, (*column).isPente); i >= 0 && slices.ContainsFunc(b.columns, (*column).isRise) {
		b.columns[i].role = fall
	}
}

func (c *column) isRise() bool {
	return c.role == gradient && c.heading.words&(wRise|wUp) != 0 && c.heading.words&(wFall|wDown|wPente) == 0
}

func (c *column) isPente() bool {
	return c.role == gradient && c.rank != chosen && c.heading.words&wSlope == wPente
}

// checkRoleAgainstCells drops a role that the cells contradict: "From" may hold the names of stations.
func (c *column) checkRoleAgainstCells() {
	switch of := roles[c.role].of; {
	case (c.role == stop || c.role == unused && c.heading.words&wOther == 0) && c.numeric() && c.posts:
		c.role, c.rank = position, partlyKnown
	case (c.role == stop || c.role == arrival) && c.numeric() && (c.rank < plain || c.counts),
		of == distances && !c.numeric(),
		c.role == end && !c.counts && len(c.heading.units) == 0,
		of == speeds && !c.numeric() && (c.rank < plain || c.digits == 0),
		of == slopes && c.digits == 0 && (c.rank < plain || c.slopeWords == c.filled):
		c.role, c.rank = unused, noRank
	}
}

// findEndsNamedAfterValues finds positions under headings such as limit_from and limit_to. They are taken
// for positions only beside another column for the same value, since "Speed to London" is a speed.
func (b *block) findEndsNamedAfterValues() {
	namesAnEnd := func(c *column) bool {
		ends := c.heading.words & (wFrom | wTo)
		return (ends == wFrom || ends == wTo) && c.heading.words&(wSpeed|wSlope) != 0 && len(c.heading.units) == 0
	}
	hasPositions := slices.ContainsFunc(b.columns, func(c *column) bool {
		return roles[c.role].of == distances && c.rank >= partlyKnown && !namesAnEnd(c)
	})
	for _, c := range b.columns {
		if c.rank == chosen || !namesAnEnd(c) || !c.numeric() || hasPositions && !c.large {
			continue
		}
		hasValues := func(other *column) bool { return other.role == c.role && !namesAnEnd(other) }
		if slices.ContainsFunc(b.columns, hasValues) {
			c.role, _ = c.heading.placeRole()
			c.rank = partlyKnown
		}
	}
}

// pairMinorUnits finds a position that is kept in two columns, such as miles and chains.
func (b *block) pairMinorUnits() {
	for i := 1; i < len(b.columns); i++ {
		major, minor := b.columns[i-1], b.columns[i]
		if roles[major.role].of != distances || major.rank < partlyKnown || major.fractional || major.posts ||
			minor.large && !minor.heading.in(yards) ||
			minor.rank >= canonical || minor.role != major.role &&
			(minor.role != position || minor.heading.words&wRole != 0) {
			continue
		}
		if major.heading.in(metres) && minor.heading.in(chains) {
			major.heading.units = []unit{miles}
		}
		inKm := major.heading.in(kilometres) || len(major.heading.units) == 0 && major.heading.words&wKilometres != 0
		if major.heading.in(miles) && (minor.heading.in(chains) || minor.heading.in(yards)) ||
			inKm && minor.heading.in(metres) && minor.rank >= weak && minor.heading.words&wDistance == 0 {
			major.minor, minor.role, minor.rank, minor.unit = minor, major.role, noRank, minor.heading.units[0]
		}
	}
}

func (h heading) in(u unit) bool { return slices.Equal(h.units, []unit{u}) }
