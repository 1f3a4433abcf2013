package guard

import (
	"math"
	"sync"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Lengths are the ERA specification's pixels, from the middle of the hub. A cell is 8 by 16 of them.
const cellWidth, cellHeight = 8, 16

// angle counts steps of 1.2° clockwise from -150°. That is as fine as the dial is drawn.
type angle int

const (
	gaugeStart angle = 2 // where the gauge begins
	zero       angle = 5
	straightUp angle = 125
	full       angle = 245
	angles           = 2 * straightUp

	stepRadians = 1.2 * math.Pi / 180
)

// angleOf places a speed on the dial. That of 400 km/h has 200 km/h at two thirds of its sweep.
func (r *reading) angleOf(v speed) angle {
	v, top := min(v, r.top), r.top
	if top == 400*kmh {
		v, top = min(2*v, v+200*kmh), 600*kmh
	}
	return zero + angle((v*speed(full-zero)+top/2)/top)
}

// speedAt is the inverse of angleOf, in km/h.
func (r *reading) speedAt(a angle) int {
	v := speed(0)
	for v < r.top && r.angleOf(v) < a {
		v += kmh
	}
	return int(v / kmh)
}

func angleAt(x, y int) angle {
	return straightUp + angle(math.Floor(math.Atan2(float64(x), float64(-y))/stepRadians))
}

// zone is one of the rings that the gauge's marks are made of, from the inside out.
type zone uint8

const (
	hookZone zone = iota
	innerZone
	middleZone
	outerZone
	noZone // a quadrant outside them all, which stays dark
)

var zoneEdges = [noZone + 1]float64{110, 118, 125, 127, 137}

// rimCell is a cell that the gauge can reach.
type rimCell struct {
	faceCell
	spots [4]uint16 // each quadrant's zone and angle, as an index of a chart
}

// faceCell is a cell of the dial: its offset from the hub in a frame, and in pixels.
type faceCell struct{ offset, x, y int }

// geometry is the same for every dial.
type geometry struct {
	rim   []rimCell
	face  []faceCell                     // the cells that the needle can reach
	sines [angles]struct{ sin, cos int } // in units of 1/unit
}

const unit = 1024

var dial = sync.OnceValue(func() *geometry {
	g := &geometry{}
	for a := range angles {
		sin, cos := math.Sincos(float64(a-straightUp) * stepRadians)
		g.sines[a].sin, g.sines[a].cos = int(math.Round(sin*unit)), int(math.Round(cos*unit))
	}
	for row := -8; row <= 8; row++ {
		for col := -17; col <= 17; col++ {
			g.add(col, row)
		}
	}
	return g
})

func (g *geometry) add(col, row int) {
	offset, x, y := row*board.Columns+col, col*cellWidth, row*cellHeight
	cell, onRim := rimCell{faceCell: faceCell{offset, x, y}}, false
	for q := range cell.spots {
		dx, dy := quadrantOffset(q)
		z, a := zoneAt(x+dx, y+dy)
		cell.spots[q], onRim = uint16(z)*uint16(angles)+uint16(a), onRim || z != noZone
	}
	switch {
	case onRim:
		g.rim = append(g.rim, cell)
	case !inOrBelowHub(col, row) && math.Hypot(float64(x), float64(y)) < zoneEdges[hookZone]:
		g.face = append(g.face, cell.faceCell)
	}
}

// inOrBelowHub reports whether a cell belongs to the hub, or to the words below it.
func inOrBelowHub(col, row int) bool {
	aside := max(col, -col)
	return aside <= 3 && (max(row, -row) <= 1 || row >= 3) || aside <= 6 && row >= 5
}

func zoneAt(x, y int) (zone, angle) {
	radius, a := math.Hypot(float64(x), float64(y)), angleAt(x, y)
	for z := range noZone {
		if radius >= zoneEdges[z] && radius < zoneEdges[z+1] && a >= gaugeStart && a < full {
			return z, a
		}
	}
	return noZone, 0
}

func quadrantOffset(q int) (dx, dy int) {
	return [...]int{-1, 1, -1, 1}[q] * cellWidth / 4, [...]int{-1, -1, 1, 1}[q] * cellHeight / 4
}

// fromHub gives the cell at an offset from the hub.
func (r *reading) fromHub(offset int) board.Cell {
	return r.cells[r.hub.row*board.Columns+r.hub.col+offset]
}

// colourOf gives the colour of one quadrant of a cell.
func colourOf(c board.Cell, quadrants uint8, q int) board.Colour {
	if quadrants>>q&1 == 1 {
		return c.Foreground()
	}
	return c.Background()
}
