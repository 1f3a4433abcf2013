package tui

import (
	"slices"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

func helpSheet() *sheet {
	const titleWidth, itemWidth, gridHeight = 12, 14, 28
	return &sheet{title: "keys", entries: func(m *model, width int) []entry {
		var block paint.Block
		add := func(title string, items []paint.Line) {
			for i, item := range items {
				if m.height >= gridHeight { // A long item takes two places of the grid.
					items[i] = item.Pad((item.Width()+1)/(itemWidth+2)*(itemWidth+2) + itemWidth)
				}
			}
			block = append(block, paint.Flow(width, paint.Line{paint.Dim.Text(title)}.Pad(titleWidth), items...)...)
			if m.height >= fullHeightAside {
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
		return lineEntries(block)
	}}
}

func historySheet() *sheet {
	return &sheet{title: "what happened, the newest first", entries: func(m *model, width int) []entry {
		s := m.scene()
		return lineEntries(slices.Concat(s.LaneTimelines(width), s.AllExpectations(width), s.AllOutages(width), s.WholeStory(width)))
	}}
}

func inspectorSheet() *sheet {
	return &sheet{title: "inspector: the latest detection", entries: func(m *model, width int) []entry {
		return lineEntries(m.scene().Inspector(width, m.sheet.rows, m.dmi()))
	}}
}

func linkSheet() *sheet {
	return &sheet{title: "the safety protocol", entries: func(m *model, width int) []entry {
		s := m.scene()
		return lineEntries(slices.Concat(s.Link(width), paint.Block{nil}, s.Nodes(width)))
	}}
}

func faultSheet() *sheet {
	return &sheet{title: "faults", verb: "inject", press: (*model).pressOnFaults, hints: (*model).faultSheetHints, entries: func(m *model, width int) []entry {
		var entries []entry
		for _, fault := range faultinject.Library() {
			if fault.OnWire && anEVC.metBy(&m.snapshot) || !fault.OnWire && aDMI.metBy(&m.snapshot) {
				entries = append(entries, m.faultEntry(width, fault))
			}
		}
		return entries
	}}
}

func (m *model) faultEntry(width int, fault faultinject.Fault) entry {
	const nameWidth = 18
	key, nature := " ", ""
	for _, b := range slices.Concat(m.keys[dmiFaultKeys].bindings, m.keys[linkFaultKeys].bindings) {
		if b.label == fault.Name {
			key = b.key
		}
	}
	expects := "to be caught by "
	if fault.OnWire {
		expects = "expect: "
	}
	if fault.Lasting {
		nature = "  lasting"
	}
	lines := append(
		paint.Wrap(width, paint.Line{paint.Accent.Text(key), paint.Special.Text(" " + fault.Name)}.Pad(nameWidth), paint.Plain.Text(fault.Does)),
		paint.Wrap(width, paint.Line{paint.Dim.Text(nature)}.Pad(nameWidth), paint.Dim.Text(expects+fault.CaughtBy))...)
	return entry{lines: lines, key: fault.Name, choose: func() {
		m.sheet = openSheet{}
		m.inject(fault)
	}}
}

func mechanismSheet() *sheet {
	return &sheet{title: "mechanisms, in simulation only", verb: "switch", entries: func(m *model, width int) []entry {
		var entries []entry
		for _, mechanism := range event.Mechanisms() {
			info := mechanism.Info()
			entries = append(entries, m.switchEntry(width, info.Key, event.SetOf(mechanism), info.Does))
		}
		return append(entries, m.switchEntry(width, "0", event.EveryMechanism, "every mechanism at once"))
	}}
}

// switchEntry switches a set of mechanisms on if any of them is off, and else off.
func (m *model) switchEntry(width int, key string, set event.MechanismSet, duty string) entry {
	off := m.dmi().Without
	state, next := paint.Good.Text(" ● on   "), off|set
	if off&set != 0 {
		state, next = paint.Bad.Text(" ○ OFF  "), off&^set
	}
	if off&set != 0 && off&set != set {
		state = paint.Warn.Text(" ○ some ")
	}
	start := paint.Line{paint.Accent.Text(key), state, paint.Plain.Textf("%-13s", set)}
	return entry{paint.Wrap(width, start, paint.Dim.Text(duty)), key, func() { m.bench.Do(bench.SetWithout{Mechanisms: next}) }}
}
