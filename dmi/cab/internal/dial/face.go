package dial

import (
	"math"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

const (
	tickRadius = 119 // of a tick's outermost dot

	// The lengths of upright ticks, in dots.
	longTick    = 5
	shortTick   = 2
	crowdedTick = 1
)

// Face draws the ticks and numbers. It is too slow for a cycle, and belongs in a background.
func (d Dial) Face() {
	top := int(d.Table[rangeAt])
	for kmh := 0; kmh <= top; kmh += 10 {
		dots, numbered := markOf(kmh, top)
		sin, cos := math.Sincos(d.Step(etcs.Speed(kmh) * etcs.KmH).radians())
		d.tick(sin, cos, dots)
		if numbered {
			d.number(sin, cos, uint32(kmh))
		}
	}
}

func markOf(kmh, top int) (dots int, numbered bool) {
	switch {
	case top != twoScaleRange && kmh%20 == 0:
		return longTick, true
	case top != twoScaleRange:
		return shortTick, false
	case kmh%50 == 0:
		return longTick, kmh != 250 && kmh != 350
	case kmh*int(etcs.KmH) > twoScaleKnee:
		return crowdedTick, false
	default:
		return shortTick, false
	}
}

// tick sets one dot for each row or column that the line crosses, which keeps it thin. It begins
// where the gauge cannot cover it.
func (d Dial) tick(sin, cos float64, dots int) {
	major := max(math.Abs(sin), math.Abs(cos))
	dx, dy := straighten(sin/major), straighten(-cos/major)
	const middle = tickRadius - 2*paint.DotSize
	for along, left := 2.0*paint.DotSize, math.Round(float64(dots)*(major+1)/2); left > 0; along -= paint.DotSize {
		x, y := d.dot(pixel(middle*sin, dx, along), pixel(-middle*cos, dy, along))
		if cell := paint.DotCell(x, y); !inRing(cell.Col-d.Centre.Col, cell.Row-d.Centre.Row) {
			d.Canvas.Dot(x, y, board.White)
			left--
		}
	}
}

// pixel is one coordinate of a tick's dot. A tick that must step sideways does so in its middle.
func pixel(middle, slope, along float64) int {
	if slope != math.Round(slope) {
		middle = paint.DotSize*math.Round(middle/paint.DotSize) + slope*paint.DotSize/2
	}
	return int(math.Floor(middle + along*slope + rounding))
}

func inRing(col, row int) bool {
	return paint.Quarters(newGaugeCell(col, row).placeAndBands>>(bandShift+4*Ring))&paint.Whole != 0
}

// straighten rounds a slope that would put a single kink into a tick.
func straighten(slope float64) float64 {
	if whole := math.Round(slope); math.Abs(slope-whole) < 0.26 {
		return whole
	}
	return slope
}

// rounding keeps a value that is whole in theory on one side, whatever the processor's arithmetic.
const rounding = 1e-6

// number moves inwards from the end of its tick until it covers no tick.
func (d Dial) number(sin, cos float64, kmh uint32) {
	digits := paint.Digits(kmh)
	for radius := 88 - 3*float64(digits)*math.Abs(sin); radius > 0; radius-- {
		at := d.Centre.Add(
			int(math.Floor(radius*sin/paint.CellWidth-float64(digits)/2+1+rounding)),
			int(math.Round(-radius*cos/paint.CellHeight+rounding)))
		if blank(d.Canvas.Run(at, digits)) {
			d.Canvas.Number(at, kmh, paint.Plain(board.White))
			return
		}
	}
}

func blank(cells []board.Cell) bool {
	for _, cell := range cells {
		if cell != paint.Blank {
			return false
		}
	}
	return true
}
