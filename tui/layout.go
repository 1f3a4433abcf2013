package tui

import (
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The sizes at which the layout changes.
const (
	leastWidth, leastHeight = board.Columns, 24
	// From asideWidth the supervision stands beside the cab, and from wideWidth the EVC does.
	asideWidth, wideWidth = 120, 160
	// The full cab needs fullHeight, or fullHeightAside if nothing but the story is under it.
	fullHeight, fullHeightAside = 40, 36
)

// page is a composed screen.
type page struct {
	lines   paint.Block
	cabTop  int  // the cab's picture starts in this row, and in column 0
	liveCab bool // see model.showsLiveCab
}

// leastSize is the smallest terminal in which this program's screen works.
func (m *model) leastSize() (width, height int) {
	if len(m.snapshot.DMIs) == 0 {
		return evcLeastWidth, evcLeastHeight
	}
	return leastWidth, leastHeight
}

func (m *model) tooSmall() bool {
	width, height := m.leastSize()
	return m.width < width || m.height < height
}

func (m *model) wide() bool { return m.width >= wideWidth }

func (m *model) showsCab() bool {
	return len(m.snapshot.DMIs) > 0 && !m.tooSmall() && (m.wide() || !m.onEVC && (m.sheet.sheet == nil || m.inCab()))
}

// inCab is true of a DMI's own screen, where nothing may cover the picture.
func (m *model) inCab() bool { return len(m.snapshot.DMIs) > 0 && m.snapshot.EVC == nil }

// cabLayout depends on the terminal alone, so that the picture keeps its size through a run.
func (m *model) cabLayout() cab.Layout { return layoutFor(m.width, m.height, m.style) }

func layoutFor(width, height int, style cells.Style) cab.Layout {
	full := height >= fullHeight || height >= fullHeightAside && width >= asideWidth
	return cab.Layout{Compact: !full, Words: style.NeedsWords()}
}

// compose lays out the whole screen, in exactly the terminal's size.
func (m *model) compose() page {
	if m.tooSmall() {
		return page{lines: m.sizeNotice()}
	}
	s := m.scene()
	if len(s.DMIs) == 0 {
		return m.composeEVC()
	}
	top, bottom := s.Warning(m.width), append(s.NoticeBanners(m.width), s.Caption(m.width)...)
	// Banners give way to the cab, which is never cut.
	room := m.height - 1 - m.cabLayout().Rows()
	if m.inCab() {
		room -= len(s.FaultLines(m.width, m.dmi()))
	}
	if m.sheetTakesKeyBar() {
		return page{lines: m.body(m.height)}
	}
	if m.sheet.sheet != nil && m.inCab() && m.width < asideWidth {
		room -= leastSheetRows
	}
	bottom = bottom.Fit(m.width, min(len(bottom), room-len(top)))
	// The key bar gives way to the policies' timelines, if they lack only its row.
	if lacking := len(s.LaneTimelines(m.width)) + len(top) + len(bottom) - room; lacking != 1 || m.wide() || !m.showsCab() {
		bottom = append(bottom, m.keyBar())
	}
	return page{lines: slices.Concat(top, m.body(m.height-len(top)-len(bottom)), bottom), cabTop: len(top)}
}

// leastSheetRows is what a sheet under the cab keeps for itself, before banners and the key bar get rows.
const leastSheetRows = 10

// sheetTakesKeyBar is true if the open sheet needs every row under the cab.
func (m *model) sheetTakesKeyBar() bool {
	return m.sheet.sheet != nil && m.inCab() && m.width < asideWidth && m.height-m.cabLayout().Rows() <= leastSheetRows+2
}

// composeEVC lays out the screen of evcsim. Banners give way to the headlines.
func (m *model) composeEVC() page {
	s, l, keys := m.scene(), m.evcLayout(), m.wrappedKeyBar()
	m.drawnHeadlines = s.EVCHeadlines()
	room := m.height - headlinesRows(l.speedScale, l.scale)
	keys = keys[:min(len(keys), room)]
	banners := slices.Concat(s.RequestBanner(m.width), s.NoticeBanners(m.width), s.Caption(m.width))
	bottom := append(banners.Fit(m.width, min(len(banners), room-len(keys))), keys...)
	return page{lines: append(m.evcsimPage(m.height-len(bottom)), bottom...)}
}

func (m *model) sizeNotice() paint.Block {
	width, height := m.leastSize()
	notice := paint.Wrap(m.width, nil, paint.Warn.Textf(
		"The terminal is too small: no speed is shown. It is %dx%d; make it at least %dx%d, or press q to quit.",
		m.width, m.height, width, height))
	return notice.Fit(m.width, m.height)
}

func (m *model) body(height int) paint.Block {
	switch {
	case m.wide():
		right := m.width - board.Columns - 1
		return paint.Beside(m.leftColumn(height), gutter(height), m.rightColumn(right, height))
	case m.sheet.sheet != nil && m.inCab():
		return m.sheetWithCab(height)
	case m.sheet.sheet != nil:
		return m.drawSheet(m.width, height)
	case m.onEVC:
		return m.evcPage(height)
	case m.width >= asideWidth:
		return m.dmiPageWithAside(height)
	}
	return m.dmiPage(height)
}

// sheetWithCab puts the open sheet beside the cab or under it.
//
// Implements: SR-01.
func (m *model) sheetWithCab(height int) paint.Block {
	cab := m.cab()
	const roomyRows = 14
	if m.width >= asideWidth && height-len(cab) < roomyRows {
		return paint.Beside(cab.Fit(board.Columns, height), gutter(height), m.drawSheet(m.width-board.Columns-1, height))
	}
	if height-len(cab) > leastSheetRows {
		cab = m.cabAndFault(height)
	}
	return append(cab.Fit(m.width, len(cab)), m.drawSheet(m.width, height-len(cab))...)
}

// withholdsCab is true of a picture that was drawn for a larger terminal, or for more colours.
func (m *model) withholdsCab() bool {
	picture, layout := &m.dmi().Picture, m.cabLayout()
	return picture.Layout.Rows() > layout.Rows() || m.guard != nil && layout.Words && !picture.Layout.Words
}

func gutter(height int) paint.Block {
	return slices.Repeat(paint.Block{{paint.Faint.Text("│")}}, height)
}

// cab is the DMI's picture, whole. One drawn for a larger terminal is withheld, not cut.
//
// Implements: SR-01.
func (m *model) cab() paint.Block {
	picture, rows := &m.dmi().Picture, m.cabLayout().Rows()
	if m.withholdsCab() {
		return paint.Block{{paint.Warn.Text(" No speed is shown until the DMI's next cycle draws for this terminal.")}}.Fit(board.Columns, rows)
	}
	var block paint.Block
	for _, line := range cells.Lines(&picture.Cells, picture.Layout.Rows(), m.style) {
		block = append(block, paint.Line{paint.Foreign(line, board.Columns)})
	}
	return block.Fit(board.Columns, rows)
}
