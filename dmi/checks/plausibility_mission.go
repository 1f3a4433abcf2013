package checks

import (
	"slices"

	"github.com/cabwatch/cabwatch/etcs"
)

const missionData = etcs.EntrySet(1<<(etcs.EnterRunningNumber+1) - 1<<etcs.EnterDriverID)

var missionRules = []rule{
	infoRule("unknown mission data", "`Mission.Valid` may have only the bits 1 to 4",
		func(c *etcs.CyclicInfo) bool { return c.Mission.Valid&^missionData == 0 }),
	infoRule("a mission without its data",
		"`Mission.Valid` must have the bits 1 to 4 if `Mode` is FS, OS, SR, AD, LS, UN, SN or RV, and the bits 1 "+
			"and 2 in SM and NL",
		func(c *etcs.CyclicInfo) bool {
			valid := c.Mission.Valid
			needsAll := among(c.Mode, etcs.FS, etcs.OS, etcs.SR, etcs.AD, etcs.LS, etcs.UN, etcs.SN, etcs.RV)
			return implies(needsAll, valid == missionData) &&
				implies(among(c.Mode, etcs.SM, etcs.NL), valid.Has(etcs.EnterDriverID) && valid.Has(etcs.EnterLevel))
		}),
	infoRule("the train data are out of range", "`Mission.Train.Length` must be from 1 to 4095 m",
		func(c *etcs.CyclicInfo) bool {
			return c.Mission.Train.Length >= etcs.MinTrainLength && c.Mission.Train.Length <= etcs.MaxTrainLength
		}),
	infoRule("the train data are out of range", "`Mission.Train.Brakes` must be from 30 to 250 %",
		func(c *etcs.CyclicInfo) bool {
			return c.Mission.Train.Brakes >= etcs.MinBrakes && c.Mission.Train.Brakes <= etcs.MaxBrakes
		}),
	infoRule("the train data are out of range",
		"`Mission.Train.MaxSpeed` is in 0.1 km/h, and must be a multiple of 50 from 50 to 4000 (5 to 400 km/h)",
		func(c *etcs.CyclicInfo) bool {
			speed := c.Mission.Train.MaxSpeed
			return speed > 0 && speed <= etcs.MaxTrainSpeed && speed%etcs.TrainSpeedStep == 0
		}),
	infoRule("a malformed driver ID",
		"`Mission.Driver` must be ASCII letters and digits if `Mission.Valid` has bit 1, and otherwise empty",
		func(c *etcs.CyclicInfo) bool { return given(c, etcs.EnterDriverID, c.Mission.Driver) }),
	infoRule("an unknown level", "`Mission.Level` must be 1, 2, 4 or 5 if `Mission.Valid` has bit 2, and otherwise 0",
		func(c *etcs.CyclicInfo) bool { return given(c, etcs.EnterLevel, c.Mission.Level) }),
	infoRule("the level does not fit the mode",
		"`Mission.Level` must fit `Mode`: 1 or 2 in FS, AD, LS, OS, SR and RV; 2 in SM; 4 (level 0) in UN; 5 "+
			"(NTC) in SN",
		levelFitsMode),
	infoRule("SR's speed and distance are out of place or range",
		"`Stored.Staff.Speed` and `Stored.Staff.Distance` must both be 0 or, if `Mode` is SR, a multiple of 50 "+
			"from 50 to 6000 (5 to 600 km/h) and 1 to 100000 m",
		func(c *etcs.CyclicInfo) bool {
			return c.Stored.Staff == etcs.StaffLimits{} || c.Mode == etcs.SR && c.Stored.Staff.Valid()
		}),
	infoRule("a malformed running number",
		"`Mission.RunningNumber` must be from 1 to 99999999 if `Mission.Valid` has bit 4, and otherwise 0",
		func(c *etcs.CyclicInfo) bool { return given(c, etcs.EnterRunningNumber, c.Mission.RunningNumber) }),
}

// given holds if a mission value is well formed when it is marked valid, and zero when it is not.
func given[V interface {
	comparable
	Valid() bool
}](c *etcs.CyclicInfo, kind etcs.EntryKind, value V) bool {
	var zero V
	if c.Mission.Valid.Has(kind) {
		return value.Valid()
	}
	return value == zero
}

func levelFitsMode(c *etcs.CyclicInfo) bool {
	switch level := c.Mission.Level; c.Mode {
	case etcs.UN:
		return level == etcs.Level0
	case etcs.SN:
		return level == etcs.LevelNTC
	case etcs.SM:
		return level == etcs.Level2
	case etcs.FS, etcs.AD, etcs.LS, etcs.OS, etcs.SR, etcs.RV:
		return among(level, etcs.Level1, etcs.Level2)
	default:
		return true
	}
}

const everyLevel = etcs.LevelSet(1<<etcs.Level0 | 1<<etcs.Level1 | 1<<etcs.Level2 | 1<<etcs.LevelNTC)

var storedRules = []rule{
	infoRule("a choice of the train data is out of range",
		"`Stored.Details.Category` must be from 1 to 18, `Stored.Details.AxleLoad` from 1 to 13 and "+
			"`Stored.Details.Gauge` from 1 to 5, unless these and `Stored.Details.Airtight` are all 0",
		func(c *etcs.CyclicInfo) bool {
			return c.Stored.Details == etcs.TrainDetails{} || c.Stored.Details.Valid()
		}),
	infoRule("an unknown level is fitted", "`Stored.Levels` may have only the bits 1, 2, 4 and 5",
		func(c *etcs.CyclicInfo) bool { return c.Stored.Levels&^everyLevel == 0 }),
	infoRule("a malformed national system",
		"`Stored.National` must be ASCII letters and digits, and may be empty only if `Stored.Levels` lacks bit 5",
		func(c *etcs.CyclicInfo) bool {
			s := &c.Stored
			return s.National == etcs.NationalName{} && !s.Levels.Has(etcs.LevelNTC) || s.National.Valid()
		}),
	infoRule("a radio network is out of range", "`Stored.NetworkType` must be at most 3",
		func(c *etcs.CyclicInfo) bool { return c.Stored.NetworkType <= etcs.GSMR }),
	infoRule("a radio network is out of range",
		"`Stored.Network` and each of `Stored.Networks` must be at most 999999, and the list must have its zeros "+
			"last",
		func(c *etcs.CyclicInfo) bool {
			s := &c.Stored
			highest := max(s.Network, s.Networks[0], s.Networks[1], s.Networks[2])
			return (highest == 0 || highest.Valid()) &&
				implies(s.Networks[1] != 0, s.Networks[0] != 0) && implies(s.Networks[2] != 0, s.Networks[1] != 0)
		}),
	infoRule("malformed RBC data",
		"`Stored.RBC.ID` must be at most 16777214, and `Stored.RBC.Phone` may hold only ASCII digits",
		func(c *etcs.CyclicInfo) bool { return c.Stored.RBC.Valid() }),
	infoRule("a virtual balise cover is out of range",
		"`Stored.VBCCount` must be at most 4 and count all of `Stored.VBCs`, each of which is at most 16777215",
		func(c *etcs.CyclicInfo) bool {
			s := &c.Stored
			return s.VBCCount <= etcs.MaxVBCs && allZero(s.VBCs[s.VBCCount:]) && slices.Max(s.VBCs[:]) <= etcs.MaxVBC
		}),
}
