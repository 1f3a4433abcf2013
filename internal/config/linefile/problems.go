package linefile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxProblems is where a reader gives up: more would only scroll the first away.
const maxProblems = 30

type problem struct {
	place int // a row or line; 0 for the whole file
	text  string
}

func (r *reader) refuse(place int, format string, args ...any) {
	if !r.givenUp() {
		r.problems = append(r.problems, problem{place, fmt.Sprintf(format, args...)})
	}
}

func (r *reader) givenUp() bool { return len(r.problems) >= maxProblems }

func (r *reader) report() error {
	slices.SortStableFunc(r.problems, func(a, b problem) int { return a.place - b.place })
	var all []error
	for _, p := range r.problems {
		if p.place == 0 {
			all = append(all, fmt.Errorf("%s: %s", r.file, p.text))
		} else {
			all = append(all, fmt.Errorf("%s: %s %d: %s", r.file, r.unit, p.place, p.text))
		}
	}
	if r.givenUp() {
		all = append(all, fmt.Errorf("%s: stopped after %d problems", r.file, maxProblems))
	}
	return errors.Join(all...)
}

// quote makes a user's text short and harmless, for a message.
func quote(text string) string { return strconv.Quote(shorten(text, 40)) }

func shorten(text string, characters int) string {
	for i := range text {
		if characters--; characters < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// tidy makes a name one line of printable text.
//
// Implements: SR-19.
func tidy(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsPrint(c) {
			return c
		}
		return '?'
	}, norm.NFC.String(strings.Join(strings.Fields(shorten(name, 80)), " ")))
}

func plain[N ~float64](n N) string {
	if n > -1e12 && n < 1e12 {
		return strconv.FormatFloat(float64(n), 'f', -1, 64)
	}
	return fmt.Sprint(n)
}
