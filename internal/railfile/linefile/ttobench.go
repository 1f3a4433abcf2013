package linefile

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

// units gives the factor from each unit that TTOBench allows to metres, km/h or per mille.
var units = map[string]map[string]float64{
	"position": {"m": 1, "km": 1000},
	"velocity": {"km/h": 1, "m/s": 3.6},
	"slope":    {"permil": 1},
}

var knownLibrary = regexp.MustCompile(`(^|[^\d.])1\.[012](\.\d+)?$`)

// readTTOBench reads a track of library version 1.0 to 1.2. Altitude and curvature are not used.
func (r *reader) readTTOBench(top *tree.Node) {
	r.tree.CheckSpelling(top, "metadata", "id", "altitude", "stops", "speed limits", "gradients", "curvatures")
	if version := top.Get("metadata").Get("library version"); version != nil &&
		!knownLibrary.MatchString(version.Word()) {
		r.Refuse(version.Line, "the library version is %s; this release reads TTOBench v1.0 to v1.2",
			version.Describe())
		return
	}
	for _, id := range []*tree.Node{top.Get("id"), top.Get("metadata").Get("id")} {
		if id.Word() != "" {
			r.Name = id.Word()
		}
	}
	r.readStops(r.tree.Need(top, "stops"))
	r.readChanges(r.tree.Need(top, "speed limits"), "velocity", 1, r.AddLimit)
	r.readChanges(top.Get("gradients"), "slope", 0, r.AddGradient)
}

// values unwraps a list. In version 1.0 it is bare, and in metres, km/h and per mille.
func (r *reader) values(n *tree.Node) (list *tree.Node, wrapped bool) {
	if !n.IsMapping() {
		return n, false
	}
	return r.tree.Need(n, "values"), true
}

func (r *reader) factor(unit *tree.Node, quantity string) float64 {
	factor, known := units[quantity][strings.ToLower(unit.Word())]
	if known {
		return factor
	}
	if unit != nil {
		names := slices.Sorted(maps.Keys(units[quantity]))
		r.Refuse(unit.Line, "the unit of %s is %s; it must be %s", quantity, unit.Describe(),
			strings.Join(names, " or "))
	}
	return 1
}

func (r *reader) readStops(stops *tree.Node) {
	list, wrapped := r.values(stops)
	toMetres := 1.0
	if wrapped {
		toMetres = r.factor(r.tree.Need(stops, "unit"), "position")
	}
	var way draft.Course
	for _, entry := range r.tree.Items(list, `"stops"`, 2) {
		if at, ok := r.trackPosition(&way, entry, toMetres); ok {
			r.Stops = append(r.Stops, evc.Stop{At: at})
		}
	}
	if len(r.Stops) > 1 {
		r.SetLength(list.Line, r.Stops[len(r.Stops)-1].At)
	}
}

func (r *reader) trackPosition(way *draft.Course, n *tree.Node, toMetres float64) (evc.Metres, bool) {
	position, ok := r.tree.Number(n, "position")
	if !ok {
		way.Started = true
		return 0, false
	}
	if !way.Started && position != 0 {
		r.Refuse(n.Line, "the first position is %s; it must be 0", remarks.Plain(position))
	}
	return r.Follow(way, n.Line, float64(draft.Metres(position*toMetres))), true
}

func (r *reader) readChanges(changes *tree.Node, quantity string, least int, add func(int, evc.Metres, float64)) {
	list, wrapped := r.values(changes)
	toMetres, factor := 1.0, 1.0
	if wrapped {
		given := r.tree.Need(changes, "units")
		toMetres, factor = r.factor(r.tree.Need(given, "position"), "position"),
			r.factor(r.tree.Need(given, quantity), quantity)
	}
	var way draft.Course
	for _, entry := range r.tree.Items(list, "the list of "+quantity+" values", least) {
		pair, ok := r.tree.Tuple(entry, "[position, "+quantity+"]")
		if !ok {
			way.Started = true
			continue
		}
		at, placed := r.trackPosition(&way, pair[0], toMetres)
		if placed && at > r.Length && r.Length > 0 {
			r.Refuse(entry.Line, "position %s m is beyond the last stop, which ends the line at %s m",
				remarks.Plain(at), remarks.Plain(r.Length))
		}
		if value, ok := r.tree.Number(pair[1], quantity); ok {
			add(entry.Line, at, value*factor)
		}
	}
}
