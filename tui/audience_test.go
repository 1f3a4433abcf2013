package tui

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// showsLarge says whether the screen has a text in large letters, at any scale.
func (d *desk) showsLarge(text string) bool {
	screen := strings.Split(d.text(), "\n")
	for scale := 1; scale <= 5; scale++ {
		rows := strings.Split(ansi.Strip(paint.NewPrinter(colorprofile.ASCII, false).Print(paint.Large(300, scale, paint.Plain, text))), "\n")
		rows = rows[1-scale%2:] // At an even scale, a heading takes the place of the empty first row.
		for top := range len(screen) - len(rows) {
			found := true
			for i, row := range rows {
				found = found && strings.Contains(screen[top+i], strings.TrimRight(row, " "))
			}
			if found {
				return true
			}
		}
	}
	return false
}

func rolling(c *sim.Config) { c.EVC.StartSpeed = 100 }

func TestTheLargeDigitsAreThoseOfThePictureAndGoWithIt(t *testing.T) {
	testsize.SkipIfShort(t)
	for _, size := range [][2]int{{130, 35}, {160, 44}, {240, 67}} {
		d := newDesk(t, size[0], size[1], asDemo, rolling)
		large := func(when string, want bool, texts ...string) {
			t.Helper()
			for _, text := range texts {
				if d.showsLarge(text) != want {
					t.Fatalf("%s, %s in large letters is not %t:\n%s", when, text, want, d.text())
				}
			}
		}
		speed := func() string {
			reading, _ := cab.Read(&d.dmi().Picture.Cells)
			return strconv.Itoa(reading.Speed)
		}
		right := speed()
		large("at first", true, right, "NORMAL", "NO HAZARD")
		d.hit("3")
		d.wait(100 * time.Millisecond)
		large("behind the failure picture", false, right, "NORMAL")
		large("behind the failure picture", true, "SUSPECT", "NO HAZARD")
		d.wait(time.Second)
		d.hit("x", "0", "esc", "1")
		for range 10 {
			if d.wait(50 * time.Millisecond); d.snapshot.Verdict.HazardNow {
				break
			}
		}
		large("in a hazard", true, speed(), "HAZARD")
		large("in a hazard", false, right, "NO HAZARD")
	}
}

func TestALiveDMIShowsNoSpeedThatTheGuardHasNotRead(t *testing.T) {
	d := newDesk(t, 240, 67, asDMI, rolling)
	for _, fault := range []string{"3", "#"} {
		d.hit(fault)
		d.wait(time.Second)
		d.hit("/")
		reading, _ := cab.Read(&d.dmi().Picture.Cells)
		if d.showsLarge(strconv.Itoa(reading.Speed)) || strings.Count(d.text(), " 160") != 1 { // a figure on the dial
			t.Error(d.text())
		}
		d.hit("esc")
	}
}

func TestTheInspectorShowsWhatEachMechanismWentBy(t *testing.T) {
	testsize.SkipIfShort(t)
	for fault, want := range map[string][]string{
		"3": {"channel 1", "channel 2", "' against '", "Start-up → Normal"},
		"4": {"signature graph of sound", "routine \"sound\" did not run its steps", "command was left out"},
		"#": {"guard read", "EVC sent", "▲  speed"},
		"8": {"on the display", "in place of the pattern", "Suspect → Safe"},
		"2": {"faulty word 0x", "frame 2"},
		"5": {"watchdog", "no cycle has ended"},
	} {
		d := newDesk(t, 80, 24, asDemo)
		d.hit("/")
		d.shows("detected nothing")
		d.hit(fault)
		d.wait(7 * time.Second)
		for _, size := range [][2]int{{80, 24}, {130, 35}, {160, 44}, {240, 67}} {
			d.resizeTo(size[0], size[1])
			d.fillsTerminal()
			d.shows(want...)
		}
	}
}

func TestNoSweepIsShownOfTestsThatDoNotRun(t *testing.T) {
	d := newDesk(t, 160, 44, asDemo)
	d.hit("x", "1")
	d.shows("sweep 1", "ROM only")
	d.hit("2")
	d.shows("not tested")
	d.hides("sweep")
}
