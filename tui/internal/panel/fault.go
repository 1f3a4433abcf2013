package panel

import (
	"fmt"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// FaultLines are the lines under the cab: the latest fault, and the tally of the injection thread.
func (s Scene) FaultLines(width int, d *bench.DMIView) paint.Block {
	return append(s.latestFault(width, d), s.threadTally()...)
}

// threadTally is empty unless the thread runs or has run.
func (s Scene) threadTally() paint.Block {
	tally, state := s.Past.Flips.Tally(), paint.Dim.Text("thread off")
	if s.FaultThread > 0 {
		state = (paint.Special | paint.Solid).Textf(" thread ~%v ", s.FaultThread)
	} else if tally.Flips() == 0 {
		return nil
	}
	count := func(ink paint.Ink, n int, words string) paint.Span {
		return inkIf(n > 0, ink).Textf(" %d %s", n, words)
	}
	return paint.Block{{
		paint.Gap(1), state, paint.Plain.Textf(" %s:", counted(tally.Flips(), "flip")),
		count(paint.Good, tally.Caught, "caught,"), count(paint.Note, tally.Uncertain, "perhaps,"),
		count(paint.Plain, tally.NotFound, "not found;"),
		inkIf(tally.Errors > 0, paint.Warn).Textf(" %s,", counted(tally.Errors, "error")),
		count(paint.Bad, tally.Safe, "Safe"),
	}}
}

// latestFault is one line that follows a DMI's latest fault from its injection to its outcome. It stays
// until the next fault, because a restart is over too soon to be watched. Before the first it is empty.
func (s Scene) latestFault(width int, d *bench.DMIView) paint.Block {
	past := s.Past.Of(d.Unit)
	if past.Fault == nil {
		return nil
	}
	line := faultLine(d, past, true)
	if line.Width() > width {
		line = faultLine(d, past, false)
	}
	return paint.Block{line}
}

func faultLine(d *bench.DMIView, past *history.Display, withTimes bool) paint.Line {
	f := past.Fault
	line := paint.Line{paint.Gap(1), (paint.Special | paint.Solid).Textf(" %s ", f.Fault.Name)}
	add := func(ink paint.Ink, text, time string) {
		if withTimes {
			text += time
		}
		line = line.With(paint.Dim.Text("→"), (ink|paint.Solid).Textf(" %s ", text))
	}
	if f.Detection != nil {
		add(paint.Note, "caught by "+f.Detection.By, " after "+story.Span(f.Latency()))
	} else if f.MaybeDetected {
		add(paint.Note, "perhaps caught", " (or another fault was)")
	}
	down, costPicture := f.Downtime()
	switch {
	case past.FaultRemoved:
		add(paint.Accent, "unit replaced", "")
	case unpowered(d):
		add(paint.Bad, "no power", "")
	case f.Hazard == story.Yes:
		add(paint.Bad, "HAZARD", "")
	case f.Safe != story.No && !withTimes:
		add(paint.Bad, "out of service", "")
	case f.Safe != story.No:
		add(paint.Bad, "Safe: out of service", "")
	case down.Open:
		add(paint.Warn, "no picture", "")
	case len(f.Outages) > 1:
		add(paint.Good, fmt.Sprintf("restarted %d times", len(f.Outages)), "")
	case costPicture && !down.Shared:
		add(paint.Good, "restarted", " in "+story.Span(down.Length))
	case costPicture:
		add(paint.Good, "restarted", "")
	case f.Detection != nil || f.MaybeDetected:
	case f.Over > 0:
		line = line.With(paint.Dim.Text("→ not found; a later restart has removed it"))
	default:
		line = line.With(paint.Dim.Text("→ no check has found it so far"))
	}
	return line
}
