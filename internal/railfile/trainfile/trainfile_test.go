package trainfile

import (
	"fmt"
	"strings"
	"testing"
)

const stock = `%YAML 1.2
---
schema_version: "2022.05"
trains:
  - {id: local, name: "Local\e[2J", formation: [engine, coach, coach]}
  - {id: goods, formation: [engine, wagon]}
vehicles:
  - id: engine
    vehicle_type: traction unit
    length: 19.2
    mass: 80
    speed_limit: 140
    rotation_mass: 1.1
    a_braking: -0.4
    tractive_effort: [[0, 240000], [72, 200000], [140, 90000]]
  - {id: coach, vehicle_type: passenger, length: 26.4, mass: 50, load_limit: 6, speed_limit: 128, rotation_mass: 1}
  - {id: wagon, vehicle_type: freight, length: 1480.8, mass: 500, load_limit: 1400, rotation_mass: 1}
`

func TestVehiclesAreAddedUp(t *testing.T) {
	s, err := Parse("a.yaml", "local", stock)
	got := fmt.Sprint(s.Name, " ", s.Length, s.EmptyMass, s.FullMass, s.MaxSpeed, s.Effort, s.Train.MaxSpeed, s.Train.Mass, s.Train.Acceleration, s.Train.Power)
	// 240 kN move 200 t of inertia. Between 72 and 140 km/h the power peaks at 98 km/h.
	if want := "Local?[2J 72 180 192 128 240 125 192 1.2 4300"; err != nil || got != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
	if said := strings.Join(s.Assumed, "\n"); !strings.Contains(said, "hauled passenger train: emergency 1 m/s²") || !strings.Contains(said, "a_braking, -0.4") {
		t.Errorf("assumed: %s", said)
	}
}

func TestFreightBrakesBuildUpAsInTheConversionModel(t *testing.T) {
	long, err := Parse("a.yaml", "goods", stock)
	short, _ := Read("freight")
	got := fmt.Sprint(short.Length, short.Train.ServiceBuildUp, short.Train.EmergencyBuildUp, long.Length, long.Train.ServiceBuildUp, long.Train.EmergencyBuildUp)
	if want := "700 22.39s 14.45s 1500 55.8s 30.35s"; err != nil || got != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestWhatIsWrongIsRefusedWithItsPlace(t *testing.T) {
	for _, c := range []struct{ id, old, new, want string }{
		{"", "", "", `choose a train by adding #ID to the file's name; the IDs are "local", "goods"`},
		{"local", "engine, coach,", "engine, couch,", `line 5: there is no vehicle "couch"`},
		{"local", "load_limit: 6", "load_limt: 6", `did you mean "load_limit"?`},
		{"local", "240000", "240", "give it in newtons"},
		{"local", "mass: 80", "mass: 80000", "line 11: mass is 80000; it must be from 1 to 20000 t"},
		{"local", "[72,", "[172,", "must rise"},
		{"local", "[engine, coach,", "[coach,", "needs a vehicle with a tractive_effort"},
		{"local", "type: passenger", "type: sleeper", "it must be one of"},
		{"local", "vehicles:", "paths:", "not railtoolkit rolling stock"},
		{"goods", "engine, wagon", "engine, wagon, wagon, wagon", "the train's length"},
	} {
		if _, err := Parse("a.yaml", c.id, strings.Replace(stock, c.old, c.new, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.new, err, c.want)
		}
	}
	if _, err := Read("regoinal"); err == nil || !strings.Contains(err.Error(), "regional, high-speed, freight") {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(stock)
	f.Add(`{"vehicles": [{"id": "local", "vehicle_type": "multiple unit", "length": 40, "mass": 70, "speed_limit": 120, "tractive_effort": [[0, 9e4], [120, 2e4]]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := Parse("a", "local", text); err == nil && s.Train.Mass < 10 || err != nil && strings.Contains(err.Error(), "\x1b") {
			t.Errorf("got %+v, %q", s, err)
		}
	})
}
