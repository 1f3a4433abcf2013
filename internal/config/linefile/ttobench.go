package linefile

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
)

// units gives the factor from each unit that TTOBench allows to metres, km/h or per mille.
var units = map[string]map[string]float64{
	"position": {"m": 1, "km": 1000},
	"velocity": {"km/h": 1, "m/s": 3.6},
	"slope":    {"permil": 1},
}

var knownLibrary = regexp.MustCompile(`(^|[^\d.])1\.[012](\.\d+)?$`)

// readTTOBench reads a track of library version 1.0 to 1.2. Altitude and curvature are not used.
func (r *reader) readTTOBench(top *node) {
	r.checkSpelling(top, "metadata", "id", "altitude", "stops", "speed limits", "gradients", "curvatures")
	if version := top.get("metadata").get("library version"); version != nil && !knownLibrary.MatchString(version.word()) {
		r.refuse(version.line, "the library version is %s; this release reads TTOBench v1.0 to v1.2", version.describe())
		return
	}
	for _, id := range []*node{top.get("id"), top.get("metadata").get("id")} {
		if id.word() != "" {
			r.name = id.word()
		}
	}
	r.readStops(r.need(top, "stops"))
	r.readChanges(r.need(top, "speed limits"), "velocity", 1, r.addLimit)
	r.readChanges(top.get("gradients"), "slope", 0, r.addGradient)
}

// values unwraps a list. In version 1.0 it is bare, and in metres, km/h and per mille.
func (r *reader) values(n *node) (list *node, wrapped bool) {
	if n == nil || n.fields == nil {
		return n, false
	}
	return r.need(n, "values"), true
}

func (r *reader) factor(unit *node, quantity string) float64 {
	factor, known := units[quantity][strings.ToLower(unit.word())]
	if known {
		return factor
	}
	if unit != nil {
		names := slices.Sorted(maps.Keys(units[quantity]))
		r.refuse(unit.line, "the unit of %s is %s; it must be %s", quantity, unit.describe(), strings.Join(names, " or "))
	}
	return 1
}

func (r *reader) readStops(stops *node) {
	list, wrapped := r.values(stops)
	toMetres := 1.0
	if wrapped {
		toMetres = r.factor(r.need(stops, "unit"), "position")
	}
	var way course
	for _, entry := range r.list(list, `"stops"`, 2) {
		if at, ok := r.trackPosition(&way, entry, toMetres); ok {
			r.stops = append(r.stops, evc.Stop{At: at})
		}
	}
	if len(r.stops) > 1 {
		r.setLength(list.line, r.stops[len(r.stops)-1].At)
	}
}

func (r *reader) trackPosition(way *course, n *node, toMetres float64) (evc.Metres, bool) {
	position, ok := r.number(n, "position")
	if !ok {
		way.started = true
		return 0, false
	}
	if !way.started && position != 0 {
		r.refuse(n.line, "the first position is %s; it must be 0", plain(position))
	}
	return r.follow(way, n.line, float64(metres(position*toMetres))), true
}

func (r *reader) readChanges(changes *node, quantity string, least int, add func(int, evc.Metres, float64)) {
	list, wrapped := r.values(changes)
	toMetres, factor := 1.0, 1.0
	if wrapped {
		given := r.need(changes, "units")
		toMetres, factor = r.factor(r.need(given, "position"), "position"), r.factor(r.need(given, quantity), quantity)
	}
	var way course
	for _, entry := range r.list(list, "the list of "+quantity+" values", least) {
		pair, ok := r.tuple(entry, "[position, "+quantity+"]")
		if !ok {
			way.started = true
			continue
		}
		at, placed := r.trackPosition(&way, pair[0], toMetres)
		if placed && at > r.length && r.length > 0 {
			r.refuse(entry.line, "position %s m is beyond the last stop, which ends the line at %s m", plain(at), plain(r.length))
		}
		if value, ok := r.number(pair[1], quantity); ok {
			add(entry.line, at, value*factor)
		}
	}
}
