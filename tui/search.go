package tui

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// queryMax bounds what is typed into a list, in bytes.
const queryMax = 64

// listItem is one row of a list that can be searched by typing.
type listItem struct {
	key    string // the key that does the same outside the list, if there is one
	name   string
	ink    paint.Ink // of the name
	text   string
	detail string // shown only under the chosen item
	choose func()
}

// relevance is lower for a better match with a query, and -1 for none. Every word must occur somewhere.
func (item *listItem) relevance(query string) int {
	spaced := func(text string) string { return strings.ToLower(strings.ReplaceAll(text, "-", " ")) }
	name, words := spaced(item.name), strings.Fields(spaced(query))
	within := func(text string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
	}
	switch phrase := strings.Join(words, " "); {
	case query == "" || query == item.key || phrase == name:
		return 0
	case strings.HasPrefix(name, phrase):
		return 1
	case within(name):
		return 2
	case within(name + " " + spaced(item.text+" "+item.detail)):
		return 3
	}
	return -1
}

// search returns the items that match a query, the best first.
func search(query string, items []listItem) []listItem {
	found := slices.DeleteFunc(slices.Clone(items), func(item listItem) bool { return item.relevance(query) < 0 })
	slices.SortStableFunc(found, func(a, b listItem) int { return cmp.Compare(a.relevance(query), b.relevance(query)) })
	return found
}

// typeIntoList edits the query of a list, and reports whether the key was for that. While the query is
// empty, the space and the keys q and ? keep their usual meanings; no name begins with them.
func (o *openSheet) typeIntoList(name string) bool {
	character, size := utf8.DecodeRuneInString(name)
	switch {
	case o.query == "" && (name == "space" || name == "q" || name == "?"):
		return false
	case name == "backspace":
		_, last := utf8.DecodeLastRuneInString(o.query)
		o.query = o.query[:len(o.query)-last]
	case name != "space" && (size != len(name) || !unicode.IsGraphic(character)):
		return false
	case len(o.query) >= queryMax:
	case name == "space":
		o.query += " "
	default:
		o.query += name
	}
	o.first, o.chosen = 0, 0
	return true
}

// listEntries gives each item one line. The chosen one is shown in full, if that leaves room for others.
func (m *model) listEntries(width int, items []listItem) []entry {
	const unlimited, roomyRows, fullRows = 1000, 6, 3
	if len(items) == 0 {
		return []entry{{lines: paint.Wrap(width, nil, paint.Dim.Text("Nothing matches. Backspace erases a letter."))}}
	}
	o, rows := &m.sheet, make([][]paint.Span, len(items))
	o.chosen = min(o.chosen, len(items)-1)
	for i, item := range items {
		rows[i] = []paint.Span{paint.Accent.Text(item.key), item.ink.Text(item.name), paint.Plain.Text(item.text)}
	}
	entries := make([]entry, len(items))
	for i, lines := range paint.Table(unlimited, 2, rows...) {
		if i == o.chosen && (o.rows >= roomyRows || len(items)+fullRows-1 <= o.rows) {
			lines = inFull(width, lines[0], &items[i])
		}
		lines = lines[:min(len(lines), max(o.rows, 1))]
		entries[i] = entry{lines: lines, key: "item " + items[i].name, choose: items[i].choose}
	}
	return entries
}

// inFull wraps the text of an item's row, and adds its detail.
func inFull(width int, row paint.Line, item *listItem) (block paint.Block) {
	const leastTextWidth = 36
	start := row[:len(row)-1]
	if width-start.Width() < leastTextWidth {
		block, start = paint.Block{start}, paint.Line{paint.Gap(2)}
	}
	block = append(block, paint.Wrap(width, start, paint.Plain.Text(item.text))...)
	if item.detail != "" {
		block = append(block, paint.Wrap(width, paint.Line{paint.Gap(start.Width())}, paint.Dim.Text(item.detail))...)
	}
	return block
}
