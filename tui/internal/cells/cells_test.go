package cells

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
)

var (
	profiles = []colorprofile.Profile{colorprofile.TrueColor, colorprofile.ANSI256, colorprofile.ANSI, colorprofile.ASCII, colorprofile.NoTTY}
	sgr      = regexp.MustCompile("\x1b\\[[0-9;]*m")
)

// Verifies: SR-19.
func TestEveryGlyphBecomesOneHarmlessColumn(t *testing.T) {
	for glyph := range rune(1 << 16) {
		shown := harmless(glyph)
		if shown == '?' {
			continue
		}
		if !unicode.IsPrint(shown) || ansi.StringWidth("a"+strings.Repeat(string(shown), 2)) != 3 {
			t.Errorf("%U is let through", glyph)
		}
		if plain := toASCII(shown); plain < ' ' || plain > '~' {
			t.Errorf("%U becomes %U in ASCII", glyph, plain)
		}
	}
}

// Verifies: SR-19.
func TestRandomCellsKeepTheLayout(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var frame board.Frame
	for i := range frame {
		frame[i] = board.Cell(rng.Uint32()) &^ [...]board.Cell{0, 0xFF00, 0xD000}[i%3]
	}
	for _, profile := range profiles {
		for _, line := range Lines(&frame, 99, Style{Profile: profile}) {
			text := sgr.ReplaceAllString(line, "")
			if ansi.StringWidth(text) != board.Columns || strings.ContainsFunc(text, unicode.IsControl) {
				t.Fatalf("%v: %q", profile, line)
			}
		}
	}
}

func TestOnlyChangesAreSent(t *testing.T) {
	var frame board.Frame
	for i := range board.Columns {
		frame[i] = board.NewCell(' ', board.Colour(i%12), board.DarkBlue)
	}
	frame[0] = board.NewCell('1', board.Black, board.Orange) | board.Bold
	frame[1] = board.NewCell('é', board.Black, board.Orange)
	for profile, want := range map[colorprofile.Profile]string{
		colorprofile.TrueColor: "\x1b[38;2;0;0;0;48;2;234;145;0;1m1\x1b[22mé\x1b[48;2;3;17;34m\x1b[m",
		colorprofile.ANSI256:   "\x1b[38;5;16;48;5;208;1m1\x1b[22mé\x1b[48;5;233m\x1b[m",
		colorprofile.ANSI:      "\x1b[30;101m1é\x1b[40m\x1b[m",
		colorprofile.ASCII:     "\x1b[7m1é\x1b[27m",
		colorprofile.NoTTY:     "1é",
	} {
		if got := strings.ReplaceAll(Lines(&frame, 1, Style{Profile: profile})[0], " ", ""); got != want {
			t.Errorf("%v: got %q, want %q", profile, got, want)
		}
	}
}

func TestStatusColoursDifferInEveryPalette(t *testing.T) {
	for _, profile := range profiles[:3] {
		seen := map[string]bool{}
		for _, colour := range []board.Colour{board.DarkBlue, board.DarkGrey, board.Grey, board.White, board.Yellow, board.Orange, board.Red, 15} {
			seen[paletteOf(profile).fg[colour]] = true
		}
		if words := (Style{Profile: profile}).NeedsWords(); len(seen) != 8 || words != (profile == colorprofile.ANSI) {
			t.Errorf("%v: %d colours, words %t", profile, len(seen), words)
		}
	}
}

func livePicture() *board.Frame {
	order := etcs.Order{InCharge: true, Request: etcs.AckRequest{ID: 1, Kind: etcs.AckText, Text: etcs.NewText("Zürich")}}
	order.Info = etcs.CyclicInfo{
		Mode: etcs.FS, Monitoring: etcs.TSM, Status: etcs.WaS, Brake: etcs.ServiceBrake, Mission: etcs.Mission{Level: etcs.Level2},
		Speed: 1430, Permitted: 1380, Intervention: 1500, Target: 800, TargetDistance: 760,
		Planning: etcs.Planning{Ceiling: 1600, Authority: 3000},
	}
	frame, state, in := new(board.Frame), new(cab.State), cab.Input{Order: &order}
	state.Update(in)
	cab.Draw(frame, cab.BuildTables(cab.Dial180), state, in)
	return frame
}

func TestPicturesSurviveEveryStyle(t *testing.T) {
	var failure board.Frame
	cab.FailurePicture(&failure, cab.Layout{}, cab.Failure{Cause: cab.CauseSafe})
	for frame, words := range map[*board.Frame][]string{livePicture(): {"143", "Zurich", "BRAKE"}, &failure: {"DISPLAY FAILED"}} {
		for _, profile := range profiles {
			text := ansi.Strip(strings.Join(Lines(frame, board.Rows, Style{profile, true}), ""))
			if len(text) != len(frame) || strings.Contains(text, "?") {
				t.Errorf("%v: a glyph has no ASCII form in %q", profile, text)
			}
			for _, word := range words {
				if !strings.Contains(text, word) {
					t.Errorf("%v: %q is missing", profile, word)
				}
			}
		}
	}
}

func BenchmarkLines(b *testing.B) {
	frame, size := livePicture(), 0
	for b.Loop() {
		size = len(strings.Join(Lines(frame, board.Rows, Style{Profile: colorprofile.TrueColor}), "\n"))
	}
	b.ReportMetric(float64(size), "bytes/frame")
}
