package panel

import (
	"fmt"
	"math"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	axes "github.com/cabwatch/cabwatch/internal/text/axis"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The plot's window moves on in steps, so that the curves stand still while the train crosses them.
const (
	windowStep   = 500.0 // m
	windowBehind = 1000.0
	windowLength = 5000.0
	speedStep    = 40.0 // km/h
	axisWidth    = 5
)

// Curves is the EVC's state over a plot of its limits against the train's run.
func (s Scene) Curves(rank, width int) paint.Panel {
	const frameRows = 3 // the heading, the distances and the legend
	return paint.Panel{Rank: rank, Least: frameRows + 5, Most: math.MaxInt, Draw: func(rows int) paint.Block {
		c := newChart(&s.EVC.View, width-axisWidth-1, rows-frameRows)
		c.drawCurves()
		block := append(paint.Block{s.trainHeading(width)}, c.withSpeedAxis()...)
		return append(block, c.distanceAxis(), s.legend(width))
	}}
}

func (s Scene) trainHeading(width int) paint.Line {
	info, monitoring := &s.EVC.Info, ""
	if info.Monitoring != etcs.Unmonitored {
		monitoring = info.Monitoring.String()
	}
	if s.EVC.Playing != nil {
		return Heading(width, "EVC", info.Mode.String(), monitoring, trainSpeed(info), "a recorded run")
	}
	return Heading(width, "EVC", info.Mode.String(), monitoring, trainSpeed(info),
		fmt.Sprintf("km %.2f of %.1f", s.EVC.Position/1000, s.EVC.LineLength/1000), s.EVC.LineName)
}

func trainSpeed(info *etcs.CyclicInfo) string {
	return fmt.Sprintf("%d km/h", wholeKmH(info.Speed))
}

func (s Scene) legend(width int) paint.Line {
	if s.EVC.Playing != nil { // A recording has no braking curves and no authority.
		return paint.Line{paint.Gap(axisWidth), paint.Good.Text("● train  "), paint.Note.Text("╍ permitted")}
	}
	if width < NarrowWidth+6 && !s.Mono {
		return paint.Line{paint.Good.Text(" ● train "), paint.Note.Text("━ permitted "), paint.Bad.Text("━ brake "), paint.Accent.Text("▼ stop")}
	}
	if s.Mono {
		return item(paint.Plain, "     ● train  ▼ end of authority  curves: permitted, emergency brake above it")
	}
	return paint.Line{
		paint.Gap(axisWidth), paint.Good.Text("● train  "), paint.Note.Text("━ permitted  "), paint.Bad.Text("━ emergency brake  "),
		paint.Dim.Text("━ line limit  "), paint.Accent.Text("▼ end of authority"),
	}
}

// chart is a plot with its scales.
type chart struct {
	*paint.Plot
	view       *evc.View
	width      int
	from, peak float64 // m at the left edge, km/h at the top
}

func newChart(view *evc.View, width, height int) chart {
	peak := speedStep
	for _, p := range view.Curves {
		peak = max(peak, float64(p.Emergency), float64(p.Ceiling))
	}
	for _, p := range view.Trace {
		peak = max(peak, float64(p.Speed), float64(p.Permitted))
	}
	from := max(math.Floor(float64(view.Position)/windowStep)*windowStep-windowBehind, 0)
	return chart{paint.NewPlot(width, height), view, width, from, math.Ceil(peak/(speedStep/2)) * speedStep / 2}
}

func (c chart) point(at evc.Metres, speed evc.KmH) paint.Point {
	return paint.Point{X: (float64(at) - c.from) / windowLength, Y: float64(speed) / c.peak}
}

func inWindow(p paint.Point) bool { return p.X >= 0 && p.X <= 1 }

// visible is the part of a series that lies in the window.
func visible[T any](c chart, series []T, of func(T) (evc.Metres, evc.KmH)) []paint.Point {
	points := make([]paint.Point, 0, len(series))
	for _, entry := range series {
		if p := c.point(of(entry)); inWindow(p) {
			points = append(points, p)
		}
	}
	return points
}

func (c chart) drawCurves() {
	v := c.view
	c.Curve(paint.Dim, visible(c, v.Curves, func(p evc.CurvePoint) (evc.Metres, evc.KmH) { return p.Position, p.Ceiling })...)
	c.Curve(paint.Note, visible(c, v.Curves, func(p evc.CurvePoint) (evc.Metres, evc.KmH) { return p.Position, p.Permitted })...)
	c.Weave(paint.Bad, visible(c, v.Curves, func(p evc.CurvePoint) (evc.Metres, evc.KmH) { return p.Position, p.Emergency })...)
	c.Curve(paint.Good, visible(c, v.Trace, func(p evc.Sample) (evc.Metres, evc.KmH) { return p.Position, p.Speed })...)
	c.Weave(paint.Note, visible(c, v.Trace, func(p evc.Sample) (evc.Metres, evc.KmH) { return p.Position, p.Permitted })...)
	if end := c.point(v.EndOfAuthority, 0); len(v.Curves) > 0 && inWindow(end) {
		c.Mark(paint.Accent, end, '▼')
	}
	c.Mark(paint.Good, c.point(v.Position, evc.KmH(v.Info.Speed)/evc.KmH(etcs.KmH)), '●')
}

func (c chart) withSpeedAxis() paint.Block {
	block := c.Block()
	step := axes.Step(max(speedStep, 2*c.peak/float64(len(block)))) // at least two rows apart
	labels := map[int]paint.Span{}
	for _, speed := range axes.Within(0, c.peak, step) {
		_, row := c.Cell(paint.Point{Y: speed / c.peak})
		labels[row] = paint.Dim.Textf("%4.0f┤", speed)
	}
	for row, line := range block {
		label, marked := labels[row]
		if !marked {
			label = paint.Faint.Text("    │")
		}
		block[row] = paint.Line{label}.With(line...)
	}
	return block
}

func (c chart) distanceAxis() paint.Line {
	line := item(paint.Dim, "  km ")
	for km := math.Ceil(c.from / 1000); km*1000 < c.from+windowLength; km++ {
		column, _ := c.Cell(c.point(evc.Metres(km*1000), 0))
		if mark := item(paint.Dim, "└%.0f", km); column+mark.Width() <= c.width {
			line = line.Pad(axisWidth + column).With(mark...)
		}
	}
	return line
}
