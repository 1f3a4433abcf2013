package tui

import (
	"strings"
	"testing"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// crowded is the demo with everything on it at once, in words that try to take over the terminal.
func crowded(s *bench.Snapshot) {
	const nasty = "\x1b[2J\a新幹線\r\n "
	lane := bench.Lane{Name: "penalty-reward", Note: "Safe at error 6", Modes: []bench.ModeSince{{Mode: event.Normal}, {Mode: event.Safe, Since: time.Second}}}
	s.Notices = []string{"cannot log" + nasty}
	s.Playback = &bench.Playback{Speed: 0.25, Paused: true}
	s.Lanes = []bench.Lane{lane, lane, lane, lane}
	s.Scenario = bench.Scenario{
		Title: nasty, Caption: strings.Repeat("A long caption."+nasty, 40),
		Expectations: []bench.Expectation{{Text: nasty, State: bench.Met}, {Text: "Safe", State: bench.Missed}, {Text: "brake"}},
	}
}

func (d *desk) resizeTo(width, height int) {
	d.Update(tea.WindowSizeMsg{Width: width, Height: height})
	d.wait(100 * time.Millisecond)
}

// fillsTerminal checks that nothing is left for the renderer to cut, and that the cab is whole.
func (d *desk) fillsTerminal() {
	d.t.Helper()
	lines := strings.Split(d.text(), "\n")
	if len(lines) != d.height {
		d.t.Fatalf("%d lines at %dx%d", len(lines), d.width, d.height)
	}
	for _, line := range lines {
		if ansi.StringWidth(line) != d.width || strings.ContainsFunc(line, unicode.IsControl) {
			d.t.Fatalf("%q at %dx%d", line, d.width, d.height)
		}
	}
	if !d.showsCab() {
		return
	}
	picture := &d.dmi().Picture
	for row, want := range cells.Lines(&picture.Cells, picture.Layout.Rows(), d.style) {
		if !strings.HasPrefix(lines[d.page.cabTop+row], ansi.Strip(want)) {
			d.t.Fatalf("row %d of the cab is not whole at %dx%d:\n%s", row, d.width, d.height, d.text())
		}
	}
}

// Verifies: SR-01, SR-19.
func TestEveryPageFillsTheTerminalExactly(t *testing.T) {
	testsize.SkipIfShort(t)
	sizes := [][2]int{{1, 1}, {39, 20}, {39, 24}, {49, 35}, {85, 50}, {120, 66}, {79, 24}, {80, 23}, {80, 24}, {80, 40}, {119, 39}, {120, 24}, {120, 36}, {159, 44}, {160, 24}, {160, 36}, {200, 50},
		{130, 35}, {236, 52}, {240, 67}}
	for _, program := range []func(*bench.Snapshot){crowded, asDMI, asEVC} {
		d := newDesk(t, 80, 24, program, withSpare)
		d.hit("3", "c", "x", "1", "esc")
		for _, size := range sizes {
			d.resizeTo(size[0], size[1])
			for _, key := range []string{"f", "esc", "?", "e", "esc", memoryKey, "esc", "t", "h", "=", "=", "tab", "tab"} {
				d.hit(key)
				d.fillsTerminal()
			}
		}
	}
}

func TestWhatEachSizeShows(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.shows("Level 2", "DMI supervision", "EVC's watch", "permitted", "latest refusal", "what happened", "speed-flip", "= workbench")
	d.hides("more lines", "masquerade")

	d.resizeTo(120, 40)
	d.shows("Level 2", "DMI supervision", "what happened", "EVC's watch")
	d.hides("more lines")
	d.resizeTo(130, 35)
	d.shows("Level 2", "DMI supervision", "what happened", "EVC's watch", "permitted", "A up")

	d.resizeTo(80, 24)
	d.shows("Level 2", "NORMAL", "count", "plausibility", "? help")
	d.hit("tab")
	d.shows("EVC's watch", "permitted", "latest refusal")
	d.hides("Level 2", "more lines")
	d.hit("tab")

	d.resizeTo(79, 24)
	d.shows("too small", "79x24")
	d.hides("Level 2", "km/h")
}

func TestAPictureForALargerTerminalIsWithheld(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	d.shows("No speed is shown")
	d.hides("Level 2")
}

func TestASCIIWithoutColour(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.style = cells.Style{Profile: colorprofile.ASCII, ASCII: true}
	d.printer = paint.NewPrinter(d.style.Profile, true)
	d.resizeTo(160, 44)
	d.hit("3")
	d.wait(remarkFor)
	d.fillsTerminal()
	d.shows("!==") // Suspect and Normal on the timeline
	if text := d.text(); strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) || strings.Count(text, "?") != 1 {
		t.Errorf("not all ASCII, or a glyph has no stand-in:\n%s", text)
	}
	if strings.Contains(d.View().Content, "38;") {
		t.Error("colours are written")
	}
}
