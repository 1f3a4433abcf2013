package network

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// mileagePoint is the mileage at a share of an element's length.
type mileagePoint struct{ share, measure float64 }

// maxMileagePoints bounds the mileages of one element in one positioning system.
const maxMileagePoints = 1000

// readMileages gives an element's mileage points by positioning system.
func (r *railML3) readMileages(element *markup.Element) map[string][]mileagePoint {
	mileages := map[string][]mileagePoint{}
	for _, e := range element.All("associatedPositioningSystem/intrinsicCoordinate") {
		for _, c := range e.All("linearCoordinate") {
			system := c.Get("positioningSystemRef")
			if mileages[system] = append(mileages[system], mileagePoint{r.number(e, "intrinsicCoord"),
				r.number(c, "measure")}); len(mileages[system]) == maxMileagePoints+1 {
				r.problems.Refuse(element.Line, "the net element has more than the limit of %d mileages",
					maxMileagePoints)
			}
		}
	}
	for _, list := range mileages {
		slices.SortStableFunc(list, func(a, b mileagePoint) int { return cmp.Compare(a.share, b.share) })
	}
	return mileages
}

// lengthByMileage leaves out a jump in the mileage, which is two points at one place.
func lengthByMileage(mileages map[string][]mileagePoint) (length float64) {
	for _, system := range slices.Sorted(maps.Keys(mileages)) {
		if list := mileages[system]; length == 0 && list[0].share == 0 && list[len(list)-1].share == 1 {
			for i := 1; i < len(list); i++ {
				if list[i].share != list[i-1].share {
					length += math.Abs(list[i].measure - list[i-1].measure)
				}
			}
		}
	}
	return length
}

// byMileage gives the position of a linear coordinate, which may lie beyond the track's ends.
func (r *railML3) byMileage(t *track, coordinate *markup.Element) (at float64, ok bool) {
	mileages, miss := r.mileages[t][coordinate.Get("positioningSystemRef")], math.Inf(1)
	if coordinate == nil || len(mileages) < 2 {
		return 0, false
	}
	measure := r.number(coordinate, "measure")
	for i, b := range mileages[1:] {
		a := mileages[i]
		if a.share == b.share || a.measure == b.measure {
			continue
		}
		along := (measure - a.measure) / (b.measure - a.measure)
		if off := max(-along, along-1, 0) * math.Abs(b.measure-a.measure); off < miss {
			at, miss, ok = t.length*(a.share+along*(b.share-a.share)), off, true
		}
	}
	return at, ok
}

// position reads a position in whichever of its three forms is given.
func (r *railML3) position(t *track, e *markup.Element, metres, share, mileage string) (at float64, given bool) {
	switch coordinate := e.First(mileage); {
	case e.Get(metres) != "":
		at = r.number(e, metres)
	case e.Get(share) != "":
		at = r.number(e, share) * t.length
	case coordinate != nil:
		if at, given = r.byMileage(t, coordinate); !given {
			r.problems.Refuse(coordinate.Line,
				"the net element %s has no mileage in the system %s at two points; add it, or give %s",
				remarks.Quote(t.id), remarks.Quote(coordinate.Get("positioningSystemRef")), metres)
		}
	default:
		return 0, false
	}
	return r.on(t, e.Line, at), true
}

// tracksOf gives the finest elements within one of any level.
func (r *railML3) tracksOf(id string, depth int) []*track {
	if t := r.byID[id]; t != nil {
		return []*track{t}
	}
	if _, known := r.parts[id]; !known && depth < 4 {
		r.parts[id] = nil
		for _, part := range partsOf(r.elements[id]) {
			r.parts[id] = append(r.parts[id], r.tracksOf(part.Get("ref"), depth+1)...)
		}
	}
	if r.steps += len(r.parts[id]); r.steps > maxLinks {
		r.problems.Refuse(0, "coarser levels refer to more than the limit of %d net elements; "+
			"export the micro level alone", maxLinks)
		return nil
	}
	return r.parts[id]
}

