// Package table reads a line from tables as people keep them. It finds the tables of a sheet, works
// out what each column holds, reads the rows, and joins the tables. Where a heading or a cell has two
// meanings, it refuses and gives the command for each.
package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// The limits of a file's tables.
const (
	MaxRows      = 200_000 // under the header
	MaxCells     = 2_000_000
	MaxTitleRows = 100
	maxColumns   = 1000 // of a header that must be guessed
	maxTables    = 1000 // A header that is repeated on every page counts each time.
)

// Cell is a cell as its sheet shows it.
type Cell struct {
	Text string
	// Exact tells that a program wrote the number in Text: with a decimal point, and not grouped.
	Exact bool
	// Shift is the number of places by which a workbook's format moves the decimal point to the left.
	// Text has the number that the sheet shows.
	Shift uint8
	// LiteralMark tells that the format shifts by writing a point or a comma between the digits, which
	// some people do only to group thousands.
	LiteralMark bool
	Struck      bool // The text is struck through.
	Hidden      bool // Its row or its column is hidden.
}

// Row is a row that is not blank.
type Row struct {
	Number int
	Cells  []Cell
	Broken bool // A stray quotation mark made the row unreadable, so it has no cells.
	// otherLinesAbove counts the rows of other lines that were taken out directly above this one.
	otherLinesAbove int32
}

// Sheet is a workbook's sheet, or a CSV file.
type Sheet struct {
	Name      string
	Rows      []Row
	Hidden    bool
	separator rune // of a CSV file
}

// Size gives the number of cells.
func (s Sheet) Size() (cells int) {
	for _, row := range s.Rows {
		cells += len(row.Cells)
	}
	return cells
}

// Cell gives the cell of a column, counted from 0. Beyond the end of the row it is empty.
func (r Row) Cell(index int) Cell {
	if index < len(r.Cells) {
		return r.Cells[index]
	}
	return Cell{}
}

func (r Row) texts() (filled []string) {
	for _, cell := range r.Cells {
		if cell.Text != "" {
			filled = append(filled, cell.Text)
		}
	}
	return filled
}

// Trim removes spaces and invisible characters from both ends of a cell.
func Trim(text string) string {
	return strings.TrimFunc(text, func(c rune) bool { return unicode.IsSpace(c) || c == '\u200B' || c == '\uFEFF' })
}

// reader reads the tables of one file.
type reader struct {
	line    *draft.Line
	given   remarks.Choices
	choices []*choice
	blocks  []*block
	tables  []*table
}

// ReadSheets reads the sheets that FILE#SHEET,SHEET names, or else all that are not hidden.
func ReadSheets(line *draft.Line, sheets []Sheet, given remarks.Choices) {
	r := newReader(line, given)
	r.read(r.chosenSheets(sheets))
}

func (r *reader) chosenSheets(sheets []Sheet) (chosen []Sheet) {
	var names []string
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
		switch listed := strings.Contains(strings.ToLower(","+r.given.Part+","), strings.ToLower(","+sheet.Name+",")); {
		case listed || r.given.Part == "" && !sheet.Hidden:
			chosen = append(chosen, sheet)
		case r.given.Part == "" && len(sheet.Rows) > 0:
			r.line.Warn(0, "the sheet %s is hidden, and is not used", remarks.Quote(sheet.Name))
		}
	}
	length := -1
	for _, sheet := range chosen {
		length += len(sheet.Name) + 1
	}
	if r.line.PartUsed = true; r.given.Part != "" && length != len(r.given.Part) {
		r.line.Refuse(0, "%s is not a list of its sheets, which are %s", remarks.Quote(r.given.Part),
			remarks.QuoteSome(names))
	}
	return chosen
}

func newReader(line *draft.Line, given remarks.Choices) *reader {
	r := &reader{line: line, given: given}
	for _, text := range given.Columns {
		if c, err := parseChoice(text); err != nil {
			line.Refuse(0, "--column: %v", err)
		} else {
			r.choices = append(r.choices, c)
		}
	}
	return r
}

// read works in stages. It stops after a stage with a problem, because the next stage would only
// report the same problem less clearly.
func (r *reader) read(sheets []Sheet) {
	for _, stage := range []func(){
		func() { r.findBlocks(sheets) }, r.understandColumns, r.checkColumns, r.readRows, r.join, r.describe,
	} {
		if !r.line.Refused() {
			stage()
		}
	}
}

func (r *reader) findBlocks(sheets []Sheet) {
	for i := range sheets {
		sheet := &sheets[i]
		found := r.blocksOf(sheet, r.line.Rows(sheet.Name))
		if r.blocks = append(r.blocks, found...); len(r.blocks) > maxTables {
			r.line.Refuse(0, "the file has more than the limit of %d tables", maxTables)
			return
		}
		if len(found) == 0 && slices.ContainsFunc(sheet.Rows, func(row Row) bool { return row.numbers() > 1 }) {
			r.line.Warn(0, "the sheet %s has numbers but no header, and is not used", remarks.Quote(sheet.Name))
		}
	}
	if len(r.blocks) == 0 && !r.line.Refused() {
		r.line.Refuse(0, "none of the first %d rows is a header above rows of numbers; "+
			"add one such as position_m,speed_kmh, "+
			"or say what each column holds, by its letter, as in --column B=speed_kmh", MaxTitleRows)
	}
}
