package bench

import "github.com/cabwatch/cabwatch/internal/host/tty"

// GuardedBench is the bench of a live DMI, whose guard answers for the picture all the way to the
// terminal. Any goroutine may call its methods, and none of them waits.
type GuardedBench interface {
	Bench
	// Changes has a value whenever there may be another picture.
	Changes() <-chan struct{}
	// SetSight says whether the driver can see the cab. Until the first call, nobody can.
	SetSight(Sight)
	// Watched reports whether a core has started, which can give the terminal back if the guard crashes.
	Watched() bool
	// HoldsLivePicture reports whether there is a live picture, which the EVC believes the driver to see.
	HoldsLivePicture() bool
	// Heartbeat comes before each write to the terminal, and says whether that write leaves a live
	// picture. While a live picture is on the terminal, the core takes a pause in these calls for a
	// failure of the guard, and writes the failure picture. Heartbeat reports whether the core has
	// written to the terminal since the last call.
	Heartbeat(live bool) (overwritten bool)
	// SetFallback gives the core what it must write to the terminal if the guard fails.
	SetFallback(tty.Fallback)
	// Object reports bytes for the terminal that the guard has refused.
	Object(detail string)
	// Fail says that the screen has stopped through a fault of its own.
	Fail()
	// Failed reports whether the screen or the rest of the guard has failed.
	Failed() bool
}

// Sight says whether the driver can see the cab.
type Sight uint8

// The sights.
const (
	Cramped Sight = iota // the terminal is too small, or has not been taken and measured yet
	Seen
	Stopped // job control is about to stop the program, which is no fault of it
	Slow    // the terminal cannot show a picture in time, which is no fault of the unit either
)
