package panel

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// barWidth is that of a timer's bar, where there is room.
const barWidth = 10

// Watch shows what the EVC knows of its DMIs, the timers that end in a brake, and the train's controls.
func (s Scene) Watch(width int) paint.Block {
	v := &s.EVC.View
	beside := [...]paint.Line{evc.Main: statusTimer(v, barWidth), evc.Spare: switchOver(v)}
	if v.DMIs[evc.Spare].InCharge { // The timer is that of the DMI in charge.
		slices.Reverse(beside[:])
	}
	block := paint.Block{Heading(width, "EVC's watch", v.Protocol.String()+" protocol")}
	if width < NarrowWidth {
		return append(block, narrowWatch(width, v)...)
	}
	block = append(block, label("main").With(watched(v, evc.Main)...).Pad(labelWidth+30).With(beside[evc.Main]...))
	if hasSpare(v) {
		block = append(block, label("spare").With(watched(v, evc.Spare)...).Pad(labelWidth+30).With(beside[evc.Spare]...))
	}
	block = append(block,
		label("request").With(request(v).Fit(29)...).With(paint.Gap(1)).With(requestTimer(v, barWidth)...),
		label("brakes").With(brakes(v)...),
	)
	if v.Playing != nil {
		return append(block, label("play").With(playingLine(v.Playing)...))
	}
	return append(block,
		label("time lost").With(lostLine(s.EVC.TimeLost)...),
		label("driver").With(lever(v)...).Pad(labelWidth+30).With(journey(v)...),
	)
}

func hasSpare(v *evc.View) bool {
	return v.DMIs[evc.Spare] != (evc.DMIView{}) || v.SwitchOver != evc.NoSwitchOver
}

// narrowWatch has one row for the timers, which goes to the one that matters most.
func narrowWatch(width int, v *evc.View) paint.Block {
	label := func(text string) paint.Line { return item(paint.Dim, " %-7s", text) }
	block := paint.Block{label("main").With(watched(v, evc.Main)...)}
	if hasSpare(v) {
		block = append(block, label("spare").With(watched(v, evc.Spare)...))
	}
	bar := max(min(width-39, 10), 0)
	timer := statusTimer(v, bar)
	if switching, unanswered := switchOver(v), requestTimer(v, bar); switching != nil {
		timer = switching
	} else if unanswered != nil && v.Silence < v.DMITimeout/3 {
		timer = unanswered
	}
	block = append(append(block, label("timer").With(timer...)), paint.Wrap(width, label("brakes"), brakes(v)...)...)
	if v.Playing != nil {
		block = append(block, paint.Wrap(width, label("play"), playingLine(v.Playing)...)...)
	}
	return block
}

// OtherSide is a short summary for the DMI's page: of the train in the demo, and of the link in a live DMI.
func (s Scene) OtherSide(width int) paint.Block {
	if s.EVC == nil {
		status := &s.DMIs[0].Link
		return append(paint.Block{Heading(width, "link", s.evcName(), s.Transport)},
			paint.Flow(width, paint.Line{paint.Gap(1)}, paint.Line{connection(firstConnected(status.Peers))},
				layerState(event.SAI, status), layerState(event.ALE, status))...)
	}
	v := &s.EVC.View
	return append(paint.Block{Heading(width, "EVC", v.Info.Mode.String(), trainSpeed(&v.Info)), paint.Line{paint.Gap(1)}.With(statusTimer(v, barWidth)...)},
		paint.Wrap(width, paint.Line{paint.Gap(1)}, brakes(v)...)...)
}

// InCharge is the index of the DMI that the EVC has put in charge, if this program holds both.
func (s Scene) InCharge() (index int, known bool) {
	if s.EVC == nil {
		return 0, false
	}
	index = slices.IndexFunc(s.EVC.DMIs[:], func(d evc.DMIView) bool { return d.InCharge })
	return index, index >= 0 && index < len(s.DMIs)
}

// AutoDriver says whether the simulated driver does all that there is to do in this program.
func (s Scene) AutoDriver() bool {
	byHand := func(d bench.DMIView) bool { return !d.AutoDriver }
	return !slices.ContainsFunc(s.DMIs, byHand) && (s.EVC == nil || s.EVC.Driver != evc.Manual)
}

