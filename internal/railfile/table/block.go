package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// block is a header and the rows under it. It holds one table, or several side by side.
type block struct {
	remarks.List
	sheet   *Sheet
	header  int // its row
	height  int // 2 with a row of units or subheadings, 0 if there is no header
	columns []*column
	rows    []Row
	// repeatedAt lists the rows at which the header stands again, as on each page of a printed table.
	repeatedAt []int
}

func (r Row) numbers() (count int) {
	for _, cell := range r.Cells {
		if looksNumeric(cell.Text) {
			count++
		}
	}
	return count
}

func (r Row) isComment() bool { return strings.HasPrefix(r.Cell(0).Text, "# ") }

func (r Row) hasCanonical(wanted role) bool {
	return slices.ContainsFunc(r.Cells, func(cell Cell) bool {
		h, _ := canonicalHeading(cell.Text)
		return h.canonical == wanted
	})
}

func (r *reader) blocksOf(sheet *Sheet, problems remarks.List) (blocks []*block) {
	rows := sheet.Rows
	var last *block
	for i := 0; i < len(rows) && len(blocks) <= maxTables && (last != nil || rows[i].Number <= MaxTitleRows); i++ {
		b := r.headerAt(rows, i, last == nil || !last.hasPositions())
		if b == nil {
			if last != nil && !rows[i].isComment() {
				last.rows = append(last.rows, rows[i])
			}
			continue
		}
		if last != nil {
			last.dropTitles()
		}
		if i += b.height - 1; last == nil || !b.repeats(last) {
			b.List, b.sheet = problems, sheet
			last, blocks = b, append(blocks, b)
		} else {
			last.repeatedAt = append(last.repeatedAt, b.header)
		}
	}
	if last != nil {
		last.dropFootnotes()
	} else if i := slices.IndexFunc(rows, func(row Row) bool { return row.numbers() > 1 }); i >= 0 &&
		len(r.choices) > 0 && sheet.separator != 0 {
		return []*block{{List: problems, sheet: sheet, rows: rows[i:], columns: make([]*column, 0, len(rows[i].Cells))}}
	}
	return blocks
}

// headerAt gives the block that begins at a row, if one does. Inside a table it takes more to be a
// header, since a caption or a mistyped row that was taken for one would cut the table short.
func (r *reader) headerAt(rows []Row, i int, first bool) *block {
	row := rows[i]
	sure := row.Number <= MaxTitleRows && (first || !row.isComment()) && row.hasCanonical(position) &&
		row.hasCanonical(speed)
	if !sure && (row.numbers() > 0 || len(row.texts()) < 2 || len(row.Cells) > maxColumns ||
		!first && row.isComment()) {
		return nil
	}
	var below []Row
	for _, next := range rows[i+1 : min(len(rows), i+20)] {
		if !next.isComment() {
			below = append(below, next)
		}
	}
	if !sure && !slices.ContainsFunc(below[:min(len(below), 2)], func(next Row) bool { return next.numbers() > 0 }) {
		return nil
	}
	b := r.newBlock(row, Row{})
	if len(below) > 0 && b.isContinuedBy(below[0], sure) {
		b = r.newBlock(row, below[0])
		b.height = 1 + slices.IndexFunc(rows[i:], func(other Row) bool { return other.Number == below[0].Number })
		below = below[1:]
	}
	if sure || len(below) > 0 && b.fitsRow(below[0], first) {
		return b
	}
	return nil
}

// isContinuedBy reports whether a row holds the header's units or subheadings.
func (b *block) isContinuedBy(row Row, sure bool) bool {
	if row.numbers() > 0 || !sure && row.hasCanonical(position) && row.hasCanonical(speed) {
		return false
	}
	lower := func(cell Cell) bool {
		h := readHeading(cell.Text)
		return h.words&wUnknown == 0 && (len(h.units) > 0 || !sure && h.words&wRole != 0)
	}
	if !slices.ContainsFunc(row.Cells, lower) {
		return false
	}
	// Unknown headings have only units below them. A title with a word that is known has a whole header.
	known, named := 0, 0
	for _, c := range b.columns {
		if c.rank >= partlyKnown && (c.rank > partlyKnown || len(c.heading.units) > 0) {
			known++
		}
		if readHeading(row.Cell(c.index).Text).words&wRole != 0 {
			named++
		}
	}
	return known > 0 || named == 0 && len(b.columns) >= len(row.Cells) &&
		!slices.ContainsFunc(b.columns, func(c *column) bool {
			return c.title == "" && row.Cell(c.index).Text != ""
		})
}

