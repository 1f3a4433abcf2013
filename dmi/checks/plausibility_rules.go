package checks

import "github.com/cabwatch/cabwatch/etcs"

const (
	entriesOfVersion1 = etcs.EntrySet(1<<(etcs.SelectOverride+1) - 1<<etcs.EnterDriverID)
	entriesOfVersion2 = etcs.MoreEntries(1<<(etcs.LastEntryKind+1) - 1<<etcs.SelectNonLeading)
)

// indicationSlack allows for a status that is found from distances, and a permitted speed that is
// solved for. It is the least margin at which a warning is due.
const indicationSlack = 4 * etcs.KmH

var rangeRules = []rule{
	infoRule("the clock is past midnight", "`Clock` must be below 86400",
		func(c *etcs.CyclicInfo) bool { return c.Clock < etcs.Day }),
	infoRule("unknown mode", "`Mode` must be from 1 to 15",
		func(c *etcs.CyclicInfo) bool { return c.Mode >= etcs.SB && c.Mode <= etcs.NL }),
	infoRule("unknown brake command", "`Brake` must be at most 2",
		func(c *etcs.CyclicInfo) bool { return c.Brake <= etcs.EmergencyBrake }),
	infoRule("a speed is out of range",
		"`Speed`, `Permitted`, `Intervention`, `Target` and `Release` must be at most 6000 (600 km/h)",
		func(c *etcs.CyclicInfo) bool {
			return max(c.Speed, c.Permitted, c.Intervention, c.Target, c.Release) <= etcs.MaxSpeed
		}),
	infoRule("a distance is negative", "`TargetDistance` and `Position` must be at least 0",
		func(c *etcs.CyclicInfo) bool { return c.TargetDistance >= 0 && c.Position >= 0 }),
	infoRule("an unknown entry is allowed",
		"`Allowed` may have only the bits 1 to 8, and `MoreAllowed` only the bits 9 to 30",
		func(c *etcs.CyclicInfo) bool {
			return c.Allowed&^entriesOfVersion1 == 0 && c.MoreAllowed&^entriesOfVersion2 == 0
		}),
}

