package linefile

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var damages = flag.Int("damages", 5, "how many times each sample is damaged")

// A fuzzer's changes of single bytes mostly end at the syntax. These exchange whole words.
func TestDamagedFilesGiveALineOrAHarmlessError(t *testing.T) {
	random, words := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`(?s)[\pL_]+|[\d.]+|.`)
	odd := []string{"", "", "0", "-1", "1e14", "0.0001", "\n", "\n\n", ",", ";", `"`, "-", "+", "end", "null", "km", "1 in ", "%", "\x1b", "#", "to"}
	sheet := fileCase{name: "sheet", text: "From km,To,km/h,Gradient\n0,1~6,80,0.01~1\n1,2000~3,,100~4" + `<mergeCells><mergeCell ref="C2:C3"/></mergeCells>`}
	for _, c := range append(slices.Concat(tables, doubtfulTables, networks, switches, routes, profiles), sheet, sheet, sheet) {
		original := words.FindAllString(c.text, -1)
		for range *damages {
			pieces := slices.Clone(original)
			for range 1 + random.IntN(3) {
				from := [][]string{original, odd}[random.IntN(2)]
				pieces[random.IntN(len(pieces))] = from[random.IntN(len(from))]
			}
			text := strings.Join(pieces, "")
			if c.name == sheet.name {
				text = book("a", text)
			}
			choices, _ := choicesOf("a " + c.flags)
			r, err := Parse("a", []byte(text), choices)
			if all := said(r, err) + strings.Join(r.Warnings, ""); (r.Line == nil) == (err == nil) || strings.Contains(all, "\x1b") || strings.Contains(all, "a: section ") {
				t.Fatalf("%q gave %q", text, all)
			}
		}
	}
}
