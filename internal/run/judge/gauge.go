package judge

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// The gauge is read on two circles: its rim, and further in, where only hooks and the overspeed band reach.
const (
	rim = iota
	depth
)

const rimRadius = 127

// sample is a quadrant on a circle. Its cell has room for only two colours, so it may take on the
// colour of any angle that the cell's other quadrants have.
type sample struct {
	spot
	cellFrom, cellTo float64
	cellInside       bool // some of them lie inside the rim
}

var circles = [...][]sample{rim: quadrantsBetween(rimRadius, 137), depth: quadrantsBetween(110, 118)}

func quadrantsBetween(inner, outer float64) (quadrants []sample) {
	for _, cell := range cellsBetween(inner-5, outer+5) {
		four := quadrantsOf(cell.point)
		from, to := slices.MinFunc(four[:], byAngle).angle, slices.MaxFunc(four[:], byAngle).angle
		inside := slices.ContainsFunc(four[:], func(q spot) bool { return q.radius < rimRadius })
		for _, q := range four {
			if q.radius >= inner && q.radius < outer && q.angle > stubAngle+2 && q.angle < fullAngle {
				quadrants = append(quadrants, sample{q, from, to, inside})
			}
		}
	}
	slices.SortStableFunc(quadrants, func(a, b sample) int { return byAngle(a.spot, b.spot) })
	return quadrants
}

func byAngle(a, b spot) int { return cmp.Compare(a.angle, b.angle) }

// covered stands for the colour of a quadrant that lies under the tip of the needle.
const covered = Other + 1

// gauge holds the colour of each quadrant of the circles, clockwise.
type gauge [len(circles)][256]Colour

func (r *gauge) read(g *Grid, hub point, pointer Colour, needle float64) {
	for c, circle := range circles {
		for i := range circle {
			s := &circle[i]
			cell := g.at(hub.plus(s.col, s.row))
			if r[c][i] = cell.quadrant(s.mask); c == depth && cell.isDots() && cell.Ink == pointer && math.Abs(s.angle-needle) < 3*needleTolerance {
				r[c][i] = covered
			}
		}
	}
}

// arc is a stretch of colour that the specification calls for.
type arc struct {
	from, to float64
	colour   Colour
	deep     bool // it reaches the inner circle too
	hook     bool // it must show, however narrow it is
	inside   bool // it lies between the circles, and can only tinge them
}

func (a *arc) on(circle int) bool { return !a.inside && (a.deep || circle == rim) }

// reaches reports whether the arc, lengthened at both ends, meets a range of angles.
func (a *arc) reaches(from, to, lengthened float64) bool {
	return a.from < a.to && to > a.from-lengthened && from < a.to+lengthened
}

const (
	// The widths of the gauge's hook and of a basic hook, in degrees.
	gaugeHookWidth, basicHookWidth = 4.8, 6
	// edge is how far the end of an arc may be off, in degrees.
	edge = 1.3
)

// arcs follows tables 9 and 10 of the ERA specification. A later arc covers an earlier one.
func (d dial) arcs(arcs []arc, t *Truth, look *modeLook) []arc {
	permitted, target := d.angle(t.Permitted), d.angle(t.Target)
	width := gaugeHookWidth
	if !look.gauge {
		width = basicHookWidth
	}
	hookAt := func(angle float64, colour Colour) arc {
		return arc{from: angle - width, to: angle, colour: colour, deep: true, hook: true}
	}
	if !look.gauge {
		if look.targetHook && t.hasTarget() {
			arcs = append(arcs, hookAt(target, MediumGrey))
		}
		if look.hook {
			arcs = append(arcs, hookAt(permitted, White))
		}
		return arcs
	}
	end, release := t.aboveTarget(look), d.angle(t.Release)
	if !t.hasTarget() {
		end, target = DarkGrey, permitted
	}
	arcs = append(arcs,
		arc{from: stubAngle, to: target, colour: DarkGrey}, arc{from: max(target, release), to: permitted, colour: end},
		arc{from: -fullAngle, to: release, colour: MediumGrey}, arc{from: -fullAngle, to: min(release, permitted), colour: end, inside: true})
	if band := bandColour(t, look, end); band != Dark {
		arcs = append(arcs, arc{from: permitted, to: d.angle(t.Intervention), colour: band, deep: true})
	}
	return append(arcs, hookAt(permitted, end))
}

