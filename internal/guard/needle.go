package guard

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// The needle is solid from the hub to its shoulder, and ends in dots. A quadrant on its very edge may
// be lit or dark.
const (
	needleFrom, needleTo = 20 * unit, 85 * unit
	insideWithin         = 5 * unit
	outsideBeyond        = 11 * unit / 2
	// nearby is how far from a ray the middle of a cell can be, if a mark on that ray lies in the cell.
	nearby = 12 * unit
)

// pointerColour follows table 8 of the ERA specification.
func (r *reading) pointerColour() board.Colour {
	t, allowed := r.traits(), r.permitted
	if r.monitoring == releaseSpeed {
		allowed = r.release
	}
	approaching := r.hasTarget() && r.speed >= r.target
	switch {
	case t.has(tripped), r.status == intervention && r.speed > allowed:
		return board.Red
	case r.overspeeding() && !t.has(automatic):
		return board.Orange
	case approaching && (!t.has(noTargetColour) || r.monitoring == releaseSpeed):
		return r.targetColour()
	default:
		return board.Grey
	}
}

// checkColour looks at the hub: behind the digits, and above and below them.
func (r *reading) checkColour() string {
	want := r.pointerColour()
	for row := -1; row <= 1; row++ {
		for col := -1; col <= 1; col++ {
			c := r.at(r.hub.plus(col, row))
			if got := colourOf(c, Quadrants(c.Glyph()), 0); got != want {
				return colourNames[got]
			}
		}
	}
	return ""
}

// ray is a direction from the hub.
type ray struct{ sin, cos int }

func (d ray) along(x, y int) int { return x*d.sin - y*d.cos }

func (d ray) aside(x, y int) int { return max(x*d.cos+y*d.sin, -x*d.cos-y*d.sin) }

func (d ray) passes(x, y int) bool { return d.aside(x, y) <= nearby && d.along(x, y) > 0 }

// checkNeedle requires a whole needle at the train's speed, no needle anywhere else, and each number
// of the dial's face at the angle of its own speed.
func (r *reading) checkNeedle() string {
	g, colour := dial(), r.pointerColour()
	needle := ray(g.sines[r.angleOf(r.speed)])
	numbers := 0
	for _, f := range g.face {
		c, right := r.fromHub(f.offset), true
		switch quadrants := Quadrants(c.Glyph()); {
		case isDigit(c):
			if wrong := r.checkFaceNumber(f, &numbers); wrong != "" {
				return wrong
			}
		case needle.passes(f.x, f.y):
			right = needle.fits(f, c, quadrants, colour)
		default:
			right = quadrants == 0 && bareFace(c)
		}
		if !right {
			return r.needleInWords()
		}
	}
	return r.checkNumberCount(numbers)
}

// checkNumberCount requires a number at every 20 km/h, or seven on the dial of 400 km/h.
func (r *reading) checkNumberCount(found int) string {
	due := int(r.top/(20*kmh)) + 1
	if r.top == 400*kmh {
		due = 7
	}
	if found < due {
		return fmt.Sprintf("a face with %d of its %d numbers", found, due)
	}
	return ""
}

func (d ray) fits(f faceCell, c board.Cell, quadrants uint8, colour board.Colour) bool {
	for q := range 4 {
		dx, dy := quadrantOffset(q)
		along, aside, got := d.along(f.x+dx, f.y+dy), d.aside(f.x+dx, f.y+dy), colourOf(c, quadrants, q)
		inside := aside <= insideWithin && along >= needleFrom && along <= needleTo
		if got != colour && (inside || got != board.DarkBlue) || got == colour && aside > outsideBeyond {
			return false
		}
	}
	return true
}

// bareFace reports whether a cell has the background of the face, and no dots but the white ones of a tick.
func bareFace(c board.Cell) bool {
	return c.Background() == board.DarkBlue && (!isDots(c) || c.Foreground() == board.White)
}

func isDots(c board.Cell) bool { return c.Glyph()>>8 == 0x28 }

// holdsTip reports whether a cell has the needle's last dots, which take the place of any mark.
func (r *reading) holdsTip(f faceCell, c board.Cell) bool {
	const tip = 106 * unit
	needle := ray(dial().sines[r.angleOf(r.speed)])
	return isDots(c) && c.Foreground() == r.pointerColour() &&
		needle.passes(f.x, f.y) && needle.along(f.x, f.y) <= tip+nearby
}

// checkFaceNumber reads the number that ends in a cell, if one does, and counts it.
func (r *reading) checkFaceNumber(f faceCell, count *int) string {
	if isDigit(r.fromHub(f.offset + 1)) {
		return ""
	}
	*count++
	value, digits := speed(0), 0
	for scale := kmh; digits < 4 && isDigit(r.fromHub(f.offset-digits)); scale *= 10 {
		value += scale * speed(r.fromHub(f.offset-digits).Glyph()-'0')
		digits++
	}
	if value > r.top || !ray(dial().sines[r.angleOf(value)]).passes(f.x-(digits-1)*cellWidth/2, f.y) {
		return fmt.Sprintf("a face with %d out of its place", value/kmh)
	}
	return ""
}

// needleInWords describes a wrong needle by the average direction of the blocks on the face.
func (r *reading) needleInWords() string {
	var x, y int
	for _, f := range dial().face {
		if Quadrants(r.fromHub(f.offset).Glyph()) != 0 {
			x, y = x+f.x, y+f.y
		}
	}
	switch got := r.speedAt(angleAt(x, y)); {
	case x == 0 && y == 0:
		return "no needle"
	case max(got-r.shownSpeed(), r.shownSpeed()-got) <= 2:
		return "a needle that is damaged, or a little off"
	default:
		return "a needle at about " + inKmH(got)
	}
}
