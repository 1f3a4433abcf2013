package faultinject

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Timed is a fault of the library, and when to inject it.
type Timed struct {
	Name string
	At   time.Duration // since the start of the run
}

// ParseTimed reads NAME@TIME, such as "hang@4s". A time without a unit is in seconds.
func ParseTimed(text string) (Timed, error) {
	name, when, timed := strings.Cut(text, "@")
	fault, err := Lookup(strings.TrimSpace(name))
	if err != nil {
		return Timed{}, err
	}
	if !timed {
		return Timed{}, fmt.Errorf("%q does not say when; write it like %s@4s", text, fault.Name)
	}
	when = strings.TrimSpace(when)
	if _, err := strconv.ParseFloat(when, 64); err == nil {
		when += "s"
	}
	at, err := time.ParseDuration(when)
	if err != nil || at < 0 {
		return Timed{}, fmt.Errorf("%q has no time since the start after its @; write it like %s@4s", text, fault.Name)
	}
	return Timed{Name: fault.Name, At: at}, nil
}

// Run is the injector goroutine of a live program. It hands each scheduled fault to inject when the
// clock reaches its time, and each name from the hotkeys at once, until the context ends.
func Run(ctx context.Context, clock func() time.Duration, schedule []Timed, hotkeys <-chan string, inject func(name string)) {
	schedule = slices.SortedStableFunc(slices.Values(schedule), func(a, b Timed) int { return cmp.Compare(a.At, b.At) })
	for {
		var due <-chan time.Time
		if len(schedule) > 0 {
			due = time.After(schedule[0].At - clock())
		}
		select {
		case <-ctx.Done():
			return
		case name := <-hotkeys:
			inject(name)
		case <-due:
			inject(schedule[0].Name)
			schedule = schedule[1:]
		}
	}
}
