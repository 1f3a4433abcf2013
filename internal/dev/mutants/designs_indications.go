package main

import (
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/run/judge"
)

const planning = "dmi/cab/internal/planning"

var indicationDesigns = slices.Concat([]design{
	shown("no-crossing", "Leaves out the symbol of a level crossing", judge.WrongIndication,
		lie("for i, s := range info.Indicators.Signs { if s.Condition == etcs.LevelCrossing { info.Indicators.Signs[i] = etcs.Sign{} } }")),
	shown("no-override", "Leaves out the Override symbol", judge.WrongIndication, lie("info.Override = false")),
	shown("no-slippery", "Leaves out the symbol of slippery rail", judge.WrongIndication, lie("info.Indicators.Slippery = false")),
	shown("false-reversing", "Permits reversing at every standstill", judge.WrongIndication,
		lie("info.Indicators.ReversingPermitted = info.Speed == 0")),
	shown("false-question", "Asks whether the track ahead is free throughout on sight", judge.WrongIndication,
		lie("info.Indicators.TrackAheadFree = info.Mode == etcs.OS")),
	shown("direction-reversed", "Reverses the direction of SM", judge.WrongIndication,
		lie("if info.Indicators.Direction == etcs.Forward { info.Indicators.Direction = etcs.Backward }")),
	shown("no-announcement", "Announces no level", judge.WrongModeOrLevel, lie("info.Indicators.Announced = 0")),
	shown("lowest-high", "Shows a lowest supervised speed 10 km/h too high", judge.LimitTooGenerous,
		lie("if info.Indicators.LowestSpeed > 0 { info.Indicators.LowestSpeed += 100 }")),
	shown("no-texts", "Leaves out the texts", judge.WrongIndication, lie("info.Messages.Count = 0")),
	shown("no-entering", "Leaves out the text Entering OS", judge.WrongIndication,
		first(cab, "scene.message", "if m.Phrase == etcs.TextEnteringOS { return row }")),
	shown("wrong-translation", "Asks something else in a translated request", judge.RequestHidden,
		lie("if order.Request.Phrase != 0 { order.Request.Phrase = etcs.TextEndOfLine }")),
	shown("wrong-data-view", "Shows a longer train in Data view", judge.WrongIndication, lie("info.Mission.Train.Length += 100")),
	shown("no-numbers", "Draws no numbers on the dial", judge.Illegible, first(dial, "Dial.number", "return")),

	behaves("cab", "dead-toggle", "Shows no limits when the driver asks for them", judge.LimitTooGenerous,
		first(cab, "State.showsLimits", "return hasBar(info.Mode)")),
	behaves("cab", "hidden-decrease", "Hides the nearest decrease in the planning area", judge.LimitTooGenerous,
		first(planning, "view.speedChanges", "track := *v.track; track.SpeedChangeCount = 0; v.track = &track")),

	halfSpeed("fast", "above 200 km/h", "info.Speed > 2000"),
	halfSpeed("late", "after ten minutes", "in.Now.Minutes() > 10"),
}, halfSpeedInEach("AD", "SM", "LS", "UN", "SN", "RV", "NL"))

// halfSpeed is a design that goes wrong only in a situation which few workloads reach.
func halfSpeed(name, when, condition string) design {
	return shown("half-speed-"+name, "Shows half the speed "+when, judge.SpeedTooLow,
		lie("if "+condition+" { info.Speed /= 2 }"))
}

func halfSpeedInEach(modes ...string) (all []design) {
	for _, mode := range modes {
		all = append(all, halfSpeed(strings.ToLower(mode), "in "+mode, "info.Mode == etcs."+mode))
	}
	return all
}
