// Package listing lays out the tables and lists that commands print, with Lip Gloss. The output is
// plain text, so that it reads the same in a terminal, a pipe and a file.
package listing

import (
	"strings"

	"charm.land/lipgloss/v2"
	"charm.land/lipgloss/v2/list"
	"charm.land/lipgloss/v2/table"

	"github.com/cabwatch/cabwatch/internal/text/cli"
)

var cellStyle = lipgloss.NewStyle().PaddingRight(2)

// Table aligns rows in columns, under headings if there are any. A cell may have several lines.
// Control characters in the cells are made harmless.
func Table(headings []string, rows [][]string) string {
	t := table.New().StyleFunc(func(int, int) lipgloss.Style { return cellStyle }).
		BorderTop(false).BorderBottom(false).BorderLeft(false).BorderRight(false).BorderColumn(false)
	if len(headings) > 0 {
		rules := make([]string, len(headings))
		for i, heading := range headings {
			rules[i] = strings.Repeat("─", lipgloss.Width(heading))
		}
		t.Rows(printable(headings), rules)
	}
	for _, row := range rows {
		t.Row(printable(row)...)
	}
	return trimLines(t.String())
}

// List puts each item on a line of its own, after a dash.
func List(items ...string) string {
	return trimLines(list.New(printable(items)).Enumerator(list.Dash).String())
}

// Indent moves every line of a text two columns to the right.
func Indent(text string) string {
	return trimLines(lipgloss.NewStyle().MarginLeft(2).Render(strings.TrimSuffix(text, "\n")))
}

func printable(texts []string) (safe []string) {
	for _, text := range texts {
		safe = append(safe, cli.Printable(text))
	}
	return safe
}

// trimLines removes the spaces with which Lip Gloss fills its lines, and ends each with a newline.
func trimLines(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return out.String()
}
