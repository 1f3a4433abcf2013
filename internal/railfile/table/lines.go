package table

import (
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// onlyPrefix begins the meaning by which --column chooses one of several lines: Line=only:Harbour.
const onlyPrefix = "only:"

// A heading names a line if it has one of lineWords, and otherwise only labelWords.
var (
	lineWords = strings.Fields("line lines route track corridor branch direction variant strecke strecken linie " +
		"linien gleis richtung variante " +
		"streckennummer streckennr streckenname liniennummer ligne voie itineraire linea tratta binario direzione")
	labelWords = strings.Fields("name no nr n num number id code ref of nummer bezeichnung der nom numero de la " +
		"nome codice di della")
)

func namesALine(title string) bool {
	words := strings.FieldsFunc(fold(title), notInWord)
	others := slices.DeleteFunc(words, func(word string) bool { return slices.Contains(labelWords, word) })
	return len(others) == 1 && slices.Contains(lineWords, others[0])
}

// labels gives a column's value for each row. An empty cell keeps the value above, as under a merged cell.
func labels(rows []Row, c *column) []string {
	values, current := make([]string, len(rows)), ""
	for i, row := range rows {
		if text := row.Cell(c.index).Text; text != "" {
			current = text
		}
		values[i] = current
	}
	return values
}

// distinct lists the first few different values, in a form for --column.
func distinct(values []string) (names []string) {
	for i, value := range values {
		if value != "" && (i == 0 || value != values[i-1]) && len(names) < maxOptions-1 {
			if name := remarks.Tidy(value); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// keepChosenLine drops the rows that belong to other lines than the one chosen with only:NAME.
func (r *reader) keepChosenLine(b *block) {
	for _, c := range b.columns {
		named := column{names: append(slices.Clone(c.names), b.address(c))}
		if r.applyChoice(&named); named.role != lineName {
			continue
		}
		values := labels(b.rows, c)
		var kept []Row
		wanted, dropped := false, int32(0)
		for i, row := range b.rows {
			if i == 0 || values[i] != values[i-1] {
				wanted = strings.EqualFold(remarks.Tidy(values[i]), named.choice.only)
			}
			if wanted || row.Broken {
				row.otherLinesAbove += dropped
				kept, dropped = append(kept, row), 0
			} else {
				dropped++
			}
		}
		if len(kept) == 0 {
			b.Refuse(b.header, "no row has %s in the column %s; it has %s",
				remarks.Quote(named.choice.only), c, remarks.QuoteSome(distinct(values)))
		}
		b.rows = kept
	}
}

// checkOneLine looks for a column that divides the rows among several lines. It asks which line is meant
// if the positions do not go on from one to the next, and then it is false.
func (r *reader) checkOneLine(t *table) bool {
	if !hasSpeed(t) && !t.hasGradients() {
		return true
	}
	for _, c := range t.own {
		if c.used || c.rank == chosen || !c.varies || c.fractional && c.numeric() || c.role != unused {
			continue
		}
		named := namesALine(c.title)
		if !named && (c.filled < len(t.entries) || c.numeric() || t.of[position] != nil && t.continuous()) {
			continue
		}
		if !r.checkLineColumn(t, c, named) {
			return false
		}
	}
	return true
}

// checkLineColumn is checkOneLine for one column. named tells that its heading has a word for a line.
func (r *reader) checkLineColumn(t *table, c *column, named bool) bool {
	values := t.entryLabels(c)
	first, changes, breaks := t.changesOf(values)
	names := distinct(values)
	if changes == 0 {
		return true
	}
	byLengths := t.of[position] == nil
	// Under another heading, only a few long runs of one value look like lines.
	looksLikeLines := len(names) == changes+1 && 2*len(names) <= len(values) && (byLengths || breaks == changes)
	// A value of its own for each row is a count of the rows, or names a section such as "Alder - Birch".
	namesRows := changes+1 == len(values) && (c.numeric() || !byLengths || strings.ContainsAny(values[first], "-–>/"))
	switch {
	case !named && !looksLikeLines || namesRows && breaks == 0:
	case breaks > 0 || byLengths && named && changes+1 < len(values):
		var offers []remarks.Offer
		for _, name := range names[:min(len(names), 9)] {
			offers = append(offers, r.offer("for "+remarks.Quote(name), c, onlyPrefix+name))
		}
		offers = append(offers, r.offers(option{"if the rows are one route", c, unused, noUnit})...)
		t.Ask(t.entries[first].row, offers, "the column %s changes from %s to %s, so the table seems to hold "+
			"several lines; choose one",
			c, remarks.Quote(values[first-1]), remarks.Quote(values[first]))
		return false
	default:
		t.Warn(t.entries[first].row, "the column %s changes from %s to %s, and the rows are joined into one line; "+
			"if they are several lines, choose one, as with --column %s", c, remarks.Quote(values[first-1]),
			remarks.Quote(values[first]), remarks.Argument(r.nameOf(c)+"="+onlyPrefix+names[0]))
	}
	return true
}

// entryLabels gives a column's value for each entry. The entries may have been sorted.
func (t *table) entryLabels(c *column) []string {
	byRow, values := labels(t.rows, c), make([]string, len(t.entries))
	for i, e := range t.entries {
		at, _ := slices.BinarySearchFunc(t.rows, e.row, func(row Row, number int) int { return row.Number - number })
		values[i] = byRow[at]
	}
	return values
}

// changesOf counts the entries at which a label changes, and those of them at which the positions do not
// go on. first is the index of the first change.
func (t *table) changesOf(values []string) (first, changes, breaks int) {
	direction := t.direction()
	for i := len(values) - 1; i > 0; i-- {
		if values[i] != values[i-1] && values[i-1] != "" {
			first, changes = i, changes+1
			if t.of[position] != nil && !t.goesOn(i, direction) {
				breaks++
			}
		}
	}
	return first, changes, breaks
}

// goesOn reports whether the entry at index i continues the one before it.
func (t *table) goesOn(i int, direction float64) bool {
	before, e := t.entries[i-1], t.entries[i]
	if before.to.given {
		return math.Abs(e.from-before.to.value) < lengthSlack
	}
	return direction*e.from >= direction*before.from
}

// continuous reports whether each entry continues the one before it.
func (t *table) continuous() bool {
	direction := t.direction()
	for i := 1; i < len(t.entries); i++ {
		if !t.goesOn(i, direction) {
			return false
		}
	}
	return true
}
