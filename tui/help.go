package tui

import (
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// helpSheet shows every key at a glance, if there is room. It is also a list in which every action can
// be found by its name, for keyboards on which a key is hard to reach, and for actions without a key.
func helpSheet() *sheet {
	return &sheet{title: "keys and actions", verb: "do it", searchable: true, entries: (*model).helpEntries}
}

func (m *model) helpEntries(width int) []entry {
	o := &m.sheet
	if o.query == "" && o.chosen == 0 {
		if overview := m.keyOverview(width); len(overview) <= o.rows {
			o.overview = true
			return lineEntries(overview)
		}
	}
	return m.listEntries(width, search(o.query, m.actions()))
}

// keyOverview is the keys by their groups, as spaced out as the open sheet's rows allow.
func (m *model) keyOverview(width int) (block paint.Block) {
	for _, spacing := range []struct{ grid, gaps bool }{{true, true}, {true, false}, {false, false}} {
		if block = m.keyGroups(width, spacing.grid, spacing.gaps); len(block) <= m.sheet.rows {
			break
		}
	}
	return block
}

func (m *model) keyGroups(width int, grid, gaps bool) (block paint.Block) {
	const titleWidth, itemWidth = 12, 14
	add := func(title string, items []paint.Line) {
		for i, item := range items {
			if grid { // A long item takes two places of the grid.
				items[i] = item.Pad((item.Width()+1)/(itemWidth+2)*(itemWidth+2) + itemWidth)
			}
		}
		block = append(block, paint.Flow(width, paint.Line{paint.Dim.Text(title)}.Pad(titleWidth), items...)...)
		if gaps {
			block = append(block, nil)
		}
	}
	for _, group := range m.keys {
		if group.needs.metBy(&m.snapshot) {
			add(group.title, group.hints())
		}
	}
	if aDMI.metBy(&m.snapshot) {
		add("timeline", m.scene().TimelineLegend())
	}
	return block
}

// actions lists all that can be done in this program: first what has a key, and then the rest.
func (m *model) actions() (items []listItem) {
	for _, group := range m.keys {
		for _, b := range group.bindings {
			if b.act != nil && b.does != "" && group.needs.metBy(&m.snapshot) {
				items = append(items, m.action(b))
			}
		}
	}
	items = append(items, m.faultItems()...)
	if aDMI.metBy(&m.snapshot) {
		for _, policy := range modes.Policies() {
			choose := func(m *model) { m.setPolicy(policy) }
			const does = "Chooses this restart policy, which wipes the score"
			items = append(items, m.action(binding{"", "policy " + policy.String(), does, choose}))
		}
		for _, b := range m.keys[driverKeys].bindings {
			const detail = "This key is the driver's. Close the list to use it."
			items = append(items, listItem{key: b.key, name: b.label, text: b.does, detail: detail})
		}
	}
	if aLiveDMI.metBy(&m.snapshot) {
		items = append(items, m.threadActions()...)
	}
	if anEVC.metBy(&m.snapshot) {
		for _, command := range evc.Commands() {
			if command > evc.SwitchProtocol || command == evc.DriveRecklessly { // The others have keys.
				const does = "Gives the EVC this command, as a scenario would"
				items = append(items, m.action(binding{"", command.String(), does, drives(command)}))
			}
		}
	}
	return items
}

func (m *model) action(b binding) listItem {
	return listItem{key: b.key, name: b.label, text: strings.ReplaceAll(b.does, "`", ""), choose: func() {
		m.sheet = openSheet{}
		b.act(m)
	}}
}

// faultItems lists the faults that this program can inject.
func (m *model) faultItems() (items []listItem) {
	bindings := slices.Concat(m.keys[dmiFaultKeys].bindings, m.keys[linkFaultKeys].bindings)
	for _, fault := range faultinject.Library() {
		if !m.canInject(fault) {
			continue
		}
		item := m.faultItem(fault)
		if at := slices.IndexFunc(bindings, func(b binding) bool { return b.label == fault.Name }); at >= 0 {
			item.key = bindings[at].key
		}
		items = append(items, item)
	}
	return items
}

func (m *model) canInject(fault faultinject.Fault) bool {
	if fault.OnWire {
		return anEVC.metBy(&m.snapshot)
	}
	return aDMI.metBy(&m.snapshot)
}

func (m *model) faultItem(fault faultinject.Fault) listItem {
	choose := func() {
		m.sheet = openSheet{}
		m.inject(fault)
	}
	return listItem{
		name: fault.Name, ink: paint.Special, text: fault.Does, detail: expectationOf(fault), choose: choose,
	}
}

func expectationOf(fault faultinject.Fault) string {
	switch {
	case fault.OnWire:
		return "expect: " + fault.CaughtBy
	case fault.Lasting:
		return "lasting; to be caught by " + fault.CaughtBy
	}
	return "to be caught by " + fault.CaughtBy
}