func bandColour(t *Truth, look *modeLook, gauge Colour) Colour {
	switch {
	case t.overspeed() && look.automatic:
		return gauge
	case t.overspeed():
		return Orange
	case t.Status == "IntS" && t.Monitoring != "RSM":
		return Red
	}
	return Dark
}

// within gives the samples of a circle that lie between two angles, by their indexes.
func within(circle int, from, to float64) (first, end int) {
	index := func(angle float64) int {
		return sort.Search(len(circles[circle]), func(i int) bool { return circles[circle][i].angle >= angle })
	}
	return index(from), index(to)
}

// gaugeOf gives the gauge that arcs make.
func gaugeOf(arcs []arc) (g gauge) {
	for _, a := range arcs {
		for c := range circles {
			if !a.on(c) {
				continue
			}
			for i, end := within(c, a.from, a.to); i < end; i++ {
				g[c][i] = a.colour
			}
		}
	}
	return g
}

// excused reports whether a quadrant lies so near to a border that it may have the colour beyond.
func excused(arcs []arc, circle int, s *sample, seen Colour) bool {
	if seen == Dark {
		return !slices.ContainsFunc(arcs, func(a arc) bool { return a.on(circle) && a.reaches(s.angle, s.angle, -edge) })
	}
	return slices.ContainsFunc(arcs, func(a arc) bool { return a.on(circle) && a.reaches(s.angle, s.angle, edge) }) &&
		slices.ContainsFunc(arcs, func(a arc) bool {
			return a.colour == seen && a.reaches(s.cellFrom, s.cellTo, edge) && (!a.inside || s.cellInside)
		})
}

// compare reports the gravest difference between the gauge and the arcs.
func (r *gauge) compare(arcs []arc, d dial, found *findings) {
	var worst struct {
		class      Class
		angle      float64
		seen, want Colour
	}
	right := gaugeOf(arcs)
	for c, circle := range circles {
		for i := range circle {
			seen, want := r[c][i], right[c][i]
			if seen == want || seen == covered || excused(arcs, c, &circle[i], seen) {
				continue
			}
			if class := misleads(arcs, c, circle[i].angle, seen, want); class.rank() < worst.class.rank() {
				worst.class, worst.angle, worst.seen, worst.want = class, circle[i].angle, seen, want
			}
		}
	}
	if worst.class != "" {
		found.add(worst.class, "at %.0f km/h the gauge shows %s instead of %s", math.Max(d.speed(worst.angle), 0), worst.seen, worst.want)
	}
	if at := slices.IndexFunc(arcs, r.lacks); at >= 0 {
		found.add(LimitTooGenerous, "the hook at %.0f km/h is missing", d.speed(arcs[at].to))
	}
}

// shown reports whether there is any colour on the rim.
func (r *gauge) shown() bool { return r[rim] != [len(r[rim])]Colour{} }

// lacks reports whether nothing can be seen of a hook, where the circle is fine enough to show it.
func (r *gauge) lacks(a arc) bool {
	if !a.hook {
		return false
	}
	first, end := within(depth, a.from-edge, a.to+edge)
	return first < end && slices.Max(r[depth][first:end]) == Dark && a.from > -fullAngle
}

// misleads classes a quadrant that has the wrong colour.
func misleads(arcs []arc, circle int, angle float64, seen, want Colour) Class {
	switch {
	case alarming(want) && (seen == Dark || alarming(seen)):
		return either(seen == Red, FalseAlert, WarningMissing)
	case alarming(seen):
		return FalseAlert
	case circle == depth && seen != Dark: // A hook, where none belongs.
		beyond := !slices.ContainsFunc(arcs, func(a arc) bool { return a.hook && a.colour == seen && a.to > angle })
		return either(beyond, LimitTooGenerous, LimitTooStrict)
	case circle == depth:
		return LimitTooStrict // If the hook is missing altogether, that is found next.
	}
	return either(leave(seen) > leave(want), LimitTooGenerous, LimitTooStrict)
}

func alarming(c Colour) bool { return c == Orange || c == Red }

// leave ranks the gauge's colours by how freely they let a driver go at their speeds.
func leave(c Colour) int {
	switch c {
	case DarkGrey, MediumGrey:
		return 2
	case Yellow, White:
		return 1
	}
	return 0
}
