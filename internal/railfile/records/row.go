package records

import (
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// Row is a row under the header.
type Row struct {
	Number int // as a spreadsheet or an editor counts it
	in     *Table
	cells  table.Row
}

// row reports whether cells hold data. A comment and a repeated header do not. A malformed row is refused.
func (t *Table) row(cells table.Row) (row Row, isData bool) {
	width := len(t.header.Cells)
	filled := func(cell table.Cell) bool { return cell.Text != "" }
	switch {
	case strings.HasPrefix(cells.Cell(0).Text, "# ") || slices.Equal(cells.Cells, t.header.Cells):
	case cells.Broken:
		t.Refuse(cells.Number, `a quotation mark is out of place; enclose the whole cell in them, `+
			`and write one inside it as ""`)
	case t.separator != 0 && len(cells.Cells) > width && slices.ContainsFunc(cells.Cells[width:], filled):
		t.Refuse(cells.Number, "the row has %d cells and the header %d; put a cell that holds %q in quotation marks",
			len(cells.Cells), width, t.separator)
	default:
		return Row{Number: cells.Number, in: t, cells: cells}, true
	}
	return Row{}, false
}

func (r Row) cell(name string) table.Cell {
	if index, has := r.in.index[name]; has {
		return r.cells.Cell(index)
	}
	return table.Cell{}
}

// Text gives a cell without the spaces around it. It is empty if the table lacks the column. A workbook's
// date reads "2024-03-01 08:15:00", and its time "8:15:00".
func (r Row) Text(name string) string { return r.cell(name).Text }

// Float gives the number in a cell. If the cell is empty or holds no number, it refuses the row.
func (r Row) Float(name string) (value float64, ok bool) {
	cell, mark := r.cell(name), r.in.mark
	if cell.Exact {
		mark = "."
	}
	if value, ok = table.ParseNumber(cell.Text, mark); ok {
		return value, true
	}
	_, twoMeanings := table.ParseNumber(cell.Text, ".")
	switch {
	case cell.Text == "":
		r.Refuse("%s is empty; fill it in, or remove the row", name)
	case twoMeanings:
		r.Refuse("%s is %s, where the mark could be decimal or could group thousands; "+
			"write it without grouping, or with another number of decimals", name, remarks.Quote(cell.Text))
	default:
		r.Refuse("%s is %s; it must be a number", name, remarks.Quote(cell.Text))
	}
	return 0, false
}

// Refuse notes a problem of the row. The table's Err reports it with the file and the row's number.
func (r Row) Refuse(format string, args ...any) { r.in.Refuse(r.Number, format, args...) }
