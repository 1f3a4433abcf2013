// Package timespan reads a length of time as users write it in flags, settings, scenarios and studies.
//
// A time is a number and a unit, such as 250ms, 1.5s, 3min, 8h, 2d or 10y, or several of these in a row,
// such as 1h30min. Go's own units (ns, us, µs and m) are taken too, and spaces are ignored. A day has
// 24 hours and a year has 365 days.
package timespan

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// The units that package time lacks.
const (
	Day  = 24 * time.Hour
	Year = 365 * Day
)

// The errors. Each is worded to follow the text that was refused.
var (
	ErrSyntax  = errors.New("is no time such as 250ms, 90s, 3min, 8h, 2d or 10y")
	ErrTooLong = errors.New("is too long; the longest time is 292y")
)

var units = map[string]time.Duration{
	"ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond,
	"ms": time.Millisecond, "s": time.Second, "sec": time.Second, "m": time.Minute, "min": time.Minute,
	"h": time.Hour, "d": Day, "y": Year,
}

// term is one number with its unit. The exponent is kept short, because the number is worked out exactly.
var term = regexp.MustCompile(`^((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)([a-zµμ]+)`)

// Parse reads a time. Only 0 may be written without a unit.
func Parse(text string) (time.Duration, error) {
	exact, err := nanoseconds(text)
	if err != nil {
		return 0, err
	}
	whole := new(big.Int).Quo(exact.Num(), exact.Denom())
	if !whole.IsInt64() {
		return 0, ErrTooLong
	}
	return time.Duration(whole.Int64()), nil
}

// Seconds reads a time of any length, such as the thousands of years between two rare events.
func Seconds(text string) (float64, error) {
	exact, err := nanoseconds(text)
	if err != nil {
		return 0, err
	}
	seconds, _ := exact.Quo(exact, big.NewRat(int64(time.Second), 1)).Float64()
	return seconds, nil
}

func nanoseconds(text string) (*big.Rat, error) {
	rest, negative := strings.CutPrefix(strings.Join(strings.Fields(text), ""), "-")
	if !negative {
		rest = strings.TrimPrefix(rest, "+")
	}
	sum := new(big.Rat)
	if rest == "0" {
		return sum, nil
	}
	for first := true; first || rest != ""; first = false {
		match := term.FindStringSubmatch(rest)
		if match == nil {
			return nil, ErrSyntax
		}
		number, ok := new(big.Rat).SetString(match[1])
		if !ok || units[match[2]] == 0 {
			return nil, ErrSyntax
		}
		sum.Add(sum, number.Mul(number, big.NewRat(int64(units[match[2]]), 1)))
		rest = rest[len(match[0]):]
	}
	if negative {
		sum.Neg(sum)
	}
	return sum, nil
}

// Spell writes so many seconds as a user would type them, in the largest unit that gives a whole number.
func Spell(seconds float64) string {
	for _, name := range []string{"y", "d", "h", "min"} {
		n := seconds / units[name].Seconds()
		if whole := math.Round(n); whole >= 1 && math.Abs(n-whole) < 1e-12*whole {
			return strconv.FormatFloat(whole, 'f', 0, 64) + name
		}
	}
	return strconv.FormatFloat(seconds, 'g', 12, 64) + "s"
}
