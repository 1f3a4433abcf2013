package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// This file reports where a workbook shows something other than it stores.

// checkShifts refuses a column in which the format moves the decimal point in some cells only, because
// the sheet then shows numbers in two units under one heading.
func (t *table) checkShifts() {
	for _, c := range t.of {
		if c == nil || roles[c.role].of == noDimension || t.sheet.separator != 0 {
			continue
		}
		var first *Row
		for i, row := range t.rows {
			cell := row.Cell(c.index)
			if !cell.Exact || cell.Text == "0" || !isPlain(cell.Text) || cell.LiteralMark && c.unit == metres {
				continue
			}
			if first == nil {
				first = &t.rows[i]
			} else if shift := first.Cell(c.index).Shift; cell.Shift != shift {
				t.Refuse(row.Number, "the number format of %s divides by %s here and by %s in row %d; "+
					"give the whole column one format", c, divisor(cell.Shift), divisor(shift), first.Number)
				break
			}
		}
	}
}

func divisor(shift uint8) string { return remarks.Plain(math.Pow10(int(shift))) }

// unshift gives the number to use for a cell whose format moves the decimal point. That is the number
// that the sheet shows, unless the format only groups the thousands of metres, as in 1.250 m.
func (t *table) unshift(c *column, row Row, shown float64, u unit) float64 {
	cell := row.Cell(c.index)
	if cell.LiteralMark && cell.Shift == 3 && u == metres {
		return math.Round(shown*1e9) / 1e6
	}
	if !c.shifted {
		c.shifted = true
		t.Warn(t.header, "the number format of %s divides by %s; the numbers are read as the sheet shows them", c,
			divisor(cell.Shift))
	}
	return shown
}

// warnOfStruckAndHidden names the rows that a person would take for deleted, or would not see. They are
// used, because leaving out a row could raise a limit.
func (t *table) warnOfStruckAndHidden() {
	var struck, hidden []int
	for _, row := range t.rows {
		if slices.ContainsFunc(t.of[:], func(c *column) bool { return c != nil && row.Cell(c.index).Struck }) {
			struck = append(struck, row.Number)
		}
		if slices.ContainsFunc(t.of[:], func(c *column) bool { return c != nil && row.Cell(c.index).Hidden }) {
			hidden = append(hidden, row.Number)
		}
	}
	if struck != nil {
		t.Warn(0, "cells in %s are struck through, and are used all the same; delete what no longer holds",
			listRows(struck))
	}
	if hidden != nil {
		t.Warn(0, "cells in %s are hidden, and are used all the same; delete what no longer holds", listRows(hidden))
	}
}

// listRows gives rising numbers as in "rows 4, 5 and 9 to 20".
func listRows(numbers []int) string {
	const most = 12
	if len(numbers) == 1 {
		return "row " + strconv.Itoa(numbers[0])
	}
	var parts []string
	for len(numbers) > 0 && len(parts) < most {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		if run > 3 {
			parts, numbers = append(parts, fmt.Sprintf("%d to %d", numbers[0], numbers[run-1])), numbers[run:]
		} else {
			parts, numbers = append(parts, strconv.Itoa(numbers[0])), numbers[1:]
		}
	}
	if len(numbers) > 0 {
		parts = append(parts, fmt.Sprintf("%d more", len(numbers)))
	}
	if len(parts) == 1 {
		return "rows " + parts[0]
	}
	return "rows " + strings.Join(parts[:len(parts)-1], ", ") + " and " + parts[len(parts)-1]
}
