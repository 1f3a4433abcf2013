package config

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/host/transport"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// Choice is a setting that takes one of a few words, the same in a file and in a flag.
type Choice[T comparable] struct {
	words  []string
	values []T
	field  func(*Settings) *T
}

// The choices.
var (
	Drivers  = Choice[bool]{[]string{"auto", "manual"}, []bool{true, false}, func(s *Settings) *bool { return &s.AutoDriver }}
	Networks = Choice[bool]{[]string{"open", "closed"}, []bool{false, true}, func(s *Settings) *bool { return &s.Link.Closed }}

	Policies   = Named(func(s *Settings) *modes.Policy { return &s.Policy }, modes.Policies()...)
	Languages  = Named(func(s *Settings) *cab.Language { return &s.Language }, cab.English, cab.German, cab.French, cab.Italian)
	Protocols  = Named(func(s *Settings) *etcs.Protocol { return &s.EVC.Protocol }, etcs.Cyclic, etcs.Acyclic)
	Transports = Named(func(s *Settings) *transport.Kind { return &s.Transport }, transport.UDP, transport.TCP)
)

// Named makes a choice among values that spell themselves.
func Named[T comparable](field func(*Settings) *T, values ...T) Choice[T] {
	c := Choice[T]{values: values, field: field}
	for _, value := range values {
		c.words = append(c.words, fmt.Sprint(value))
	}
	return c
}

// NewChoice makes a choice in which each word stands for the value at the same index.
func NewChoice[T comparable](words []string, values []T) Choice[T] {
	return Choice[T]{words: words, values: values}
}

// Has reports whether one of the words stands for a value.
func (c Choice[T]) Has(value T) bool { return slices.Contains(c.values, value) }

// Words lists what can be chosen.
func (c Choice[T]) Words() []string { return c.words }

// Of is the word for what s has chosen.
func (c Choice[T]) Of(s *Settings) string { return c.WordFor(*c.field(s)) }

// Set chooses one of Words.
func (c Choice[T]) Set(s *Settings, word string) { *c.field(s) = c.values[slices.Index(c.words, word)] }

// WordFor is the word for one of the values.
func (c Choice[T]) WordFor(value T) string { return c.words[slices.Index(c.values, value)] }

// Convert reads the choice from a TOML value.
func (c Choice[T]) Convert(value any) (chosen T, err error) {
	word, err := tomlfile.AsWord(c.words...)(value)
	if err != nil {
		return chosen, err
	}
	return c.values[slices.Index(c.words, word)], nil
}

func (c Choice[T]) setting(s *Settings, key, meaning string) Setting {
	spell := func(value T) string { return tomlfile.SpellText(c.WordFor(value)) }
	return Bind(key, c.field(s), c.Convert, spell, meaning+". The choices are "+suggest.Join(c.words)+".")
}
