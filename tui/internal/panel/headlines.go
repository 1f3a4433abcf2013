package panel

import (
	"slices"

	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The columns that large text takes at scale 1, with a gap: three digits, a signed number of three
// digits, and the longest verdict of the judge.
const speedColumns, lostColumns, verdictColumns = 16, 20, 44

// StateColumns is the width that the longest state of a DMI needs at scale 1.
const StateColumns = 39

// headline is a word or a figure in large letters, under a heading that says what it is.
type headline struct {
	title  string
	detail paint.Span // after the title
	text   string
	ink    paint.Ink
}

// HeadlineRows is the height of one headline at a scale.
func HeadlineRows(scale int) int { return paint.LargeRows(scale) + scale%2 }

func (h headline) draw(width, scale int) paint.Block {
	title := []paint.Span{paint.Accent.Text(h.title)}
	if h.detail != (paint.Span{}) {
		title = append(title, paint.Dim.Text(" · "), h.detail)
	}
	if paint.Rule(0, title...).Width() > width { // The detail says more than the title.
		title = title[len(title)-1:]
	}
	letters := paint.Large(width-1, scale, h.ink, h.text)
	letters = letters[len(letters)+1-HeadlineRows(scale):] // At an even scale, the first row is empty.
	return append(paint.Block{paint.Rule(width, title...)}, paint.Indent(letters)...).Fit(width, HeadlineRows(scale))
}

// Headlines are the four facts that must be readable from the back of a room. The zero value draws nothing.
type Headlines struct {
	speed, lost headline
	state       headline // of the DMI
	alarm       headline // the brake, or the judge's verdict
}

// Stacked sets the speed and the time lost side by side, and the two words under them. The speed may
// have a larger scale than the rest.
func (h Headlines) Stacked(width, speedScale, scale int) paint.Block {
	if h == (Headlines{}) {
		return nil
	}
	lostScale := max(speedScale-1, 1) // It is smaller, so that the two figures do not read as one.
	left := width - lostColumns*lostScale
	speed, lost := h.speed.draw(left, speedScale), h.lost.draw(width-left, lostScale)
	top := paint.Beside(speed, lost.Fit(width-left, len(speed)))
	return slices.Concat(top, h.state.draw(width, scale), h.alarm.draw(width, scale))
}

// Low sets the headlines in as few rows as the width allows.
func (h Headlines) Low(rank, width int) paint.Panel {
	const speedWidth, lostWidth = 2 * speedColumns, 2 * lostColumns
	switch {
	case h == (Headlines{}):
		return paint.Panel{}
	case width >= speedWidth+verdictColumns+lostColumns:
		return paint.Fixed(rank, h.inRow(width, min(width-speedWidth-verdictColumns, lostWidth)))
	case width >= speedWidth+verdictColumns:
		return paint.Fixed(rank, h.inRow(width, 0))
	case width >= LargeSpeedWidth(1):
		return paint.Choice(rank, h.Stacked(width, 1, 1), h.Stacked(width, 2, 1))
	}
	return paint.Fixed(rank, h.Stacked(width, 1, 1))
}

// LargeSpeedWidth is the least width at which Stacked can draw the speed one scale larger than the rest.
func LargeSpeedWidth(scale int) int { return speedColumns*(scale+1) - 3 + lostColumns*scale }

func (h Headlines) inRow(width, lostWidth int) paint.Block {
	const speedWidth = 2 * speedColumns
	wordsWidth := width - speedWidth - lostWidth
	words := append(h.state.draw(wordsWidth, 1), h.alarm.draw(wordsWidth, 1)...)
	row := paint.Beside(h.speed.draw(speedWidth, 2).Fit(speedWidth, len(words)), words)
	if lostWidth == 0 {
		return row
	}
	scale := 1
	if lostWidth >= 3*lostColumns/2 && len(h.lost.text) <= 3 {
		scale = 2
	}
	return paint.Beside(row, h.lost.draw(lostWidth, scale).Fit(lostWidth, len(words)))
}