// fitsRow reports whether the header fits the first row under it.
func (b *block) fitsRow(row Row, first bool) bool {
	numeric, headed, bare := false, 0, false
	for _, c := range b.columns {
		if looksNumeric(row.Cell(c.index).Text) {
			numeric = numeric || roles[c.role].of != noDimension && (c.rank >= weak || first && c.rank == partlyKnown)
			if bare = bare || c.title == ""; c.title != "" {
				headed++
			}
		}
	}
	if first {
		return numeric || headed > 1
	}
	return numeric && !bare
}

// hasPositions reports whether the header has a column of positions, and so is more than a title's details.
func (b *block) hasPositions() bool {
	return slices.ContainsFunc(b.columns, func(c *column) bool {
		return roles[c.role].of == distances && c.rank >= partlyKnown
	})
}

// score says how well a header is understood. The separator of a CSV file is the one with the best score.
func (b *block) score() (score int) {
	for _, c := range b.columns {
		if !strings.ContainsAny(c.title, ";|") {
			score += 1 + 2*int(c.rank)
		}
	}
	return score
}

func (b *block) repeats(other *block) bool {
	return slices.EqualFunc(b.columns, other.columns, func(x, y *column) bool { return x.title == y.title })
}

// dropTitles takes from the end the rows that belong to the next header.
func (b *block) dropTitles() {
	for n := len(b.rows); n > 0 && b.rows[n-1].numbers() == 0 && !b.rows[n-1].Broken; n-- {
		b.rows = b.rows[:n-1]
	}
}

// dropFootnotes takes from the end a total, and remarks that cannot be a mistyped last row.
func (b *block) dropFootnotes() {
	for n := len(b.rows); n > 0; n-- {
		row := b.rows[n-1]
		if row.Broken {
			return
		}
		texts := row.texts()
		word := strings.Trim(strings.ToLower(texts[0]), ": ")
		total := slices.Contains([]string{"total", "totals", "sum", "summe", "gesamt", "totale"}, word)
		remark := row.numbers() == 0 && (len(strings.Fields(texts[0])) > 2 || strings.Contains(texts[0], ":") ||
			n > 1 && row.Number > b.rows[n-2].Number+1)
		if !total && !remark {
			return
		}
		b.Warn(row.Number, "%s is taken for a remark, and is not used", remarks.Quote(texts[0]))
		b.rows = b.rows[:n-1]
	}
}

// newBlock reads a header. A heading runs on over blank cells that have a subheading.
func (r *reader) newBlock(upper, lower Row) *block {
	b := &block{header: upper.Number, height: 1}
	over := ""
	for i := range max(len(upper.Cells), len(lower.Cells)) {
		top, bottom := upper.Cell(i).Text, lower.Cell(i).Text
		if bottom == "" || top != "" {
			over = top
		}
		c := &column{index: i, heading: readHeading(over), source: "the heading"}
		if bottom != "" {
			c.subheading(readHeading(bottom), top == "")
		}
		c.title = remarks.Tidy(over + " " + bottom)
		for _, name := range []string{cmp.Or(remarks.Tidy(top), c.title), c.title, remarks.Tidy(bottom)} {
			if name != "" {
				c.names = append(c.names, name)
			}
		}
		c.role, c.rank = c.heading.meaning()
		r.applyChoice(c)
		b.columns = append(b.columns, c)
	}
	return b
}

// address gives each column the name that a spreadsheet has for its heading's cell.
func (b *block) address(c *column) string {
	switch {
	case b.height == 0:
		return letter(c.index)
	case b.sheet.Name != "":
		return remarks.Tidy(b.sheet.Name) + "!" + letter(c.index) + strconv.Itoa(b.header)
	}
	return letter(c.index) + strconv.Itoa(b.header)
}
