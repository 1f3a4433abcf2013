// Package panel draws the parts of the screen around the cab's picture. Each part takes the width
// it is given, and shows a snapshot without judging it.
package panel

import (
	"fmt"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// Scene is everything that the panels draw from.
type Scene struct {
	*bench.Snapshot
	Past *history.History
	// Mono says that the terminal has no colours, so shapes and words must do their work.
	Mono bool
	// Style spells the cells of a picture.
	Style cells.Style
}

// labelWidth is the room for the word at the start of a row.
const labelWidth = 12

// NarrowWidth is the width below which a panel sets under each other what it would set side by side.
const NarrowWidth = 72

func label(text string) paint.Line { return paint.Line{paint.Dim.Text(" " + text)}.Pad(labelWidth) }

// Heading is a panel's first row. Empty parts of the title are left out.
func Heading(width int, parts ...string) paint.Line {
	title := paint.Line{paint.Accent.Text(parts[0])}
	for _, part := range parts[1:] {
		if part != "" {
			title = title.With(paint.Dim.Text(" · " + part))
		}
	}
	return paint.Rule(width, title...)
}

// headings is the first row of a table.
func headings(texts ...string) (row []paint.Span) {
	for _, text := range texts {
		row = append(row, paint.Dim.Text(text))
	}
	return row
}

// UnitName is what the screen calls a unit.
func UnitName(name event.Unit) string {
	if name == event.Spare {
		return string(name)
	}
	return strings.ToUpper(string(name))
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.1f s", d.Seconds()) }

// item is a line of one span.
func item(ink paint.Ink, format string, args ...any) paint.Line {
	return paint.Line{ink.Textf(format, args...)}
}

// inkIf picks an ink for a figure that only matters when something is the case.
func inkIf(matters bool, ink paint.Ink) paint.Ink {
	if matters {
		return ink
	}
	return paint.Dim
}
