package tui

import (
	"slices"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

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
	return &sheet{
		title: "faults", verb: "inject", searchable: true, press: (*model).pressOnFaults, hints: (*model).faultSheetHints,
		entries: func(m *model, width int) []entry { return m.listEntries(width, search(m.sheet.query, m.faultItems())) },
	}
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
