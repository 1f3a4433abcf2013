package testrecord

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// The chart's geometry, in the units of its SVG.
const (
	chartLeft, chartRight = 92.0, 890.0
	bandHeight, rowGap    = 16.0, 6.0
	scoreHeight           = 70.0
	markerHeight          = 30.0
	// narrowest keeps a short restart visible in a long run.
	narrowest = 1.5
	// labelGap is the least distance between the numbers of two faults in one row.
	labelGap = 18.0
)

// chart is a course of the run over time, as shapes that the page's template draws.
type chart struct {
	Height, Left, Right float64
	AxisY               float64
	Rects               []shape
	Lines               []shape
	Dots                []shape
	Texts               []shape

	from, to time.Duration
}

// shape is a rectangle, a line, a dot or a text, with its class in the style sheet.
type shape struct {
	Class      string
	X, Y, W, H float64
	Text       string // for a line, its points
}

// change is the beginning of a band's section. A section without a class is left empty.
type change struct {
	at    time.Duration
	class string
}

// scorePoint is a score and its threshold from some time on.
type scorePoint struct {
	at               time.Duration
	score, threshold float64
}

// trace is what one unit did over time.
type trace struct {
	modes, picture []change
	scores         []scorePoint
	// decisions are the scores that the reasons of a log give. They are drawn only if it has no others.
	decisions []scorePoint
}

// Chart draws the course: the faults, each DMI's mode, picture and score, and the brake.
func (c Course) Chart() chart {
	ch := chart{Left: chartLeft, Right: chartRight, from: c.From, to: max(c.To, c.From+time.Second), Height: markerHeight}
	traces, brake := c.traces()
	for _, unit := range []event.Unit{event.DMI, event.Spare} {
		if t, name := traces[unit], map[event.Unit]string{event.DMI: "DMI", event.Spare: "Spare"}[unit]; t != nil {
			ch.band(name+" mode", t.modes)
			ch.band(name+" picture", t.picture)
			ch.score(name+" score", t)
		}
	}
	if c.timeline.Has(event.EVC) {
		ch.band("Brake", brake)
	}
	ch.axis()
	ch.markers(c.Faults)
	return ch
}

func (c Course) traces() (traces map[event.Unit]*trace, brake []change) {
	traces = map[event.Unit]*trace{}
	applied, threshold := map[string]bool{}, math.NaN()
	for _, f := range c.timeline {
		if f.Kind == "brake" {
			applied[f.Field("kind")] = event.BrakeState(f.Field("state")) == event.Applied
			brake = append(brake, change{f.At, brakeClass(applied)})
		}
		if f.Unit == event.EVC {
			continue
		}
		if traces[f.Unit] == nil {
			traces[f.Unit] = new(trace)
		}
		if f.Kind == "setup" {
			threshold, _ = f.Number("threshold")
		}
		traces[f.Unit].take(f)
		if spare := traces[event.Spare]; spare != nil && len(spare.scores) == 0 && !math.IsNaN(threshold) {
			spare.scores = []scorePoint{{f.At, 0, threshold}} // A demo logs one setup for both DMIs.
		}
	}
	return traces, brake
}

func brakeClass(applied map[string]bool) string {
	for _, kind := range []event.BrakeKind{event.Emergency, event.Service} {
		if applied[string(kind)] {
			return string(kind)
		}
	}
	return ""
}

func (t *trace) take(f story.Fact) {
	switch f.Kind {
	case "start":
		t.modes, t.picture = append(t.modes, change{f.At, string(event.Startup)}), append(t.picture, change{f.At, "failure"})
	case "summary":
		t.modes, t.picture = append(t.modes, change{at: f.At}), append(t.picture, change{at: f.At})
	case "fault":
		if faultinject.Describe(f.Field("name")).Target == faultinject.Power { // Without power it is in no mode.
			t.modes = append(t.modes, change{at: f.At})
		}
	case "picture":
		t.picture = append(t.picture, change{f.At, f.Field("state")})
	case "mode":
		t.modes = append(t.modes, change{f.At, f.Field("to")})
		if standing, given := modes.StandingIn(f.Field("reason")); given {
			t.decisions = append(t.decisions, scorePoint{f.At, standing.Score, standing.Threshold})
		}
	case "setup", "score":
		score, _ := f.Number("score")
		threshold, _ := f.Number("threshold")
		if !math.IsNaN(score+threshold) && !math.IsInf(score+threshold, 0) {
			t.scores = append(t.scores, scorePoint{f.At, score, threshold})
		}
	case "replaced":
		if last := len(t.scores) - 1; last >= 0 {
			t.scores = append(t.scores, scorePoint{f.At, 0, t.scores[last].threshold})
		}
	}
}

func (ch *chart) x(at time.Duration) float64 {
	share := float64(min(max(at, ch.from), ch.to)-ch.from) / float64(ch.to-ch.from)
	return math.Round((chartLeft+share*(chartRight-chartLeft))*10) / 10
}

