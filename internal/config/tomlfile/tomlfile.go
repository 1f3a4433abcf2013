// Package tomlfile reads TOML files strictly: it refuses unknown keys, and reports every problem with its line.
package tomlfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// The limits of a TOML file. The settings with all their comments take about 5 KiB and 50 keys.
const (
	BytesMax       = 1 << 20
	tomlKeysMax    = 10_000
	tomlNestingMax = 8
	problemsMax    = 50
)

// document is a TOML file that is being read strictly. Its reader asks the tables for each key that
// it knows, and then calls finish, which refuses all other keys and reports every problem at once.
type document struct {
	name     string
	lines    map[string]int // of every key and table, by path
	tables   []*Table
	problems []problem
}

type problem struct {
	line int // 0 if there is none to blame
	text string
}

// Parse returns the top table of a text. Its error is one that makes reading on pointless.
// newestFormat is the highest value of the optional key "format" that the caller understands.
func Parse(name, text string, newestFormat int) (*Table, error) {
	doc := &document{name: name}
	values, ok := doc.parse(strings.Split(text, "\n"))
	if !ok {
		return nil, doc.report()
	}
	top := doc.newTable("", values)
	if format, _ := values["format"].(int64); format > int64(newestFormat) {
		doc.problems = nil
		top.Refuse("format", "%d is from a newer release; this one reads format %d", format, newestFormat)
		return nil, doc.report()
	}
	Read(top, "format", new(int), AsInt(1, newestFormat))
	return top, nil
}

// parse gets past a malformed key by blanking its line, so that later problems are found as well.
func (d *document) parse(lines []string) (map[string]any, bool) {
	for len(d.problems) < problemsMax {
		text := []byte(strings.Join(lines, "\n"))
		var excess *problem
		if d.lines, excess = locateKeys(text); excess != nil {
			d.problems = append(d.problems, *excess)
			break
		}
		values := map[string]any{}
		err := toml.Unmarshal(text, &values)
		if err == nil {
			return values, true
		}
		line := 0
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = syntax.Position()
		}
		if line < 1 || line > len(lines) {
			d.problems = append(d.problems, problem{0, err.Error()})
			break
		}
		d.problems = append(d.problems, problem{line, explainSyntax(err, lines[line-1])})
		if !standsAlone(lines[line-1]) {
			break
		}
		lines[line-1] = ""
	}
	return nil, false
}

// standsAlone reports whether a line is one whole key and value, which no other line depends on.
func standsAlone(line string) bool {
	return strings.Contains(line, "=") && !strings.ContainsAny(line, "[]{}") &&
		!strings.Contains(line, `"""`) && !strings.Contains(line, "'''")
}

func explainSyntax(err error, line string) string {
	cause := strings.TrimPrefix(err.Error(), "toml: ")
	_, value, assigns := strings.Cut(line, "=")
	value, _, _ = strings.Cut(value, "#")
	switch value = strings.TrimSpace(value); {
	case strings.Contains(cause, "already"):
		return cause + "; keep one of the two"
	case strings.ContainsAny(line, "\u00a0\u200b\u202f\u3000"):
		return "the line has a no-break or invisible space, as web pages and word processors leave; type it again"
	case !assigns:
		return cause + `; a line is key = value, [table] or # comment`
	case strings.ContainsAny(value, "“”„‘’"):
		return cause + `; use straight quotes (")`
	case strings.Contains(value, `\`):
		return cause + `; put text with backslashes in single quotes: 'C:\lines\a.csv'`
	}
	return cause + `; write text and durations in quotes ("100ms"), numbers as 1000 or 0.5, and true or false in lower case`
}

// Finish returns all the problems of the file, or nil.
func (t *Table) Finish() error {
	d := t.doc
	for _, t := range d.tables {
		for _, key := range slices.Sorted(maps.Keys(t.Values)) {
			if !slices.Contains(t.known, key) {
				d.problems = append(d.problems, problem{t.line(key), d.explainUnknown(t, key)})
			}
		}
	}
	return d.report()
}

func (d *document) explainUnknown(in *Table, key string) string {
	for _, other := range d.tables {
		if slices.Contains(other.known, key) {
			return fmt.Sprintf("unknown key %q %s; it belongs %s", key, in.place(), other.place())
		}
	}
	return suggest.Unknown("key", key, in.known).Error()
}

func (d *document) report() error {
	slices.SortStableFunc(d.problems, func(a, b problem) int { return cmp.Compare(a.line, b.line) })
	var all []error
	for _, p := range d.problems[:min(len(d.problems), problemsMax)] {
		switch {
		case d.name == "": // The text is no file's, so a line would mean nothing.
			all = append(all, errors.New(p.text))
		case p.line == 0:
			all = append(all, fmt.Errorf("%s: %s", d.name, p.text))
		default:
			all = append(all, fmt.Errorf("%s: line %d: %s", d.name, p.line, p.text))
		}
	}
	if more := len(d.problems) - problemsMax; more > 0 {
		all = append(all, fmt.Errorf("%s: and %d more problems", d.name, more))
	}
	return errors.Join(all...)
}
