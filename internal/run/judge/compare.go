package judge

import (
	"math"
	"slices"
	"strings"
)

const (
	// grain is the resolution of speeds in the EVC's messages, in km/h.
	grain = 0.1
	// needleTolerance is in degrees: a quadrant's height, at the needle's far end.
	needleTolerance = 4
	// barTolerance is in pixels: half a cell.
	barTolerance = cellHeight / 2
)

// compare lists how a reading misleads, if a truth is the one that it stands for. A request that is
// not shown is left to the caller, who knows whether the driver has answered it.
func (d dial) compare(r *reading, t *Truth, found *findings) {
	look := modes[t.Mode]
	switch {
	case r.picture == Nonsense:
		found.add(Illegible, "the screen shows neither a cab nor the failure picture")
	case r.picture == Standby && t.InCharge:
		found.add(WrongModeOrLevel, "the display stands by, but it is in charge")
	case r.picture == Standby:
	case !t.InCharge:
		found.add(WrongModeOrLevel, "the display shows a speed, but it is not in charge")
	case look == nil:
		found.add(WrongModeOrLevel, "the judge's legend lacks the mode %s", t.Mode)
	default:
		d.compareSpeed(r, t, found)
		compareStatus(r, t, look, found)
		d.compareLimits(r, t, look, found)
		compareSymbols(r, t, look, found)
		compareRequest(r.request, t.Request, found)
		compareIndications(r, t, look, found)
	}
}

// compareSpeed wants the digits rounded up, so that a train above a limit never shows the limit.
func (d dial) compareSpeed(r *reading, t *Truth, found *findings) {
	switch digits := float64(r.speed); {
	case r.speed < 0:
		found.add(Illegible, "the speed's digits cannot be read")
	case digits < t.Speed-grain, digits == 0 && t.Speed > 0, digits >= t.Speed+1+grain, digits > 0 && t.Speed == 0:
		found.add(either(digits > t.Speed, SpeedTooHigh, SpeedTooLow), "the driver reads %d km/h where the train does %.1f km/h", r.speed, t.Speed)
	}
	switch off := r.needle.angle - d.angle(t.Speed); {
	case !r.needle.straight:
		found.add(Illegible, "the needle is missing or broken")
	case math.Abs(off) > needleTolerance:
		found.add(either(off > 0, SpeedTooHigh, SpeedTooLow), "the needle points at %.0f km/h where the train does %.1f km/h", d.speed(r.needle.angle), t.Speed)
	}
	if r.face != "" {
		found.add(Illegible, "%s", r.face)
	}
}

// pointerColour follows table 8 of the ERA specification.
func pointerColour(t *Truth, look *modeLook, speed float64) Colour {
	allowed := t.Permitted
	if t.Monitoring == "RSM" {
		allowed = t.Release
	}
	switch {
	case look.tripped, t.Status == "IntS" && speed > allowed:
		return Red
	case t.overspeed() && !look.automatic:
		return Orange
	case t.Monitoring == "RSM" && !look.automatic:
		return Yellow
	case t.hasTarget() && speed >= t.Target:
		return t.aboveTarget(look)
	}
	return Grey
}

func urgency(c Colour) int { return slices.Index([]Colour{Grey, White, Yellow, Orange, Red}, c) }

func severity(status string) int {
	return slices.Index([]string{"NoS", "IndS", "OvS", "WaS", "IntS"}, status)
}

func compareStatus(r *reading, t *Truth, look *modeLook, found *findings) {
	// Within the grain there may be three colours: below a target, at it, and above a limit that equals it.
	fits := func(speed float64) bool { return r.pointer == pointerColour(t, look, speed) }
	if want := pointerColour(t, look, t.Speed+grain); r.pointer != want && !fits(t.Speed-grain) && !fits(min(max(t.Target, t.Speed-grain), t.Speed+grain)) {
		found.add(either(urgency(r.pointer) > urgency(want), FalseAlert, WarningMissing), "the pointer is %s instead of %s", r.pointer, want)
	}
	if r.statusWord != "" && r.statusWord != t.Status {
		found.add(either(severity(r.statusWord) > severity(t.Status), FalseAlert, WarningMissing), "the words say %s in the status %s", r.statusWord, t.Status)
	}
	if r.brake != t.Brake {
		found.add(either(r.brake, FalseAlert, WarningMissing), "the brake symbol is %s", map[bool]string{true: "shown without a brake", false: "missing"}[r.brake])
	}
}

func compareSymbols(r *reading, t *Truth, look *modeLook, found *findings) {
	if r.mode != t.Mode {
		found.add(WrongModeOrLevel, "the driver reads the mode %s where the EVC is in %s", r.mode, t.Mode)
	}
	if r.level != t.Level && (r.level != "" || t.Level != "NTC" || !look.hidesNTC) {
		found.add(WrongModeOrLevel, "the driver reads the level %q where the EVC is in %q", r.level, t.Level)
	}
}

func compareRequest(shown shownRequest, asked Request, found *findings) {
	switch {
	case shown.kind == "":
	case asked.ID == 0:
		found.add(FalseAlert, "a request is shown that the EVC has not made")
	case shown.kind != asked.Kind || !shown.names(asked):
		found.add(RequestHidden, "the request reads as %s %q where the EVC asks about %s %q", shown.kind, shown.subject, asked.Kind, asked.Subject)
	}
}

// names looks only at the end of the words, since a text follows its time and a level its arrow.
func (s shownRequest) names(asked Request) bool {
	for language := range languages {
		if strings.HasSuffix(s.subject, translate(asked.Subject, asked.Translatable, language)) {
			return true
		}
	}
	return false
}
