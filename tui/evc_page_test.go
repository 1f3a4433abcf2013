package tui

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

func measuring(c *sim.Config) { c.MeasureTimeLost = true }

func (d *desk) showsInLarge(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		if !d.showsLarge(text) {
			d.t.Fatalf("no %q in large letters:\n%s", text, d.text())
		}
	}
}

func (d *desk) injectIntoDMI(fault string) { d.run.Do(bench.Inject{Unit: event.DMI, Fault: fault}) }

func TestEvcsimTellsAnOutageInLargeLettersAtEverySize(t *testing.T) {
	testsize.SkipIfShort(t)
	caption := strings.Repeat("A caption of some length. ", 5) + "End."
	d := newDesk(t, 39, 24, func(s *bench.Snapshot) {
		asEVC(s)
		s.Scenario.Caption = caption
	}, rolling, measuring)
	sizes := [][2]int{{39, 24}, {49, 35}, {80, 24}, {85, 50}, {120, 66}, {130, 35}, {190, 50}, {260, 66}}
	everywhere := func(large []string, small ...string) {
		t.Helper()
		for _, size := range sizes {
			d.resize(size[0], size[1])
			d.draw()
			d.fillsTerminal()
			d.showsInLarge(large...)
			d.shows(append(small, "End.")...)
		}
	}
	d.injectIntoDMI("draw-error")
	d.wait(2 * time.Second)
	speed := fmt.Sprint((d.snapshot.EVC.Info.Speed + 9) / 10)
	everywhere([]string{speed, "NORMAL", "NO BRAKE", "+0"}, "outages · 1,", "no brake")

	d.injectIntoDMI("power-off")
	d.wait(1500 * time.Millisecond)
	left := d.snapshot.EVC.Outages.BrakeIn
	everywhere([]string{"NO LINK", fmt.Sprintf("%.1f SEC", left.Seconds())}, "the brake comes in", "going on")
	d.wait(left - 200*time.Millisecond)
	d.hides("BRAKE")
	d.wait(400 * time.Millisecond)
	d.shows("BRAKE") // The countdown was true.

	d.wait(20 * time.Second)
	lost := d.snapshot.EVC.TimeLost.Time
	everywhere([]string{"BRAKE", fmt.Sprintf("+%.0f", lost.Seconds())}, "outages · 2,", "no good status")

	d.resize(120, 50)
	d.draw()
	d.hides("already braked")
	outages := &d.snapshot.EVC.Outages
	outages.Latest = append(outages.Latest, evc.Outage{From: d.snapshot.Now - time.Second, To: d.snapshot.Now})
	if text := fmt.Sprint(d.scene().AllOutages(49)); strings.Count(text, "already braked") != 1 {
		t.Errorf("an outage that began under the brake: %s", text)
	}
}

func TestEvcsimCallsSafeOutOfServiceAndAsksAPersonForEnter(t *testing.T) {
	d := newDesk(t, 49, 35, asEVC, func(c *sim.Config) { c.AutoDriver = false })
	d.hit("k")
	d.wait(time.Second)
	d.shows("Press Enter in the DMI's terminal", "the brake comes in")
	d.injectIntoDMI("rom-corrupt")
	d.wait(7 * time.Second)
	d.showsInLarge("SAFE", "BRAKE")
	d.shows("out of service")
	d.hides("in charge", "Press Enter")
}

func TestTheLatestFaultStaysInViewUnderTheSmallestCab(t *testing.T) {
	testsize.SkipIfShort(t)
	d := newDesk(t, 80, 24, func(s *bench.Snapshot) {
		asDMI(s)
		s.Scenario.Caption = strings.Repeat("A caption. ", 40)
	})
	d.hit("3")
	d.wait(100 * time.Millisecond)
	d.shows(" draw-error → caught by duplicate after <1 ms → no picture")
	d.wait(time.Minute)
	d.shows("→ restarted in 400 ms", "A caption.")
	d.fillsTerminal()
	d.hit("7")
	d.wait(7 * time.Second)
	d.shows(" rom-corrupt → caught by ", "→ Safe: out of service")
	d.hit("n")
	d.wait(time.Second)
	d.shows("→ unit replaced")
	d.hit("$")
	d.wait(time.Second)
	d.shows(" stray-output → no check has found it")
}

func TestTheDemoSaysWhoseModeItShowsAndWhyAHazardCounts(t *testing.T) {
	testsize.SkipIfShort(t)
	s := scenario.Default()
	s.Spare, s.EVC.StartSpeed = true, 60
	k := newTalk(t, 130, 35, s)
	k.wait(2 * time.Second)
	k.press("7")
	k.wait(12 * time.Second)
	k.showsInLarge("ON SPARE", "BRAKE")
	k.shows("main: SAFE")

	k = newTalk(t, 130, 35, must(demo.Open("duplicate")))
	for !k.snapshot.Playback.Ended {
		k.wait(time.Second)
	}
	k.shows("only with checks switched off")

	k = newTalk(t, 130, 35, scenario.Default())
	for range 2 {
		k.wait(2 * time.Second)
		k.press("$")
	}
	k.wait(400 * time.Millisecond)
	k.shows("second one within 5s")
	k.hides("switched off")
}