// extent is the part of a track that something covers.
type extent struct {
	stretch
	track     *track
	direction direction // of the trains that it applies to
	runs      direction // from its beginning to its end; both if the file says either
}

func (x extent) entry() float64 {
	if x.runs == down {
		return x.to
	}
	return x.from
}

func (r *railML3) needExtents(e *markup.Element) []extent {
	extents := r.extents(e)
	if len(extents) == 0 && !r.problems.Refused() {
		r.problems.Refuse(e.Line, "<%s> %s lies on no net element of the finest level; give it a linearLocation there",
			e.Name, remarks.Quote(e.Get("id")))
	}
	return extents
}

// extents gives where something lies on the finest level. Only if the file does not say does it go by
// a coarser one.
func (r *railML3) extents(e *markup.Element) []extent {
	var fine, coarse []extent
	for _, location := range append(e.All("linearLocation"), e.All("areaLocation")...) {
		elements, applies := location.All("associatedNetElement"), r.direction(location, "applicationDirection")
		// The direction is that of the net elements. If some are turned round, it can only be the location's.
		mixed := slices.ContainsFunc(elements, func(a *markup.Element) bool {
			return isTurned(a) != isTurned(elements[0])
		})
		for _, a := range elements {
			id, w := a.Get("netElementRef"), applies
			if mixed && isTurned(a) {
				w = w.reversed()
			}
			if r.elements[id] != nil && r.byID[id] == nil {
				coarse = append(coarse, r.coarseExtents(a, w)...)
			} else if t := r.track(a.Line, id); t != nil {
				fine = append(fine, r.extent(t, a, w))
			}
		}
	}
	if len(fine) > 0 {
		return fine
	}
	return coarse
}

func isTurned(a *markup.Element) bool {
	return a.Get("keepsOrientation") == "false" || a.Get("keepsOrientation") == "0"
}

func (r *railML3) extent(t *track, a *markup.Element, applies direction) extent {
	from, hasFrom := r.position(t, a, "posBegin", "intrinsicCoordBegin", "linearCoordinateBegin")
	to, hasTo := r.position(t, a, "posEnd", "intrinsicCoordEnd", "linearCoordinateEnd")
	if hasFrom != hasTo && isTurned(a) {
		r.problems.Refuse(a.Line, "only one end is given on a net element that is turned round; give both")
	}
	if !hasTo {
		to = t.length
	}
	x := extent{stretch{from: min(from, to), to: max(from, to), line: a.Line}, t, applies, up}
	switch {
	case isTurned(a) || from > to && a.Get("keepsOrientation") == "":
		x.runs = down
	case from > to:
		x.runs = bothWays
	}
	return x
}

// coarseExtents can follow a mileage, or cover the whole element in both directions.
func (r *railML3) coarseExtents(a *markup.Element, applies direction) (extents []extent) {
	begin, end := a.First("linearCoordinateBegin"), a.First("linearCoordinateEnd")
	whole := begin == nil && a.Get("posBegin")+a.Get("posEnd") == "" && applies == bothWays &&
		r.shareOr(a, "intrinsicCoordBegin", 0) == 0 && r.shareOr(a, "intrinsicCoordEnd", 1) == 1
	for _, t := range r.tracksOf(a.Get("netElementRef"), 0) {
		from, hasFrom := r.byMileage(t, begin)
		to, hasTo := r.byMileage(t, end)
		x := extent{stretch{from: max(min(from, to), 0), to: min(max(from, to), t.length), line: a.Line}, t, applies,
			up}
		if from > to != isTurned(a) {
			x.direction = applies.reversed()
		}
		if from > to {
			x.runs = down
		}
		switch {
		case whole:
			extents = append(extents, extent{stretch{to: t.length, line: a.Line}, t, bothWays, bothWays})
		case !hasFrom || !hasTo:
			return nil
		case x.from < x.to:
			extents = append(extents, x)
		}
	}
	return extents
}

func (r *railML3) shareOr(a *markup.Element, attribute string, otherwise float64) float64 {
	if a.Get(attribute) == "" {
		return otherwise
	}
	return r.number(a, attribute)
}
