package study

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"slices"
	"strings"
)

// exportFormat is the version of the JSON.
const exportFormat = 1

// Output is a result or a section, as a command writes it.
type Output interface {
	Section() Section
	WriteJSON(io.Writer) error
	WriteCSV(io.Writer) error
}

// WriteJSON writes one object: a point's figures, or a sweep's points under "points".
func (r Result) WriteJSON(w io.Writer) error {
	head := object{{"format", exportFormat}, {"study", r.study.Name}, {"seed", r.seed}}
	points := make([]object, len(r.Points))
	for i := range points {
		points[i] = r.pointObject(i)
	}
	if r.swept == "" {
		return writeJSON(w, append(head, points[0]...))
	}
	return writeJSON(w, append(head, member{"sweep", r.swept}, member{"points", points}))
}

func (r Result) pointObject(i int) object {
	point := r.Points[i]
	o := append(r.line(i, point.Figures).object(), member{"parameters", r.params[i].object()})
	if point.Answer != nil {
		o = append(o, member{"answer", point.Answer})
	}
	for _, list := range point.Lists {
		rows := make([]object, len(list.Rows))
		for j, row := range list.Rows {
			rows[j] = row.object()
		}
		o = append(o, member{list.Key, rows})
	}
	if point.TOML != "" {
		o = append(o, member{"toml", point.TOML})
	}
	return append(o, member{"notes", append([]string{}, point.Notes...)})
}

// line is a point's figures, after the swept parameter if there is one.
func (r Result) line(i int, figures Row) Row {
	if r.swept == "" || len(figures) > 0 && figures[0].Key == r.swept {
		return figures
	}
	return append(Row{r.params[i].Get(r.swept)}, figures...)
}

// WriteCSV writes a line for each point and case: its figures, then its other parameters.
func (r Result) WriteCSV(w io.Writer) error {
	var (
		lines []Row
		keys  []string
	)
	for i := range r.Points {
		for _, figures := range r.cases(i) {
			lines = append(lines, append(r.line(i, figures).flat(), r.params[i]...))
		}
		for _, f := range lines[len(lines)-1] {
			if !slices.Contains(keys, f.Key) {
				keys = append(keys, f.Key)
			}
		}
	}
	records := [][]string{keys}
	for _, line := range lines {
		record := make([]string, len(keys))
		for j, key := range keys {
			record[j] = line.Get(key).spreadsheetCell()
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// spreadsheetCell keeps a user's words, such as a file's name, from being taken for a formula.
func (f Figure) spreadsheetCell() string {
	if f.quoted && strings.IndexAny(f.literal, "=+-@\t\r") == 0 {
		return "'" + f.literal
	}
	return f.literal
}

// Section implements Output.
func (s Section) Section() Section { return s }

// WriteJSON writes the text, the tables, and the points of the charts.
func (s Section) WriteJSON(w io.Writer) error {
	var points []object
	for _, row := range s.chartRows() {
		points = append(points, row.object())
	}
	return writeJSON(w, object{{"format", exportFormat}, {"title", s.Title}, {"command", s.Command},
		{"answer", append([]string{}, s.Answer...)}, {"text", s.Text}, {"tables", s.Tables}, {"points", points}})
}

// WriteCSV writes a line for each point of the charts.
func (s Section) WriteCSV(w io.Writer) error {
	records := [][]string{{"chart", "series", "x", "y"}}
	for _, row := range s.chartRows() {
		var record []string
		for _, f := range row {
			record = append(record, f.spreadsheetCell())
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

func (s Section) chartRows() []Row {
	var rows []Row
	for _, c := range s.Charts {
		for _, series := range c.Series {
			for _, p := range series.Points {
				rows = append(rows, Row{Word("chart", "", c.Title), Word("series", "", series.Name),
					Computed("x", "", p.X, Plain), Computed("y", "", p.Y, Plain)})
			}
		}
	}
	return rows
}

func writeJSON(w io.Writer, o object) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(o)
}
