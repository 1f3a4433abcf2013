// Package records reads a table whose columns have fixed names, from CSV as spreadsheets save it or
// from an .xlsx workbook. Unlike package table, it guesses nothing about what a column means.
//
//	t, err := records.Read(path, records.Column{Name: "time_s"}, records.Column{Name: "unit", Optional: true})
//	if err != nil {
//		return err
//	}
//	for _, row := range t.Rows {
//		if seconds, ok := row.Float("time_s"); ok && seconds < 0 {
//			row.Refuse("time_s is %v; it must not be negative", seconds)
//		}
//	}
//	return t.Err() // every problem, each with the file and the row
package records

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
	"github.com/cabwatch/cabwatch/internal/railfile/workbook"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 16 << 20

// Table is a header and the rows under it. Its List collects the problems and warnings of the file.
type Table struct {
	remarks.List
	Rows []Row
	// Unused lists the headings that name none of the wanted columns.
	Unused []string

	header    table.Row
	index     map[string]int // of each wanted column that the header has
	separator rune           // 0 in a workbook
	mark      string         // the decimal mark, if it is known
}

// Read reads the table in a file. Titles may stand above its header. In a workbook it is on the first
// visible sheet that has such a header. The error names the file, the row and the remedy.
func Read(path string, columns ...Column) (*Table, error) {
	data, err := textfile.ReadBytes(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data, columns...)
}

// Parse is Read for the content of the named file.
func Parse(file string, data []byte, columns ...Column) (*Table, error) {
	parse := parseCSV
	if IsWorkbook(data) {
		parse = parseWorkbook
	}
	t, err := parse(file, data, columns)
	if err != nil {
		return nil, err
	}
	return t, t.Err()
}

// IsWorkbook reports whether data begins as a spreadsheet's own file does.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0"))
}

func parseCSV(file string, data []byte, columns []Column) (*Table, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	t := &Table{List: remarks.New(file).Rows("")}
	if !tree.ShortLines(t.List, text) {
		return t, nil
	}
	t.separator = separatorOf(text, columns)
	if strings.Count(text, string(t.separator)) > table.MaxCells {
		t.Refuse(0, "the table has more than the limit of %d cells; remove the columns that are not needed",
			table.MaxCells)
		return t, nil
	}
	t.fill(table.SplitCSV(text, t.separator), columns)
	return t, nil
}

func parseWorkbook(file string, data []byte, columns []Column) (*Table, error) {
	sheets, err := workbook.ReadWithDates(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	var best table.Sheet
	most := -1
	for _, sheet := range sheets {
		if _, found := findHeader(sheet.Rows, columns); found > most && !sheet.Hidden {
			best, most = sheet, found
		}
	}
	t := &Table{List: remarks.New(file).Rows(best.Name)}
	t.fill(best.Rows, columns)
	return t, nil
}

// fill finds the header among the rows, and takes the rows under it.
func (t *Table) fill(rows []table.Row, columns []Column) {
	if len(rows) > table.MaxRows+table.MaxTitleRows {
		t.Refuse(0, "the table has more than the limit of %d rows; split it", table.MaxRows)
		return
	}
	at, found := findHeader(rows, columns)
	if found == 0 {
		t.Refuse(0, "there is no header; begin the table with the row %s", exampleHeader(columns))
		return
	}
	if !t.readHeader(rows[at], columns) {
		return
	}
	for _, cells := range rows[at+1:] {
		if row, isData := t.row(cells); isData {
			t.Rows = append(t.Rows, row)
		}
	}
	t.findDecimalMark(t.Rows)
}

// Has reports whether the header has a column.
func (t *Table) Has(name string) bool {
	_, has := t.index[name]
	return has
}

// findDecimalMark looks for a number that proves the decimal mark. Without one, a table that is
// separated by commas has decimal points.
func (t *Table) findDecimalMark(rows []Row) {
	proven := map[string]bool{}
	for _, row := range rows {
		for _, index := range t.index {
			if cell := row.cells.Cell(index); !cell.Exact && strings.ContainsAny(cell.Text, ".,") {
				proven[table.DecimalMark(cell.Text)] = true
			}
		}
	}
	switch {
	case proven["."] && proven[","]:
		t.mark = ""
	case proven[","]:
		t.mark = ","
	case proven["."] || t.separator == ',' && t.mark == "":
		t.mark = "."
	}
}
