package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// choice is one --column.
type choice struct {
	text, column string
	role         role
	unit         unit   // none leaves it to the file
	only         string // With the role lineName, the rows with this value are used.
	matched      bool
}

// CheckChoice reports what is wrong with a HEADING=MEANING, whatever the file.
func CheckChoice(text string) error {
	_, err := parseChoice(text)
	return err
}

// parseChoice takes the two sides in either order.
func parseChoice(text string) (*choice, error) {
	if heading, value, found := strings.Cut(text, "="+onlyPrefix); found && heading != "" {
		return &choice{text: text, column: remarks.Tidy(heading), role: lineName, only: remarks.Tidy(value)}, nil
	}
	last := strings.LastIndex(text, "=")
	if last <= 0 {
		return nil, fmt.Errorf("%s is not HEADING=MEANING, as in 'Tempo=speed_kmh'", remarks.Quote(text))
	}
	first, rest, _ := strings.Cut(text, "=")
	var all []string
	for _, sides := range [][2]string{{text[:last], text[last+1:]}, {rest, first}} {
		for r := range lineName {
			for u := range unitCount {
				if all = append(all, spell(r, u)); strings.EqualFold(strings.TrimSpace(sides[1]), spell(r, u)) {
					return &choice{text: text, column: remarks.Tidy(sides[0]), role: r, unit: u}, nil
				}
			}
		}
	}
	if meant, ok := suggest.Nearest(text[last+1:], all); ok {
		return nil, fmt.Errorf("unknown meaning %s; did you mean %q?", remarks.Quote(text[last+1:]), meant)
	}
	var names []string
	for _, r := range roles[:lineName] {
		names = append(names, r.name)
	}
	return nil, fmt.Errorf("unknown meaning %s; use one of %s, with a unit if need be, as in speed_mph, or only:NAME",
		remarks.Quote(text[last+1:]), suggest.Join(names))
}

func (c *choice) names(col *column) bool {
	return slices.ContainsFunc(col.names, func(name string) bool { return strings.EqualFold(name, c.column) })
}

// letter names a column as a spreadsheet does.
func letter(index int) string {
	if index < 26 {
		return string(rune('A' + index))
	}
	return letter(index/26-1) + letter(index%26)
}

// option is one answer to a question about a column.
type option struct {
	when   string
	column *column
	role   role
	unit   unit
}

// offers gives the choices for each option, which include the choices made so far.
func (r *reader) offers(options ...option) (offers []remarks.Offer) {
	for _, o := range options[:min(len(options), maxOptions)] {
		offers = append(offers, r.offer(o.when, o.column, spell(o.role, o.unit)))
	}
	return offers
}

// maxOptions bounds the work for a table with very many columns.
const maxOptions = 16

// offer gives a column a meaning, in place of an earlier choice for it.
func (r *reader) offer(when string, col *column, meaning string) remarks.Offer {
	given := r.given
	given.Columns = nil
	for _, c := range r.choices {
		if c != col.choice {
			given.Columns = append(given.Columns, c.text)
		}
	}
	given.Columns = append(given.Columns, r.nameOf(col)+"="+meaning)
	return remarks.Offer{When: when, Choices: given}
}

// nameOf gives the first of a column's names that no other column has. The last is its address.
func (r *reader) nameOf(col *column) string {
	for _, name := range col.names {
		shared := false
		for _, b := range r.blocks {
			shared = shared || slices.ContainsFunc(b.columns, func(other *column) bool {
				return other != col && (&choice{column: name}).names(other)
			})
		}
		if !shared {
			return name
		}
	}
	return col.names[len(col.names)-1]
}

func unitOptions(col *column, among []unit) (options []option) {
	for _, u := range among {
		if units[u].of == roles[col.role].of {
			options = append(options, option{"if it is in " + u.String(), col, col.role, u})
		}
	}
	return options
}

func ignoring(col *column) option { return option{"if it is something else", col, unused, noUnit} }
