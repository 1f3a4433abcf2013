package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

const elements3 = "topology netElements netElement name associatedPositioningSystem intrinsicCoordinate " +
	"linearCoordinate " +
	"elementCollectionOrdered elementCollectionUnordered elementPart netRelations netRelation elementA elementB " +
	"networks network level " +
	"networkResource geometry gradientCurves gradientCurve linearLocation areaLocation spotLocation " +
	"associatedNetElement " +
	"linearCoordinateBegin linearCoordinateEnd functionalInfrastructure operationalPoints operationalPoint " +
	"opOperations opOperation " +
	"speeds speedSection validForSpeedProfile restrictionAreas restrictionArea bufferStops " +
	"switchesIS switchIS switches switch crossings crossing leftBranch rightBranch straightBranch turningBranch"

type railML3 struct {
	railML
	elements      map[string]*markup.Element // of every level
	mileages      map[*track]map[string][]mileagePoint
	relations     map[string][2]port  // those between two tracks, by their id
	parts         map[string][]*track // of the elements of coarser levels
	limits, steps int                 // so far: limits that were made, and parts that were looked at
}

func (m railML) read3(infrastructure *markup.Element) {
	r := &railML3{
		railML: m, elements: map[string]*markup.Element{}, mileages: map[*track]map[string][]mileagePoint{},
		relations: map[string][2]port{}, parts: map[string][]*track{},
	}
	r.readTracks(infrastructure.First("topology"))
	if r.problems.Refused() {
		return
	}
	for _, relation := range infrastructure.All("topology/netRelations/netRelation") {
		r.readRelation(relation)
	}
	for _, path := range []string{"switchesIS/switchIS", "switches/switch", "crossings/crossing"} {
		for _, e := range infrastructure.All("functionalInfrastructure/" + path) {
			r.readSwitch(e)
		}
	}
	for _, section := range infrastructure.All("functionalInfrastructure/speeds/speedSection") {
		r.readSpeed(section)
	}
	r.readGradients(infrastructure.All("geometry/gradientCurves/gradientCurve"))
	for _, point := range infrastructure.All("functionalInfrastructure/operationalPoints/operationalPoint") {
		operations := point.All("opOperations/opOperation")
		stops := len(operations) == 0 || slices.ContainsFunc(operations, func(e *markup.Element) bool {
			return isStop(e.Get("operationalType"))
		})
		r.locate(r.addPlace(point.Get("id"), point.First("name").Get("name"), stops), point)
	}
	for _, buffer := range infrastructure.All("functionalInfrastructure/bufferStops/bufferStop") {
		r.locate(r.addPlace(buffer.Get("id"), "", false), buffer)
	}
	for _, area := range infrastructure.All("functionalInfrastructure/restrictionAreas/restrictionArea") {
		if kind := conditionKind(area.Get("type")); kind != 0 {
			for _, x := range r.extents(area) {
				x.track.features = append(x.track.features, feature{x.stretch, x.direction, kind})
			}
		}
	}
}

func partsOf(element *markup.Element) []*markup.Element {
	return append(element.All("elementCollectionOrdered/elementPart"),
		element.All("elementCollectionUnordered/elementPart")...)
}

// readTracks takes the elements of the finest level. The others describe the same railway again.
func (r *railML3) readTracks(topology *markup.Element) {
	finest := map[string]bool{}
	for _, name := range []string{"Micro", "Meso", "Macro"} {
		for _, level := range topology.All("networks/network/level") {
			for _, resource := range level.All("networkResource") {
				if level.Get("descriptionLevel") == name {
					finest[resource.Get("ref")] = true
				}
			}
		}
		if len(finest) > 0 {
			break
		}
	}
	for _, e := range topology.All("netElements/netElement") {
		if r.elements[e.Get("id")] = e; len(finest) > 0 && !finest[e.Get("id")] || len(partsOf(e)) > 0 {
			continue
		}
		t := &track{id: e.Get("id"), name: e.First("name").Get("name"), line: e.Line}
		r.mileages[t] = r.readMileages(e)
		if e.Get("length") != "" {
			t.length = r.number(e, "length")
		} else if t.length = lengthByMileage(r.mileages[t]); t.length == 0 {
			r.problems.Refuse(e.Line, "the net element %s has no length, nor a mileage at both ends; add one",
				remarks.Quote(t.id))
			continue
		} else {
			r.problems.Warn(0, "some net elements have no length, which is taken from their mileage")
		}
		r.addTrack(t)
	}
}

