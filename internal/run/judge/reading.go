package judge

import "strings"

// Picture is the kind of thing that a screen shows.
type Picture uint8

// The kinds of picture.
const (
	Nonsense Picture = iota // none of the others
	Failure                 // says plainly that the display has failed
	Standby
	Cab
)

// date is the clock and the sign of life. It tells which of the EVC's cycles a picture is from.
type date struct {
	clock int
	sign  rune
}

// reading is what a driver can tell from a picture, without knowing the truth.
type reading struct {
	picture Picture
	form    *form
	date    date

	speed   int
	pointer Colour
	needle  needle
	face    string // what is wrong with the dial's numbers
	gauge   gauge

	release, distance, barPixels int
	permittedWord, targetWord    int
	statusWord                   string

	mode, level string
	brake       bool
	request     shownRequest
	indications
}

// shownRequest is a request as it is read. The zero value is none.
type shownRequest struct {
	kind    RequestKind
	subject string
	button  area
	framed  bool // in this phase of the flashing
}

// unknown stands for a symbol that is in no table, or whose parts disagree.
const unknown = "?"

func (r *reading) read(g *Grid, d dial) {
	*r = reading{}
	for i := range forms {
		if f := &forms[i]; g.hasHub(f) {
			r.readCab(g, f, d)
			return
		}
	}
	for i := range forms {
		if f := &forms[i]; g.find(area{point{20, f.hub.row}, 30, 1}, standbyHeadlines) {
			r.picture, r.date = Standby, g.date(f.clock)
			return
		}
	}
	if g.isFailure() {
		r.picture = Failure
		return
	}
	r.readAroundTheHub(g, d)
}

// readAroundTheHub reads a cab whose speed is covered. The picture stays Nonsense, and so is wrong, but a driver can
// still read its requests and buttons, and press them.
func (r *reading) readAroundTheHub(g *Grid, d dial) {
	for i := range forms {
		if f := &forms[i]; g.mode(f.beside(modeSymbol), f.beside(modeLetters)) != unknown {
			r.readCab(g, f, d)
			r.picture = Nonsense
			return
		}
	}
}

// hasButtons reports whether the picture is one on which the driver can press anything.
func (r *reading) hasButtons() bool { return r.form != nil }

// hasHub looks for the body of the pointer, above and below its digits.
func (g *Grid) hasHub(f *form) bool {
	const upperLeft, lowerLeft = 1, 4
	colour := g.at(f.hub).Paper
	return colour != Dark && g.at(f.hub.plus(0, -1)).quadrant(lowerLeft) == colour && g.at(f.hub.plus(0, 1)).quadrant(upperLeft) == colour ||
		g.at(f.beside(speedDigits)).isDigit() && g.at(f.beside(speedDigits)).Paper != Dark
}

// isFailure asks for the red border and the headline. One bad cell in the border is forgiven.
func (g *Grid) isFailure() bool {
	red := 0
	for _, cell := range &g[0] {
		if cell.quadrant(1) == Red {
			red++
		}
	}
	return red >= Columns*9/10 && g.find(area{point{4, 2}, Columns / 2, Rows - 4}, failureHeadlines)
}

func (r *reading) readCab(g *Grid, f *form, d dial) {
	r.picture, r.form, r.date = Cab, f, g.date(f.clock)
	r.speed, r.pointer = g.number(f.beside(speedDigits), 3), g.at(f.beside(speedDigits)).Paper
	r.needle, r.face = g.needle(f.hub, r.pointer), d.checkFace(g, f.hub)
	r.gauge.read(g, f.hub, r.pointer, r.needle.angle)
	r.release, r.distance = g.number(f.beside(releaseDigits), 3), g.number(f.beside(distanceDigits), 5)
	r.barPixels = g.bar(f.beside(barFoot))
	r.permittedWord, r.targetWord = g.numberWithin(f.beside(permittedWords), 7), g.numberWithin(f.beside(targetWords), 11)
	r.statusWord = g.status(f.beside(statusWords))
	r.mode, r.level = g.mode(f.beside(modeSymbol), f.beside(modeLetters)), g.level(f.level)
	r.brake = g.says(f.brake, brakeSymbol) && g.at(f.brake).Ink == Red
	for _, place := range f.requests {
		if tag := place.tag(); g.says(tag, requestTag) && g.at(tag).Ink == Yellow {
			r.request = g.request(place)
		}
	}
	r.indications.read(g, f, r.request)
}

func (g *Grid) date(at point) date {
	hours, minutes, seconds := g.number(at.plus(1, 0), 2), g.number(at.plus(4, 0), 2), g.number(at.plus(7, 0), 2)
	if min(hours, minutes, seconds) < 0 {
		return date{}
	}
	return date{3600*hours + 60*minutes + seconds, g.at(at.plus(9, 0)).seen()}
}

// bar measures the distance bar by its left half, up to the first gap.
func (g *Grid) bar(foot point) (pixels int) {
	for at := foot; at.row > foot.row-12; at.row-- {
		for _, half := range [...]uint8{4, 1} {
			if g.at(at).quadrant(half) != Grey {
				return pixels
			}
			pixels += cellHeight / 2
		}
	}
	return pixels
}

func (g *Grid) status(first point) string {
	for _, s := range statuses {
		if g.find(area{first, 8, 1}, s.words) {
			return s.status
		}
	}
	return ""
}

// mode asks that the symbol and its letters agree.
func (g *Grid) mode(symbol, letters point) string {
	name := string([]rune{g.at(letters).seen(), g.at(letters.plus(1, 0)).seen()})
	if look := modes[name]; look != nil && g.says(symbol, look.symbol[0]) && g.says(symbol.plus(0, 1), look.symbol[1]) {
		return name
	}
	return unknown
}

// level asks that the name and its bar agree.
func (g *Grid) level(at point) string {
	name := g.words(area{at, 8, 1}, Grey)
	for _, l := range levels {
		if strings.HasSuffix(name, l.name) && g.says(at.plus(0, 1), l.bar) {
			return l.level
		}
	}
	if name == "" {
		return ""
	}
	return unknown
}

func (g *Grid) request(place requestPlace) shownRequest {
	frame := place.frame
	r := shownRequest{kind: place.kind, button: frame, framed: g.says(frame.point, frameCorner) && g.at(frame.point).Ink == Yellow}
	inside := area{frame.plus(1, 1), frame.width - 2, frame.height - 2}
	switch place.kind {
	case AboutText:
		r.subject = g.words(inside, White)
	case AboutMode:
		if r.subject = g.mode(frame.plus(2, 1), frame.plus(9, 2)); r.subject == unknown {
			r.kind, r.subject = AboutLevel, g.words(area{inside.point, inside.width, 1}, Yellow) // They share the place.
		}
	}
	return r
}
