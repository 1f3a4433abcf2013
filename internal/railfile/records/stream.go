package records

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// Stream reads a table one line at a time, for rows that arrive while the program runs. The lines are CSV
// under a header, or JSON objects whose keys are the names of the columns. Its Table keeps no Rows.
type Stream struct {
	Table
	columns []Column
	lines   int
	isJSON  bool
}

// NewStream begins to read the named source.
func NewStream(name string, columns ...Column) *Stream {
	return &Stream{Table: Table{List: remarks.New(name).Rows("")}, columns: columns}
}

// IsJSON reports whether a text begins as JSON does, and not as CSV. It passes over comments.
func IsJSON(text string) bool {
	for text = table.Trim(text); isComment(text); text = table.Trim(text) {
		_, text, _ = strings.Cut(text, "\n")
	}
	return strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[") &&
		strings.HasPrefix(table.Trim(text[1:]+"{"), "{")
}

func isComment(line string) bool {
	return strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "//")
}

// Line takes the next line, and reports whether it is a row of data. Err has any problem.
func (s *Stream) Line(text string) (row Row, isData bool) {
	s.lines++
	switch text = strings.Trim(text, " \r\n\uFEFF"); {
	case table.Trim(text) == "" || isComment(text):
	case s.isJSON || s.index == nil && IsJSON(text):
		return s.jsonRow(text)
	case s.index == nil:
		s.seekHeader(text)
	default:
		for _, cells := range table.SplitCSV(text, s.separator) {
			cells.Number = s.lines
			if row, isData = s.row(cells); isData {
				s.findDecimalMark([]Row{row})
			}
		}
	}
	return row, isData
}

// seekHeader takes a line for the header if it names two columns, and otherwise for a title. A line that
// begins with a number shows that the header is missing.
func (s *Stream) seekHeader(text string) {
	s.separator = separatorOf(text, s.columns)
	rows := table.SplitCSV(text, s.separator)
	first, _, _ := strings.Cut(strings.NewReplacer(";", ",", "\t", ",").Replace(text), ",")
	_, isNumber := table.ParseNumber(first, ".")
	if _, found := findHeader(rows, s.columns); found >= min(2, len(s.columns)) {
		rows[0].Number = s.lines
		s.readHeader(rows[0], s.columns)
	} else if isNumber || s.lines >= table.MaxTitleRows {
		s.Refuse(s.lines, "there is no header above this row; begin with the row %s", exampleHeader(s.columns))
	}
}

func (s *Stream) jsonRow(text string) (Row, bool) {
	if !s.isJSON {
		s.isJSON, s.mark, s.index = true, ".", map[string]int{}
		for i, c := range s.columns {
			s.index[c.Name] = i
		}
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &object); err != nil || object == nil {
		s.Refuse(s.lines, "%s is not one whole JSON object; write each row as {...} on a line of its own, "+
			"with nothing around it", remarks.Quote(text))
		return Row{}, false
	}
	cells := make([]table.Cell, len(s.columns))
	for _, key := range slices.Sorted(maps.Keys(object)) {
		i := slices.IndexFunc(s.columns, func(c Column) bool { return c.Matches(key) })
		switch {
		case i >= 0 && cells[i].Text != "":
			s.Refuse(s.lines, "there are two keys for %s; remove one", s.columns[i].Name)
		case i >= 0:
			cells[i] = jsonCell(object[key])
		case len(s.Unused) < remarks.Max && !slices.Contains(s.Unused, key):
			s.Unused = append(s.Unused, key)
		}
	}
	return Row{Number: s.lines, in: &s.Table, cells: table.Row{Cells: cells}}, true
}

// jsonCell gives a string without its quotation marks, null as an empty cell, and any other value as it is written.
func jsonCell(value json.RawMessage) table.Cell {
	var text string
	if json.Unmarshal(value, &text) == nil {
		return table.Cell{Text: table.Trim(text)}
	}
	return table.Cell{Text: string(value), Exact: true}
}
