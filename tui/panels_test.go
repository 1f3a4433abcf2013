package tui

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/link"
)

func TestAFaultLightsItsLampAndIsTold(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.hit("4")
	d.wait(time.Second)
	d.shows("▲ flow 1", "● march", "1 of 3", "restarts 1", "by flow", "after flow-skip", "link held · no brake")
	d.hit("n")
	d.wait(time.Second)
	d.shows("● flow", "restarts 0")
}

func TestAnAttackShowsWhoRefusedWhat(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.hit("m", "a")
	d.wait(2 * time.Second)
	d.shows("by APL", "after masquerade: bad MAC", "A DOWN", "B up")
	d.hit("t")
	d.shows("node table", "EVC → DMI", "DMI → EVC")
}

func TestTheJudgeMarksAHazard(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.hit("x", "3", "4", "9", "esc")
	d.shows("MECHANISMS OFF: duplicate, readback", "○ duplicate off")
	d.hit("8")
	d.wait(3 * time.Second)
	d.shows("HAZARD", "hazards 1", "MECHANISMS OFF")
}

func TestTheScreenTurnsToTheSpare(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo, withSpare)
	d.hit("0")
	d.wait(4500 * time.Millisecond)
	d.shows("DMI supervision", "NO POWER", "EMERGENCY BRAKE", "s left")
	d.wait(6 * time.Second)
	d.shows("spare supervision", "Level 2")
	if !regexp.MustCompile(`spare .*in charge.*last good status`).MatchString(d.text()) {
		t.Errorf("the timer is not beside the DMI in charge:\n%s", d.text())
	}
	d.hit("tab", "n")
	d.shows("DMI supervision")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "power-off"}, bench.Replace{Unit: event.DMI})
}

func TestTroublesAndProgressShowAtEverySize(t *testing.T) {
	d := newDesk(t, 80, 24, func(s *bench.Snapshot) {
		asDMI(s)
		s.Notices = []string{"cannot log: the disk is full", string(link.WrongKey)}
		s.DMIs[0].Maintenance = dmi.Maintenance{Wanted: true, Progress: 42}
	})
	for _, width := range []int{80, 120, 160} {
		d.resizeTo(width, 24+(width-80)/4)
		d.shows("cannot log", "a different key", "42 %")
	}
}

func TestAScenario(t *testing.T) {
	d := newDesk(t, 200, 50, func(s *bench.Snapshot) {
		crowded(s)
		s.Scenario.Caption = "Watch the lamps."
	})
	d.shows("Watch the lamps.", "PAUSED", "×0.25", "1 missed", "MISSED", "penalty-reward", "Safe at error 6")

	d.adjust = func(s *bench.Snapshot) {
		crowded(s)
		s.Notices, s.Scenario.Caption = nil, strings.Repeat("Two rows of caption. ", 5)
	}
	d.hit("3")
	d.resizeTo(80, 24)
	d.fillsTerminal()
	if lanes := strings.Count(d.text(), "Safe at error 6"); lanes != 4 {
		t.Errorf("%d of the four policies at 80x24:\n%s", lanes, d.text())
	}
}

func TestAPausedDemoIsSilent(t *testing.T) {
	s := bench.Snapshot{DMIs: make([]bench.DMIView, 2), Playback: &bench.Playback{}}
	s.DMIs[1].Diagnostics.Sound = board.Warning
	if got := audible(&s); got != board.Warning {
		t.Errorf("running: %v", got)
	}
	s.Playback.Paused = true
	if got := audible(&s); got != board.Silence {
		t.Errorf("paused: %v", got)
	}
}
