package report

import (
	"fmt"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/evidence/study"
)

var (
	figure = regexp.MustCompile(`^([-−–]|none|[<>≤≥~]? ?[-−]?\d.{0,32})$`)
	// marked finds a reference to a section by its ID, one to a requirement, or a test's name.
	marked = regexp.MustCompile(`§[a-z]+(-[a-z]+)*|SR-\d+|\bTest[A-Z]\w+`)
	hump   = regexp.MustCompile(`([a-z])([A-Z])`)
)

// rich escapes a text for HTML, and then turns its references into links. Lines after the first are set
// small.
func rich(text string, numbers map[string]string) template.HTML {
	escaped := marked.ReplaceAllStringFunc(template.HTMLEscapeString(text), func(match string) string {
		switch id := strings.TrimPrefix(match, "§"); {
		case numbers[id] != "":
			return fmt.Sprintf(`<a href="#%s">%s</a>`, id, numbers[id])
		case strings.HasPrefix(match, "SR-"):
			return fmt.Sprintf(`<a class="sr" href="#%s">%[1]s</a>`, match)
		}
		return hump.ReplaceAllString(match, "$1<wbr>$2")
	})
	lines := strings.Split(escaped, "\n")
	for i := 1; i < len(lines); i++ {
		lines[i] = "<small>" + lines[i] + "</small>"
	}
	return template.HTML(strings.Join(lines, ""))
}

// align sets a column to the right if it holds nothing but figures.
func align(table study.Table, column int) string {
	class := "words"
	for _, row := range table.Rows {
		if cell := row[column]; column > 0 && figure.MatchString(cell) {
			class = "figure"
		} else if cell != "" {
			return "words"
		}
	}
	return class
}

// The columns whose cells are commands or flags.
const (
	replayColumn = "Replay"
	planColumn   = "Campaign's flags"
)

// cellClass fades the zeros, so that the eye finds the counts, and marks all that went wrong.
func cellClass(table study.Table, column int, cell string) string {
	switch {
	case cell == "0" || cell == "–":
		return "zero"
	case cell == escapedWord, cell == "NO", slices.Contains([]string{"Hazard", "False orders", "Flagged controls", "Failed", "Escaped"}, table.Columns[column]):
		return "hazard"
	case table.Columns[column] == replayColumn, table.Columns[column] == planColumn:
		return "command"
	}
	return ""
}
