package config

import (
	"errors"
	"fmt"
	"math"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
	"github.com/cabwatch/cabwatch/link"
)

// durationMax is far above real use, and keeps sums of settings from overflowing.
const durationMax = 10_000 * time.Hour

// Setting is one key of the settings file, bound to its field.
type Setting struct {
	Key, Meaning string
	// Read gives nil unless the table set the field. Otherwise it gives a function that exchanges
	// the new value and the old.
	Read  func(*tomlfile.Table) (swap func())
	Spell func() string // the field's value, in TOML
}

// Bind makes the setting of a field. convert reads its value, and spell writes it.
func Bind[T any](key string, field *T, convert func(any) (T, error), spell func(T) string, meaning string) Setting {
	return Setting{
		Key: key, Meaning: meaning,
		Spell: func() string { return spell(*field) },
		Read: func(in *tomlfile.Table) func() {
			other := *field
			if !tomlfile.Read(in, key, field, convert) {
				return nil
			}
			return func() { *field, other = other, *field }
		},
	}
}

func boolean(key string, field *bool, meaning string) Setting {
	return Bind(key, field, tomlfile.AsBool, strconv.FormatBool, meaning)
}

func whole[N ~int](key string, field *N, meaning string) Setting {
	return Bind(key, field, tomlfile.AsInt[N](math.MinInt32, math.MaxInt32), tomlfile.SpellPlain, meaning)
}

func number[N ~float64](key string, field *N, meaning string) Setting {
	return Bind(key, field, tomlfile.AsFloat, tomlfile.SpellFloat, meaning)
}

func duration(key string, field *time.Duration, meaning string) Setting {
	return Bind(key, field, tomlfile.AsDuration(0, durationMax), tomlfile.SpellDuration, meaning)
}

func node(key string, field *link.NodeID, meaning string) Setting {
	return Bind(key, field, tomlfile.AsInt[link.NodeID](1, math.MaxUint32), tomlfile.SpellPlain, meaning)
}

func addresses(key string, field *[]string, meaning string) Setting {
	return Bind(key, field, asAddresses, tomlfile.SpellList(tomlfile.SpellText), meaning)
}

// texts takes a list, or one text alone. An empty list is none.
func texts(key string, field *[]string, element func(any) (string, error), meaning string) Setting {
	return Bind(key, field, func(value any) ([]string, error) {
		if _, alone := value.(string); alone {
			value = []any{value}
		}
		list, err := tomlfile.AsList(`["one", "two"]`, element)(value)
		return append([]string(nil), list...), err
	}, tomlfile.SpellList(tomlfile.SpellText), meaning)
}

func asColumn(value any) (string, error) {
	text, err := tomlfile.AsText(value)
	if err != nil {
		return "", err
	}
	return text, linefile.CheckColumn(text)
}

func asDefaultSpeed(value any) (float64, error) {
	kmh, err := tomlfile.AsFloat[float64](value)
	if err != nil {
		return 0, err
	}
	return kmh, linefile.CheckDefaultSpeed(kmh)
}

func brake(key string, field *[]evc.BrakeStep, meaning string) Setting {
	spellStep := func(step evc.BrakeStep) string {
		return tomlfile.SpellList(tomlfile.SpellFloat[float64])([]float64{float64(step.UpTo), float64(step.Deceleration)})
	}
	return Bind(key, field, tomlfile.AsList("[[100, 1.1], [160, 0.9]]", asBrakeStep), tomlfile.SpellList(spellStep), meaning)
}

func asBrakeStep(value any) (evc.BrakeStep, error) {
	pair, err := tomlfile.AsList("", tomlfile.AsFloat[float64])(value)
	if err != nil || len(pair) != 2 {
		return evc.BrakeStep{}, errors.New("each step is two numbers, km/h and m/s2, as in [[100, 1.1], [160, 0.9]]")
	}
	return evc.BrakeStep{UpTo: evc.KmH(pair[0]), Deceleration: evc.Acceleration(pair[1])}, nil
}

// asAddresses takes a list, or one text with a comma as the flags have it. It looks no name up.
func asAddresses(value any) ([]string, error) {
	list, err := tomlfile.AsList(`["127.0.0.1:17101", "127.0.0.1:17102"]`, tomlfile.AsText)(value)
	if text, ok := value.(string); ok {
		list, err = strings.Fields(strings.ReplaceAll(text, ",", " ")), nil
	}
	if err == nil && len(list) != 1 && len(list) != 2 {
		err = fmt.Errorf("there are %d addresses; give one for network A and one for B, or A alone", len(list))
	}
	for _, address := range list {
		if _, _, malformed := net.SplitHostPort(address); err == nil && malformed != nil {
			err = fmt.Errorf(`%s is not HOST:PORT, as in "127.0.0.1:17101"`, tomlfile.Show(address))
		}
	}
	return list, err
}

func asClock(value any) (etcs.Clock, error) {
	text := fmt.Sprint(value) // TOML has times of its own, without quotes.
	for _, layout := range []string{time.TimeOnly, "15:04"} {
		if t, err := time.Parse(layout, text); err == nil {
			return etcs.Clock((t.Hour()*60+t.Minute())*60 + t.Second()), nil
		}
	}
	return 0, fmt.Errorf(`%s is not a time of day, such as "08:00:00"`, tomlfile.Show(value))
}

func spellClock(c etcs.Clock) string { return fmt.Sprintf(`"%02d:%02d:%02d"`, c/3600, c/60%60, c%60) }

// asDelayFactor refuses the zero that modes.Rules takes for 1. Their own check has the rest of the range.
func asDelayFactor(value any) (float64, error) {
	factor, err := tomlfile.AsFloat[float64](value)
	if err == nil && factor == 0 {
		err = errors.New("0 is out of range; use 1 to 10")
	}
	return factor, err
}
