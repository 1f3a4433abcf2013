package panel

import (
	"fmt"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

const (
	// A chart of the score has scoreRows rows, or twice as many. Fewer cannot show the threshold.
	scoreRows = 3
	// lampLitFor is how long a lamp stays lit after its check has caught something.
	lampLitFor = 4 * time.Second
)

// Supervision shows a DMI's mode, past, policy and checks, with a chart of the score if there is room.
func (s Scene) Supervision(rank, width int, d *bench.DMIView) paint.Panel {
	past, a := s.Past.Of(d.Unit), newAxis(width-labelWidth-1, time.Second, s.Now)
	top := append(paint.Block{Heading(width, UnitName(d.Unit)+" supervision", fmt.Sprintf("last %d s", a.width))}, s.modeStrip(width, d)...)
	name := "timeline"
	for i := range s.DMIs {
		if other := s.DMIs[i].Unit; other != d.Unit {
			top = append(top, label(UnitName(other)).With(s.timeline(a, s.Past.Of(other))...))
			name = UnitName(d.Unit)
		}
	}
	top = append(top, label(name).With(s.timeline(a, past)...))
	bottom := append(paint.Flow(width, label("policy"), policy(d, 10)...), s.checks(width, d)...)

	least, threshold := len(top)+len(bottom), d.Diagnostics.Policy.Threshold
	panel := paint.Panel{Rank: rank, Least: least, Most: least, Draw: func(rows int) paint.Block {
		chart := make(paint.Block, rows-least)
		for row := range chart {
			chart[row] = label(scoreLabel(threshold, row, len(chart))).With(scoreRow(a, past, threshold, row, len(chart))...)
		}
		return append(append(top, chart...), bottom...)
	}}
	if threshold > 0 {
		panel.Most, panel.Stride = least+2*scoreRows, scoreRows
	}
	return panel
}

func scoreLabel(threshold float64, row, rows int) string {
	switch row {
	case rows - 1:
		return "score"
	case 0:
		return fmt.Sprintf("limit %g", threshold)
	}
	return ""
}

// Brief is Supervision in two rows.
func (s Scene) Brief(width int, d *bench.DMIView) paint.Block {
	state := paint.Line{paint.Gap(1), s.modeBadge(d)}.Pad(11).With(paint.Gap(1))
	if len(s.DMIs) > 1 || d.Unit == event.Spare {
		state = item(paint.Accent, " %s", UnitName(d.Unit)).With(state...)
	}
	standing := paint.Flow(width, paint.Line{paint.Gap(1)}, append(policy(d, 0), progress(d, 0)...)...)[0]
	a := newAxis(max(width-state.Width()-standing.Width()-1, 0), time.Second, s.Now)
	return paint.Block{state.With(s.timeline(a, s.Past.Of(d.Unit))...).With(standing...), s.lampRow(width, d)}
}

func unpowered(d *bench.DMIView) bool { return !d.Picture.Live && d.Picture.Cause == cab.CausePowerOff }

func (s Scene) modeOf(d *bench.DMIView) (name string, ink paint.Ink) {
	if unpowered(d) {
		return "NO POWER", paint.Bad
	}
	mode := s.Past.Of(d.Unit).Modes.Latest()
	return strings.ToUpper(story.ModeName(mode)), stateLooks[modeStates[mode]].ink
}

func (s Scene) modeBadge(d *bench.DMIView) paint.Span {
	name, ink := s.modeOf(d)
	return (ink | paint.Solid).Text(" " + name + " ")
}

func (s Scene) modeStrip(width int, d *bench.DMIView) paint.Block {
	name := func(mode event.Mode) paint.Span {
		if mode == s.Past.Of(d.Unit).Modes.Latest() {
			return s.modeBadge(d)
		}
		return paint.Dim.Text(" " + story.ModeName(mode) + " ")
	}
	arrow := paint.Faint.Text("→")
	strip := label("mode").With(name(event.Startup), arrow, name(event.Normal), arrow, name(event.Suspect), arrow, name(event.Safe),
		paint.Gap(4), name(event.Configuration))
	if strip.Width() > width {
		strip = label("mode").With(s.modeBadge(d))
	}
	if update := progress(d, 14); update != nil {
		return paint.Block{strip, label("update").With(update[0]...)}
	}
	return paint.Block{strip}
}

// gauge is a bar and its figure. With no width it is the figure alone.
func gauge(width int, fraction float64, ink paint.Ink, figure paint.Line) paint.Line {
	if width == 0 {
		return figure
	}
	return paint.Bar(width, fraction, ink).With(paint.Gap(1)).With(figure...)
}

func progress(d *bench.DMIView, barWidth int) []paint.Line {
	if !d.Maintenance.Wanted {
		return nil
	}
	percent := d.Maintenance.Progress
	return []paint.Line{gauge(barWidth, float64(percent)/100, paint.Special, item(paint.Special, "%d %%", percent))}
}

func policy(d *bench.DMIView, barWidth int) []paint.Line {
	p := d.Diagnostics.Policy
	items := []paint.Line{item(paint.Plain, "%s", p.Policy)}
	if p.Threshold > 0 {
		ink := scoreInk(p.Score / p.Threshold)
		items = append(items, gauge(barWidth, p.Score/p.Threshold, ink, item(inkIf(p.Score > 0, ink), "%s of %g", bench.ScoreText(p.Score, p.Threshold), p.Threshold)))
	}
	return append(items, item(inkIf(p.Restarts > 0, paint.Plain), "restarts %d", p.Restarts))
}
