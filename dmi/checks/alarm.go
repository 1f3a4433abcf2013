// Package checks holds the DMI's detectors: march tests, integrity codes, comparison of the two
// channels, control-flow signatures and plausibility. A detector looks only at the board and at the
// data; it raises an Alarm and leaves the reaction to the monitor.
package checks

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
)

var mechanisms = event.Mechanisms()

// Line is the alarm line that carries a mechanism's verdict, and its place in event.Mechanisms.
func Line(m event.Mechanism) int { return slices.Index(mechanisms, m) }

// Set is a set of mechanisms.
type Set uint8

// All holds every mechanism.
const All = ^Set(0)

// SetOf makes a set.
func SetOf(members ...event.Mechanism) Set {
	var s Set
	for _, m := range members {
		s |= 1 << Line(m)
	}
	return s
}

// Has reports whether a mechanism is in the set.
func (s Set) Has(m event.Mechanism) bool { return s != 0 && s&SetOf(m) != 0 }

// String lists the members with commas, or says "all".
func (s Set) String() string {
	if s == All {
		return "all"
	}
	var names []string
	for _, m := range mechanisms {
		if s.Has(m) {
			names = append(names, string(m))
		}
	}
	return strings.Join(names, ",")
}

// Alarm is a detected error.
type Alarm event.Error

// Alarmf makes an Alarm.
func Alarmf(m event.Mechanism, format string, args ...any) *Alarm {
	return &Alarm{Mechanism: m, Detail: fmt.Sprintf(format, args...)}
}

// Panel passes the detectors' verdicts on, over the board's alarm lines.
type Panel struct {
	Lines *board.AlarmLines
	// Off holds the mechanisms that a simulation has switched off, to show the harm.
	Off Set
}

// Raise turns a detector's finding into an Alarm. It returns nil if there is no finding, or if the
// verdict does not get through.
func (p *Panel) Raise(m event.Mechanism, finding error) *Alarm {
	if finding == nil || p.Off.Has(m) || !p.Lines.Carries(Line(m)) {
		return nil
	}
	return &Alarm{Mechanism: m, Detail: finding.Error()}
}
