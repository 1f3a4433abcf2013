package tui

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
	"github.com/cabwatch/cabwatch/tui/internal/panel"
)

// thresholdParameter is the place of the parameter that is asked about most.
const thresholdParameter = 1

func workbenchSheet() *sheet {
	return &sheet{
		title: "policy workbench", verb: "copy",
		subtitle: (*model).workbenchSubtitle, opened: (*model).fillWorkbench, entries: (*model).laneEntries, press: (*model).pressOnWorkbench,
		hints: func(*model) []paint.Line {
			return []paint.Line{hint("↑↓", "lane"), hint("tab", "parameter"), hint("←→", "change"), hint("enter", "copy"), hint("del", "drop")}
		},
	}
}

func (m *model) workbenchSubtitle() string {
	if m.snapshot.Playback == nil {
		return "this DMI, then others given its errors"
	}
	return "every lane meets the same faults"
}

// fillWorkbench makes sure that there are lanes, and chooses the one with the policy of the cab's DMI.
func (m *model) fillWorkbench() {
	m.bench.Do(bench.OpenWorkbench{})
	m.snapshot = m.bench.Snapshot()
	policy := m.dmi().Diagnostics.Policy.Policy
	inUse := slices.IndexFunc(m.snapshot.Lanes, func(l bench.Lane) bool { return l.Policy == policy })
	m.sheet.chosen, m.sheet.parameter = max(inUse, 0), thresholdParameter
}

// chosenParameter keeps to the parameters that the chosen lane has.
func (m *model) chosenParameter() int {
	return min(m.sheet.parameter, len(m.snapshot.Lanes[m.sheet.chosen].Parameters)-1)
}

func (m *model) laneEntries(width int) (entries []entry) {
	lanes := m.snapshot.Lanes
	if len(lanes) == 0 {
		return []entry{{lines: paint.Block{{paint.Dim.Text("No lane is left. Enter brings one for each policy.")}}}}
	}
	m.sheet.chosen = min(m.sheet.chosen, len(lanes)-1)
	entries = make([]entry, len(lanes))
	draw := func(i, rows, parameter int) int {
		entries[i] = entry{m.scene().Lane(width, rows, &lanes[i], parameter), fmt.Sprint("lane ", i+1), func() {}}
		return len(entries[i].lines)
	}
	each, left := m.sheet.rows/len(lanes), m.sheet.rows
	for i := range lanes {
		if i != m.sheet.chosen {
			left -= draw(i, each, panel.NoParameter)
		}
	}
	// The chosen lane gets the rows that remain, but one, which its further parameters may need.
	const wholeLane = 5
	draw(m.sheet.chosen, max(each, min(left-1, wholeLane)), m.chosenParameter())
	return entries
}

func (m *model) pressOnWorkbench(name string) bool {
	o, lanes := &m.sheet, m.snapshot.Lanes
	if o.chosen >= len(lanes) {
		if name == "enter" {
			m.fillWorkbench()
		}
		return name == "enter"
	}
	parameters := max(len(lanes[o.chosen].Parameters), 1)
	switch name {
	case "tab":
		o.parameter = (m.chosenParameter() + 1) % parameters
	case "shift+tab":
		o.parameter = (m.chosenParameter() + parameters - 1) % parameters
	case "left", "-", "right", "+":
		o.parameter = m.chosenParameter()
		m.bench.Do(bench.StepParameter{Lane: o.chosen, Parameter: o.parameter, Up: name == "right" || name == "+"})
	case "enter":
		m.bench.Do(bench.CopyLane{Lane: o.chosen})
		if len(lanes) < bench.LanesMax {
			o.chosen++
		}
	case "del", "delete", "backspace":
		m.bench.Do(bench.DropLane{Lane: o.chosen})
	default:
		return false
	}
	return true
}
