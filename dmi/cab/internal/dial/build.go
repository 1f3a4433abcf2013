// Package dial draws the speed dial: face, circular speed gauge, hooks and pointer. All
// trigonometry is done once, into a table that the DMI keeps in ROM. Lengths are the ERA
// specification's pixels, measured from the middle of the centre cell.
package dial

import (
	"cmp"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
)

// Step is an angle, clockwise, in units of 1.2°: less than the narrowest quadrant of the gauge.
type Step int

// The marks of the scale.
const (
	Stub Step = 2   // where the gauge begins
	Zero Step = 5   // −144°
	Full Step = 245 // +144°

	steps       = 256
	stepDegrees = 1.2
	firstDegree = -150
)

// Band is a ring around the centre.
type Band uint8

// The bands of the gauge.
const (
	Ring    Band = iota // the gauge itself
	Deep                // hooks and the overspeed band
	Outside             // the release speed
	Inside              // the permitted speed beside it
)

// radii bound each band. They exceed the specification's, because a ring of nine pixels falls
// apart in quadrants of eight.
var radii = [...]struct{ inner, outer float64 }{
	Ring: {125, 137}, Deep: {110, 137}, Outside: {127, 137}, Inside: {118, 127},
}

// A Table holds these parts, in this order.
const (
	rangeAt = 0               // the speed at Full, in km/h
	sinesAt = rangeAt + 1     // for each step: sine and cosine, in units of 1/one
	firstAt = sinesAt + steps // for each step: the first gauge cell that reaches it
	gaugeAt = firstAt + steps // for each gauge cell, clockwise: its place and bands; its quadrants' steps
	one     = 1 << 12         // the unit of the sines
	bias    = 1 << 11         // keeps a cell's offset from the centre positive
	reach   = 140             // no part of the dial is further from the centre
	cols    = reach / paint.CellWidth
	rows    = reach / paint.CellHeight
)

// Table is a dial's geometry.
type Table []board.Word

// Build makes the table of the dial that ends at a speed.
func Build(rangeKmH int) Table {
	table := make(Table, gaugeAt)
	table[rangeAt] = board.Word(rangeKmH)
	cells := gaugeCells()
	for step := range Step(steps) {
		sin, cos := math.Sincos(step.radians())
		table[sinesAt+step] = fixed(sin) | fixed(cos)<<16
		first := slices.IndexFunc(cells, func(c gaugeCell) bool { return Step(slices.Max(c.steps[:])) >= step })
		table[firstAt+step] = board.Word((first + len(cells) + 1) % (len(cells) + 1)) // none: past the last
	}
	for _, cell := range cells {
		s := cell.steps
		table = append(table, cell.placeAndBands, s[0]|s[1]<<8|s[2]<<16|s[3]<<24)
	}
	return table
}

func (s Step) radians() float64 { return (firstDegree + stepDegrees*float64(s)) * math.Pi / 180 }

func fixed(x float64) board.Word { return board.Word(uint16(int16(math.Round(x * one)))) }

type gaugeCell struct {
	placeAndBands board.Word // the offset in 12 bits, then each band's quadrants in 4
	steps         [4]board.Word
}

const bandShift = 12

func gaugeCells() []gaugeCell {
	var cells []gaugeCell
	for row := -rows; row <= rows; row++ {
		for col := -cols; col <= cols; col++ {
			if cell := newGaugeCell(col, row); cell.placeAndBands>>bandShift != 0 {
				cells = append(cells, cell)
			}
		}
	}
	slices.SortStableFunc(cells, func(a, b gaugeCell) int { return cmp.Compare(a.steps[0], b.steps[0]) })
	return cells
}

func newGaugeCell(col, row int) gaugeCell {
	cell := gaugeCell{placeAndBands: board.Word(bias + row*board.Columns + col)}
	for quadrant := range cell.steps {
		x, y := quadrantCentre(col, row, quadrant)
		step := (math.Atan2(float64(x), float64(-y))*180/math.Pi - firstDegree) / stepDegrees
		cell.steps[quadrant] = board.Word(min(max(step, 0), steps-1))
		radius := math.Hypot(float64(x), float64(y))
		for band, r := range radii {
			if radius >= r.inner && radius < r.outer && step >= float64(Stub) && step < float64(Full) {
				cell.placeAndBands |= 1 << (bandShift + 4*band + quadrant)
			}
		}
	}
	return cell
}

func quadrantCentre(col, row, quadrant int) (x, y int) {
	return col*paint.CellWidth + (quadrant&1*2-1)*paint.CellWidth/4,
		row*paint.CellHeight + (quadrant&2-1)*paint.CellHeight/4
}
