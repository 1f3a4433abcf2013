package checks

import "github.com/cabwatch/cabwatch/etcs"

const (
	tunnelDistanceMax = 99_999
	dwellMax          = 3600
)

var indicatorRules = []rule{
	infoRule("the announced level is unknown, or the present one",
		"`Indicators.Announced` must be 0, or one of 1, 2, 4 and 5 that is not `Mission.Level`",
		func(c *etcs.CyclicInfo) bool {
			level := c.Indicators.Announced
			return level == 0 || level.Valid() && level != c.Mission.Level
		}),
	listRule("an unknown track condition",
		"`Indicators.Signs[i]` must be all zero, or have a TC or LX symbol in the table of signs",
		signPlaces, func(c *etcs.CyclicInfo, i int) bool {
			sign := c.Indicators.Signs[i]
			return sign == etcs.Sign{} || sign.Valid()
		}),
	infoRule("the time to indication is out of place or range",
		"`Indicators.TimeToIndication` must be at most 140 (14 s), and 0 unless `Monitoring` is CSM",
		func(c *etcs.CyclicInfo) bool {
			left := c.Indicators.TimeToIndication
			return left == 0 || left <= etcs.MaxTimeToIndication && c.Monitoring == etcs.CSM
		}),
	infoRule("the tunnel stopping area is out of range",
		"`Indicators.Tunnel` must be at most 2. `Indicators.TunnelDistance` must be from 0 to 99999 m if that is "+
			"1 (ahead), and otherwise 0",
		func(c *etcs.CyclicInfo) bool {
			i := &c.Indicators
			return i.Tunnel <= etcs.TunnelInside && within(i.TunnelDistance, tunnelDistanceMax) &&
				implies(i.TunnelDistance > 0, i.Tunnel == etcs.TunnelAhead)
		}),
	infoRule("the lowest supervised speed is out of place or range",
		"`Indicators.LowestSpeed` must be at most 6000 (600 km/h), and 0 unless `Mode` is LS",
		func(c *etcs.CyclicInfo) bool {
			speed := c.Indicators.LowestSpeed
			return speed <= etcs.MaxSpeed && implies(speed > 0, c.Mode == etcs.LS)
		}),
	infoRule("the set speed is out of range", "`Indicators.SetSpeed` must be at most 6000 (600 km/h)",
		func(c *etcs.CyclicInfo) bool { return c.Indicators.SetSpeed <= etcs.MaxSpeed }),
	infoRule("the geographical position is negative, or not known",
		"`Indicators.Kilometre` must be at least 0, and 0 unless `Indicators.KilometreKnown` is 1",
		func(c *etcs.CyclicInfo) bool {
			return c.Indicators.Kilometre == 0 || c.Indicators.Kilometre > 0 && c.Indicators.KilometreKnown
		}),
	infoRule("the direction does not fit the mode",
		"`Indicators.Direction` must be 1 or 2 if `Mode` is SM, and otherwise 0",
		func(c *etcs.CyclicInfo) bool {
			return c.Indicators.Direction <= etcs.Backward && (c.Indicators.Direction != 0) == (c.Mode == etcs.SM)
		}),
	infoRule("an unknown state of the radio", "`Indicators.Radio` must be at most 2",
		func(c *etcs.CyclicInfo) bool { return c.Indicators.Radio <= etcs.RadioLost }),
	infoRule("reversing is permitted to a moving train",
		"`Indicators.ReversingPermitted` may be 1 only if `Speed` is 0",
		func(c *etcs.CyclicInfo) bool { return implies(c.Indicators.ReversingPermitted, c.Speed == 0) }),
}

func signPlaces(c *etcs.CyclicInfo) int { return len(c.Indicators.Signs) }

var atoRules = []rule{
	infoRule("a state of the ATO is unknown",
		"`ATO.Selector` must be at most 2, `ATO.Status` at most 5, `ATO.Accuracy` at most 3, `ATO.Doors` at most "+
			"7 and `ATO.Skip` at most 3",
		func(c *etcs.CyclicInfo) bool {
			a := &c.ATO
			return a.Selector <= etcs.ATOOn && a.Status <= etcs.ATOFailed && a.Accuracy <= etcs.Accurate &&
				a.Doors <= etcs.DoorsClosed && a.Skip <= etcs.SkipByDriver
		}),
	infoRule("the ATO's status does not fit its selector", "`ATO.Status` must not be 0 if `ATO.Selector` is 2 (on)",
		func(c *etcs.CyclicInfo) bool { return implies(c.ATO.Selector == etcs.ATOOn, c.ATO.Status != 0) }),
	infoRule("the ATO's status does not fit its selector",
		"Unless its selector is 2 (on), all other fields of `ATO` must be zero",
		func(c *etcs.CyclicInfo) bool {
			return c.ATO.Selector == etcs.ATOOn || c.ATO == etcs.ATO{Selector: c.ATO.Selector}
		}),
	infoRule("the ATO's status does not fit the mode",
		"`ATO.Status` must be 3 (engaged) or 4 (disengaging) exactly if `Mode` is AD",
		func(c *etcs.CyclicInfo) bool {
			return among(c.ATO.Status, etcs.ATOEngaged, etcs.ATODisengaging) == (c.Mode == etcs.AD)
		}),
	infoRule("the ATO's stop is out of place or range",
		"If `ATO.Accuracy` is given, `ATO.Skip` must be 0 and `ATO.Dwell` at most 3600 s. Otherwise `ATO.Doors`, "+
			"`ATO.Held` and `ATO.Dwell` must be 0",
		func(c *etcs.CyclicInfo) bool {
			a := &c.ATO
			if a.Accuracy != 0 {
				return a.Skip == 0 && a.Dwell <= dwellMax
			}
			return a.Doors == 0 && !a.Held && a.Dwell == 0
		}),
	infoRule("the ATO's advice is out of place or range",
		"If `ATO.Skip` is 0, then `ATO.Coasting`, `ATO.AdviceSpeed`, `ATO.Arrival`, `ATO.StopDistance`, "+
			"`ATO.AdviceChange` and `ATO.StopName` must be zero",
		func(c *etcs.CyclicInfo) bool {
			a := &c.ATO
			return a.Skip != 0 || !a.Coasting && a.AdviceSpeed == 0 && a.Arrival == 0 &&
				a.StopDistance == 0 && a.AdviceChange == 0 && a.StopName == etcs.Text{}
		}),
	infoRule("the ATO's advice is out of place or range",
		"`ATO.AdviceSpeed` must be at most 6000 (600 km/h) and `ATO.Arrival` below 86400, and `ATO.StopName` may "+
			"hold only the characters that a text allows",
		func(c *etcs.CyclicInfo) bool {
			return c.ATO.AdviceSpeed <= etcs.MaxSpeed && c.ATO.Arrival < etcs.Day && c.ATO.StopName.Valid()
		}),
	infoRule("the ATO's advice is out of place or range",
		"`ATO.StopDistance` and `ATO.AdviceChange` must be from 0 to `Planning.Authority`",
		func(c *etcs.CyclicInfo) bool {
			return within(c.ATO.StopDistance, c.Planning.Authority) && within(c.ATO.AdviceChange, c.Planning.Authority)
		}),
}
