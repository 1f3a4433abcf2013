package network

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

const elements2 = "tracks track trackTopology trackBegin trackEnd connection bufferStop openEnd macroscopicNode " +
	"connections switch " +
	"crossing crossSections crossSection trackElements speedChanges speedChange gradientChanges gradientChange " +
	"trackConditions " +
	"trackCondition operationControlPoints ocp propOperational"

type railML2 struct {
	railML
	points map[string]*place
	ports  map[string]port   // by the id of a connection
	refs   []*markup.Element // the connections
	// across leads from one connection of a plain crossing to the other.
	across map[string]*markup.Element
	// owners gives the switch or the crossing of a connection.
	owners map[*markup.Element]*markup.Element
	nodes  map[*place][]port
	// The track that is being read, and the pos of its beginning.
	t      *track
	origin float64
}

func (m railML) read2(infrastructure *markup.Element) {
	r := &railML2{
		railML: m, points: map[string]*place{}, ports: map[string]port{}, across: map[string]*markup.Element{},
		owners: map[*markup.Element]*markup.Element{}, nodes: map[*place][]port{},
	}
	for _, ocp := range infrastructure.All("operationControlPoints/ocp") {
		r.points[ocp.Get("id")] = r.addPlace(ocp.Get("id"), ocp.Get("name"),
			isStop(ocp.First("propOperational").Get("operationalType")))
	}
	for _, e := range infrastructure.All("tracks/track") {
		if r.readTopology(e) {
			r.readSpeeds(e.All("trackElements/speedChanges/speedChange"))
			r.readElements(e.First("trackElements"))
		}
	}
	if !r.problems.Refused() {
		r.connect()
		r.carryGradients()
		r.settleClasses()
	}
}

func (r *railML2) pos(e *markup.Element) float64 {
	return r.on(r.t, e.Line, r.number(e, "pos")-r.origin)
}

func (r *railML2) readTopology(e *markup.Element) bool {
	begin, end := e.First("trackTopology/trackBegin"), e.First("trackTopology/trackEnd")
	if begin == nil || end == nil {
		r.problems.Refuse(e.Line, "the track %s lacks its <trackBegin> or <trackEnd>; add it",
			remarks.Quote(e.Get("id")))
		return false
	}
	r.origin = r.number(begin, "pos")
	r.t = &track{
		id: e.Get("id"), name: e.Get("name"), line: e.Line, length: r.number(end, "pos") - r.origin,
		siding: e.Get("type") != "" && e.Get("type") != "mainTrack", inheritsLimits: true,
	}
	r.addTrack(r.t)
	r.readEnd(begin, r.t.begin())
	r.readEnd(end, r.t.end())
	for _, s := range append(e.All("trackTopology/connections/switch"),
		e.All("trackTopology/connections/crossing")...) {
		r.readSwitch(s)
	}
	for _, section := range e.All("trackTopology/crossSections/crossSection") {
		if section.Get("ocpRef") != "" {
			r.point(section).put(r.t, r.pos(section))
		}
	}
	return true
}

// point gives the operational point that an element refers to. A file need not describe it.
func (r *railML2) point(e *markup.Element) *place {
	id := e.Get("ocpRef")
	if r.points[id] == nil {
		r.problems.Warn(e.Line, "there is no <ocp> %s, so the train does not stop there", remarks.Quote(id))
		r.points[id] = r.addPlace(id, "", false)
	}
	return r.points[id]
}

func (r *railML2) readEnd(e *markup.Element, p port) {
	if c := e.First("connection"); c != nil {
		r.ports[c.Get("id")], r.refs = p, append(r.refs, c)
	}
	if stop := cmp.Or(e.First("bufferStop"), e.First("openEnd")); stop != nil {
		r.addPlace(stop.Get("id"), stop.Get("name"), false).put(r.t, p.at)
	}
	if node := e.First("macroscopicNode"); node.Get("ocpRef") != "" {
		point := r.point(node)
		point.put(r.t, p.at)
		r.nodes[point] = append(r.nodes[point], p)
	}
}

// readSwitch lets a train that runs up leave by an outgoing connection, and one that runs down by an
// incoming one. At a plain crossing it can do neither.
func (r *railML2) readSwitch(e *markup.Element) {
	connections := e.All("connection")
	if e.Name == "crossing" && len(connections) == 2 {
		r.across[connections[0].Get("id")], r.across[connections[1].Get("id")] = connections[1], connections[0]
	}
	for _, c := range connections {
		r.owners[c] = e
		w := map[string]direction{"outgoing": up, "incoming": down}[c.Get("orientation")]
		switch {
		case e.Name == "crossing" && !strings.Contains(e.Get("type"), "Switch"):
		case w == 0:
			r.problems.Refuse(c.Line, "the connection %s does not say which way it branches; "+
				"give it the orientation incoming or outgoing", remarks.Quote(c.Get("id")))
		default:
			r.ports[c.Get("id")], r.refs = port{r.t, r.pos(e), w}, append(r.refs, c)
		}
	}
}

