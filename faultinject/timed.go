package faultinject

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// The range of the gap between the returns of a fault.
const (
	shortestGap = 100 * time.Millisecond
	longestGap  = 10_000 * time.Hour
)

// Timed is a fault of the library, and when to inject it.
type Timed struct {
	Name   string
	At     time.Duration // since the start of the run
	Rhythm Rhythm
	// Position, if it is not zero, takes the place of At: the fault is first due when the train gets there.
	Position Position
}

// Rhythm says how a fault returns. The zero value is never.
type Rhythm struct {
	Every  time.Duration
	Random bool // the gaps are exponential, and Every is their mean
}

// String spells a rhythm as ParseRhythm reads it.
func (r Rhythm) String() string {
	if r.Random {
		return "~" + r.Every.String()
	}
	return r.Every.String()
}

// ParseRhythm reads "15s" for every 15 s, or "~15s" for at random, 15 s apart on average.
func ParseRhythm(text string) (Rhythm, error) {
	gap, random := strings.CutPrefix(strings.TrimSpace(text), "~")
	every, ok := parseTime(gap)
	switch {
	case !ok:
		return Rhythm{}, fmt.Errorf("%.40q is no gap; write 15s for every 15 s, or ~15s for at random, 15 s apart on average", text)
	case every < shortestGap || every > longestGap:
		return Rhythm{}, fmt.Errorf("a gap of %v is out of range; use %v to %.0fh", every, shortestGap, longestGap.Hours())
	}
	return Rhythm{every, random}, nil
}

// ParseTimed reads NAME@TIME, such as "hang@4s", or NAME@TIME/RHYTHM, such as "hang@4s/~15s". A
// time without a unit is in seconds. A position such as "3.5km" may stand in the place of the time.
func ParseTimed(text string) (timed Timed, err error) {
	name, when, hasTime := strings.Cut(text, "@")
	fault, err := Lookup(strings.TrimSpace(name))
	if err != nil {
		return Timed{}, err
	}
	if !hasTime {
		return Timed{}, fmt.Errorf("%q does not say when; write it like %s@4s or %[2]s@3.5km", text, fault.Name)
	}
	first, rhythm, repeats := strings.Cut(when, "/")
	timed = Timed{Name: fault.Name}
	if IsPosition(first) {
		timed.Position, err = ParsePosition(first)
	} else if at, ok := parseTime(first); ok {
		timed.At = at
	} else {
		err = fmt.Errorf("%q has no time since the start after its @; write it like %s@4s or %[2]s@3.5km",
			text, fault.Name)
	}
	if err != nil {
		return Timed{}, err
	}
	if repeats {
		if timed.Rhythm, err = ParseRhythm(rhythm); err != nil {
			return Timed{}, err
		}
	}
	return timed, nil
}

func parseTime(text string) (time.Duration, bool) {
	text = strings.Join(strings.Fields(text), "")
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	length, err := timespan.Parse(text)
	return length, err == nil && length >= 0
}