func watched(v *evc.View, which int) paint.Line {
	d, role := v.DMIs[which], paint.Dim.Text(", standing by")
	if d.InCharge {
		role = paint.Plain.Text(", in charge")
	}
	mode := event.Mode(d.Status.Mode.String())
	switch {
	case !d.Connected:
		return item(paint.Bad, "not connected")
	case mode == event.Safe:
		return item(paint.Bad, "Safe, out of service")
	case mode == "":
		return paint.Line{paint.Plain.Text("connected"), role}
	case mode == event.Normal && !d.Status.Live:
		return paint.Line{paint.Note.Text("no picture"), role}
	}
	return paint.Line{stateLooks[modeStates[mode]].ink.Text(story.ModeName(mode)), role}
}

// timer shows how much of a time limit has gone.
func timer(bar int, what string, gone, limit time.Duration, calm paint.Ink) paint.Line {
	fraction, ink := gone.Seconds()/limit.Seconds(), calm
	switch {
	case fraction >= 1:
		return gauge(bar, 1, paint.Bad, item(paint.Bad, "%s: over %g s", what, limit.Seconds()))
	case fraction > 0.6:
		ink = paint.Warn
	}
	return gauge(bar, fraction, ink, item(paint.Dim, "%s: %.1f of %g s", what, gone.Seconds(), limit.Seconds()))
}

func statusTimer(v *evc.View, bar int) paint.Line {
	if v.Protocol == etcs.Acyclic {
		return item(paint.Dim, "no status is expected")
	}
	return timer(bar, "last good status", v.Silence, v.DMITimeout, paint.Good)
}

func switchOver(v *evc.View) paint.Line {
	switch v.SwitchOver {
	case evc.Switching:
		return item(paint.Warn, "switching over, %s left", seconds(v.SwitchOverLeft))
	case evc.Booting:
		return item(paint.Warn, "booting, %s left", seconds(v.SwitchOverLeft))
	}
	return nil
}

func request(v *evc.View) paint.Line {
	if v.Request.ID == 0 {
		return item(paint.Dim, "none")
	}
	return item(paint.Note, "#%d %s", v.Request.ID, v.Request.Text.String())
}

func requestTimer(v *evc.View, bar int) paint.Line {
	if v.RequestLeft == 0 {
		return nil
	}
	return timer(bar, "unanswered", v.AckTimeout-v.RequestLeft, v.AckTimeout, paint.Note)
}

func brakes(v *evc.View) paint.Line {
	if v.Info.Brake != etcs.NoBrake {
		return paint.Line{
			(paint.Bad | paint.Solid).Text(" " + strings.ToUpper(v.Info.Brake.String()) + " BRAKE "),
			paint.Bad.Text(" " + story.BrakeCause(v.BrakeCause)),
		}
	}
	count := "none so far"
	if v.EmergencyBrakes+v.ServiceBrakes > 0 {
		count = fmt.Sprintf("%d emergency, %d service so far", v.EmergencyBrakes, v.ServiceBrakes)
	}
	return paint.Line{paint.Good.Text("released"), paint.Dim.Text(" · " + count)}
}

func lever(v *evc.View) paint.Line {
	who := paint.Plain.Text("simulated")
	if v.Driver != evc.Careful {
		who = paint.Note.Text(v.Driver.String())
	}
	switch percent := int(v.Lever * 100); {
	case percent > 0:
		return paint.Line{who, paint.Dim.Textf(", power %d %%", percent)}
	case percent < 0:
		return paint.Line{who, paint.Dim.Textf(", brake %d %%", -percent)}
	}
	return paint.Line{who, paint.Dim.Text(", coasting")}
}

func journey(v *evc.View) paint.Line {
	switch {
	case v.Arrived:
		return item(paint.Good, "at the end of the line")
	case v.Waiting:
		return item(paint.Warn, "waiting for a good DMI")
	case v.DwellLeft > 0:
		return item(paint.Plain, "departs in %.0f s", v.DwellLeft.Seconds())
	}
	return item(paint.Dim, "next stop %.1f km  %s", max(v.NextStop.At-v.Position, 0)/1000, v.NextStop.Name)
}