func (r *railML2) connect() {
	for _, c := range r.refs {
		own, ref := r.ports[c.Get("id")], c.Get("ref")
		other, found := r.ports[ref]
		if found {
			r.join(own, other)
			r.limitConnection(c, own, other)
		}
		if beyond, crosses := r.ports[r.across[ref].Get("ref")]; crosses && r.across[ref] != nil {
			r.join(own, beyond)
			r.limitConnection(r.across[ref], own, beyond)
		} else if !found {
			r.problems.Warn(c.Line, "there is no connection %s, so the track %s leads nowhere here",
				remarks.Quote(ref), remarks.Quote(own.track.id))
		}
	}
	for _, point := range r.places {
		for i, a := range r.nodes[point] {
			for k := 0; k < i && !r.problems.Refused(); k++ {
				r.join(a, r.nodes[point][k])
			}
		}
	}
}

// limitConnection gives the maxSpeed of a connection to the trains that pass it, in both directions.
func (r *railML2) limitConnection(c *markup.Element, own, other port) {
	owner := r.owners[c]
	out := newSwitchLimit(cmp.Or(owner.Get("id"), c.Get("id")), c.Get("maxSpeed"), owner.Get("length"), c.Line)
	in := out
	if owner != nil && owner.Name == "switch" {
		out, in = out.facing(), in.trailing()
	}
	r.limitLink(own, other, out)
	r.limitLink(other, own, in)
}

// readSpeeds takes a change without a direction to describe the stretch up to the next, both ways.
func (r *railML2) readSpeeds(elements []*markup.Element) {
	var changes []change
	for _, e := range elements {
		c := change{endsRestriction: e.Get("vMax") == "end" || e.Get("vMax") == "999.9" || e.Get("vMax") == "999"}
		c.from, c.line, c.direction = r.pos(e), e.Line, r.direction(e, "dir")
		if c.class = cmp.Or(e.Get("profileRef"), e.Get("trainCategory"),
			e.Get("etcsTrainCategory")); !c.endsRestriction {
			c.value = r.number(e, "vMax")
		}
		changes = append(changes, c)
		if isTrue(e.Get("mandatoryStop")) {
			r.t.mandatoryStops = append(r.t.mandatoryStops, c.limit)
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.from, b.from) })
	var undirected []change
	for _, c := range changes {
		if c.direction == bothWays {
			c.direction = up
			undirected = append(undirected, c)
		}
		r.t.changes = append(r.t.changes, c)
	}
	for _, l := range limitsAlong([]leg{{track: &track{changes: undirected}, to: r.t.length, direction: up}}, nil) {
		l.direction = down
		r.t.limits = append(r.t.limits, l)
	}
}

// settleClasses makes a file's only speed profile the general one, and finds the profiles that end.
func (r *railML2) settleClasses() {
	classes := map[string]bool{}
	for _, t := range r.tracks {
		for _, c := range t.changes {
			classes[c.class] = classes[c.class] || c.endsRestriction
		}
	}
	for class, ends := range classes {
		if p := r.profiles[class]; class != "" {
			p.ends = ends
			r.profiles[class] = p
		}
	}
	if len(classes) > 1 {
		return
	}
	for _, t := range r.tracks {
		for i := range t.changes {
			t.changes[i].class = ""
		}
		for i := range t.limits {
			t.limits[i].class = ""
		}
	}
}

func (r *railML2) readElements(elements *markup.Element) {
	var up, down []stretch
	for _, e := range elements.All("gradientChanges/gradientChange") {
		s := stretch{from: r.pos(e), to: r.t.length, value: r.number(e, "slope"), line: e.Line}
		if e.Get("dir") == "down" {
			down = append(down, s)
		} else {
			up = append(up, s)
		}
	}
	if len(up) == 0 && len(down) > 0 {
		r.problems.Refuse(down[0].line, `the gradients are given only with dir="down", so their sign is in doubt; give them towards rising pos, without dir`)
	}
	slices.SortStableFunc(up, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	for i := 1; i < len(up); i++ {
		up[i-1].to = up[i].from
	}
	r.t.gradients = up
	for _, e := range elements.All("trackConditions/trackCondition") {
		if kind := conditionKind(e.Get("type")); kind != 0 && e.Get("length") != "" {
			r.addCondition(e, feature{stretch{from: r.pos(e)}, r.direction(e, "dir"), kind})
		}
	}
}

func (r *railML2) addCondition(e *markup.Element, f feature) {
	length := math.Abs(r.number(e, "length"))
	if f.to = min(f.from+length, r.t.length); f.direction == down {
		f.from, f.to = max(f.from-length, 0), f.from
	}
	r.t.features = append(r.t.features, f)
}

// carryGradients lets a gradient hold up to the next change, even if that is on a track that begins
// describeStretch this one ends.
func (r *railML2) carryGradients() {
	next := map[*track][]*track{}
	var known []*track
	for _, link := range r.links {
		if from, to := link[0], link[1]; from == from.track.end() && to == to.track.begin() {
			next[from.track] = append(next[from.track], to.track)
		}
	}
	for _, t := range r.tracks {
		if len(t.gradients) > 0 {
			known = append(known, t)
		}
	}
	for i := 0; i < len(known); i++ {
		last := known[i].gradients[len(known[i].gradients)-1]
		for _, t := range next[known[i]] {
			if last.from, last.to = 0, t.length; len(t.gradients) == 0 {
				known = append(known, t)
			} else if last.to = t.gradients[0].from; last.to == 0 {
				continue
			}
			t.gradients, t.inheritsGradient = slices.Insert(t.gradients, 0, last), last.value != 0
		}
	}
}
