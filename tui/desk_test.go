package tui

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

// desk is a screen in front of a simulated run, on the run's clock.
type desk struct {
	*model
	t        testing.TB
	run      *sim.Sim
	adjust   func(*bench.Snapshot) // makes the run look like another program's
	commands []bench.Command
}

func asDemo(s *bench.Snapshot) { s.Playback = &bench.Playback{Speed: 1} }
func asDMI(s *bench.Snapshot)  { s.EVC, s.Verdict = nil, nil }
func asEVC(s *bench.Snapshot)  { s.DMIs, s.Verdict = nil, nil }

func withSpare(c *sim.Config) { c.Spare = true }

// newDesk gives a screen whose train is under way.
func newDesk(t testing.TB, width, height int, program func(*bench.Snapshot), changes ...func(*sim.Config)) *desk {
	t.Helper()
	line, err := evc.NewLine("Plain", []evc.Section{{To: 1500, Limit: 120}, {From: 1500, To: 3000, Limit: 60}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	config := sim.Config{Config: unit.DefaultConfig(), Line: line, Seed: 1}
	config.EVC.AckInterval = 0
	for _, change := range changes {
		change(&config)
	}
	d := &desk{t: t, adjust: program}
	if d.run, err = sim.New(config); err != nil {
		t.Fatal(err)
	}
	clock := func() time.Time { return time.Unix(1, 0).Add(d.run.Now()) }
	d.model = newModel(d, terminal.NewOutput(os.Stdout, d.run.Now), cells.Style{Profile: colorprofile.TrueColor})
	d.clock = clock
	d.Update(tea.WindowSizeMsg{Width: width, Height: height})
	d.wait(2 * time.Second)
	d.commands = nil
	return d
}

func (d *desk) Snapshot() bench.Snapshot {
	s := d.run.Snapshot()
	d.adjust(&s)
	return s
}

func (d *desk) Do(command bench.Command) {
	d.commands = append(d.commands, command)
	d.run.Do(command)
}

func (d *desk) wait(time time.Duration) {
	d.run.Advance(d.run.Now() + time)
	d.Update(pollMsg{})
}

var keyCodes = map[string]rune{
	"enter": tea.KeyEnter, "esc": tea.KeyEscape, "tab": tea.KeyTab, "down": tea.KeyDown, "end": tea.KeyEnd, "space": tea.KeySpace,
	"up": tea.KeyUp, "left": tea.KeyLeft, "right": tea.KeyRight, "delete": tea.KeyDelete, "backspace": tea.KeyBackspace,
}

// hit presses keys, with no time between them.
func (d *desk) hit(names ...string) {
	for _, name := range names {
		if code, named := keyCodes[name]; named {
			d.Update(tea.KeyPressMsg{Code: code})
		} else if letter, control := strings.CutPrefix(name, "ctrl+"); control {
			d.Update(tea.KeyPressMsg{Code: rune(letter[0]), Mod: tea.ModCtrl})
		} else {
			d.Update(tea.KeyPressMsg{Code: []rune(name)[0], Text: name})
		}
	}
}

// typeText presses the keys of a text.
func (d *desk) typeText(text string) {
	for _, character := range text {
		d.hit(strings.Replace(string(character), " ", "space", 1))
	}
}

// clickOn clicks the first place that shows a text.
func (d *desk) clickOn(text string) {
	d.t.Helper()
	d.shows(text)
	for y, line := range strings.Split(d.text(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			d.Update(tea.MouseClickMsg{X: ansi.StringWidth(before), Y: y, Button: tea.MouseLeft})
			return
		}
	}
}

func (d *desk) text() string { return ansi.Strip(d.View().Content) }

func (d *desk) shows(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		if !strings.Contains(d.text(), text) {
			d.t.Fatalf("no %q on the screen:\n%s", text, d.text())
		}
	}
}

func (d *desk) hides(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		if strings.Contains(d.text(), text) {
			d.t.Fatalf("%q is on the screen:\n%s", text, d.text())
		}
	}
}

// sent checks the commands since the last check.
func (d *desk) sent(want ...bench.Command) {
	d.t.Helper()
	if !slices.Equal(d.commands, want) {
		d.t.Fatalf("the screen sent %#v, want %#v", d.commands, want)
	}
	d.commands = nil
}

// BenchmarkFrame is the screen's own share of a frame: a snapshot, the layout and the text.
func BenchmarkFrame(b *testing.B) {
	d := newDesk(b, 160, 44, asDemo)
	d.wait(time.Minute)
	b.ReportAllocs()
	for b.Loop() {
		d.refresh()
		d.draw()
	}
}
