package paint

import (
	"fmt"
	"strings"
	"sync"

	"charm.land/lipgloss/v2"
	"charm.land/lipgloss/v2/table"
)

// Lip Gloss draws these as the borders of a table, so that its output can be divided into cells again.
// They are private-use characters, which Ink.Text removes from any text.
const (
	columnMark = "\uE000"
	rowMark    = "\uE001"
)

// Table sets rows of cells in columns, in at most width terminal columns, and returns the lines of
// each row. The first few columns, as many as rigid says, keep their full width. The others wrap their
// text if the room is short. Every row must have the same number of cells.
func Table(width, rigid int, rows ...[]Span) []Block {
	if len(rows) == 0 {
		return nil
	}
	blocks, row := make([]Block, len(rows)), 0
	for _, text := range layOut(width, rigid, rows) {
		if strings.HasPrefix(text, rowMark) {
			row++
			continue
		}
		var line Line
		for column, cell := range strings.Split(text, columnMark) {
			trimmed := strings.TrimRight(cell, " ")
			line = append(line, rows[row][column].ink.Text(trimmed))
			if column < len(rows[row])-1 {
				line = append(line, Gap(len(cell)-len(trimmed)+1))
			}
		}
		blocks[row] = append(blocks[row], line)
	}
	return blocks
}

// layouts keeps the latest results of layOut. A long table takes milliseconds to lay out, and a screen
// draws the same one ten times a second.
var layouts = struct {
	sync.Mutex
	lines map[string][]string
}{lines: map[string][]string{}}

const layoutsKept = 32

func layOut(width, rigid int, rows [][]Span) []string {
	var key strings.Builder
	fmt.Fprint(&key, width, rigid)
	for _, row := range rows {
		key.WriteString(rowMark)
		for _, cell := range row {
			key.WriteString(cell.text)
			key.WriteString(columnMark)
		}
	}
	layouts.Lock()
	defer layouts.Unlock()
	lines, known := layouts.lines[key.String()]
	if !known {
		if len(layouts.lines) >= layoutsKept {
			clear(layouts.lines)
		}
		lines = strings.Split(newTable(width, rigid, rows).String(), "\n")
		layouts.lines[key.String()] = lines
	}
	return lines
}

func newTable(width, rigid int, rows [][]Span) *table.Table {
	t := table.New().Border(lipgloss.Border{Left: columnMark, Top: rowMark, Middle: rowMark}).
		BorderTop(false).BorderBottom(false).BorderLeft(false).BorderRight(false).BorderRow(true).
		Width(width).FitContent()
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		texts := make([]string, len(row))
		for column, cell := range row {
			texts[column] = cell.text
			widths[column] = max(widths[column], cell.width)
		}
		t.Row(texts...)
	}
	return t.StyleFunc(func(_, column int) lipgloss.Style {
		if column < rigid {
			return cellStyle.Width(widths[column] + cellStyle.GetPaddingRight())
		}
		return cellStyle
	})
}

// Indent returns the lines of some blocks, one column from the left edge.
func Indent(blocks ...Block) (all Block) {
	for _, block := range blocks {
		for _, line := range block {
			all = append(all, Line{Gap(1)}.With(line...))
		}
	}
	return all
}
