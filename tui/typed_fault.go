package tui

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The lists of faults and of variables also take a fault that is typed out, such as flip:ram:0x19c1:3.

func isTypedOut(query string) bool { return strings.Contains(query, ":") }

func isMemory(name string) bool { return slices.Contains(dmi.Memories(), dmi.MemoryName(name)) }

// typedName makes the name of a fault from a query with a colon. Where the query gives no damage or no
// bit, the name has those that are chosen in the list.
func (o *openSheet) typedName() string {
	words, bit, hasBit := splitQuery(strings.TrimSpace(o.query))
	parts := strings.Split(strings.TrimSpace(words), ":")
	if hasBit {
		parts = append(parts, strconv.Itoa(bit))
	}
	hasDamage := slices.Contains(faultinject.Damages(), faultinject.Damage(parts[0])) ||
		len(parts) > 1 && (isMemory(parts[1]) || placeIndex(parts[1]) >= 0)
	if !hasDamage {
		parts = slices.Insert(parts, 0, string(faultinject.Damages()[o.damage]))
	}
	if len(parts) == 3 && isMemory(parts[1]) || len(parts) == 2 && placeIndex(parts[1]) >= 0 {
		parts = append(parts, strconv.Itoa(o.bit))
	}
	return strings.Join(parts, ":")
}

// typedItems gives the one fault that is typed out, or the reason why there is none.
func (m *model) typedItems() ([]listItem, error) {
	fault, err := faultinject.Lookup(m.sheet.typedName())
	if unknown := new(faultinject.UnknownError); errors.As(err, unknown) {
		err = suggest.Unknown(unknown.What(), unknown.Name, unknown.Known)
	}
	switch {
	case err != nil:
		return nil, err
	case !m.canInject(fault):
		return nil, errors.New("this program has no DMI; type the fault into dmi")
	}
	return []listItem{m.faultItem(fault)}, nil
}

// entriesOrError draws the items of a list, or the error in what was typed.
func (m *model) entriesOrError(width int, found func() ([]listItem, error)) []entry {
	items, err := found()
	if err == nil {
		return m.listEntries(width, items)
	}
	lines := paint.Wrap(width, nil, paint.Warn.Text("No such fault: "+err.Error()))
	return []entry{{lines: lines[:min(len(lines), max(m.sheet.rows, 1))]}}
}

// foundFaults gives the rows of the list of faults.
func (m *model) foundFaults() ([]listItem, error) {
	if isTypedOut(m.sheet.query) {
		return m.typedItems()
	}
	return search(m.sheet.query, m.faultItems()), nil
}

// foundPlaces gives the rows of the list of variables. The whole name of a fault gives that fault.
func (m *model) foundPlaces() ([]listItem, error) {
	if isTypedOut(m.sheet.query) {
		return m.typedItems()
	}
	if items := m.placeItems(); len(items) > 0 {
		return items, nil
	}
	return slices.DeleteFunc(m.faultItems(), func(item listItem) bool { return item.name != m.sheet.query }), nil
}
