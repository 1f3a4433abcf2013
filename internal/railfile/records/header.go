package records

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// Column is a column that the caller wants. A heading is compared with its names by letters and digits
// alone, and without regard to case, so that "Speed (km/h)" is speed_kmh.
type Column struct {
	Name     string
	Also     []string // other headings for the same column
	Optional bool
}

// Matches reports whether a heading names the column.
func (c Column) Matches(heading string) bool {
	heading = lettersAndDigits(heading)
	return heading == lettersAndDigits(c.Name) ||
		slices.ContainsFunc(c.Also, func(name string) bool { return heading == lettersAndDigits(name) })
}

func lettersAndDigits(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, remarks.Shorten(text, 100))
}

// indexesIn lists the cells of a row that name the column.
func (c Column) indexesIn(row table.Row) (indexes []int) {
	for i, cell := range row.Cells {
		if c.Matches(cell.Text) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// findHeader gives the index of the first row that names the most columns, and how many it names.
func findHeader(rows []table.Row, columns []Column) (at, most int) {
	for i, row := range rows[:min(len(rows), table.MaxTitleRows)] {
		found := 0
		for _, c := range columns {
			found += min(len(c.indexesIn(row)), 1)
		}
		if found > most {
			at, most = i, found
		}
	}
	return at, most
}

// separatorOf gives the separator under which the start of a text has the best header. A header of
// one column has no separator, and then a comma in a row is a decimal comma.
func separatorOf(text string, columns []Column) rune {
	end, lines := 0, 0
	for line := range strings.Lines(text) {
		end += len(line)
		if lines++; lines == table.MaxTitleRows {
			break
		}
	}
	best, bestScore := ';', 0
	for _, separator := range ";,\t|" {
		rows := table.SplitCSV(text[:end], separator)
		at, found := findHeader(rows, columns)
		if found == 0 {
			continue
		}
		if score := 2*found + min(len(rows[at].Cells)-1, 1); score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// readHeader finds the wanted columns in a header, and reports whether the table can be read.
func (t *Table) readHeader(header table.Row, columns []Column) bool {
	t.header, t.index = header, map[string]int{}
	for _, cell := range header.Cells {
		if cell.Text != "" && !slices.ContainsFunc(columns, func(c Column) bool { return c.Matches(cell.Text) }) {
			t.Unused = append(t.Unused, cell.Text)
		}
	}
	for _, c := range columns {
		switch indexes := c.indexesIn(header); {
		case len(indexes) == 1:
			t.index[c.Name] = indexes[0]
		case len(indexes) > 1:
			t.Refuse(header.Number, "there are two columns for %s, %s and %s; remove one", c.Name,
				remarks.Quote(header.Cells[indexes[0]].Text), remarks.Quote(header.Cells[indexes[1]].Text))
		case c.Optional:
		case len(t.Unused) > 0:
			t.Refuse(header.Number, "the column %s is missing; add it, or give that heading to one of %s",
				c.Name, remarks.QuoteSome(t.Unused))
		default:
			t.Refuse(header.Number, "the column %s is missing; add it", c.Name)
		}
	}
	return !t.Refused()
}

func exampleHeader(columns []Column) string {
	var names []string
	for _, c := range columns {
		if !c.Optional {
			names = append(names, c.Name)
		}
	}
	if len(names) == 0 && len(columns) > 0 {
		return columns[0].Name
	}
	return strings.Join(names, ",")
}
