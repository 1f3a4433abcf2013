package table

import (
	"encoding/csv"
	"errors"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

const maxCSVBytes = 16 << 20

// ReadCSV reads the tables in a text.
func ReadCSV(line *draft.Line, text string, given remarks.Choices) {
	if len(text) > maxCSVBytes {
		line.Refuse(0, "the file is larger than the limit of %d MiB for CSV; check that it is the right one",
			maxCSVBytes>>20)
		return
	}
	if !tree.ShortLines(line.Rows(""), text) {
		return
	}
	r := newReader(line, given)
	sheet := Sheet{separator: r.separatorOf(text)}
	if strings.Count(text, string(sheet.separator)) > MaxCells+tree.MaxLineBytes {
		line.Refuse(0, "the table has more than the limit of %d cells; remove the columns that a line does not need",
			MaxCells)
		return
	}
	if sheet.Rows = SplitCSV(text, sheet.separator); len(sheet.Rows) > MaxRows+MaxTitleRows {
		line.Refuse(0, "the table has more than the limit of %d rows", MaxRows)
		return
	}
	r.read([]Sheet{sheet})
}

// separatorOf gives the separator under which the start of the text makes the most sense.
func (r *reader) separatorOf(text string) rune {
	end, lines := 0, 0
	for line := range strings.Lines(text) {
		if end, lines = end+len(line), lines+1; lines > MaxTitleRows+5 || end > 4*tree.MaxLineBytes {
			break
		}
	}
	best, bestScore := ',', 0
	for _, separator := range ",;\t|" {
		rows := SplitCSV(text[:end], separator)
		for i, row := range rows {
			score := row.numbers()
			if b := r.headerAt(rows, i, true); b != nil {
				if score = 1000 * b.score(); i+1 < len(rows) && len(rows[i+1].Cells) < 2 {
					score /= 10
				}
			} else if i > 0 && len(row.Cells) != len(rows[i-1].Cells) {
				continue
			}
			if score > bestScore {
				best, bestScore = separator, score
			}
		}
	}
	return best
}

// SplitCSV gives the rows of a text that are not blank. A title may have a stray quotation mark, so
// reading goes on after a broken row within the first MaxTitleRows rows.
func SplitCSV(text string, separator rune) (rows []Row) {
	rows = make([]Row, 0, min(strings.Count(text, "\n"), MaxRows+MaxTitleRows)+1)
	for before := 0; before <= MaxTitleRows; {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace, reader.ReuseRecord = separator, -1,
			separator != '\t', true
		texts, err := reader.Read()
		for ; err == nil && len(rows) <= MaxRows+MaxTitleRows; texts, err = reader.Read() {
			if line, _ := reader.FieldPos(0); slices.ContainsFunc(texts, hasContent) {
				row := Row{Number: before + line, Cells: make([]Cell, len(texts))}
				for i, text := range texts {
					row.Cells[i].Text = Trim(text)
				}
				rows = append(rows, row)
			}
		}
		var syntax *csv.ParseError
		if !errors.As(err, &syntax) {
			break
		}
		before += syntax.StartLine
		rows = append(rows, Row{Number: before, Broken: true})
		for range syntax.StartLine {
			_, text, _ = strings.Cut(text, "\n")
		}
	}
	return rows
}

// hasContent is false for a blank cell, a dash, and for a piece of a rule such as -----.
func hasContent(text string) bool {
	text = Trim(text)
	return !isEmpty(text) && (len(text) < 3 || strings.Trim(text, "-=:") != "")
}