func (r *railML3) readRelation(e *markup.Element) {
	var ports [2]port
	for i, side := range []string{"A", "B"} {
		id := e.First("element" + side).Get("ref")
		if r.elements[id] != nil && r.byID[id] == nil {
			return // of a coarser level
		}
		switch t, end := r.track(e.Line, id), r.number(e, "positionOn"+side); {
		case t == nil:
			return
		case end == 0:
			ports[i] = t.begin()
		case end == 1:
			ports[i] = t.end()
		default:
			r.problems.Refuse(e.Line, "positionOn%s is %s; it must be 0 or 1", side, remarks.Plain(end))
			return
		}
	}
	if id := e.Get("id"); id != "" {
		r.relations[id] = ports
	}
	switch word := e.Get("navigability"); word {
	case "Both", "":
		r.join(ports[0], ports[1])
	case "AB":
		r.link(ports[0], ports[1])
	case "BA":
		r.link(ports[1], ports[0])
	case "None":
	default:
		r.problems.Refuse(e.Line, "navigability is %s; it must be Both, AB, BA or None", remarks.Quote(word))
	}
}

func (r *railML3) readSpeed(section *markup.Element) {
	classes := []string{""}
	if profiles := section.All("validForSpeedProfile"); len(profiles) > 0 {
		classes = nil
		for _, profile := range profiles[:min(len(profiles), 50)] {
			classes = append(classes, profile.Get("ref"))
			if _, described := r.profiles[profile.Get("ref")]; !described {
				r.profiles[profile.Get("ref")] = speedProfile{}
			}
		}
	}
	if isTrue(section.Get("isTemporary")) {
		classes, r.profiles["temporary"] = []string{"temporary"}, speedProfile{ends: true}
	}
	attribute := "maxSpeed"
	if section.Get(attribute) == "" && section.Get("vMax") != "" {
		attribute = "vMax" // as in the drafts of railML 3.1
	}
	kmh := r.number(section, attribute)
	for _, x := range r.needExtents(section) {
		for _, class := range classes {
			x.value = kmh
			x.track.limits = append(x.track.limits, limit{x.stretch, x.direction, class})
		}
		if r.limits += len(classes); r.limits > maxLinks {
			r.problems.Refuse(0, "the file has more than the limit of %d speed limits; export a part of it", maxLinks)
			return
		}
	}
}

func isTrue(text string) bool { return text == "true" || text == "1" }

// readGradients gives an arc its mean gradient, which keeps the heights. One that states only its
// change begins as the curve before it ends.
func (r *railML3) readGradients(curves []*markup.Element) {
	ends := map[port]float64{}
	slices.SortStableFunc(curves, func(a, b *markup.Element) int {
		return min(len(b.Get("gradient")), 1) - min(len(a.Get("gradient")), 1)
	})
	for _, curve := range curves {
		extents := r.needExtents(curve)
		if len(extents) == 0 {
			continue
		}
		first, change := extents[0], 0.0
		begin, follows := ends[port{first.track, math.Round(first.entry()), first.runs}]
		if curve.Get("gradient") != "" || !follows {
			begin = r.number(curve, "gradient")
		}
		if curve.Get("deltaGradient") != "" && curve.Get("curveType") != "straight" {
			change = r.number(curve, "deltaGradient")
		}
		for _, x := range extents {
			ends[port{x.track, math.Round(x.from + x.to - x.entry()), x.runs}] = begin + change
			if x.value = begin + change/2; x.runs == down {
				x.value = -x.value
			}
			if x.runs == bothWays && x.value != 0 {
				r.problems.Refuse(x.line, "the gradient %s runs against its net element by its positions, and "+
					"with it by keepsOrientation, "+
					"so its sign is in doubt; correct one of them", remarks.Quote(curve.Get("id")))
			}
			x.track.gradients = append(x.track.gradients, x.stretch)
		}
	}
}

// locate puts a place on the finest elements that it can.
func (r *railML3) locate(p *place, e *markup.Element) {
	spots := e.All("spotLocation")
	for _, s := range spots {
		if t := r.byID[s.Get("netElementRef")]; t != nil {
			at, given := r.position(t, s, "pos", "intrinsicCoord", "linearCoordinate")
			if !given {
				at = t.length / 2
			}
			p.put(t, at)
		}
	}
	if len(p.spots) > 0 {
		return
	}
	var parts []*track
	for _, s := range spots {
		for _, t := range r.tracksOf(s.Get("netElementRef"), 0) {
			if at, ok := r.byMileage(t, s.First("linearCoordinate")); ok && at >= 0 && at <= t.length {
				p.put(t, at)
			}
			parts = append(parts, t)
		}
	}
	if len(p.spots) > 0 {
		return
	}
	for _, x := range r.extents(e) {
		p.put(x.track, (x.from+x.to)/2)
	}
	if len(p.spots) == 0 && len(parts) > 0 {
		longest := slices.MaxFunc(parts, func(a, b *track) int { return cmp.Compare(a.length, b.length) })
		p.put(longest, longest.length/2)
		r.problems.Warn(e.Line, "%s has no exact place, and is put in the middle of the track %s",
			remarks.Quote(p.String()), remarks.Quote(longest.id))
	} else if len(p.spots) == 0 && p.stop {
		r.problems.Warn(e.Line, "%s lies on no track, and is not used", remarks.Quote(p.String()))
	}
}
