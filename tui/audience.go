package tui

import (
	"slices"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The demo's pages for an audience. From largeDialWidth by largeDialHeight the dial and the headlines get a
// column of their own, dialColumnWidth wide.
const largeDialWidth, largeDialHeight, dialColumnWidth = 236, 52, 90

func (m *model) hasBothUnits() bool { return len(m.snapshot.DMIs) > 0 && m.snapshot.EVC != nil }

func (m *model) showsLargeDial() bool {
	return m.width >= largeDialWidth && m.height >= largeDialHeight && m.hasBothUnits() && m.snapshot.Playback != nil
}

// shownPicture is nil while the cab withholds it.
func (m *model) shownPicture() *dmi.Picture {
	if m.withholdsCab() {
		return nil
	}
	return &m.dmi().Picture
}

func (m *model) headlines(rank, width int) paint.Panel {
	return m.scene().DemoHeadlines(m.dmi(), m.shownPicture()).Low(rank, width)
}

// projectorPage has the DMI on the left, and the large letters and the EVC in what is left beside it.
func (m *model) projectorPage(height int) paint.Block {
	const storyRows = 3 // The supervision shrinks to leave these.
	s, cab, left, right := m.scene(), m.cabAndFault(height), board.Columns, m.width-board.Columns-1
	rows := height - len(cab)
	lanes := m.lanes(left, rows)
	under, beside := m.supervision(left, max(rows-lanes.Least-storyRows, min(rows-lanes.Least, 2))), paint.Panel{}
	if !m.cabLayout().Compact && under.Least <= 2 { // The full cab leaves more room beside it than under it.
		under, beside = beside, m.supervision(right, height)
		beside.Most = beside.Least
	}
	story := s.Story(important, left, min(rows-lanes.Least-under.Least, 2))
	dmiSide := slices.Concat(cab, paint.Stack(left, rows, under, lanes, story))
	return paint.Beside(dmiSide, gutter(height), paint.Stack(right, height,
		m.headlines(important, right),
		beside,
		s.Curves(useful, right),
		paint.Fixed(essential, s.Watch(right)),
		paint.Fixed(important, s.LinkBrief(right)),
		s.Outages(spare, right),
		s.Expectations(spare, right),
	))
}

// besideCab is the rest of a wide screen that holds both units.
func (m *model) besideCab(width, height int) paint.Block {
	const sheetRows = 44 // A sheet gives up no more than leaves it these.
	switch headlines := m.headlines(important, width); {
	case m.sheet.sheet != nil && headlines.Least > 0 && height >= headlines.Least+sheetRows:
		return append(paint.Stack(width, headlines.Least, headlines), m.drawSheet(width, height-headlines.Least)...)
	case m.sheet.sheet != nil:
		return m.drawSheet(width, height)
	case m.showsLargeDial():
		rest := m.evcColumn(width-dialColumnWidth-1, height, paint.Panel{})
		return paint.Beside(m.dialColumn(height), gutter(height), rest)
	default:
		return m.evcColumn(width, height, headlines)
	}
}

func (m *model) dialColumn(height int) paint.Block {
	s, picture := m.scene(), m.shownPicture()
	headlines := s.DemoHeadlines(m.dmi(), picture)
	low := headlines.Low(essential, dialColumnWidth).Draw(0)
	return paint.Stack(dialColumnWidth, height,
		s.Dial(important, dialColumnWidth, picture),
		paint.Choice(essential, low, headlines.Stacked(dialColumnWidth, 2, 2)),
	)
}

func (m *model) evcColumn(width, height int, headlines paint.Panel) paint.Block {
	s := m.scene()
	lanes, expectations := m.lanes(width, height), s.Expectations(spare, width)
	link := s.Link(width)
	if m.showsLargeDial() { // It stands under the cab.
		link = nil
	} else if height-headlines.Least-lanes.Least-expectations.Least < 30 {
		link = s.LinkBrief(width)
	}
	return paint.Stack(width, height,
		headlines,
		s.Curves(useful, width),
		paint.Fixed(essential, s.Watch(width)),
		s.Outages(useful, width),
		paint.Fixed(important, link),
		paint.Fixed(spare, when(height-headlines.Least >= 48 && !m.showsLargeDial(), s.Nodes(width))),
		lanes,
		expectations,
		s.Story(essential, width, min(height/5, 8)),
	)
}
