package evc

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

// Config holds the EVC's settings. Start from DefaultConfig.
type Config struct {
	Protocol etcs.Protocol
	Driver   Driver
	// Cold starts in stand-by, with the start of mission still to do. Otherwise the train has valid
	// data and an authority.
	Cold  bool
	Train Train

	DMITimeout  time.Duration // without a good DmiStatus, before the emergency brake
	AckTimeout  time.Duration // without an AckReply, before the emergency brake
	AckInterval time.Duration // the mean time from one random request to the next; zero for none
	SwitchTime  time.Duration // to connect the spare
	// BootTime is how long the spare then needs. Nobody is in charge meanwhile, so it must be at
	// least the age at which a DMI stops using an Order.
	BootTime time.Duration
	Dwell    time.Duration // at a stop
	Clock    etcs.Clock    // the time of day at the start

	// A run may begin anywhere on the line, and rolling. The speed is lowered to what a careful
	// driver would have there. A rolling train does not wait for its DMI.
	StartPosition Metres
	StartSpeed    KmH
	// FirstRequest is the time of the first random request; zero leaves it to chance.
	FirstRequest time.Duration
	// NearWrap starts the numbers of orders, entries and text messages just below their wrap.
	NearWrap bool
	// TargetInCSM is the national value that shows the next target before braking is due, in place of
	// the time to indication.
	TargetInCSM bool

	// Under the cyclic protocol, the emergency brake follows more than OutageMax without a picture within
	// any OutageWindow. Zero stands for the default: for OutageMax 20 s, or DMITimeout if that is longer,
	// and for OutageWindow 60 s, or three times the limit if that is longer.
	OutageMax, OutageWindow time.Duration
}

// Driver says who works the throttle and the brake.
type Driver uint8

// The drivers.
const (
	Careful  Driver = iota // simulated: keeps within the permitted speed and serves the stops
	Manual                 // a person, through MoreThrottle and MoreBrake
	Reckless               // simulated: always at full throttle
)

// String names the driver.
func (d Driver) String() string { return nameOf(d, "careful", "manual", "reckless") }

// DefaultConfig gives the default settings.
func DefaultConfig() Config {
	return Config{
		Train:       defaultTrain(),
		DMITimeout:  3 * time.Second,
		AckTimeout:  5 * time.Second,
		AckInterval: 30 * time.Second,
		SwitchTime:  2 * time.Second,
		BootTime:    3 * time.Second,
		Dwell:       15 * time.Second,
		Clock:       8 * 60 * 60,
	}
}

// Validate reports every setting that is out of range.
func (c Config) Validate() error {
	const day = 24 * time.Hour
	var rolling error
	if c.Cold && c.StartSpeed != 0 {
		rolling = errors.New("a cold start needs a standing train; set the start speed to 0")
	}
	return errors.Join(
		within("the protocol", c.Protocol, etcs.Cyclic, etcs.Acyclic, ""),
		within("the driver", c.Driver, Careful, Reckless, ""),
		within("the DMI timeout", c.DMITimeout, 100*time.Millisecond, time.Hour, ""),
		within("the acknowledgement timeout", c.AckTimeout, 100*time.Millisecond, time.Hour, ""),
		within("the acknowledgement interval", c.AckInterval, 0, 1000*day, ""),
		within("the switch time", c.SwitchTime, 0, time.Hour, ""),
		within("the boot time", c.BootTime, 0, time.Hour, ""),
		within("the dwell time", c.Dwell, 0, time.Hour, ""),
		within("the time of day", c.Clock, 0, etcs.Day-1, " s"),
		within("the start position", c.StartPosition, 0, MaxLineLength, " m"),
		within("the start speed", c.StartSpeed, 0, MaxLimit, " km/h"),
		within("the time of the first request", c.FirstRequest, 0, 1000*day, ""),
		rolling, c.validateOutages(), c.Train.validate(),
	)
}

// within checks a range. It refuses NaN too.
func within[N cmp.Ordered](what string, value, low, high N, unit string) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s is %s%s; it must be from %s to %s%s", what, plain(value), unit, plain(low), plain(high), unit)
}

// plain spells a value, and a length of millions without an exponent.
func plain[N cmp.Ordered](value N) string {
	text := fmt.Sprint(value)
	if n, err := strconv.ParseFloat(text, 64); err == nil && n >= 1e6 && n < 1e12 {
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return text
}

func nameOf[E ~uint8](value E, names ...string) string {
	if int(value) >= len(names) {
		return strconv.Itoa(int(value))
	}
	return names[value]
}
