package table

import (
	"math"
	"slices"
	"strings"
)

// wideGap is the number of empty rows, beyond the table's usual spacing, after which numbers may be
// a sketch or a side calculation.
const wideGap = 3

// dropRowsApart looks at the rows that come after empty ones. A table of positions shows by their order
// whether a row belongs to it. A table of lengths does not, so there every gap is reported.
func (t *table) dropRowsApart() {
	if !hasSpeed(t) && !t.hasGradients() {
		return
	}
	byLengths := t.of[position] == nil
	if byLengths && len(t.repeatedAt) > 0 {
		t.Warn(t.repeatedAt[0], "the header stands here again, and the rows below it are added to the same line; "+
			"if they are another line, move them to another file")
	}
	previous, above, usual := -1, 0, 0
	for i, row := range t.rows {
		if byLengths && !t.hasCellIn(row) {
			continue
		}
		gap := 0
		if previous >= 0 {
			gap = t.gapBetween(t.rows[previous], row)
		}
		if (above > 1 || len(t.rows) == 2) && gap > usual && t.isApart(i, gap, gap-usual >= wideGap) {
			t.rows = t.rows[:i]
			return
		}
		if above == 1 {
			usual = gap
		}
		previous, above = i, above+1
	}
}

// hasCellIn reports whether one of the columns that are used has something in a row.
func (t *table) hasCellIn(row Row) bool {
	return slices.ContainsFunc(t.of[:], func(c *column) bool { return c != nil && row.Cell(c.index).Text != "" })
}

// gapBetween counts the rows between two rows. A repeated header is no gap, nor are the rows of another line.
func (t *table) gapBetween(upper, lower Row) int {
	gap := lower.Number - upper.Number - 1 - int(lower.otherLinesAbove)
	if next, _ := slices.BinarySearch(t.repeatedAt, upper.Number); gap == 0 ||
		next < len(t.repeatedAt) && t.repeatedAt[next] < lower.Number {
		return 0
	}
	for _, cell := range upper.Cells {
		if t.sheet.separator != 0 {
			gap -= strings.Count(cell.Text, "\n") // The rows of a CSV file are numbered by its lines.
		}
	}
	return gap
}

// isApart reports on the row at index i, which follows a gap. It is true if the table ends above that row.
func (t *table) isApart(i, gap int, wide bool) bool {
	number, byLengths := t.rows[i].Number, t.of[position] == nil
	if t.gapsReported++; t.gapsReported > maxGapsReported {
		return false
	}
	switch {
	case (wide || byLengths && gap > 1) && t.lacksAColumn(i):
		t.Warn(number, "this row stands %d rows below the table and does not fill its columns, so it is not used, "+
			"nor is any row below it; if it belongs to the line, remove the empty rows above it", gap)
		return true
	case wide && byLengths:
		t.Refuse(number, "this row stands %d rows below the table; "+
			"if it belongs to the line, remove the empty rows above it, "+
			"and otherwise move it to another sheet or delete it", gap)
	case wide || byLengths:
		t.Warn(number, "this row stands apart from those above it, and is used as the next part of the line; "+
			"if it is not, delete it")
	}
	return false
}

// maxGapsReported keeps a table with many gaps from crowding out other warnings.
const maxGapsReported = 10

// lacksAColumn reports whether every row above index i fills a column that no row from i on fills.
// The last row of a table of positions needs no values, so one such row lacks nothing.
func (t *table) lacksAColumn(i int) bool {
	if from := t.of[position]; from != nil && i+1 == len(t.rows) && t.rows[i].numbers() == 1 &&
		t.rows[i].Cell(from.index).Text != "" {
		return false
	}
	return slices.ContainsFunc(t.own, func(c *column) bool {
		empty := func(row Row) bool { return row.Cell(c.index).Text == "" && t.hasCellIn(row) }
		filled := func(row Row) bool { return row.Cell(c.index).Text != "" && t.hasCellIn(row) }
		return !slices.ContainsFunc(t.rows[:i], empty) && !slices.ContainsFunc(t.rows[i:], filled)
	})
}

// warnOfTotal names the last row of a table of lengths if it is as long as all the others together.
func (t *table) warnOfTotal() {
	last := len(t.entries) - 1
	if t.of[position] != nil || last < 2 {
		return
	}
	sum := 0.0
	for _, e := range t.entries[:last] {
		sum += e.length.value
	}
	if math.Abs(sum-t.entries[last].length.value) < 0.5 {
		t.Warn(t.entries[last].row, "this row is as long as all the others together, and is used as a part of the "+
			"line; "+
			`if it is their total, delete it or write "Total" in its first cell`)
	}
}
