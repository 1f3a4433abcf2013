package testrecord

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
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
	Height float64
	AxisY  float64
	Rects  []shape
	Lines  []shape
	Dots   []shape
	Texts  []shape

	from, to time.Duration
}

// shape is a rectangle, a line, a dot or a text, with its class in the style sheet.
type shape struct {
	Class      string
	X, Y, W, H float64
	Text       string // for a line, its points
}

// chartOf draws the course: the faults, each DMI's mode, picture and score, and the brake.
func chartOf(c Course) chart {
	ch := chart{from: c.From, to: max(c.To, c.From+time.Second), Height: markerHeight}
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

func (ch *chart) x(at time.Duration) float64 {
	share := float64(min(max(at, ch.from), ch.to)-ch.from) / float64(ch.to-ch.from)
	return math.Round((chartLeft+share*(chartRight-chartLeft))*10) / 10
}

func (ch *chart) write(class string, x, y float64, text string) {
	ch.Texts = append(ch.Texts, shape{Class: class, X: x, Y: y, Text: text})
}

func (ch *chart) upright(class string, x, top, bottom float64) {
	ch.Lines = append(ch.Lines, shape{Class: class, Text: fmt.Sprintf("%g,%g %[1]g,%[3]g", x, top, bottom)})
}

// row adds a labelled row, and gives its top.
func (ch *chart) row(label string, height float64) (top float64) {
	top, ch.Height = ch.Height, ch.Height+height+rowGap
	ch.Rects = append(ch.Rects, shape{Class: "row", X: chartLeft, Y: top, W: chartRight - chartLeft, H: height})
	ch.write("label", 0, top+height/2+4, label)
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
			working := c.class == string(event.Normal) || c.class == string(event.Live)
			if x := ch.x(c.at); c.class != "" && end > ch.from && working == ordinary {
				width := math.Round(max(ch.x(end)-x, narrowest)*10) / 10
				ch.Rects = append(ch.Rects, shape{Class: "is-" + c.class, X: x, Y: top, W: width, H: bandHeight})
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
		ch.write("note", chartLeft+8, top+scoreHeight/2+4, "The log gives no score.")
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
		ch.write("value", chartLeft-4, y(value)+3, text)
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
		step = time.Duration(float64(step) * []float64{2, 2.5, 2}[n%3]) // 1, 2, 5, 10
	}
	ch.write("label", 0, ch.AxisY+16, "Time, s")
	for at := (ch.from + step - 1).Truncate(step); at <= ch.to; at += step {
		ch.upright("tick", ch.x(at), ch.AxisY, ch.AxisY+4)
		text := strconv.FormatFloat(at.Seconds(), 'f', -1, 64)
		ch.write("middle", ch.x(at), ch.AxisY+16, text)
	}
}

// markers draws a line for each fault. Its number stands above, in one of two rows, if there is room.
func (ch *chart) markers(faults []Fault) {
	ch.write("label", 0, markerHeight-9, "Fault number")
	var taken [2]float64
	for _, f := range faults {
		x := ch.x(f.episode.At)
		ch.upright("marker", x, markerHeight-6, ch.AxisY)
		for row := range taken {
			if x-taken[row] >= labelGap {
				taken[row] = x
				ch.write("middle", x, markerHeight-9-11*float64(row), strconv.Itoa(f.Number))
				break
			}
		}
	}
}