var supervisionRules = []rule{
	infoRule("the monitoring does not fit the mode",
		"`Monitoring` must fit `Mode`: CSM, TSM or RSM in FS, OS, AD, SM and LS; CSM or TSM in SR and UN; CSM in "+
			"SH and RV; none in the other modes",
		monitoringFitsMode),
	infoRule("the status does not fit the monitoring",
		"`Status` must fit `Monitoring`: NoS, OvS, WaS or IntS in CSM; IndS, OvS, WaS or IntS in TSM; IndS or "+
			"IntS in RSM; NoS without monitoring",
		statusFitsMonitoring),
	infoRule("limits without monitoring", "`Intervention` must be 0 if `Monitoring` is none",
		func(c *etcs.CyclicInfo) bool { return implies(c.Monitoring == etcs.Unmonitored, c.Intervention == 0) }),
	infoRule("the limits are out of order", "`Intervention` must be at least `Permitted`",
		func(c *etcs.CyclicInfo) bool { return c.Permitted <= c.Intervention }),
	infoRule("the limits are out of order", "`Target` must be at most `Permitted`",
		func(c *etcs.CyclicInfo) bool { return c.Target <= c.Permitted }),
	infoRule("the limits are out of order", "`Release` must be at most `Intervention`",
		func(c *etcs.CyclicInfo) bool { return c.Release <= c.Intervention }),
	infoRule("a target outside target monitoring", "`Release` must be 0 if `Monitoring` is none or CSM",
		func(c *etcs.CyclicInfo) bool { return implies(c.Monitoring <= etcs.CSM, c.Release == 0) }),
	infoRule("a target outside target monitoring",
		"`Target` and `TargetDistance` must be 0 if `Monitoring` is none or CSM, unless `Indicators.TargetInCSM` "+
			"is 1; a distance is also allowed if `Mode` is RV",
		func(c *etcs.CyclicInfo) bool {
			none := c.Target == 0 && (c.TargetDistance == 0 || c.Mode == etcs.RV)
			return implies(c.Monitoring <= etcs.CSM, none || c.Indicators.TargetInCSM)
		}),
	infoRule("a target is shown early where none can be",
		"`Indicators.TargetInCSM` may be 1 only if `Monitoring` is CSM, `Indicators.TimeToIndication` is 0, and "+
			"`Mode` is FS, AD, SM, OS, SR or UN",
		func(c *etcs.CyclicInfo) bool {
			return !c.Indicators.TargetInCSM || c.Monitoring == etcs.CSM && c.Indicators.TimeToIndication == 0 &&
				among(c.Mode, etcs.FS, etcs.AD, etcs.SM, etcs.OS, etcs.SR, etcs.UN)
		}),
	infoRule("normal status above the permitted speed",
		"`Speed` must be at most `Permitted` if `Status` is NoS in CSM",
		func(c *etcs.CyclicInfo) bool {
			return implies(c.Monitoring == etcs.CSM && c.Status == etcs.NoS, c.Speed <= c.Permitted)
		}),
	infoRule("indication status above the limits",
		"If `Status` is IndS, `Speed` must be at most `Release` if `Monitoring` is RSM. In TSM it must be at most "+
			"`Intervention` and, unless `Target` and `Release` are both 0, at most `Release` or 4 km/h above "+
			"`Permitted`",
		func(c *etcs.CyclicInfo) bool { return implies(c.Status == etcs.IndS, withinLimits(c)) }),
	infoRule("overspeed below the permitted speed",
		"`Speed` must be at least `Permitted` if `Status` is OvS or WaS in CSM",
		func(c *etcs.CyclicInfo) bool {
			return implies(c.Monitoring == etcs.CSM && among(c.Status, etcs.OvS, etcs.WaS), c.Speed >= c.Permitted)
		}),
	infoRule("the release speed does not fit the target",
		"`Release` must be 0 unless `Target` is 0, and above 0 if `Monitoring` is RSM",
		func(c *etcs.CyclicInfo) bool {
			return implies(c.Release > 0, c.Target == 0) && implies(c.Monitoring == etcs.RSM, c.Release > 0)
		}),
	infoRule("a brake command is missing",
		"`Brake` must not be 0 if `Status` is IntS, and must be 2 (emergency) if `Mode` is TR or SF",
		func(c *etcs.CyclicInfo) bool {
			return implies(c.Status == etcs.IntS, c.Brake != etcs.NoBrake) &&
				implies(among(c.Mode, etcs.TR, etcs.SF), c.Brake == etcs.EmergencyBrake)
		}),
	infoRule("a brake command in automatic driving", "`Brake` must be 0 if `Mode` is AD",
		func(c *etcs.CyclicInfo) bool { return implies(c.Mode == etcs.AD, c.Brake == etcs.NoBrake) }),
	infoRule("override in a mode that has none", "`Override` may be 1 only if `Mode` is SR, SH, UN or SN",
		func(c *etcs.CyclicInfo) bool {
			return implies(c.Override, among(c.Mode, etcs.SR, etcs.SH, etcs.UN, etcs.SN))
		}),
	infoRule("planning outside its modes", "All of `Planning` must be zero unless `Mode` is FS, OS, AD or SM",
		func(c *etcs.CyclicInfo) bool {
			return among(c.Mode, etcs.FS, etcs.OS, etcs.AD, etcs.SM) || c.Planning == etcs.Planning{}
		}),
}

// withinLimits reports whether the speed fits the status IndS. A train that approaches a stop may
// keep its release speed, even while the order does not give that speed.
func withinLimits(c *etcs.CyclicInfo) bool {
	if c.Monitoring == etcs.RSM && c.Release > 0 {
		return c.Speed <= c.Release
	}
	releaseHidden := c.Target == 0 && c.Release == 0
	return c.Speed <= c.Intervention && (releaseHidden || c.Speed <= max(c.Permitted+indicationSlack, c.Release))
}

func monitoringFitsMode(c *etcs.CyclicInfo) bool {
	switch c.Mode {
	case etcs.FS, etcs.OS, etcs.AD, etcs.SM, etcs.LS:
		return among(c.Monitoring, etcs.CSM, etcs.TSM, etcs.RSM)
	case etcs.SR, etcs.UN:
		return among(c.Monitoring, etcs.CSM, etcs.TSM)
	case etcs.SH, etcs.RV:
		return c.Monitoring == etcs.CSM
	default:
		return c.Monitoring == etcs.Unmonitored
	}
}

func statusFitsMonitoring(c *etcs.CyclicInfo) bool {
	switch c.Monitoring {
	case etcs.CSM:
		return among(c.Status, etcs.NoS, etcs.OvS, etcs.WaS, etcs.IntS)
	case etcs.TSM:
		return among(c.Status, etcs.IndS, etcs.OvS, etcs.WaS, etcs.IntS)
	case etcs.RSM:
		return among(c.Status, etcs.IndS, etcs.IntS)
	default:
		return c.Status == etcs.NoS
	}
}
