package tomlfile

import (
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
)

// SpellPlain writes a whole number.
func SpellPlain[N Integer](n N) string { return strconv.FormatInt(int64(n), 10) }

// SpellFloat writes a number without an exponent.
func SpellFloat[N ~float64](x N) string { return strconv.FormatFloat(float64(x), 'f', -1, 64) }

// SpellDuration writes a duration in quotes.
func SpellDuration(d time.Duration) string { return SpellText(d.String()) }

// SpellText prefers the double quotes that people expect, and leaves hard cases to the library.
func SpellText(text string) string {
	if quoted := strconv.Quote(text); quoted == `"`+text+`"` {
		return quoted
	}
	line, _ := toml.Marshal(map[string]string{"k": text}) // A map of texts always has a spelling.
	return strings.TrimSuffix(strings.TrimPrefix(string(line), "k = "), "\n")
}

// SpellList writes a list, each element with spell.
func SpellList[T any](spell func(T) string) func([]T) string {
	return func(list []T) string {
		words := make([]string, len(list))
		for i, element := range list {
			words[i] = spell(element)
		}
		return "[" + strings.Join(words, ", ") + "]"
	}
}

// SpellTyped writes a value as a user typed it, and puts it in quotes unless it is TOML already.
func SpellTyped(value string) string {
	if toml.Unmarshal([]byte("k="+value), new(map[string]any)) != nil {
		return SpellText(strings.TrimSpace(value))
	}
	return strings.TrimSpace(value)
}
