package etcs

// TrainDetails are the four train data that say which routes suit the train.
type TrainDetails struct {
	Category Category
	AxleLoad AxleLoad
	Gauge    Gauge
	Airtight bool
}

// Valid reports whether each value is one of its choices.
func (d TrainDetails) Valid() bool {
	return d.Category >= 1 && d.Category <= LastCategory && d.AxleLoad >= 1 && d.AxleLoad <= LastAxleLoad &&
		d.Gauge >= 1 && d.Gauge <= LastGauge
}

// The choices of the train data count from 1, in the order of the keys of their windows.
type (
	// Category is a train category: PASS 1 to 3, TILT 1 to 7, FP 1 to 4, FG 1 to 4.
	Category uint8
	// AxleLoad is an axle load category, from A to E5.
	AxleLoad uint8
	// Gauge is a loading gauge: G1, GA, GB, GC, or out of GC.
	Gauge uint8
)

// The last choice of each.
const (
	LastCategory Category = 18
	LastAxleLoad AxleLoad = 13
	LastGauge    Gauge    = 5
)

// String gives the category's label.
func (c Category) String() string {
	return nameOf(c, "", "PASS 1", "PASS 2", "PASS 3",
		"TILT 1", "TILT 2", "TILT 3", "TILT 4", "TILT 5", "TILT 6", "TILT 7",
		"FP 1", "FP 2", "FP 3", "FP 4", "FG 1", "FG 2", "FG 3", "FG 4")
}

// String gives the category's label.
func (a AxleLoad) String() string {
	return nameOf(a, "", "A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5")
}

// String gives the gauge's label.
func (g Gauge) String() string { return nameOf(g, "", "G1", "GA", "GB", "GC", "Out of GC") }
