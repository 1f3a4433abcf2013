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
		entries: func(m *model, width int) []entry { return m.entriesOrError(width, m.foundFaults) },
	}
}

func mechanismSheet() *sheet {
	return &sheet{title: "mechanisms, in simulation only", verb: "switch", entries: (*model).mechanismEntries}
}

func (m *model) mechanismEntries(width int) (entries []entry) {
	var rows [][]paint.Span
	// Choosing an entry switches its mechanisms on if any of them is off, and otherwise off.
	add := func(key string, set event.MechanismSet, does string) {
		off := m.dmi().Without
		state, next := paint.Warn.Text("○ some"), off&^set
		switch off & set {
		case 0:
			state, next = paint.Good.Text("● on"), off|set
		case set:
			state = paint.Bad.Text("○ OFF")
		}
		rows = append(rows, []paint.Span{paint.Accent.Text(key), state, paint.Plain.Text(set.String()), paint.Dim.Text(does)})
		entries = append(entries, entry{key: key, choose: func() { m.bench.Do(bench.SetWithout{Mechanisms: next}) }})
	}
	for _, mechanism := range event.Mechanisms() {
		add(mechanism.Info().Key, event.SetOf(mechanism), mechanism.Info().Does)
	}
	add("0", event.EveryMechanism, "every mechanism at once")
	for i, lines := range paint.Table(width, 3, rows...) {
		entries[i].lines = lines
	}
	return entries
}
