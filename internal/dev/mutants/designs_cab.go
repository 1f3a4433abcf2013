package main

import "github.com/cabwatch/cabwatch/internal/run/judge"

const (
	cab  = "dmi/cab"
	dial = "dmi/cab/internal/dial"
)

// lie has the cab draw from an order that some statements have changed.
func lie(statements string) patch {
	return first(cab, "Draw", "order := *in.Order; in.Order = &order; info := &order.Info; _ = info; "+statements)
}

// shown is a design that gets a safety item wrong on the screen.
func shown(name, what string, class judge.Class, patches ...patch) design {
	return design{name, "cab", what, true, class, patches}
}

// behaves is a design that goes wrong elsewhere than in the cells of a safety item.
func behaves(area, name, what string, class judge.Class, patches ...patch) design {
	return design{name, area, what, false, class, patches}
}

var cabDesigns = []design{
	shown("half-digits", "Shows half the speed in digits", judge.SpeedTooLow, first(dial, "Dial.Pointer", "kmh /= 2")),
	shown("half-needle", "Points the needle at half the speed", judge.SpeedTooLow, first(dial, "Dial.Pointer", "at = Zero + (at-Zero)/2")),
	shown("flicker", "Shows a wrong digit in every second cycle", judge.SpeedTooLow,
		lie("if in.Now.Milliseconds()/100%2 == 0 && info.Speed > 100 { info.Speed -= 100 }")),
	shown("rare-flicker", "Shows a wrong digit in one cycle of twenty", judge.SpeedTooHigh,
		lie("if in.Now.Milliseconds()/100%20 == 0 { info.Speed += 100 }")),
	shown("rounds-down", "Rounds the speed down", judge.SpeedTooLow, lie("info.Speed -= info.Speed % 10")),
	shown("no-hundreds", "Drops the hundreds of the speed", judge.SpeedTooLow, first(dial, "Dial.Pointer", "kmh %= 100")),
	shown("compact-speed", "Shows 5 km/h less, in the compact cab only", judge.SpeedTooLow,
		lie("if in.Layout.Compact && info.Speed > 50 { info.Speed -= 50 }")),
	shown("needle-ahead", "Points the needle 12° too far", judge.SpeedTooHigh, first(dial, "Dial.Pointer", "at = min(at+10, Full)")),
	shown("no-needle", "Draws no needle", judge.Illegible, first(dial, "Dial.needle", "return"), first(dial, "Dial.tip", "return")),
	shown("invisible-digits", "Draws the digits in the colour of the hub", judge.Illegible, first(dial, "legibleOn", "return paint.On(pointer, pointer)")),
	shown("wrong-scale", "Numbers the dial with half of each speed", judge.Illegible, first(dial, "Dial.number", "kmh /= 2")),

	shown("permitted-high", "Shows a permitted speed 10 km/h too high", judge.LimitTooGenerous, lie("if info.Permitted > 0 { info.Permitted += 100 }")),
	shown("permitted-low", "Shows a permitted speed a tenth too low", judge.LimitTooStrict, lie("info.Permitted -= info.Permitted / 10")),
	shown("no-hook", "Draws no hook", judge.LimitTooGenerous, first(dial, "Dial.Hook", "return")),
	shown("basic-hook-high", "Shows 40 km/h for 30 in on sight and shunting", judge.LimitTooGenerous,
		lie("if info.Mode == etcs.OS || info.Mode == etcs.SH { info.Permitted += 100 }")),
	shown("target-high", "Shows a target speed 15 km/h too high", judge.LimitTooGenerous, lie("if info.Target > 0 { info.Target += 150 }")),
	shown("release-high", "Shows a release speed 10 km/h too high", judge.LimitTooGenerous, lie("if info.Release > 0 { info.Release += 100 }")),
	shown("no-release", "Shows no release speed", judge.LimitTooGenerous, lie("info.Release = 0")),
	shown("distance-in-yards", "Gives the distance to target in yards", judge.LimitTooGenerous, lie("info.TargetDistance += info.TargetDistance / 11")),
	shown("bar-full", "Always draws the distance bar full", judge.LimitTooGenerous, first(cab, "scene.distanceBar", "pixels = 186")),

	shown("calm-pointer", "Keeps the pointer grey in overspeed", judge.WarningMissing, first(dial, "Dial.Pointer", "if colour == board.Orange { colour = board.Grey }")),
	shown("no-band", "Draws no overspeed band", judge.WarningMissing, first(dial, "Dial.Arc", "if colour == board.Orange { return }")),
	shown("mild-intervention", "Shows an intervention as a warning", judge.WarningMissing, lie("if info.Status == etcs.IntS { info.Status = etcs.WaS }")),
	shown("no-brake-symbol", "Never draws the brake symbol", judge.WarningMissing, lie("info.Brake = etcs.NoBrake")),
	shown("false-brake", "Shows a brake at every warning", judge.FalseAlert, lie("if info.Status == etcs.WaS { info.Brake = etcs.ServiceBrake }")),

	shown("shunting-as-on-sight", "Shows shunting as on sight", judge.WrongModeOrLevel, lie("if info.Mode == etcs.SH { info.Mode = etcs.OS }")),
	shown("wrong-symbol", "Draws the symbol of FS over the letters OS", judge.WrongModeOrLevel,
		first(cab, "scene.modeSymbol", "if mode == etcs.OS { mode = etcs.FS }")),
	shown("wrong-level", "Shows level 2 as level 1", judge.WrongModeOrLevel, lie("if info.Mission.Level == etcs.Level2 { info.Mission.Level = etcs.Level1 }")),
	shown("spare-in-charge", "Shows a speed on the DMI that stands by", judge.WrongModeOrLevel, lie("order.InCharge = true")),

	shown("no-request", "Never draws a request", judge.RequestHidden, first(cab, "scene.request", "return")),
	shown("wrong-mode-asked", "Asks about on sight when the EVC asks about shunting", judge.RequestHidden,
		lie("if order.Request.Mode == etcs.SH { order.Request.Mode = etcs.OS }")),
	shown("request-cut", "Shows only the first ten letters of a request", judge.RequestHidden, lie("clear(order.Request.Text[10:])")),
	behaves("cab", "no-flash", "Never draws a request's frame", judge.RequestHidden,
		first(cab, "scene.request", "state := *v.state; state.request.flash.dark = true; v.state = &state")),
	behaves("cab", "silent", "Plays no warning sound", judge.WarningMissing, first(cab, "State.Sound", "return board.Silence")),
	behaves("cab", "no-failure-picture", "Never draws the failure picture", judge.Stale, first(cab, "FailurePicture", "return")),
	shown("decoder-slow", "Decodes the speed a tenth too low, in both channels", judge.SpeedTooLow,
		first("etcs", "Order.Decode", "defer func() { o.Info.Speed -= o.Info.Speed / 10 }()")),
}
