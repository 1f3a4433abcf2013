package trainfile

import (
	"slices"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

var vehicleTypes = []string{"traction unit", "multiple unit", "passenger", "freight"}

const maxEffortPoints = 1000

// vehicle is in metres, tonnes, km/h and m/s². A value that the file leaves out is zero.
type vehicle struct {
	kind                       string
	length, mass, load         float64
	maxSpeed, inertia, braking float64
	effort                     []effortPoint
}

type effortPoint struct{ kmh, newtons float64 }

func (r reader) vehicle(n *tree.Node) *vehicle {
	r.CheckSpelling(n, "id", "name", "vehicle_type", "power_type", "length", "mass", "load_limit", "mass_traction",
		"speed_limit",
		"rotation_mass", "tractive_effort", "a_braking", "base_resistance", "rolling_resistance", "air_resistance", "UUID", "picture")
	r.Need(n, "length")
	r.Need(n, "mass")
	value := func(key string, least, most float64, unit string) float64 {
		x, ok := r.Number(n.Get(key), key)
		if ok && (x < least || x > most) {
			r.Refuse(n.Get(key).Line, "%s is %s; it must be from %v to %v%s", key, remarks.Plain(x), least, most, unit)
		}
		return x
	}
	v := &vehicle{
		kind:   r.Need(n, "vehicle_type").Word(),
		length: value("length", 1, 4000, " m"), mass: value("mass", 1, 20_000, " t"),
		load:     value("load_limit", 0, 20_000, " t"),
		maxSpeed: value("speed_limit", 5, 600, " km/h"),
		inertia:  value("rotation_mass", 1, 2, ""), braking: -value("a_braking", -2.5, 0, " m/s²"),
	}
	if kind := n.Get("vehicle_type"); kind != nil && !slices.Contains(vehicleTypes, v.kind) {
		r.Refuse(kind.Line, "vehicle_type is %s; it must be one of: %s", kind.Describe(), suggest.Join(vehicleTypes))
	}
	for _, entry := range r.Optional(n, "tractive_effort") {
		pair, ok := r.Tuple(entry, "[km/h, newtons]")
		if !ok || len(v.effort) == maxEffortPoints {
			r.Refuse(entry.Line, "tractive_effort must be at most %d pairs of numbers", maxEffortPoints)
			break
		}
		kmh, _ := r.Number(pair[0], "speed")
		newtons, _ := r.Number(pair[1], "tractive effort")
		if last := len(v.effort) - 1; kmh < 0 || newtons < 0 || last >= 0 && kmh <= v.effort[last].kmh {
			r.Refuse(entry.Line, "the speeds of tractive_effort must rise, and no value may be negative")
		}
		v.effort = append(v.effort, effortPoint{kmh, newtons})
	}
	if len(v.effort) > 0 && v.effortAt(0) < 2000 {
		r.Refuse(n.Get("tractive_effort").Line,
			"the tractive effort at a standstill is %s N; give it in newtons, not kilonewtons", remarks.Plain(v.effortAt(0)))
	}
	return v
}

// effortAt is in newtons. Beyond the curve's end there is none.
func (v *vehicle) effortAt(kmh float64) float64 {
	for i, p := range v.effort {
		if p.kmh >= kmh {
			before := v.effort[max(i-1, 0)]
			if i == 0 {
				return p.newtons
			}
			return before.newtons + (p.newtons-before.newtons)*(kmh-before.kmh)/(p.kmh-before.kmh)
		}
	}
	return 0
}
