package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// table is the part of a block that has one column of positions.
type table struct {
	*block
	own          []*column
	rows         []Row              // those of the block, without any that stand apart below this table
	of           [roleCount]*column // but for conditions, of which there may be several columns
	conditions   []*column
	mark         string // the decimal mark, if it is known
	gapsReported int
	entries      []entry
}

func (t *table) hasPositions() bool { return t.of[position] != nil || t.of[length] != nil }

func (t *table) hasGradients() bool { return t.of[gradient] != nil || t.of[fall] != nil }

// columnOf gives the column for a role. The gradients may be in a column that is positive downhill.
func (t *table) columnOf(role role) *column {
	if role == gradient {
		return cmp.Or(t.of[gradient], t.of[fall])
	}
	return t.of[role]
}

// useful reports whether the table has anything for a line.
func (t *table) useful() bool {
	return t.of[speed] != nil || t.hasGradients() ||
		t.hasPositions() && (t.of[stop] != nil || t.of[arrival] != nil || len(t.conditions) > 0)
}

func (t *table) String() string {
	if t.sheet.Name != "" {
		return fmt.Sprintf("sheet %s, row %d", remarks.Quote(t.sheet.Name), t.header)
	}
	return fmt.Sprintf("row %d", t.header)
}

func (r *reader) understandColumns() {
	for _, b := range r.blocks {
		r.inspectColumns(b)
		for _, own := range b.sideBySide() {
			if r.tables = append(r.tables, &table{block: b, own: own, rows: b.rows}); len(r.tables) > maxTables {
				r.line.Refuse(0, "the file has more than the limit of %d tables", maxTables)
				return
			}
		}
	}
	r.checkChoices()
	for _, t := range r.tables {
		for role := position; role < condition && !r.line.GivenUp(); role++ {
			r.assignRole(t, role)
		}
		t.findConditions()
		t.findEnd()
		r.findSlopeSign(t)
	}
}

func (r *reader) checkChoices() {
	var titles []string
	for _, b := range r.blocks {
		for _, c := range b.columns {
			titles = append(titles, c.names[0])
		}
	}
	for _, c := range r.choices {
		if !c.matched {
			r.line.Refuse(0, "--column names %s, and there is no such column; there are %s", remarks.Quote(c.column),
				remarks.QuoteSome(titles))
		}
	}
}

// sideBySide parts the columns where positions begin anew, with values on either side.
func (b *block) sideBySide() (parts [][]*column) {
	valued := func(c *column) bool {
		return c.role >= speed && c.rank >= partlyKnown || c.role == unused && c.numeric()
	}
	var positions *column
	start, values := 0, false
	lastValue := len(b.columns) - 1
	for lastValue >= 0 && !valued(b.columns[lastValue]) {
		lastValue--
	}
	for i, c := range b.columns {
		if c.role == position && c.rank >= partlyKnown {
			if positions != nil && values && i < lastValue && positions.startsAnotherTable(c, b.columns[i-1]) {
				parts, start, positions, values = append(parts, b.columns[start:i]), i, nil, false
			}
			if positions == nil {
				positions = c
			}
		}
		values = values || c.role >= speed && c.rank >= partlyKnown
	}
	return append(parts, b.columns[start:])
}

// startsAnotherTable reports whether a second column of positions is that of another table.
func (c *column) startsAnotherTable(next, before *column) bool {
	if next.rank == canonical && c.rank < canonical && next.filled == c.filled {
		return false // It is the position of the whole table, and outranks the first.
	}
	return before.title == "" && before.filled == 0 || next.rank == c.rank ||
		next.filled != c.filled && next.rank >= weak && c.rank != canonical
}

