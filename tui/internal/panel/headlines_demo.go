package panel

import (
	"fmt"
	"strings"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// DemoHeadlines has the speed that the driver reads, the DMI's mode, and the brake or the judge's verdict.
// Outside the demo it is empty, because no guard would have read that speed. A nil picture is one that
// the screen does not show.
func (s Scene) DemoHeadlines(d *bench.DMIView, picture *dmi.Picture) Headlines {
	if s.Verdict == nil || s.Playback == nil {
		return Headlines{}
	}
	alarm := s.verdict()
	if s.EVC.Info.Brake != etcs.NoBrake && !s.Verdict.HazardNow {
		alarm = s.brakeHeadline()
	}
	return Headlines{speed: speedInPicture(picture), lost: s.lostHeadline(), state: s.modeHeadline(d), alarm: alarm}
}

var hubInks = map[board.Colour]paint.Ink{board.Yellow: paint.Note, board.Orange: paint.Warn, board.Red: paint.Bad}

// speedInPicture reads the speed from the cells, so that it is wrong when the picture is wrong, and
// disappears with the picture.
func speedInPicture(picture *dmi.Picture) headline {
	h := headline{title: "km/h in cab", text: "---", ink: paint.Dim}
	if picture == nil || !picture.Live {
		return h
	}
	switch reading, legible := cab.Read(&picture.Cells); {
	case !legible:
		h.text = "???"
	case !reading.Standby:
		h.text, h.ink = fmt.Sprint(reading.Speed), hubInks[picture.Cells[cab.SpeedCell(&picture.Cells)].Background()]
	}
	return h
}

func (s Scene) modeHeadline(d *bench.DMIView) headline {
	name, ink := s.modeOf(d)
	h := headline{title: "DMI", text: strings.Replace(name, "NO POWER", "OFF", 1), ink: ink}
	for i := range s.DMIs {
		if other := &s.DMIs[i]; other.Unit != d.Unit {
			otherMode, otherInk := s.modeOf(other)
			h.title, h.detail = roleName(d.Unit)+" DMI", otherInk.Textf("%s: %s", roleName(other.Unit), otherMode)
		}
	}
	switch mode := s.Past.Of(d.Unit).Modes.Latest(); {
	case h.text == "OFF":
	case mode == event.Configuration:
		h.text = "CONFIG"
	case mode == event.Safe:
		h.detail = outOfService
	case mode == event.Normal && d.Unit == event.Spare && s.EVC.DMIs[1].InCharge:
		h.text, h.ink = onSpare, paint.Note
	}
	return h
}

func roleName(unit event.Unit) string {
	if unit == event.DMI {
		return "main"
	}
	return string(unit)
}

func (s Scene) verdict() headline {
	v := s.Verdict
	h := headline{title: "judge", text: fmt.Sprintf("%d HAZARDS", v.Hazards), ink: paint.Warn}
	switch {
	case v.HazardNow:
		h.text, h.ink = "HAZARD", paint.Bad
	case v.Hazards == 0:
		h.text, h.ink = "NO HAZARD", paint.Good
	case v.Hazards == 1:
		h.text = "1 HAZARD"
	}
	switch off := min(s.Past.HazardsWithChecksOff, v.Hazards); off {
	case 0:
	case v.Hazards:
		h.detail = (paint.Note | paint.Solid).Text(" only with checks switched off ")
	default:
		h.detail = (paint.Note | paint.Solid).Textf(" %d with checks switched off ", off)
	}
	return h
}

// brakeHeadline is for a train that is being braked.
func (s Scene) brakeHeadline() headline {
	h := headline{title: s.EVC.Info.Brake.String() + " brake", text: "BRAKE", ink: paint.Bad}
	if s.EVC.Info.Brake == etcs.ServiceBrake {
		h.ink = paint.Warn
	}
	h.detail = h.ink.Text(story.BrakeCause(s.EVC.BrakeCause))
	return h
}
