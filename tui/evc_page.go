package tui

import (
	"github.com/cabwatch/cabwatch/tui/internal/paint"
	"github.com/cabwatch/cabwatch/tui/internal/panel"
)

const (
	// The smallest terminal for evcsim: what is left of 120 columns beside the cab.
	evcLeastWidth, evcLeastHeight = panel.StateColumns, 20
	// evcDetailsWidth is the least width of a column of details beside the headlines.
	evcDetailsWidth = 40
)

// evcLayout is how evcsim divides its terminal. It depends on the terminal's size alone, so that the
// large letters keep their size and place when a caption comes or goes.
type evcLayout struct {
	width             int // of the headlines; the details are beside them if the terminal is wider
	scale, speedScale int
}

func headlinesRows(speedScale, scale int) int {
	return panel.HeadlineRows(speedScale) + 2*panel.HeadlineRows(scale)
}

// largestScale is that of the largest headlines that fit in a size, and at least 1.
func largestScale(width, height int) int {
	scale := 1
	for (scale+1)*panel.StateColumns <= width && headlinesRows(scale+1, scale+1) <= height {
		scale++
	}
	return scale
}

func (m *model) evcLayout() evcLayout {
	const rowsLeft = 8 // under the headlines, for the outages, a caption and the key bar
	under := largestScale(m.width, m.height*3/5)
	beside := largestScale(m.width-evcDetailsWidth-1, m.height-rowsLeft)
	l, rows := evcLayout{m.width, under, under}, m.height*3/5
	if m.width > beside*panel.StateColumns+evcDetailsWidth && beside >= under && m.width > 2*m.height {
		l = evcLayout{max(beside*panel.StateColumns, min(m.width/2, (beside+1)*panel.StateColumns)), beside, beside}
		rows = m.height - rowsLeft
	}
	if l.width >= panel.LargeSpeedWidth(l.scale) && headlinesRows(l.scale+1, l.scale) <= rows {
		l.speedScale++
	}
	return l
}

// evcsimPage is the screen of evcsim: the headlines and the outages, and then as many details as fit.
func (m *model) evcsimPage(height int) paint.Block {
	const sheetRows, sheetWidth = 14, 60 // An open sheet covers the headlines if it would get less.
	s, l := m.scene(), m.evcLayout()
	headlines := s.EVCHeadlines().Stacked(l.width, l.speedScale, l.scale)
	rows, right := height-len(headlines), m.width-l.width-1
	switch open := m.sheet.sheet != nil; {
	case open && right >= sheetWidth:
		return paint.Beside(m.withOutages(headlines, l.width, height), gutter(height), m.drawSheet(right, height))
	case open && right < 0 && rows >= sheetRows:
		return append(headlines, m.drawSheet(m.width, rows)...)
	case open:
		return m.drawSheet(m.width, height)
	case right < 0:
		return append(headlines, m.evcDetails(m.width, rows, s.Outages(essential, m.width))...)
	}
	details := m.evcDetails(right, height, paint.Panel{})
	return paint.Beside(m.withOutages(headlines, l.width, height), gutter(height), details)
}

func (m *model) withOutages(headlines paint.Block, width, height int) paint.Block {
	s := m.scene()
	return paint.Stack(width, height,
		paint.Fixed(essential, headlines),
		s.Outages(essential, width),
		s.Expectations(spare, width),
	)
}

func (m *model) evcDetails(width, height int, outages paint.Panel) paint.Block {
	const nodesRows, curvesRowsMax = 44, 24
	s := m.scene()
	link, curves := paint.Fixed(important, s.LinkBrief(width)), s.Curves(useful, width)
	if width >= panel.NarrowWidth {
		link = paint.Choice(important, s.LinkBrief(width), s.Link(width))
	}
	curves.Most = curvesRowsMax
	outages.Least = max(outages.Least, min(outages.Most, height/4), min(outages.Most, height, 4))
	return paint.Stack(width, height,
		outages,
		curves,
		paint.Fixed(important, s.Watch(width)),
		link,
		paint.Fixed(spare, when(height >= nodesRows, s.Nodes(width))),
		s.Story(important, width, min(max(height/6, 3), 8)),
	)
}
