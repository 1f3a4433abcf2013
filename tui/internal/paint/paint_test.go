package paint

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"github.com/cabwatch/cabwatch/internal/dev/property"
)

func plain(b Block) string { return ansi.Strip(NewPrinter(colorprofile.TrueColor, false).Print(b)) }

func TestFitNeverShortensANumber(t *testing.T) {
	line := Line{Dim.Text("limit "), Plain.Text("160 km/h")}
	for width, want := range map[int]string{14: "limit 160 km/h", 13: "limit 160…   ", 9: "limit …  ", 1: "…", 0: ""} {
		if got := plain(Block{line.Fit(width)}); got != want {
			t.Errorf("width %d: %q, want %q", width, got, want)
		}
	}
}

// Verifies: SR-19.
func TestAnyTextIsHarmlessAndKeepsItsWidth(t *testing.T) {
	nasty := rapid.SampledFrom([]string{"\x1b[2J", "\x1b]0;x\a", "\r\n", "\u009b", "\u202e", "新幹線", "e\u0301", "👩‍🚀", "🇨🇭", "\xff", " "})
	property.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(rapid.OneOf(nasty, rapid.StringN(0, 3, -1))).Draw(t, "text"), "")
		width, ascii := rapid.IntRange(4, 40).Draw(t, "width"), rapid.Bool().Draw(t, "ascii")
		block := Wrap(width, nil, Plain.Text(text))
		printed := NewPrinter(colorprofile.ASCII, ascii).Print(block.Fit(width, len(block)))
		for line := range strings.SplitSeq(strings.NewReplacer(ansi.ResetStyle, "", "\x1b[0m", "").Replace(printed), "\n") {
			if strings.ContainsFunc(line, func(r rune) bool { return !unicode.IsGraphic(r) || ascii && r > '~' }) {
				t.Fatalf("%q is not harmless", line)
			}
			if got := ansi.StringWidthWc(line); got != width {
				t.Fatalf("%q takes %d columns, want %d", line, got, width)
			}
		}
	})
}

func TestWrapKeepsEveryWord(t *testing.T) {
	got := plain(Wrap(12, Line{Dim.Text("> ")}, Plain.Text("one two three 0123456789abc")))
	if want := "> one two\n  three\n  0123456789\n  abc"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestFlowMovesWholeItems(t *testing.T) {
	item := Line{Plain.Text("a b")}
	if got, want := plain(Flow(10, Line{Dim.Text("> ")}, item, item, item)), "> a b  a b\n  a b"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRowsGoByRankAndThenRound(t *testing.T) {
	panels := []Panel{{Rank: 2, Least: 4, Most: 4}, {Rank: 0, Least: 2, Most: 9}, {Rank: 1, Least: 1, Most: 2}}
	for height, want := range map[int][]int{2: {0, 2, 0}, 6: {0, 4, 2}, 7: {4, 2, 1}, 30: {4, 9, 2}} {
		if got := share(height, panels); !slices.Equal(got, want) {
			t.Errorf("%d rows: %v, want %v", height, got, want)
		}
	}
}

func TestPlotJoinsItsPoints(t *testing.T) {
	plot := NewPlot(4, 2)
	plot.Curve(Good, Point{0, 1}, Point{1, 0})
	if got, want := plain(plot.Block()), "⠑⢄  \n  ⠑⢄"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestATableWrapsItsLastColumnAndKeepsEachInk(t *testing.T) {
	rows := Table(22, 1, []Span{Bad.Text("one two"), Dim.Text("three four five six")}, []Span{Good.Text("新"), Plain.Text("")})
	if got, want := plain(slices.Concat(rows...)), "one two  three four\n         five six\n新       "; got != want {
		t.Errorf("got\n%q\nwant\n%q", got, want)
	}
	if len(rows[0]) != 2 || rows[0][1][2].ink != Dim || rows[1][0][0].ink != Good {
		t.Errorf("%+v", rows)
	}
}

func TestATableLosesNoLetterOfAnyText(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("ab1 -新\n\x1b"+columnMark+rowMark)), 0, 30, -1)
	letters := func(s string) int { return strings.Count(s, "a") + strings.Count(s, "1") + strings.Count(s, "新") }
	property.Check(t, func(t *rapid.T) {
		width, cell := rapid.IntRange(20, 60).Draw(t, "width"), text.Draw(t, "cell")
		rows := Table(width, 1, []Span{Dim.Text("x"), Plain.Text(cell), Dim.Text(cell)}, []Span{Dim.Text("y"), {}, {}})
		if got := plain(rows[0].Fit(width, len(rows[0]))); letters(got) != 2*letters(cell) || len(rows[1]) != 1 {
			t.Fatalf("%q", got)
		}
	})
}
