package tomlfile

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

type toy struct {
	cycle  time.Duration
	count  int
	decay  float64
	on     bool
	colour string
}

func readToy(text string) (got toy, err error) {
	top, err := Parse("toy.toml", text, 1)
	if err != nil {
		return got, err
	}
	Read(top, "on", &got.on, AsBool)
	inner := top.Table("inner")
	Read(inner, "cycle", &got.cycle, AsDuration(time.Millisecond, time.Second))
	Read(inner, "count", &got.count, AsInt(1, 9))
	Read(inner, "decay", &got.decay, AsFloat)
	Read(inner, "colour", &got.colour, AsWord("yellow", "orange"))
	return got, top.Finish()
}

func TestTOMLReadsEverySpelling(t *testing.T) {
	want := toy{cycle: 100 * time.Millisecond, count: 3, decay: 1, on: true, colour: "orange"}
	for _, text := range []string{
		"format = 1\non = true\n[inner]\ncycle = \"100ms\"\ncount = 3\ndecay = 1.0\ncolour = \"orange\"",
		"on = true\ninner = {cycle = '0.1 s', count = 0x3, decay = 1, colour = 'orange'}",
		"on = true\ninner.cycle = '100 ms'\ninner.count = 3\ninner.\"decay\" = 1e0\ninner.colour = 'orange'",
	} {
		if got, err := readToy(text); got != want || err != nil {
			t.Errorf("%q gave %+v, %v", text, got, err)
		}
	}
}

func TestTOMLReportsAllProblemsInOrder(t *testing.T) {
	_, err := readToy(`on = yes
count = 2
[inner]
cycle = 100
count = 10
count = 2
decay = nan
colour = "yelow"
cylce = "1s"
[iner]
`)
	want := []string{
		"toy.toml: line 1: ",
		`toy.toml: line 2: unknown key "count" above the first [table]; it belongs under [inner]`,
		`toy.toml: line 4: inner.cycle: 100 is not a duration; write a number and a unit in quotes`,
		`toy.toml: line 5: inner.count: 10 is out of range; use 1 to 9`,
		`toy.toml: line 6: key count is already defined; keep one of the two`,
		`toy.toml: line 7: inner.decay: NaN is not a finite number`,
		`toy.toml: line 8: inner.colour: unknown value "yelow"; did you mean "yellow"?`,
		`toy.toml: line 9: unknown key "cylce"; did you mean "cycle"?`,
		`toy.toml: line 10: unknown key "iner"; did you mean "inner"?`,
	}
	got := strings.Split(fmt.Sprint(err), "\n")
	if len(got) != len(want) {
		t.Fatalf("got\n%v", err)
	}
	for i := range want {
		if !strings.HasPrefix(got[i], want[i]) {
			t.Errorf("got  %s\nwant %s", got[i], want[i])
		}
	}
}

func TestTOMLRefuses(t *testing.T) {
	var many strings.Builder
	for i := range tomlKeysMax + 1 {
		fmt.Fprintf(&many, "k%d = 1\n", i)
	}
	for text, want := range map[string]string{
		"new = 1\nformat = 2":     "line 2: format: 2 is from a newer release; this one reads format 1",
		"format = 0":              "out of range",
		"[inner]\ncycle = 100ms":  `in quotes ("100ms")`,
		"[inner]\ncolour = “red”": "straight quotes",
		`on = "C:\lines"`:         "single quotes",
		"on =\u00a0true":          "no-break",
		"on: true":                "a line is key = value",
		"[inner\n":                "line 1: ",
		"inner = 3":               "3 is not a table",
		"[[inner]]\n[[inner]]":    "line 1: inner: a list is not a table",
		"[inner]\ncount = 1.5":    "not a whole number",
		"on = 'true'":             "without quotes",
		"inner = {\n  count = 0}": "line 2: inner.count",
		"a" + strings.Repeat(".a", 100_000) + " = 1":               "nested more than 8 deep",
		"a = " + strings.Repeat("[", 20) + strings.Repeat("]", 20): "nested more than 8 deep",
		"a = " + strings.Repeat("[", 100_000):                      "nested more than",
		many.String():                                              "more than 10000 keys",
		strings.Split(many.String(), "k60 ")[0]:                    "and 10 more problems",
	} {
		if _, err := readToy(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gave %.300v, want %q", text, err, want)
		}
	}
}

func FuzzTOML(f *testing.F) {
	f.Add("on = true\n[inner]\ncycle = '1s'\n[[a.b]]\nc = [{d = 1}, [2]]\n")
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := readToy(text); err == nil && (got.count < 0 || got.count > 9 || got.cycle > time.Second) {
			t.Errorf("%q was read as %+v", text, got)
		}
	})
}
