package workbook

import (
	"encoding/xml"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// maxColumns is the number of columns that a worksheet can have.
const maxColumns = 16384

// sheet gathers the rows of one worksheet.
type sheet struct {
	*book
	rows          []table.Row
	row, column   int // of the open cell, from 1
	cell          openCell
	merged        []string
	rowHidden     bool
	hiddenColumns [maxColumns + 1]bool
}

type openCell struct {
	kind, value          string
	style                int
	hasValue, hasFormula bool
	struck               bool // A part of its own text is struck through.
}

func (b *book) readSheet(part string) ([]table.Row, error) {
	s := &sheet{book: b}
	err := b.walk(part, s.start, func(text []byte, open []string) {
		if open[1] == "sheetData" && (open[len(open)-1] == "v" || isText(open)) {
			s.cell.value, s.cell.hasValue = appendText(s.cell.value, text), true
		}
	})
	if err == nil {
		err = s.closeCell()
	}
	for i := 0; err == nil && i < len(s.merged); i++ {
		err = s.fillDown(s.merged[i])
	}
	return s.rows, err
}

func (s *sheet) start(element xml.StartElement, open []string) (err error) {
	if len(open) < 3 || open[1] != "sheetData" && open[1] != "mergeCells" && open[1] != "cols" {
		return nil
	}
	switch reference := markup.Attribute(element.Attr, "r"); element.Name.Local {
	case "row":
		err = s.closeCell()
		number, _ := strconv.Atoi(reference)
		if number != 0 && number <= s.row {
			return errors.New("its rows are out of order")
		}
		s.row, s.column = max(number, s.row+1), 0
		s.rowHidden = isOn(markup.Attribute(element.Attr, "hidden"))
	case "col":
		return s.readColumn(element)
	case "strike":
		s.cell.struck = s.cell.struck || isSet(element)
	case "c":
		err = s.closeCell()
		if s.column++; reference != "" {
			s.column, _ = address(reference)
		}
		s.cell.kind = markup.Attribute(element.Attr, "t")
		s.cell.style, _ = strconv.Atoi(markup.Attribute(element.Attr, "s"))
	case "f":
		s.cell.hasFormula = true
	case "mergeCell":
		s.merged = append(s.merged, markup.Attribute(element.Attr, "ref"))
		return within(len(s.merged), maxEntries, "merged ranges")
	}
	return err
}

// readColumn notes a range of hidden columns. Each counts as an element, which bounds the time.
func (s *sheet) readColumn(element xml.StartElement) error {
	first, _ := strconv.Atoi(markup.Attribute(element.Attr, "min"))
	last, _ := strconv.Atoi(markup.Attribute(element.Attr, "max"))
	hidden := isOn(markup.Attribute(element.Attr, "hidden"))
	for column := max(first, 1); hidden && column <= min(last, maxColumns); column++ {
		s.hiddenColumns[column] = true
		s.elements++
	}
	return within(s.elements, maxElements, "XML elements")
}

// address reads a reference such as C12. Its column is 0 if it is none.
func address(reference string) (column, row int) {
	number := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	if letters := reference[:len(reference)-len(number)]; len(letters) <= 3 {
		for _, letter := range letters {
			column = 26*column + int(letter-'A') + 1
		}
	}
	row, _ = strconv.Atoi(number)
	return column, row
}

func (s *sheet) closeCell() error {
	cell := s.shown(s.cell)
	cell.Struck = cell.Struck || s.cell.struck || s.formatOf(s.cell).struck
	cell.Hidden = s.rowHidden || s.column >= 0 && s.column <= maxColumns && s.hiddenColumns[s.column]
	if s.cell = (openCell{}); cell.Text == "" {
		return nil
	}
	if n := len(s.rows); n == 0 || s.rows[n-1].Number != s.row {
		s.rows, s.book.rows = append(s.rows, table.Row{Number: s.row}), s.book.rows+1
	}
	return errors.Join(s.set(&s.rows[len(s.rows)-1], s.column, cell),
		within(s.book.rows, 2*(table.MaxRows+table.MaxTitleRows), "rows"))
}

// set counts the empty cells before a cell too, since they take memory.
func (s *sheet) set(row *table.Row, column int, cell table.Cell) error {
	if column < 1 {
		return errors.New("a cell has no address")
	}
	more := max(column-len(row.Cells), 0)
	s.cells += max(more, 1)
	if err := within(s.cells, table.MaxCells, "cells"); err != nil {
		return err
	}
	row.Cells = append(row.Cells, make([]table.Cell, more)...)
	row.Cells[column-1] = cell
	return nil
}

func (b *book) shown(c openCell) table.Cell {
	switch number, err := strconv.ParseFloat(strings.TrimSpace(c.value), 64); {
	case c.hasFormula && !c.hasValue && c.kind != "str":
		return table.Cell{Text: "a formula that was never worked out"}
	case c.kind == "s" && err == nil && number >= 0 && number < float64(len(b.strings)):
		return table.Cell{Text: table.Trim(unescape(b.strings[int(number)])), Struck: b.struckStrings[int(number)]}
	case c.kind == "s" && c.hasValue:
		c.value = "a text that the workbook has lost"
	case c.kind == "b" && c.hasValue:
		c.value = strconv.FormatBool(number != 0)
	case (c.kind == "" || c.kind == "n") && err == nil:
		return b.show(b.formatOf(c), number)
	}
	return table.Cell{Text: table.Trim(unescape(c.value))}
}

func (b *book) formatOf(c openCell) format {
	if c.style >= 0 && c.style < len(b.formats) {
		return b.formats[c.style]
	}
	return format{}
}

var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// unescape replaces each _xHHHH_, which is how a workbook writes a character by its UTF-16 code.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var codes []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			if code, _ := strconv.ParseUint(run[2:6], 16, 16); code != '\r' {
				codes = append(codes, uint16(code))
			}
		}
		return string(utf16.Decode(codes))
	})
}

// fillDown gives a merged number to every row that it stands beside.
func (s *sheet) fillDown(reference string) error {
	first, last, _ := strings.Cut(reference, ":")
	column, top := address(first)
	_, bottom := address(last)
	i, found := slices.BinarySearchFunc(s.rows, top, func(row table.Row, number int) int { return row.Number - number })
	if !found || column < 1 || column > len(s.rows[i].Cells) || !s.rows[i].Cells[column-1].Exact {
		return nil
	}
	for next := i + 1; next < len(s.rows) && s.rows[next].Number <= bottom; next++ {
		if err := s.set(&s.rows[next], column, s.rows[i].Cells[column-1]); err != nil {
			return err
		}
	}
	return nil
}
