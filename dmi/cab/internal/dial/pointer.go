package dial

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
)

// The needle is solid up to its shoulder. Its tip is in dots, which place it twice as finely.
const (
	hubRadius       = 18
	shoulderRadius  = 86
	tipRadius       = 106
	needleHalfWidth = 21 * one / 4
	farAside        = needleHalfWidth + 5*one // No quadrant's centre is 5 pixels from its cell's.
)

// Pointer draws the needle at an angle, and the hub with the speed in it.
func (d Dial) Pointer(at Step, kmh uint32, colour board.Colour) {
	sin, cos := d.sines(at)
	d.tip(sin, cos, colour)
	d.needle(sin, cos, colour)
	d.hub(colour)
	d.Canvas.NumberBefore(d.Centre.Add(2, 0), kmh, legibleOn(colour).Bold())
}

func legibleOn(pointer board.Colour) paint.Ink {
	if pointer == board.Red {
		return paint.On(board.White, pointer)
	}
	return paint.On(board.Black, pointer)
}

func isDigit(cell board.Cell) bool { return cell.Glyph() >= '0' && cell.Glyph() <= '9' }

func (d Dial) tip(sin, cos int, colour board.Colour) {
	for radius := shoulderRadius - paint.DotSize; radius <= tipRadius; radius += paint.DotSize / 2 {
		x, y := d.dot(radius*sin>>12, -radius*cos>>12)
		if !isDigit(*d.Canvas.At(paint.DotCell(x, y))) {
			d.Canvas.Dot(x, y, colour)
		}
	}
}

// needle passes behind the numbers of the face, so that they stay legible.
func (d Dial) needle(sin, cos int, colour board.Colour) {
	endCol, endRow := shoulderRadius*sin/one/paint.CellWidth, -shoulderRadius*cos/one/paint.CellHeight
	for row := min(endRow, 0) - 1; row <= max(endRow, 0)+1; row++ {
		for col := min(endCol, 0) - 1; col <= max(endCol, 0)+1; col++ {
			if aside := col*paint.CellWidth*cos + row*paint.CellHeight*sin; aside > farAside || aside < -farAside {
				continue
			}
			if cell := d.Canvas.At(d.Centre.Add(col, row)); !isDigit(*cell) {
				paint.Shade(cell, needleQuarters(col, row, sin, cos), colour)
			}
		}
	}
}

func needleQuarters(col, row, sin, cos int) paint.Quarters {
	covers := func(x, y int, quadrant paint.Quarters) paint.Quarters {
		along, aside := x*sin-y*cos, x*cos+y*sin
		if along < hubRadius*one || along > shoulderRadius*one || max(aside, -aside) > needleHalfWidth {
			return 0
		}
		return quadrant
	}
	left, top := quadrantCentre(col, row, 0)
	right, bottom := quadrantCentre(col, row, 3)
	return covers(left, top, 1) | covers(right, top, 2) | covers(left, bottom, 4) | covers(right, bottom, 8)
}

// hubShape is a disc of 50 pixels, in quadrants.
var hubShape = [3][7]paint.Quarters{
	{0, 14, 15, 15, 15, 13, 0},
	{10, 15, 15, 15, 15, 15, 5},
	{0, 11, 15, 15, 15, 7, 0},
}

func (d Dial) hub(colour board.Colour) {
	for row := range hubShape {
		cells := d.Canvas.Run(d.Centre.Add(-3, row-1), len(hubShape[row]))
		for col, quarters := range &hubShape[row] {
			paint.Shade(&cells[col], quarters, colour)
		}
	}
	d.Canvas.Text(d.Centre.Add(-1, 0), "   ", legibleOn(colour))
}
