package tui

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/history"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// talk is a screen in front of the demo's own player, on a clock that the test moves.
type talk struct {
	*desk
	now    time.Duration
	run    *demo.Run
	player *demo.Player
	log    *os.File
}

func startRun(t *testing.T, scenario scenario.Scenario) (*demo.Run, *os.File) {
	log := must(os.Create(filepath.Join(t.TempDir(), "log")))
	t.Cleanup(func() { _ = log.Close() })
	return must(demo.Start(demo.Script{Scenario: scenario, Track: must(config.ReadLine(""))}, log)), log
}

func newTalk(t *testing.T, width, height int, scenario scenario.Scenario) *talk {
	k := &talk{desk: newDesk(t, width, height, asDemo)}
	k.run, k.log = startRun(t, scenario)
	k.player = demo.NewPlayer(k.run, demo.Stage{Clock: func() time.Duration { return k.now }, SaveDir: t.TempDir()})
	k.bench, k.clock = k.player, func() time.Time { return time.Unix(1000, 0).Add(k.now) }
	k.past, k.snapshot = history.History{}, k.player.Snapshot()
	k.Update(tea.WindowSizeMsg{Width: width, Height: height})
	return k
}

// wait lets time pass as under a screen's polls, and draws once.
func (k *talk) wait(length time.Duration) {
	for until := k.now + length; k.now < until; {
		k.now = min(k.now+200*time.Millisecond, until)
		k.settle()
	}
	k.draw()
}

// settle returns when no simulation is catching up any more.
func (k *talk) settle() {
	k.run.Settle()
	k.refresh()
}

func (k *talk) press(name string) {
	k.hit(name)
	k.settle()
	k.draw()
	k.fillsTerminal()
}

var (
	scriptRow  = regexp.MustCompile("(?m)^\\| ((?:`|wait ).*?) \\| (.*?) \\| .* \\|$")
	scriptStep = regexp.MustCompile("`([^`]+)`|wait (\\d+) s")
	quoted     = regexp.MustCompile(`"([^"]+)"`)
)

func TestTheScriptForPresentersPlaysAsWritten(t *testing.T) {
	testsize.SkipIfShort(t)
	rows := scriptRow.FindAllStringSubmatch(strings.ReplaceAll(string(must(os.ReadFile("../docs/presenting.md"))), "\r\n", "\n"), -1)
	k := newTalk(t, 130, 35, scenario.Default())
	for _, row := range rows {
		for _, step := range scriptStep.FindAllStringSubmatch(row[1], -1) {
			if step[1] != "" {
				k.press(strings.TrimPrefix(step[1], `\`))
			} else {
				k.wait(must(time.ParseDuration(step[2] + "s")))
			}
		}
		for _, words := range quoted.FindAllStringSubmatch(row[2], -1) {
			k.shows(words[1])
		}
	}
	verdict := k.run.Close()
	if len(rows) < 12 || len(k.player.Saved()) != 1 || verdict == nil || !strings.Contains(verdict.Error(), "hazard") {
		t.Fatalf("%d rows, saved %v, %v", len(rows), k.player.Saved(), verdict)
	}
	again, log := startRun(t, must(demo.Open(k.player.Saved()[0])))
	again.Finish(t.Context())
	talked := must(os.ReadFile(k.log.Name()))
	standing := func(log []byte) []byte {
		return regexp.MustCompile(`(?m)^.*"event":"(taken-back|rewind)".*\n|"n":\d+,`).ReplaceAll(log, nil)
	}
	if again.Close() == nil || !bytes.Equal(standing(talked), standing(must(os.ReadFile(log.Name())))) ||
		!bytes.Contains(talked, []byte(`"was":"fault","name":"rom-corrupt"`)) {
		t.Errorf("the saved run gives another log, or the fault that was taken back is not marked in this one:\n%s", talked)
	}
}

func TestARewindTakesBackTheStoryTheLampsAndTheScore(t *testing.T) {
	k := newTalk(t, 160, 44, scenario.Default())
	k.wait(2 * time.Second)
	k.press("space")
	before := k.text()
	for _, key := range []string{"8", ".", ".", ".", "<"} {
		k.press(key)
	}
	k.shows("Rewound")
	if lines := strings.Split(k.text(), "\n"); !slices.Equal(lines[:43], strings.Split(before, "\n")[:43]) {
		t.Errorf("before the fault:\n%s\nand back there:\n%s", before, k.text())
	}
}

func TestSixLanesFitEveryScreen(t *testing.T) {
	testsize.SkipIfShort(t)
	k := newTalk(t, 80, 24, must(demo.Open("burst")))
	k.wait(14 * time.Second)
	for _, key := range []string{"enter", "enter", "tab", "tab", "tab", "right"} {
		k.press(key)
	}
	for _, size := range [][2]int{{80, 24}, {130, 35}, {160, 44}, {240, 67}} {
		k.Update(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
		k.press(".")
		k.hides("for more", "…")
		if told := strings.Count(k.text(), "Gave up at") + strings.Count(k.text(), "Restarted at"); told != bench.LanesMax {
			t.Errorf("%d lanes say why:\n%s", told, k.text())
		}
	}
	for range bench.LanesMax + 1 {
		k.press("delete")
	}
	k.shows("No lane is left")
	k.press("enter")
	k.shows("never restarts")
}
