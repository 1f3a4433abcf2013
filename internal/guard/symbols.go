package guard

import (
	"math"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// shownSpeed is in km/h. The speed is rounded up, and every limit down.
func (r *reading) shownSpeed() int { return int((r.speed + kmh - 1) / kmh) }

func (r *reading) checkDigits() string {
	return r.checkNumber(r.hub.plus(1, 0), 3, r.shownSpeed(), " km/h")
}

func (r *reading) releaseShown() int {
	if !r.limits || !r.traits().has(release) || r.release == 0 {
		return absent
	}
	return int(r.release / kmh)
}

func (r *reading) checkRelease() string {
	return r.checkNumber(r.hub.plus(-13, 8), 3, r.releaseShown(), " km/h")
}

// distanceShown is rounded to the nearest 10 m, and has at most five digits.
func (r *reading) distanceShown() int {
	if t := r.traits(); !r.limits || !t.has(distance) || !r.hasTarget() && !t.has(alwaysTarget) {
		return absent
	}
	return (min(r.distance, 99_990) + 5) / 10 * 10
}

func (r *reading) checkDistance() string {
	metres := r.distanceShown()
	if wrong := r.checkNumber(point{5, r.hub.row - 5}, 5, metres, " m"); wrong != "" {
		return wrong
	}
	if !r.traits().has(bar) {
		metres = absent
	}
	const halfCell = 8 // pixels, of which the bar may be off by a good half
	for col := 4; col <= 5; col++ {
		if math.Abs(float64(halfCell*r.barHalves(col))-barPixels(metres)) > halfCell/2+1 {
			return "a bar of another height"
		}
	}
	return ""
}

// barPixels is linear to 100 m, and logarithmic from there to 1000 m.
func barPixels(metres int) float64 {
	if metres <= 100 {
		return 0.33 * float64(max(metres, 0))
	}
	return 33 + 153*math.Log10(float64(min(metres, 1000))/100)
}

// barHalves measures the bar in half cells. One that has a gap or no colour has no height at all.
func (r *reading) barHalves(col int) (halves int) {
	for n := range 12 {
		c := r.at(point{col, r.hub.row + 7 - n})
		switch quadrants := Quadrants(c.Glyph()); {
		case quadrants == 0:
		case halves != 2*n || !legible(c):
			return math.MaxInt16
		case quadrants == 15:
			halves += 2
		default:
			halves++
		}
	}
	return halves
}

func (r *reading) modeLetters() point { return r.hub.plus(14, 9) }

func (r *reading) checkMode() string {
	if !r.reads(r.modeLetters(), modes[r.mode].letters) {
		return r.quote(r.modeLetters(), 2)
	}
	if !r.showsSymbol(r.hub.plus(12, 7), r.mode) {
		return "another symbol"
	}
	return ""
}

func (r *reading) showsSymbol(corner point, mode uint8) bool {
	const width = 6
	n := 0
	for _, glyph := range modes[mode].symbol {
		if c := r.at(corner.plus(n%width, n/width)); c.Glyph() != glyph || !legible(c) {
			return false
		}
		n++
	}
	return true
}

func (r *reading) checkLevel() string {
	const width = len("Level 0")
	at, name := r.layout.level, levels[r.level]
	if r.level == levelNTC && r.traits().has(national) {
		name = ""
	}
	if !r.reads(at, name) || !r.blank(at.plus(len(name), 0), width-len(name)) {
		return r.quote(at, width)
	}
	return ""
}

func (r *reading) checkBrake() string {
	const symbol, width = "(●) BRAKE", 9
	at := r.brake.plus(1, 1)
	shown := r.reads(at, symbol) && r.at(at.plus(width-1, 0)).Background() == board.Red
	if r.braking && shown || !r.braking && r.blank(at, width) {
		return ""
	}
	return r.quote(at, width)
}

func brakeInWords(braking bool) string {
	if braking {
		return "a brake"
	}
	return "no brake"
}
