package faultinject

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
)

// The fault of one bit is named DAMAGE:PLACE:BIT. PLACE is the name of a dmi.Place, or MEMORY:WORD.

const bitFaultExamples = "write it like flip:channel1.speed:9 or stuck1:ram:0x19c1:0; dmi memory lists the places"

// The settings decide only how many checksums lie at the end of the ROM.
var (
	defaultPlaces = sync.OnceValue(func() []dmi.Place { return dmi.Places(dmi.DefaultConfig()) })
	largestPlaces = sync.OnceValue(func() []dmi.Place {
		config := dmi.DefaultConfig()
		config.Sweep = time.Hour
		return dmi.Places(config)
	})
)

func isBitFault(name string) bool {
	return strings.Contains(name, ":") || slices.Contains(Damages(), Damage(name))
}

// lookUpBitFault takes any bit that exists under some settings. Its error gives the range under the defaults.
func lookUpBitFault(name string) (Fault, error) {
	if fault, err := parseBitFault(name, largestPlaces()); err == nil {
		return fault, nil
	}
	return parseBitFault(name, defaultPlaces())
}

// Fits checks that a DMI with these settings has the bit that a fault names. Every other fault fits.
func Fits(name string, config dmi.Config) error {
	if !isBitFault(name) {
		return nil
	}
	_, err := parseBitFault(name, dmi.Places(config))
	return err
}

func parseBitFault(name string, places []dmi.Place) (Fault, error) {
	parts := strings.Split(name, ":")
	damage := Damage(parts[0])
	if !slices.Contains(Damages(), damage) {
		known := []string{string(Flip), string(Stuck0), string(Stuck1)}
		return Fault{}, UnknownError{Name: parts[0], Known: known, what: "damage to a bit"}
	}
	if len(parts) < 3 || len(parts) > 4 {
		return Fault{}, fmt.Errorf("%.64q does not name one place and one bit; %s", name, bitFaultExamples)
	}
	place, err := parsePlace(parts[1:len(parts)-1], places)
	if err != nil {
		return Fault{}, err
	}
	n, ok := parseNumber(parts[len(parts)-1])
	if !ok || n >= place.Bits {
		return Fault{}, fmt.Errorf("%s has no bit %.24q; use 0 to %d", place.Name, parts[len(parts)-1], place.Bits-1)
	}
	return bitFault(name, damage, memoryBit{place.Memory, place.Bit(n)}, fmt.Sprintf("%d of %s", n, place.Name)), nil
}

// parsePlace reads a name, or a memory and a word.
func parsePlace(parts []string, places []dmi.Place) (dmi.Place, error) {
	if len(parts) == 2 {
		return parseWord(parts[0], parts[1], places)
	}
	if slices.Contains(dmi.Memories(), dmi.MemoryName(parts[0])) {
		return dmi.Place{}, fmt.Errorf("%s needs a word and then a bit; %s", parts[0], bitFaultExamples)
	}
	var names []string
	for _, place := range places {
		if place.Name == parts[0] {
			return place, nil
		}
		names = append(names, place.Name)
	}
	return dmi.Place{}, UnknownError{Name: parts[0], Known: names, what: "place"}
}

func parseWord(memoryText, wordText string, places []dmi.Place) (dmi.Place, error) {
	memory, words := dmi.MemoryName(memoryText), 0
	for _, place := range places {
		if place.Memory == memory {
			words = max(words, int(place.Region().End()))
		}
	}
	if words == 0 {
		known := []string{string(dmi.RAM), string(dmi.ROM), string(dmi.Display)}
		return dmi.Place{}, UnknownError{Name: memoryText, Known: known, what: "memory"}
	}
	word, ok := parseNumber(wordText)
	if !ok || word >= words {
		return dmi.Place{}, fmt.Errorf("the %s has no word %.24q; use 0x0 to %#x (0 to %[3]d)",
			spelling[memory], wordText, words-1)
	}
	span := board.Span{First: board.Bit{Addr: board.Addr(word)}, Bits: board.WordBits}
	return dmi.Place{Name: fmt.Sprintf("%s word %#04x", spelling[memory], word), Memory: memory, Span: span}, nil
}

// parseNumber reads a decimal number, or a hexadecimal one after 0x.
func parseNumber(text string) (int, bool) {
	base := 10
	digits, hexadecimal := strings.CutPrefix(strings.ToLower(text), "0x")
	if hexadecimal {
		base = 16
	}
	n, err := strconv.ParseUint(digits, base, 31)
	return int(n), err == nil
}
