package study

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/internal/text/listing"
)

const (
	intervalHeading = "95 % interval"
	textColumns     = 79
)

// Table is text in rows. Every row has a cell for each column.
type Table struct {
	Title   string     `json:"title"`
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// table lists the figures one below the other.
func (r Row) table() Table {
	table := Table{Columns: []string{"Figure", "Value"}}
	if slices.ContainsFunc(r, Figure.sampled) {
		table.Columns = append(table.Columns, intervalHeading)
	}
	for _, f := range r {
		if f.Label != "" {
			table.Add([]string{f.Label, f.Text, f.Bounds()}[:len(table.Columns)]...)
		}
	}
	return table
}

// Table is the list for people.
func (l List) Table() Table {
	table := Table{Title: l.Title}
	for i, row := range l.Rows {
		if i == l.Shown && i > 0 {
			break
		}
		var labels, cells []string
		for _, f := range row {
			if f.Label != "" {
				labels, cells = append(labels, f.Label), append(cells, f.Cell())
			}
		}
		table.Columns = labels
		table.Add(cells...)
	}
	if l.Across {
		return table.turned()
	}
	return table
}

// turned exchanges rows and columns. The first column gives the headings.
func (t Table) turned() Table {
	turned := Table{Title: t.Title}
	for i, heading := range t.Columns {
		cells := []string{heading}
		for _, row := range t.Rows {
			cells = append(cells, row[i])
		}
		if i == 0 {
			turned.Columns = cells
		} else {
			turned.Add(cells...)
		}
	}
	return turned
}

func (t Table) text() string {
	table := listing.Indent(listing.Table(t.Columns, t.Rows))
	if t.Title == "" {
		return table
	}
	return wrap(t.Title) + table
}

// Terminal lays the section out for a terminal. The answer comes first. In a long text the tables come last,
// where they stay in view.
func (s Section) Terminal() string {
	var blocks []string
	write := func(paragraphs ...string) {
		for _, paragraph := range paragraphs {
			blocks = append(blocks, wrap(paragraph))
		}
	}
	write(s.Answer...)
	if !s.Brief {
		write(s.Title)
		write(s.Text...)
		for _, c := range s.Charts {
			blocks = append(blocks, c.Text())
		}
	}
	for _, table := range s.Tables {
		blocks = append(blocks, table.text())
	}
	if s.Brief {
		write(s.Text...)
	}
	if s.TOML != "" {
		blocks = append(blocks, s.TOML)
	}
	return strings.Join(blocks, "\n")
}

func wrap(paragraph string) string {
	var text, line string
	// A number keeps its percent sign on the same line.
	for word := range strings.FieldsSeq(strings.ReplaceAll(paragraph, " %", "\x00%")) {
		word = strings.ReplaceAll(word, "\x00", " ")
		if line != "" && utf8.RuneCountInString(line+word) >= textColumns {
			text, line = text+line[1:]+"\n", ""
		}
		line += " " + word
	}
	return text + strings.TrimPrefix(line, " ") + "\n"
}
