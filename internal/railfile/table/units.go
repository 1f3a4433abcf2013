package table

// dimension is what a unit measures.
type dimension uint8

const (
	noDimension dimension = iota
	distances
	speeds
	slopes
)

type unit uint8

const (
	noUnit unit = iota
	metres
	kilometres
	miles
	milesChains // 12.34 is 12 miles and 34 chains
	chains
	yards
	feet
	kmh
	mph
	metresPerSecond
	permille
	percent
	oneIn
	ratio
	unitCount
)

// units gives each unit's name in --column, its name for people, and its factor to metres, km/h or
// per mille.
var units = [unitCount]struct {
	name, description string
	of                dimension
	factor            float64
}{
	metres:          {"m", "m", distances, 1},
	kilometres:      {"km", "km", distances, 1000},
	miles:           {"miles", "miles", distances, 1609.344},
	milesChains:     {"miles_chains", "miles.chains", distances, 0},
	chains:          {"chains", "chains", distances, 20.1168},
	yards:           {"yards", "yards", distances, 0.9144},
	feet:            {"feet", "feet", distances, 0.3048},
	kmh:             {"kmh", "km/h", speeds, 1},
	mph:             {"mph", "mph", speeds, 1.609344},
	metresPerSecond: {"ms", "m/s", speeds, 3.6},
	permille:        {"permille", "‰", slopes, 1},
	percent:         {"percent", "%", slopes, 10},
	oneIn:           {"1_in_n", "1 in N", slopes, 0},
	ratio:           {"ratio", "m/m", slopes, 1000},
}

func (u unit) String() string { return units[u].description }

func (u unit) metric() bool { return u == metres || u == kilometres }

// usual lists the units that advice offers.
var usual = map[dimension][]unit{
	distances: {metres, kilometres, miles, milesChains},
	speeds:    {kmh, mph, metresPerSecond},
	slopes:    {permille, percent, oneIn, ratio},
}

// role is what a column holds.
type role uint8

const (
	unused role = iota
	position
	end
	length
	speed
	gradient
	fall
	slopeSign
	stop
	arrival // a stop at the end of its row
	condition
	lineName // says which line a row belongs to
	roleCount
)

// roles gives each role's name in --column and its name for people.
var roles = [roleCount]struct {
	name, description string
	of                dimension
}{
	unused:    {"ignore", "nothing of use", noDimension},
	position:  {"position", "the position", distances},
	end:       {"end", "the row's end", distances},
	length:    {"length", "the row's length", distances},
	speed:     {"speed", "the speed limit", speeds},
	gradient:  {"gradient", "the gradient, positive uphill", slopes},
	fall:      {"fall", "the gradient, positive downhill", slopes},
	slopeSign: {"sense", "whether the gradient rises or falls", noDimension},
	stop:      {"stop", "the stops", noDimension},
	arrival:   {"arrival", "the stops, at the end of each row", noDimension},
	condition: {"condition", "track conditions", noDimension},
	lineName:  {"only", "the name of the line, by which the rows are chosen", noDimension},
}

func (r role) String() string { return roles[r].description }

// spell gives a meaning as --column takes it.
func spell(r role, u unit) string {
	if u == noUnit || units[u].of != roles[r].of {
		return roles[r].name
	}
	return roles[r].name + "_" + units[u].name
}
