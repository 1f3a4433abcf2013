package etcs

import (
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/width"
)

// Verifies: SR-19.
func TestTextHoldsOnlyNarrowPrintableCharacters(t *testing.T) {
	for r := range rune(0x11000) {
		text := NewText(string(r))
		kept := rune(text[0])
		kind := width.LookupRune(kept).Kind()
		wide := kind == width.EastAsianWide || kind == width.EastAsianFullwidth
		if !text.Valid() || !unicode.IsPrint(kept) || unicode.IsMark(kept) || wide {
			t.Fatalf("%U became %U", r, kept)
		}
	}
}

// Verifies: SR-19.
func TestNewText(t *testing.T) {
	for in, want := range map[string]string{
		"Genève–Łódź":           "Genève–Łódź",
		"\x1b[2Ja\n\u202e東\xff": "?[2Ja????",
		strings.Repeat("é", 50): strings.Repeat("é", MaxTextLength),
	} {
		if got := NewText(in).String(); got != want {
			t.Errorf("%q became %q, want %q", in, got, want)
		}
	}
	if corrupt := (Text{'a', 0, 0x1b}); corrupt.Valid() || corrupt.String() != "a??" {
		t.Errorf("corrupt text passes as %q", corrupt)
	}
}

func TestRangesOfEnteredValues(t *testing.T) {
	type value interface{ Valid() bool }
	for _, v := range []value{
		DriverID{'a', 'Z', '0'}, DriverID([]byte("0123456789abcdef")), Level1, Level2,
		RunningNumber(1), RunningNumber(99_999_999), TrainData{1, 30, 50}, TrainData{4095, 250, 4000},
	} {
		if !v.Valid() {
			t.Errorf("%T %v is refused", v, v)
		}
	}
	for _, v := range []value{
		DriverID{}, DriverID{'a', 0, 'b'}, DriverID{'@'}, DriverID{'{'}, Level(0), Level(3),
		RunningNumber(0), RunningNumber(100_000_000), TrainData{0, 30, 50}, TrainData{4096, 30, 50},
		TrainData{1, 29, 50}, TrainData{1, 251, 50}, TrainData{1, 30, 0}, TrainData{1, 30, 60}, TrainData{1, 30, 4050},
	} {
		if v.Valid() {
			t.Errorf("%T %v is accepted", v, v)
		}
	}
}
