package network

import (
	"cmp"
	"math"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

// switchTypes gives the pairs of ports that each of OSRD's own kinds of switch can join.
var switchTypes = map[string]string{
	"link":               "A B",
	"point_switch":       "A B1 A B2",
	"crossing":           "A1 B1 A2 B2",
	"single_slip_switch": "A1 B1 A2 B2 A1 B2",
	"double_slip_switch": "A1 B1 A2 B2 A1 B2 A2 B1",
}

type railJSON struct {
	*Network
	*tree.Reader
}

// ReadRailJSON reads an infrastructure of OSRD.
func ReadRailJSON(file *tree.Reader, top *tree.Node) *Network {
	r := railJSON{newNetwork("railjson", file.List), file}
	r.generalOnly = true
	r.CheckSpelling(top, "version", "track_sections", "switches", "speed_sections", "operational_points",
		"neutral_sections", "switch_types")
	for _, section := range r.Optional(top, "track_sections") {
		r.readTrack(section)
	}
	if r.Refused() {
		return r.Network
	}
	r.readSwitches(top)
	for _, section := range r.Optional(top, "speed_sections") {
		r.readSpeeds(section)
	}
	for _, point := range r.Optional(top, "operational_points") {
		name := cmp.Or(point.Get("extensions").Get("identifier").Get("name").Word(), point.Get("name").Word())
		r.putAll(r.addPlace(point.Get("id").Word(), name, true), r.Optional(point, "parts")...)
	}
	for _, buffer := range r.Optional(top, "buffer_stops") {
		r.putAll(r.addPlace(buffer.Get("id").Word(), "", false), buffer)
	}
	for _, section := range r.Optional(top, "neutral_sections") {
		kind := evc.NeutralSection
		if section.Get("lower_pantograph").Word() == "true" {
			kind = evc.LowerPantograph
		}
		r.eachRange(section, "direction", func(t *track, s stretch, w direction) {
			t.features = append(t.features, feature{s, w, kind})
		})
	}
	return r.Network
}

func (r railJSON) number(n *tree.Node, key string) float64 {
	value, _ := r.Number(r.Need(n, key), key)
	return value
}

func (r railJSON) stretch(t *track, n *tree.Node) stretch {
	a, b := r.on(t, n.Line, r.number(n, "begin")), r.on(t, n.Line, r.number(n, "end"))
	if a > b {
		r.Refuse(n.Line, `"begin" is %s and "end" %s; the end must not lie before the beginning`, remarks.Plain(a),
			remarks.Plain(b))
	}
	return stretch{from: a, to: b, line: n.Line}
}

func (r railJSON) readTrack(section *tree.Node) {
	r.CheckSpelling(section, "id", "length", "slopes", "curves", "geo")
	t := &track{id: section.Get("id").Word(), line: section.Line, length: r.number(section, "length")}
	t.name = section.Get("extensions").Get("sncf").Get("track_name").Word()
	if r.addTrack(t); r.Refused() {
		return
	}
	for _, slope := range r.Optional(section, "slopes") {
		s := r.stretch(t, slope)
		s.value = r.number(slope, "gradient")
		t.gradients = append(t.gradients, s)
	}
}

func (r railJSON) port(n *tree.Node) (port, bool) {
	if n == nil {
		return port{}, false
	}
	switch t, end := r.track(n.Line, n.Get("track").Word()), strings.ToUpper(n.Get("endpoint").Word()); {
	case t == nil:
	case end == "BEGIN":
		return t.begin(), true
	case end == "END":
		return t.end(), true
	default:
		r.Refuse(n.Line, "the endpoint is %s; it must be BEGIN or END", remarks.Quote(end))
	}
	return port{}, false
}

func (r railJSON) joinPorts(a, b *tree.Node) {
	from, fromOK := r.port(a)
	if to, toOK := r.port(b); fromOK && toOK {
		r.join(from, to)
	}
}

func (r railJSON) readSwitches(top *tree.Node) {
	types := map[string][]string{}
	for name, pairs := range switchTypes {
		types[name] = strings.Fields(pairs)
	}
	for _, kind := range append(r.Optional(top, "extended_switch_types"), r.Optional(top, "switch_types")...) {
		var pairs []string
		for _, group := range kind.Get("groups").Keys() {
			for _, pair := range r.Optional(kind.Get("groups"), group) {
				pairs = append(pairs, pair.Get("src").Word(), pair.Get("dst").Word())
			}
		}
		types[kind.Get("id").Word()] = pairs
	}
	for _, s := range r.Optional(top, "switches") {
		kind, ports := s.Get("switch_type").Word(), r.Need(s, "ports")
		pairs, known := types[kind]
		if !known {
			r.Refuse(s.Line, "the switch type %s is not known; describe it under extended_switch_types",
				remarks.Quote(kind))
		}
		for i := 0; i < len(pairs) && !r.Refused(); i += 2 {
			r.joinPorts(r.Need(ports, pairs[i]), r.Need(ports, pairs[i+1]))
		}
	}
	for _, link := range r.Optional(top, "track_section_links") { // of older versions
		r.joinPorts(r.Need(link, "src"), r.Need(link, "dst"))
	}
}

func (r railJSON) eachRange(section *tree.Node, key string, take func(*track, stretch, direction)) {
	for _, n := range r.Items(r.Need(section, "track_ranges"), `"track_ranges"`, 0) {
		word := r.Need(n, key).Word()
		w := map[string]direction{"START_TO_STOP": up, "STOP_TO_START": down, "BOTH": bothWays}[strings.ToUpper(word)]
		if w == 0 && n.Get(key) != nil {
			r.Refuse(n.Line, "%s is %s; it must be START_TO_STOP, STOP_TO_START or BOTH", key, remarks.Quote(word))
		}
		if t := r.track(n.Line, n.Get("track").Word()); t != nil {
			take(t, r.stretch(t, n), w)
		}
	}
}

func (r railJSON) readSpeeds(section *tree.Node) {
	r.CheckSpelling(section, "id", "speed_limit", "speed_limit_by_tag", "track_ranges", "on_routes")
	var limits []limit
	if n := section.Get("speed_limit"); n.Word() != "" || n.IsMapping() {
		metresPerSecond, _ := r.Number(n, "speed_limit")
		l := limit{stretch: stretch{value: metresPerSecond * 3.6}}
		// 27.78 m/s is meant to be 100 km/h.
		if whole := math.Round(l.value); math.Abs(whole-l.value) < 0.02 {
			l.value = whole
		}
		if routes := r.Optional(section, "on_routes"); len(routes) > 0 {
			l.class = "the route " + routes[0].Word()
		}
		limits = append(limits, l)
	}
	// Limits by tag are only named, and one name is enough for that.
	if tags := section.Get("speed_limit_by_tag").Keys(); len(tags) > 0 {
		limits = append(limits, limit{class: cmp.Or(tags[0], "a tag"), stretch: stretch{value: float64(evc.MaxLimit)}})
	}
	r.eachRange(section, "applicable_directions", func(t *track, s stretch, w direction) {
		for _, l := range limits {
			s.value = l.value
			t.limits = append(t.limits, limit{s, w, l.class})
		}
	})
}

func (r railJSON) putAll(p *place, parts ...*tree.Node) {
	for _, part := range parts {
		if t := r.track(part.Line, part.Get("track").Word()); t != nil {
			p.put(t, r.on(t, part.Line, r.number(part, "position")))
		}
	}
}
