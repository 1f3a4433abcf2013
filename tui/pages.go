package tui

import (
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
	"github.com/cabwatch/cabwatch/tui/internal/panel"
)

// When rows are short, the panels get them in this order.
const (
	essential = iota
	important
	useful
	spare
)

// supervision is the DMI's supervision panel, or its two-row form if there are too few rows.
func (m *model) supervision(width, rows int) paint.Panel {
	if whole := m.scene().Supervision(essential, width, m.dmi()); whole.Least <= rows {
		const storyRows = 8 // The chart of the score grows beyond its least height only if these are left.
		if whole.Most+storyRows > rows {
			whole.Most = min(whole.Most, whole.Least+whole.Stride)
		}
		return whole
	}
	brief := m.scene().Brief(width, m.dmi())
	return paint.Fixed(essential, brief[:max(min(len(brief), rows), 0)])
}

// lanes are the policies' timelines, under a heading if there is room for one.
func (m *model) lanes(width, rows int) paint.Panel {
	lanes := m.scene().LaneTimelines(width)
	if len(lanes) > rows {
		return paint.Panel{}
	}
	if len(lanes) > 0 && rows > len(lanes)+1 {
		lanes = append(paint.Block{panel.Heading(width, "the same faults under each policy")}, lanes...)
	}
	return paint.Fixed(essential, lanes)
}

// cabAndFault is the cab, with the lines about the latest faults under it if a page of this height has room.
func (m *model) cabAndFault(height int) paint.Block {
	s, cab := m.scene(), m.cab()
	if lanes := len(s.LaneTimelines(board.Columns)); !m.wide() && len(cab)+lanes <= height {
		height -= lanes // The policies' timelines come first, since a scenario's captions speak of them.
	}
	block := slices.Concat(cab, s.FaultLines(board.Columns, m.dmi()))
	block = block[:min(len(block), height)]
	return block.Fit(board.Columns, len(block))
}

// dmiPage is the DMI alone, in one column.
func (m *model) dmiPage(height int) paint.Block {
	const storyRows = 2 // The supervision shrinks to leave these.
	s, width, cab := m.scene(), m.width, m.cabAndFault(height)
	rows := height - len(cab)
	lanes := m.lanes(width, rows)
	supervision := m.supervision(width, max(rows-lanes.Least-storyRows, min(rows-lanes.Least, 1)))
	// The chart of the score comes before the link, whose troubles the cab and the story show anyway.
	roomForBoth := rows-lanes.Least >= supervision.Least+supervision.Stride+len(s.OtherSide(width))+3
	if width > board.Columns {
		cab = paint.Beside(cab, gutter(len(cab)))
	}
	return append(cab.Fit(width, len(cab)), paint.Stack(width, rows,
		lanes,
		supervision,
		paint.Fixed(useful, when(roomForBoth || supervision.Stride == 0, s.OtherSide(width))),
		s.Story(important, width, min(rows-lanes.Least-supervision.Least, 3)),
	)...)
}

// dmiPageWithAside is the DMI alone, with its supervision beside the cab.
func (m *model) dmiPageWithAside(height int) paint.Block {
	if m.hasBothUnits() {
		return m.projectorPage(height)
	}
	s, cab, width := m.scene(), m.cabAndFault(height), m.width-board.Columns-1
	aside := paint.Stack(width, len(cab),
		m.supervision(width, len(cab)),
		paint.Fixed(important, s.OtherSide(width)),
	)
	rows := height - len(cab)
	return append(paint.Beside(cab, gutter(len(cab)), aside), paint.Stack(m.width, rows, s.Story(important, m.width, 1))...)
}

// evcPage is the demo's EVC alone, in one column.
func (m *model) evcPage(height int) paint.Block {
	s, width := m.scene(), m.width
	return paint.Stack(width, height,
		s.Curves(essential, width),
		paint.Fixed(essential, s.Watch(width)),
		paint.Fixed(important, s.Link(width)),
		s.Outages(useful, width),
		paint.Fixed(spare, when(height >= 38, s.Nodes(width))),
		s.Story(essential, width, 2),
	)
}

// leftColumn is the left half of a wide screen: the DMI.
func (m *model) leftColumn(height int) paint.Block {
	const width = board.Columns
	s := m.scene()
	cab := m.cabAndFault(height)
	rows := height - len(cab)
	return append(cab, paint.Stack(width, rows,
		m.supervision(width, rows),
		paint.Fixed(useful, when(rows >= 20, s.Modes(width, m.dmi()))),
		paint.Fixed(important, when(m.showsLargeDial(), s.Link(width))),
		paint.Fixed(spare, when(m.showsLargeDial(), s.Nodes(width))),
	)...)
}

// rightColumn is the rest of a wide screen.
func (m *model) rightColumn(width, height int) paint.Block {
	s := m.scene()
	switch {
	case m.hasBothUnits():
		return m.besideCab(width, height)
	case m.sheet.sheet != nil:
		return m.drawSheet(width, height)
	}
	return paint.Stack(width, height, paint.Fixed(essential, s.Link(width)), paint.Fixed(useful, s.Nodes(width)), s.Story(essential, width, 5))
}

func when(shown bool, block paint.Block) paint.Block {
	if shown {
		return block
	}
	return nil
}
