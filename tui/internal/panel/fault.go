package panel

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// LatestFault is one line that follows a DMI's latest fault from its injection to its outcome. It stays
// until the next fault, because a restart is over too soon to be watched. Before the first it is empty.
func (s Scene) LatestFault(width int, d *bench.DMIView) paint.Block {
	f := &s.Past.Of(d.Unit).Fault
	if f.Name == "" {
		return nil
	}
	line := faultLine(d, f, true)
	if line.Width() > width {
		line = faultLine(d, f, false)
	}
	return paint.Block{line}
}

func faultLine(d *bench.DMIView, f *history.Fault, withTimes bool) paint.Line {
	line := paint.Line{paint.Gap(1), (paint.Special | paint.Solid).Textf(" %s ", f.Name)}
	add := func(ink paint.Ink, text, time string) {
		if withTimes {
			text += time
		}
		line = line.With(paint.Dim.Text("→"), (ink|paint.Solid).Textf(" %s ", text))
	}
	if after := " after " + story.Span(f.FoundAt-f.At); f.Certain {
		add(paint.Note, "caught by "+string(f.FoundBy), after)
	} else if f.FoundBy != "" {
		add(paint.Note, string(f.FoundBy)+" error, cause uncertain", "")
	}
	switch {
	case f.Outcome == history.UnitReplaced:
		add(paint.Accent, "unit replaced", "")
	case !d.Picture.Live && d.Picture.Cause == cab.CausePowerOff:
		add(paint.Bad, "no power", "")
	case f.Outcome == history.OutOfService:
		add(paint.Bad, "Safe: out of service", "")
	case f.Outcome == history.Restarting:
		add(paint.Warn, "restarting", fmt.Sprintf(", attempt %d", max(f.Restarts, 1)))
	case f.Outcome == history.Recovered && f.Restarts > 1:
		add(paint.Good, fmt.Sprintf("restarted %d times", f.Restarts), "")
	case f.Outcome == history.Recovered:
		add(paint.Good, "restarted", " in "+story.Span(f.Took))
	default:
		line = line.With(paint.Dim.Text("→ no check has found it so far"))
	}
	return line
}
