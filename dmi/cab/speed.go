package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dial"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

// shownSpeed is the speed in the hub, in km/h. It is rounded up: a moving train never shows zero,
// and a train above a limit never shows the limit.
func shownSpeed(order *etcs.Order) int {
	return (int(order.Info.Speed) + int(etcs.KmH) - 1) / int(etcs.KmH)
}

// limit is a limit in km/h, rounded down.
func limit(speed etcs.Speed) uint32 { return uint32(speed / etcs.KmH) }

func (v *scene) dial() dial.Dial {
	return dial.Dial{Canvas: v.Canvas, Table: v.tables[dialAt:], Centre: v.centre}
}

func hasGauge(mode etcs.Mode) bool { return mode == etcs.FS || mode == etcs.AD }

// accent is the colour of braking to a target. It is white while the ATO does that.
func accent(mode etcs.Mode) board.Colour {
	if mode == etcs.AD {
		return board.White
	}
	return board.Yellow
}

func (v *scene) speedDial() {
	d, info := v.dial(), v.info
	if advice := info.ATO.AdviceSpeed; advice > 0 {
		d.Mark(d.Step(advice), 'o', board.MediumGrey)
	}
	if set := info.Indicators.SetSpeed; set > 0 {
		d.Mark(d.Step(set), '●', board.White)
	}
	if hasGauge(info.Mode) {
		drawGauge(d, info)
	} else if v.state.showsLimits(info) {
		drawBasicHooks(d, info)
	}
	v.releaseDigits()
	d.Pointer(d.Step(info.Speed), uint32(shownSpeed(v.in.Order)), pointerColour(info))
}

// releaseDigits follows the specification's table 11.
func (v *scene) releaseDigits() {
	info, colour := v.info, board.Yellow
	if info.Mode == etcs.AD {
		colour = board.MediumGrey
	}
	if info.Release > 0 && (info.Mode == etcs.LS || info.Mode != etcs.SR && v.state.showsLimits(info)) {
		v.NumberBefore(v.centre.Add(-12, 8), limit(info.Release), paint.Plain(colour).Bold())
	}
}

// pointerColour follows the specification's table 8.
func pointerColour(info *etcs.CyclicInfo) board.Colour {
	allowed := info.Permitted
	if info.Monitoring == etcs.RSM {
		allowed = info.Release
	}
	switch {
	case info.Mode == etcs.TR, info.Status == etcs.IntS && info.Speed > allowed:
		return board.Red
	case overspeeding(info) && info.Mode != etcs.AD:
		return board.Orange
	case aboveTarget(info):
		return targetColour(info)
	default:
		return board.Grey
	}
}

// aboveTarget reports whether the pointer's colour is to show a speed above the target. LS shows no
// targets.
func aboveTarget(info *etcs.CyclicInfo) bool {
	return info.Monitoring == etcs.RSM || hasTarget(info) && info.Mode != etcs.LS && info.Speed >= info.Target
}

// targetColour is white for a target that needs no braking yet.
func targetColour(info *etcs.CyclicInfo) board.Colour {
	if info.Indicators.TargetInCSM {
		return board.White
	}
	return accent(info.Mode)
}

func overspeeding(info *etcs.CyclicInfo) bool {
	return info.Status == etcs.OvS || info.Status == etcs.WaS
}

func hasTarget(info *etcs.CyclicInfo) bool {
	return monitorsTarget(info) || info.Indicators.TargetInCSM
}

func monitorsTarget(info *etcs.CyclicInfo) bool {
	return info.Monitoring == etcs.TSM || info.Monitoring == etcs.RSM
}

// drawGauge follows the specification's table 9.
func drawGauge(d dial.Dial, info *etcs.CyclicInfo) {
	permitted, release := d.Step(info.Permitted), d.Step(info.Release)
	target, hook := permitted, board.DarkGrey
	if hasTarget(info) {
		target, hook = d.Step(info.Target), targetColour(info)
	}
	d.Arc(dial.Ring, dial.Stub, target, board.DarkGrey)
	d.Arc(dial.Ring, max(target, release), permitted, hook)
	d.Arc(dial.Inside, dial.Zero, min(release, permitted), hook)
	d.Arc(dial.Outside, dial.Zero, release, board.MediumGrey)
	switch {
	case overspeeding(info) && info.Mode == etcs.AD:
		d.Arc(dial.Deep, permitted, d.Step(info.Intervention), hook)
	case overspeeding(info):
		d.Arc(dial.Deep, permitted, d.Step(info.Intervention), board.Orange)
	case info.Status == etcs.IntS && info.Monitoring != etcs.RSM:
		d.Arc(dial.Deep, permitted, d.Step(info.Intervention), board.Red)
	}
	d.Hook(permitted, dial.GaugeHook, hook)
}

func drawBasicHooks(d dial.Dial, info *etcs.CyclicInfo) {
	if hasTarget(info) {
		d.Hook(d.Step(info.Target), dial.BasicHook, board.MediumGrey)
	}
	d.Hook(d.Step(info.Permitted), dial.BasicHook, board.White)
}
