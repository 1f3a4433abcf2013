package panel

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

const onSpare = "ON SPARE"

var outOfService = (paint.Bad | paint.Solid).Text(" out of service ")

// EVCHeadlines has only what the EVC knows: the train's speed, the time lost, what the DMI has
// reported, and the brake or the time left until it is applied.
func (s Scene) EVCHeadlines() Headlines {
	info := &s.EVC.Info
	speed := headline{title: "km/h", detail: paint.Dim.Text(info.Mode.String()), text: fmt.Sprint(wholeKmH(info.Speed))}
	return Headlines{speed: speed, lost: s.lostHeadline(), state: s.reportedState(), alarm: s.brakeOrCountdown()}
}

// wholeKmH rounds up, as the cab does, so that the two can be compared.
func wholeKmH(speed etcs.Speed) int { return int((speed + etcs.KmH - 1) / etcs.KmH) }

func (s Scene) lostHeadline() headline {
	if s.EVC.Playing != nil {
		return playingHeadline(s.EVC.Playing)
	}
	h := headline{title: "seconds lost", text: "+0", ink: paint.Dim}
	switch whole := math.Round(s.EVC.TimeLost.Time.Seconds()); {
	case !s.EVC.TimeLost.Known:
		h.text = "?"
	case whole > 0:
		h.text, h.ink = fmt.Sprintf("+%.0f", whole), paint.Warn
	}
	return h
}

func (s Scene) statusExpected() bool { return s.EVC.Protocol == etcs.Cyclic }

// reportedState is the state of the DMI in charge, as far as the EVC can know it.
func (s Scene) reportedState() headline {
	v, h := &s.EVC.View, headline{title: "DMI"}
	d := v.DMIs[evc.Main]
	if v.DMIs[evc.Spare].InCharge {
		d, h.title = v.DMIs[evc.Spare], "spare DMI"
	} else if hasSpare(v) {
		h.title = "main DMI"
	}
	say := func(ink paint.Ink, text, detail string) headline {
		h.ink, h.text, h.detail = ink, text, ink.Text(detail)
		return h
	}
	switch mode := event.Mode(d.Status.Mode.String()); {
	case v.SwitchOver != evc.NoSwitchOver:
		h.title = "DMI"
		return say(paint.Warn, "SWITCH", "the spare starts in "+seconds(v.SwitchOverLeft))
	case !d.Connected:
		return say(paint.Bad, "NO LINK", "it is not connected")
	case !s.statusExpected() && mode != event.Safe:
		return say(paint.Dim, "UNKNOWN", "acyclic: no status")
	case mode == "":
		return say(paint.Dim, "UNKNOWN", "no status yet")
	case mode == event.Safe:
		h.text, h.ink, h.detail = "SAFE", paint.Bad, outOfService
		return h
	case mode == event.Configuration:
		return say(paint.Special, "CONFIG", "being maintained")
	case mode != event.Normal:
		return say(stateLooks[modeStates[mode]].ink, strings.ToUpper(story.ModeName(mode)), "no picture")
	case !d.Status.Live:
		return say(paint.Warn, "OUTAGE", "it has no picture")
	case v.Outages.Ongoing:
		return say(paint.Warn, "SILENT", "no new status")
	case v.DMIs[evc.Spare].InCharge:
		return say(paint.Note, onSpare, "Normal, in charge")
	}
	return say(paint.Good, "NORMAL", "it shows a picture")
}

func (s Scene) brakeOrCountdown() headline {
	v, comesIn := &s.EVC.View, paint.Note.Text("the brake comes in")
	switch {
	case v.Info.Brake != etcs.NoBrake:
		return s.brakeHeadline()
	case v.Outages.BrakeIn > 0:
		return headline{title: "no picture", detail: comesIn, text: countdown(v.Outages.BrakeIn), ink: paint.Note}
	case s.waitsForAPerson() && v.RequestLeft > 0:
		return headline{title: "unanswered", detail: comesIn, text: countdown(v.RequestLeft), ink: paint.Note}
	}
	return headline{title: "brake", text: "NO BRAKE", ink: paint.Good}
}

// countdown spells out its unit, because a large S looks like a 5.
func countdown(left time.Duration) string {
	if left >= 100*time.Second {
		return fmt.Sprintf("%.0f SEC", left.Seconds())
	}
	return fmt.Sprintf("%.1f SEC", left.Seconds())
}

// waitsForAPerson is true of a request that the simulated driver is not about to answer: the train is
// driven by hand, or the request has waited for longer than that driver takes.
func (s Scene) waitsForAPerson() bool {
	const simulatedDriverTakes = 3 * time.Second
	v := &s.EVC.View
	waited := s.Now - s.Past.RequestedAt
	return v.Request.ID != 0 && !v.Outages.Ongoing && (v.Driver == evc.Manual || waited > simulatedDriverTakes)
}

// RequestBanner tells a person who drives from evcsim that the other terminal waits for Enter.
func (s Scene) RequestBanner(width int) paint.Block {
	if s.EVC == nil || len(s.DMIs) > 0 || !s.waitsForAPerson() {
		return nil
	}
	return paint.Banner(width, paint.Note, "Press Enter in the DMI's terminal to acknowledge its request.")
}