// assignRole gives a role to the surest column for it.
func (r *reader) assignRole(t *table, role role) {
	var best []*column
	for _, c := range t.own {
		if c.role != role || c.rank < partlyKnown || c.rank == partlyKnown && !t.acceptsPartlyKnown(role) {
			continue
		}
		if len(best) == 0 || c.rank > best[0].rank {
			best = []*column{c}
		} else if c.rank == best[0].rank {
			best = append(best, c)
		}
	}
	if len(best) > 1 && role == length && t.of[position] != nil {
		return // The positions are enough.
	}
	if len(best) == 2 && role == position && best[1].rank != chosen && t.endsRowsOf(best[0], best[1]) {
		best = best[:1] // findEnd takes the second.
	}
	if len(best) > 1 {
		var options []option
		for _, c := range best {
			if c.rank == chosen {
				options = append(options, option{"to leave out " + c.String(), c, unused, noUnit})
			} else {
				options = append(options, option{"to use " + c.String(), c, role, noUnit})
			}
		}
		t.Ask(t.header, r.offers(options...),
			"there are two columns for %s, %s and %s; remove one, or choose", role, best[0], best[1])
	}
	if len(best) > 0 {
		t.of[role], best[0].used = best[0], true
	}
}

// acceptsPartlyKnown keeps "Platform end" from ending the rows of a table whose positions are plainly named.
func (t *table) acceptsPartlyKnown(role role) bool {
	switch role {
	case end:
		from := t.of[position]
		return from != nil && (from.rank == partlyKnown || from.rank == chosen && from.heading.words&wFrom != 0 &&
			from.heading.words&(wUnknown|wSpeed|wSlope) != 0)
	case length:
		return t.of[position] == nil
	}
	return true
}

// findEnd finds the column of ends under any heading: each of its cells is the position of another row.
func (t *table) findEnd() {
	from := t.of[position]
	if from == nil || t.of[end] != nil || len(t.rows) < 2 {
		return
	}
	for _, c := range t.own {
		if !c.used && c.rank != chosen && t.endsRowsOf(from, c) {
			t.of[end], c.role, c.used = c, end, true
			return
		}
	}
}

// endsRowsOf reports whether each cell of a column is the position of the next row. In a column that is
// known to hold positions, it may be that of any other row, so that the rows may stand in any order.
func (t *table) endsRowsOf(from, c *column) bool {
	isPosition := (c.role == end || c.role == position) && c.rank >= partlyKnown
	if !c.numeric() || c.filled != from.filled || len(t.rows) < 2 || len(t.rows) == 2 && c.role != end && !c.posts {
		return false
	}
	inOrder := true
	for i := 1; inOrder && i < len(t.rows); i++ {
		inOrder = t.rows[i-1].Cell(c.index).Text == t.rows[i].Cell(from.index).Text
	}
	if inOrder || !isPosition {
		return inOrder
	}
	starts, meetings := map[string]bool{}, 0
	for _, row := range t.rows {
		starts[row.Cell(from.index).Text] = true
	}
	for _, row := range t.rows {
		if to := row.Cell(c.index).Text; to == row.Cell(from.index).Text {
			return false
		} else if starts[to] {
			meetings++
		}
	}
	// Each line in the table has one end that no row begins at.
	return 2*meetings >= len(t.rows)
}

// findSlopeSign looks beside gradients without a sign for a column that says which of them fall.
func (r *reader) findSlopeSign(t *table) {
	if g := t.of[gradient]; g == nil || g.negative || t.of[slopeSign] != nil || t.of[fall] != nil {
		return
	}
	for _, c := range t.own {
		if c.used || c.rank == chosen || c.numbers > 0 {
			continue
		}
		rises, falls, sure := t.slopeWords(c)
		if sure = sure || c.heading.words&wSlope != 0; falls && sure {
			t.of[slopeSign], c.role, c.used = c, slopeSign, true
		} else if falls && rises {
			t.Ask(t.header, r.offers(option{"if it tells rising from falling", c, slopeSign, noUnit}, ignoring(c)),
				"the gradients have no sign, and the column %s may give it; say whether it does", c)
		}
	}
}

// slopeWords reports what a column has, if it has nothing but words for rising, falling and level.
func (t *table) slopeWords(c *column) (rises, falls, sure bool) {
	sure = true
	for i := 0; i < len(t.rows) && c.title != ""; i++ {
		if text := t.rows[i].Cell(c.index).Text; text != "" {
			s, ok := slopeWordOf(text)
			if !ok {
				return false, false, false
			}
			rises, falls, sure = rises || s.sign > 0, falls || s.sign < 0, sure && s.sure
		}
	}
	return rises, falls, sure
}

func (r *reader) tablesWith(has func(*table) bool) []*table {
	return slices.DeleteFunc(slices.Clone(r.tables), func(t *table) bool { return !has(t) })
}