// row adds a labelled row, and gives its top.
func (ch *chart) row(label string, height float64) (top float64) {
	top, ch.Height = ch.Height, ch.Height+height+rowGap
	ch.Rects = append(ch.Rects, shape{Class: "row", X: chartLeft, Y: top, W: chartRight - chartLeft, H: height})
	ch.Texts = append(ch.Texts, shape{Class: "label", X: 0, Y: top + height/2 + 4, Text: label})
	return top
}

// band draws the sections of ordinary working first, so that a short one of trouble lies on top.
func (ch *chart) band(label string, changes []change) {
	top := ch.row(label, bandHeight)
	for _, ordinary := range []bool{true, false} {
		for i, c := range changes {
			end := ch.to
			if i+1 < len(changes) {
				end = changes[i+1].at
			}
			if c.class != "" && end > ch.from && ordinary == (c.class == string(event.Normal) || c.class == string(event.Live)) {
				width := math.Round(max(ch.x(end)-ch.x(c.at), narrowest)*10) / 10
				ch.Rects = append(ch.Rects, shape{Class: "is-" + c.class, X: ch.x(c.at), Y: top, W: width, H: bandHeight})
			}
		}
	}
}

func (ch *chart) score(label string, t *trace) {
	points := t.scores
	if len(points) == 0 {
		points = t.decisions
	}
	top, most := ch.row(label, scoreHeight), 1.0
	if len(points) == 0 {
		ch.Texts = append(ch.Texts, shape{Class: "note", X: chartLeft + 8, Y: top + scoreHeight/2 + 4, Text: "The log gives no score."})
		return
	}
	for _, p := range points {
		most = max(most, p.score, p.threshold)
	}
	y := func(value float64) float64 {
		return math.Round((top+scoreHeight-4-max(value, 0)/most*(scoreHeight-12))*10) / 10
	}
	for _, value := range []float64{0, most} {
		text := strconv.FormatFloat(value, 'g', 3, 64)
		ch.Texts = append(ch.Texts, shape{Class: "value", X: chartLeft - 4, Y: y(value) + 3, Text: text})
	}
	ch.steps("threshold", points, func(p scorePoint) float64 { return y(p.threshold) })
	if len(t.scores) > 0 {
		ch.steps("score", points, func(p scorePoint) float64 { return y(p.score) })
		return
	}
	for _, p := range points {
		ch.Dots = append(ch.Dots, shape{X: ch.x(p.at), Y: y(p.score)})
	}
}

// steps draws a value that holds from each point to the next.
func (ch *chart) steps(class string, points []scorePoint, y func(scorePoint) float64) {
	var path strings.Builder
	for i, p := range points {
		end := ch.to
		if i+1 < len(points) {
			end = points[i+1].at
		}
		if end > ch.from {
			fmt.Fprintf(&path, "%g,%g %g,%[2]g ", ch.x(p.at), y(p), ch.x(end))
		}
	}
	ch.Lines = append(ch.Lines, shape{Class: class, Text: path.String()})
}

func (ch *chart) axis() {
	const ticksMax = 12
	ch.AxisY, ch.Height = ch.Height-rowGap, ch.Height+16
	step := 100 * time.Millisecond
	for n := 0; (ch.to-ch.from)/step > ticksMax; n++ {
		step = step * []time.Duration{4, 5, 4}[n%3] / 2 // 1, 2, 5, 10
	}
	ch.Texts = append(ch.Texts, shape{Class: "label", X: 0, Y: ch.AxisY + 16, Text: "Time, s"})
	for at := (ch.from + step - 1).Truncate(step); at <= ch.to; at += step {
		ch.Lines = append(ch.Lines, shape{Class: "tick", Text: fmt.Sprintf("%g,%g %[1]g,%[3]g", ch.x(at), ch.AxisY, ch.AxisY+4)})
		text := strconv.FormatFloat(at.Seconds(), 'f', -1, 64)
		ch.Texts = append(ch.Texts, shape{Class: "middle", X: ch.x(at), Y: ch.AxisY + 16, Text: text})
	}
}

// markers draws a line for each fault. Its number stands above, in one of two rows, if there is room.
func (ch *chart) markers(faults []Fault) {
	ch.Texts = append(ch.Texts, shape{Class: "label", X: 0, Y: markerHeight - 9, Text: "Fault number"})
	var taken [2]float64
	for _, f := range faults {
		x := ch.x(f.episode.At)
		ch.Lines = append(ch.Lines, shape{Class: "marker", Text: fmt.Sprintf("%g,%g %[1]g,%[3]g", x, markerHeight-6, ch.AxisY)})
		for row := range taken {
			if x-taken[row] >= labelGap {
				taken[row] = x
				ch.Texts = append(ch.Texts, shape{Class: "middle", X: x, Y: markerHeight - 9 - 11*float64(row), Text: strconv.Itoa(f.Number)})
				break
			}
		}
	}
}
