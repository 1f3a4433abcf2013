// Package remarks collects the problems and the warnings that a reader finds in a user's file.
package remarks

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Max is where a reader gives up: more problems would only scroll the first away.
const Max = 30

// List holds the remarks on one file. A place is a row or a line, or 0 for the whole.
type List struct {
	*shared
	unit  string // what a place is called
	part  string // the sheet, if the file has sheets
	order int    // of the part
}

type shared struct {
	file     string
	parts    int
	problems []problem
	warnings []string
	result   string
}

type problem struct {
	order, place int
	text         string
	offers       []Offer
	advice       string // the offers that TryOffers has kept, one a line
}

// New starts the list of a file whose places are lines.
func New(file string) List { return List{shared: &shared{file: file}, unit: "line"} }

// Rows gives the same list for a table, on the named sheet if there are sheets.
func (l List) Rows(sheet string) List {
	l.parts++
	if l.unit, l.order = "row", l.parts; sheet != "" {
		l.part = "sheet " + Quote(sheet) + ": "
	}
	return l
}

func (l List) placed(place int, format string, args []any) string {
	if place == 0 {
		return l.part + fmt.Sprintf(format, args...)
	}
	return fmt.Sprintf("%s%s %d: %s", l.part, l.unit, place, fmt.Sprintf(format, args...))
}

// Refuse notes a problem for which the file is not used.
func (l List) Refuse(place int, format string, args ...any) {
	l.Ask(place, nil, format, args...)
}

// Warn notes what was left out or assumed.
func (l List) Warn(place int, format string, args ...any) {
	if len(l.warnings) == Max {
		l.warnings = append(l.warnings, fmt.Sprintf("there are more than these %d warnings", Max))
	} else if len(l.warnings) < Max {
		if text := l.placed(place, format, args); !slices.Contains(l.warnings, text) {
			l.warnings = append(l.warnings, text)
		}
	}
}

// Warnings gives what Warn has noted.
func (l List) Warnings() []string { return l.warnings }

// Refused reports whether there is a problem.
func (l List) Refused() bool { return len(l.problems) > 0 }

// GivenUp reports whether the list is full, so that reading on is useless.
func (l List) GivenUp() bool { return len(l.problems) >= Max }

// Err gives the problems in the order of the file, or nil.
func (l List) Err() error {
	slices.SortStableFunc(l.problems, func(a, b problem) int { return cmp.Or(a.order-b.order, a.place-b.place) })
	var all []error
	for _, p := range l.problems {
		all = append(all, fmt.Errorf("%s: %s%s", l.file, p.text, p.advice))
	}
	if l.GivenUp() {
		all = append(all, fmt.Errorf("%s: stopped after %d problems", l.file, Max))
	}
	return errors.Join(all...)
}
