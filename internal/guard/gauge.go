package guard

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// colours is a set of colours.
type colours uint16

const dark colours = 1 << board.DarkBlue

// chart gives, for each zone and angle, the colours of the marks that a right picture has there.
type chart [(int(noZone) + 1) * int(angles)]colours

func (c *chart) mark(inner, outer zone, from, to angle, colour board.Colour) {
	for z := inner; z <= outer; z++ {
		for a := max(from, gaugeStart); a < to; a++ {
			c[int(z)*int(angles)+int(a)] |= 1 << colour
		}
	}
}

// chartGauge follows table 9 of the ERA specification.
func (r *reading) chartGauge(c *chart) {
	const hookWidth = 4
	permitted, release := r.angleOf(r.permitted), r.angleOf(r.release)
	target, colour := permitted, board.DarkGrey
	if r.hasTarget() {
		target, colour = r.angleOf(r.target), r.targetColour()
	}
	band := board.Orange
	if r.traits().has(automatic) {
		band = colour
	}
	c.mark(middleZone, outerZone, gaugeStart, target, board.DarkGrey)
	c.mark(middleZone, outerZone, max(target, release), permitted, colour)
	c.mark(innerZone, middleZone, zero, min(release, permitted), colour)
	c.mark(outerZone, outerZone, zero, release, board.MediumGrey)
	if r.overspeeding() {
		c.mark(hookZone, outerZone, permitted, r.angleOf(r.intervene), band)
	} else if r.status == intervention && r.monitoring != releaseSpeed {
		c.mark(hookZone, outerZone, permitted, r.angleOf(r.intervene), board.Red)
	}
	c.mark(hookZone, outerZone, permitted-hookWidth, permitted, colour)
}

// targetColour is yellow only while the driver has to brake.
func (r *reading) targetColour() board.Colour {
	if r.earlyTarget || r.traits().has(automatic) {
		return board.White
	}
	return board.Yellow
}

// chartHooks follows table 10.
func (r *reading) chartHooks(c *chart) {
	const width = 5
	if target := r.angleOf(r.target); r.hasTarget() {
		c.mark(hookZone, outerZone, target-width, target, board.MediumGrey)
	}
	permitted := r.angleOf(r.permitted)
	c.mark(hookZone, outerZone, permitted-width, permitted, board.White)
}

// anyHook reports whether the driver has called up the limits.
func (r *reading) anyHook() bool {
	for _, cell := range dial().rim {
		if Quadrants(r.fromHub(cell.offset).Glyph()) != 0 {
			return true
		}
	}
	return false
}

// checkGauge compares every quadrant of the dial's rim with the chart.
func (r *reading) checkGauge() string {
	var c chart
	if t := r.traits(); t.has(gauge) {
		r.chartGauge(&c)
	} else if t.has(hooks) && r.limits {
		r.chartHooks(&c)
	}
	rim := dial().rim
	for i := range rim {
		if cell := r.fromHub(rim[i].offset); !c.fits(&rim[i], cell) && !r.holdsTip(rim[i].faceCell, cell) {
			return r.rimInWords(&rim[i], cell)
		}
	}
	return ""
}

// fits requires each quadrant to be lit or dark as in the chart. A cell has only two colours,
// so a lit quadrant may have that of another mark in the same cell.
func (c *chart) fits(rim *rimCell, cell board.Cell) bool {
	spots := [4]colours{c[rim.spots[0]], c[rim.spots[1]], c[rim.spots[2]], c[rim.spots[3]]}
	all, quadrants := spots[0]|spots[1]|spots[2]|spots[3], Quadrants(cell.Glyph())
	if quadrants == 0 {
		return all == 0 && cell.Background() == board.DarkBlue
	}
	for q, s := range spots {
		allowed := dark
		if s != 0 {
			allowed = all
		}
		if allowed>>colourOf(cell, quadrants, q)&1 == 0 {
			return false
		}
	}
	return true
}

func (r *reading) rimInWords(rim *rimCell, cell board.Cell) string {
	var at angle
	for _, spot := range rim.spots {
		at = max(at, angle(spot)%angles)
	}
	what := "a gap"
	if Quadrants(cell.Glyph()) != 0 {
		what = "a wrong mark in " + colourNames[cell.Foreground()]
	}
	return fmt.Sprintf("%s on the gauge near %d km/h", what, r.speedAt(at))
}
