package panel

import (
	"math"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// axis maps columns to times. It fills from the left, and then scrolls by whole columns.
type axis struct {
	width       int
	start, step time.Duration
	now         time.Duration
}

func newAxis(width int, step, now time.Duration) axis {
	return axis{width, max(now.Truncate(step)-time.Duration(width-1)*step, 0), step, now}
}

func (a axis) column(n int) (from, to time.Duration) {
	from = a.start + time.Duration(n)*a.step
	return from, from + a.step
}

// state is what a column of a timeline shows. Of several in one column the last here wins, so
// that no restart is too short to be seen.
type state uint8

const (
	future state = iota
	working
	unseen // Normal, behind the failure picture
	injected
	configuring
	starting
	suspect
	safe
)

var modeStates = map[event.Mode]state{
	event.Normal: working, event.Configuration: configuring, event.Startup: starting, event.Suspect: suspect, event.Safe: safe,
}

var stateLooks = [...]struct {
	name        string
	ink         paint.Ink
	glyph, mono rune
}{
	future:      {"", paint.Faint, '·', '·'},
	working:     {"Normal", paint.Good, '▆', '━'},
	unseen:      {"no picture", paint.Note, '▃', '_'},
	injected:    {"fault", paint.Special, '▼', '▼'},
	configuring: {"Configuration", paint.Special, '▆', 'C'},
	starting:    {"Start-up", paint.Accent, '▆', 'S'},
	suspect:     {"Suspect", paint.Warn, '▆', '!'},
	safe:        {"Safe", paint.Bad, '▆', 'X'},
}

func (s Scene) look(of state) (rune, paint.Ink) {
	if s.Mono {
		return stateLooks[of].mono, stateLooks[of].ink
	}
	return stateLooks[of].glyph, stateLooks[of].ink
}

// TimelineLegend explains the marks of a timeline.
func (s Scene) TimelineLegend() []paint.Line {
	var items []paint.Line
	for of := working; of <= safe; of++ {
		glyph, ink := s.look(of)
		items = append(items, paint.Line{ink.Repeat(glyph, 1), paint.Plain.Text(" " + stateLooks[of].name)})
	}
	return items
}

func (s Scene) timeline(a axis, past *history.Display) paint.Line {
	return paint.Strip(a.width, func(column int) (rune, paint.Ink) {
		from, to := a.column(column)
		if from > a.now {
			return s.look(future)
		}
		return s.look(worstState(past, from, to))
	})
}

func worstState(past *history.Display, from, to time.Duration) state {
	worst := future
	for mode := range past.Modes.During(from, to) {
		worst = max(worst, modeStates[mode])
	}
	for picture := range past.Pictures.During(from, to) {
		if picture == event.Failure {
			worst = max(worst, unseen)
		}
	}
	if first, _ := slices.BinarySearch(past.Faults, from); first < len(past.Faults) && past.Faults[first] < to {
		worst = max(worst, injected)
	}
	return worst
}

var eighths = []rune(" ▁▂▃▄▅▆▇█")

// scoreRow is one row of the score's chart, counted from the top. The threshold is the dashed line
// through the middle of the top row, or the top of a chart of one row.
func scoreRow(a axis, past *history.Display, threshold float64, row, rows int) paint.Line {
	thresholdEighths := float64(max(8*rows-4, 8))
	return paint.Strip(a.width, func(column int) (rune, paint.Ink) {
		from, to := a.column(column)
		var peak float64
		for score := range past.Scores.During(from, to) {
			peak = max(peak, score/threshold)
		}
		height := int(math.Ceil(min(peak, 2)*thresholdEighths)) - 8*(rows-1-row)
		switch {
		case from <= a.now && height > 0:
			return eighths[min(height, 8)], scoreInk(peak)
		case row == 0 && rows > 1:
			return '-', paint.Bad // One byte a column, since the terminal gets the whole screen again and again.
		case row == rows-1 && from <= a.now:
			return '_', paint.Faint
		}
		return ' ', paint.Plain
	})
}

func scoreInk(fraction float64) paint.Ink {
	if fraction >= 1 {
		return paint.Bad
	}
	return paint.Warn
}
