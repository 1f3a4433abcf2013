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
	each, left := m.sheet.rows/len(lanes), m.sheet.rows
	for i := range lanes {
		parameter := panel.NoParameter
		if i == m.sheet.chosen {
			parameter = m.chosenParameter()
		}
		lines := m.scene().Lane(width, each, &lanes[i], parameter)
		entries, left = append(entries, entry{lines, fmt.Sprint("lane ", i+1), func() {}}), left-len(lines)
	}
	if each < panel.LaneFullRows {
		m.addLaneDetails(entries, width, left)
	}
	return entries
}

// addLaneDetails uses the rows that are left: first for the reasons, then for the outages, and each time
// for the chosen lane first.
func (m *model) addLaneDetails(entries []entry, width, left int) {
	add := func(lane int, lines paint.Block) {
		if len(lines) <= left {
			entries[lane].lines, left = append(entries[lane].lines, lines...), left-len(lines)
		}
	}
	outages := make([]paint.Block, len(entries))
	for n := range entries {
		lane := (m.sheet.chosen + n) % len(entries)
		list, why := panel.LaneDetails(width, &m.snapshot.Lanes[lane])
		outages[lane] = list
		add(lane, why)
	}
	for n := range entries {
		lane := (m.sheet.chosen + n) % len(entries)
		add(lane, outages[lane])
	}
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
