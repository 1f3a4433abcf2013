package study

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/cabwatch/cabwatch/internal/text/suggest"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// Param is one parameter of a model, and one flag of its command.
type Param struct {
	Name    string
	Help    string
	Kind    string   // stands for the value in the help
	Range   string   // what is allowed, in words
	Choices []string // for completion
	Switch  bool     // the flag alone means true
	Setting bool     // it has the name and the meaning of a key of the settings file

	set    func(text string) error
	get    func() Figure
	number func(text string) (float64, error) // nil unless the parameter can take a range
	whole  bool
	single bool // commas and dots in the value make no sweep
}

// Default is the parameter's value as it may be typed, or empty if it depends on the others.
func (p Param) Default() string {
	if value := p.get(); value.literal != "" {
		return value.Text
	}
	return ""
}

// Copy gives the parameter the value of another of its kind.
func (p Param) Copy(from Param) error { return p.set(from.Default()) }

// ifSet takes a value below its range for one that has not been set.
func ifSet(value, low float64) float64 {
	if value < low {
		return math.NaN()
	}
	return value
}

// Unit says how a quantity is typed and stored. A bare number is in the unit itself.
type Unit struct {
	kind, symbol string
	parse        func(text string) (float64, error)
	spell        func(float64) string // nil for the number and the symbol
}

// The units.
var (
	Seconds = Unit{"TIME", "s", func(text string) (float64, error) { return parseTime(text, 1) }, nil}
	Hours   = Unit{"TIME", "h", func(text string) (float64, error) { return parseTime(text, 3600) }, nil}
	Share   = Unit{"SHARE", "", parseShare, nil}
	Number  = Unit{"NUMBER", "", parseNumber, nil}
	// PerHour is a rate. It may be typed as so many in a time, such as 1/200h or 3/d.
	PerHour = Unit{"RATE", "", parseRate, spellRate}
)

// Param binds a quantity that must lie from low to high.
func (u Unit) Param(name string, value *float64, low, high float64, help string) Param {
	show := func(x float64) string { return Exact(x) + u.symbol }
	if u.spell != nil {
		show = u.spell
	}
	p := Param{Name: name, Help: help, Kind: u.kind, Range: show(low) + " to " + show(high), number: u.parse}
	p.get = func() Figure {
		return Computed(strings.TrimSuffix(keyOf(name)+"_"+u.symbol, "_"), name, ifSet(*value, low), show)
	}
	p.set = func(text string) (err error) {
		*value, err = p.within(text, low, high)
		return err
	}
	return p
}

// Duration binds a time from zero to high.
func Duration(name string, value *time.Duration, high time.Duration, help string) Param {
	seconds := new(float64)
	p := Seconds.Param(name, seconds, 0, high.Seconds(), help)
	get := p.get
	p.get = func() Figure { *seconds = value.Seconds(); return get() }
	return p.Then(func() error { *value = time.Duration(math.Round(*seconds * float64(time.Second))); return nil })
}

// Then adds something to do once the parameter is set. Parameters are set in the order of Params.
func (p Param) Then(do func() error) Param {
	set := p.set
	p.set = func(text string) error {
		if err := set(text); err != nil {
			return err
		}
		return do()
	}
	return p
}

// Integer binds a whole number that must lie from low to high.
func Integer(name string, value *int, low, high int, help string) Param {
	p := Param{Name: name, Help: help, Kind: "N", Range: fmt.Sprintf("%d to %d", low, high), number: parseNumber, whole: true}
	p.get = func() Figure { return Computed(keyOf(name), name, ifSet(float64(*value), float64(low)), Exact) }
	p.set = func(text string) error {
		x, err := p.within(text, float64(low), float64(high))
		*value = int(x)
		return err
	}
	return p
}

func (p Param) within(text string, low, high float64) (float64, error) {
	x, err := p.number(text)
	switch {
	case err != nil:
	case !(low <= x && x <= high):
		err = errors.New("is out of range")
	case p.whole && x != math.Trunc(x):
		err = errors.New("is no whole number")
	default:
		return x, nil
	}
	return 0, fmt.Errorf("%.40q %w; the range is %s", text, err, p.Range)
}

// Choice binds one of a few words.
func Choice[S ~string](name string, value *S, choices []S, help string) Param {
	p := Param{Name: name, Help: help, Kind: "NAME", Range: suggest.Join(choices)}
	for _, choice := range choices {
		p.Choices = append(p.Choices, string(choice))
	}
	p.get = func() Figure { return Word(keyOf(name), name, string(*value)) }
	p.set = func(text string) (err error) {
		if *value, err = suggest.OneOf(name, strings.ToLower(text), choices); err != nil {
			return fmt.Errorf("%.40q is not one of: %s", text, p.Range)
		}
		return nil
	}
	return p
}

// Switch binds a truth.
func Switch(name string, value *bool, help string) Param {
	p := Param{Name: name, Help: help, Kind: "BOOL", Range: "true, false", Choices: []string{"true", "false"}, Switch: true}
	p.get = func() Figure { return Truth(keyOf(name), name, *value) }
	p.set = func(text string) (err error) {
		word := strings.NewReplacer("yes", "true", "on", "true", "no", "false", "off", "false").Replace(strings.ToLower(text))
		if *value, err = strconv.ParseBool(word); err != nil {
			return fmt.Errorf("%.40q is neither true nor false", text)
		}
		return nil
	}
	return p
}

// Text binds words that the model's Prepare reads.
func Text(name string, value *string, kind, help string) Param {
	p := Param{Name: name, Help: help, Kind: kind}
	p.get = func() Figure { return Word(keyOf(name), name, *value) }
	p.set = func(text string) error {
		if *value = text; text == "" {
			return errors.New("the value is empty; give one, or leave the flag out")
		}
		return nil
	}
	return p
}

// File binds a file's name.
func File(name string, value *string, help string) Param {
	p := Text(name, value, "FILE", help)
	p.single = true
	return p
}

func keyOf(name string) string { return strings.ReplaceAll(name, "-", "_") }

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 64)
	if err != nil {
		return 0, errors.New("is no number")
	}
	return x, nil
}

func parseShare(text string) (float64, error) {
	if digits, ok := strings.CutSuffix(text, "%"); ok {
		x, err := parseNumber(digits)
		return x / 100, err
	}
	return parseNumber(text)
}

func parseRate(text string) (float64, error) {
	errRate := errors.New("is no rate such as 1/200h, 3/d, 1/10y, or a number an hour")
	count, period, divided := strings.Cut(text, "/")
	if !divided {
		period = "h"
	}
	n, err := parseNumber(count)
	if err != nil {
		return 0, errRate
	}
	if period = strings.TrimSpace(period); strings.IndexFunc(period, unicode.IsLetter) == 0 {
		period = "1" + period
	}
	seconds, err := timespan.Seconds(period)
	if err != nil || seconds <= 0 {
		return 0, errRate
	}
	return n / (seconds / 3600), nil
}

// spellRate writes a rate as one in a time if that time is round, and else as a number an hour.
func spellRate(perHour float64) string {
	hours := 1 / perHour
	if perHour >= 1 || math.Abs(hours-math.Round(hours)) > 1e-12*hours {
		return Exact(perHour)
	}
	return "1/" + timespan.Spell(math.Round(hours)*3600)
}

// parseTime reads a time such as 180, 3min or 1m30s, in a unit of so many seconds.
func parseTime(text string, unit float64) (float64, error) {
	if x, err := parseNumber(text); err == nil {
		return x, nil
	}
	seconds, err := timespan.Seconds(strings.ReplaceAll(text, "_", ""))
	return seconds / unit, err
}
