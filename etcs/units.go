package etcs

// Speed is a speed in tenths of a kilometre an hour.
type Speed uint16

const (
	// KmH is one kilometre an hour.
	KmH Speed = 10
	// MaxSpeed bounds every Speed in an Order.
	MaxSpeed = 600 * KmH
)

// Metres is a distance or a position along the line. None in an Order is negative.
type Metres int32

// Permille is a gradient, positive uphill.
type Permille int16

// MaxGradient bounds the magnitude of every gradient in an Order.
const MaxGradient Permille = 254

// Clock is a time of day in seconds after midnight, below Day.
type Clock uint32

// Day is the Clock value at which a day wraps.
const Day Clock = 24 * 60 * 60
