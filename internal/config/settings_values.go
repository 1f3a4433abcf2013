package config

import (
	"errors"
	"fmt"
	"math"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
	"github.com/cabwatch/cabwatch/link"
)

// durationMax is far above real use, and keeps sums of settings from overflowing.
const durationMax = 10_000 * time.Hour

// setting is one key of the settings file, bound to its field.
type setting struct {
	key, meaning string
	// read gives nil unless the table set the field. Otherwise it gives a function that exchanges
	// the new value and the old.
	read  func(*table) (swap func())
	spell func() string // the field's value, in TOML
}

func bind[T any](key string, field *T, convert func(any) (T, error), spell func(T) string, meaning string) setting {
	return setting{
		key: key, meaning: meaning,
		spell: func() string { return spell(*field) },
		read: func(in *table) func() {
			other := *field
			if !read(in, key, field, convert) {
				return nil
			}
			return func() { *field, other = other, *field }
		},
	}
}

func boolean(key string, field *bool, meaning string) setting {
	return bind(key, field, asBool, strconv.FormatBool, meaning)
}

func whole[N ~int](key string, field *N, meaning string) setting {
	return bind(key, field, asInt[N](math.MinInt32, math.MaxInt32), spellPlain, meaning)
}

func number[N ~float64](key string, field *N, meaning string) setting {
	return bind(key, field, asFloat, spellFloat, meaning)
}

func duration(key string, field *time.Duration, meaning string) setting {
	return bind(key, field, asDuration(0, durationMax), spellDuration, meaning)
}

func node(key string, field *link.NodeID, meaning string) setting {
	return bind(key, field, asInt[link.NodeID](1, math.MaxUint32), spellPlain, meaning)
}

func addresses(key string, field *[]string, meaning string) setting {
	return bind(key, field, asAddresses, spellList(spellText), meaning)
}

// texts takes a list, or one text alone. An empty list is none.
func texts(key string, field *[]string, element func(any) (string, error), meaning string) setting {
	return bind(key, field, func(value any) ([]string, error) {
		if _, alone := value.(string); alone {
			value = []any{value}
		}
		list, err := asList(`["one", "two"]`, element)(value)
		return append([]string(nil), list...), err
	}, spellList(spellText), meaning)
}

func asColumn(value any) (string, error) {
	text, err := asText(value)
	if err != nil {
		return "", err
	}
	return text, linefile.CheckColumn(text)
}

func brake(key string, field *[]evc.BrakeStep, meaning string) setting {
	spellStep := func(step evc.BrakeStep) string {
		return spellList(spellFloat[float64])([]float64{float64(step.UpTo), float64(step.Deceleration)})
	}
	return bind(key, field, asList("[[100, 1.1], [160, 0.9]]", asBrakeStep), spellList(spellStep), meaning)
}

func asBrakeStep(value any) (evc.BrakeStep, error) {
	pair, err := asList("", asFloat[float64])(value)
	if err != nil || len(pair) != 2 {
		return evc.BrakeStep{}, errors.New("each step is two numbers, km/h and m/s2, as in [[100, 1.1], [160, 0.9]]")
	}
	return evc.BrakeStep{UpTo: evc.KmH(pair[0]), Deceleration: evc.Acceleration(pair[1])}, nil
}

// asAddresses takes a list, or one text with a comma as the flags have it. It looks no name up.
func asAddresses(value any) ([]string, error) {
	list, err := asList(`["127.0.0.1:17101", "127.0.0.1:17102"]`, asText)(value)
	if text, ok := value.(string); ok {
		list, err = strings.Fields(strings.ReplaceAll(text, ",", " ")), nil
	}
	if err == nil && len(list) != 1 && len(list) != 2 {
		err = fmt.Errorf("there are %d addresses; give one for network A and one for B, or A alone", len(list))
	}
	for _, address := range list {
		if _, _, malformed := net.SplitHostPort(address); err == nil && malformed != nil {
			err = fmt.Errorf(`%s is not HOST:PORT, as in "127.0.0.1:17101"`, show(address))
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
	return 0, fmt.Errorf(`%s is not a time of day, such as "08:00:00"`, show(value))
}

func spellClock(c etcs.Clock) string { return fmt.Sprintf(`"%02d:%02d:%02d"`, c/3600, c/60%60, c%60) }

func spellPlain[N integer](n N) string { return strconv.FormatInt(int64(n), 10) }

func spellFloat[N ~float64](x N) string { return strconv.FormatFloat(float64(x), 'f', -1, 64) }

func spellDuration(d time.Duration) string { return spellText(d.String()) }

// spellText prefers the double quotes that people expect, and leaves hard cases to the library.
func spellText(text string) string {
	if quoted := strconv.Quote(text); quoted == `"`+text+`"` {
		return quoted
	}
	line, _ := toml.Marshal(map[string]string{"k": text}) // A map of texts always has a spelling.
	return strings.TrimSuffix(strings.TrimPrefix(string(line), "k = "), "\n")
}

func spellList[T any](spell func(T) string) func([]T) string {
	return func(list []T) string {
		words := make([]string, len(list))
		for i, element := range list {
			words[i] = spell(element)
		}
		return "[" + strings.Join(words, ", ") + "]"
	}
}
