package checks

import (
	"errors"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/dev/manual"
)

func cruising() etcs.Order {
	o := etcs.Order{InCharge: true, Request: etcs.AckRequest{ID: 1, Kind: etcs.AckText, Text: etcs.NewText("Slow")}}
	o.Info = etcs.CyclicInfo{
		Mode: etcs.FS, Monitoring: etcs.CSM, Speed: 900, Permitted: 1000, Intervention: 1055,
		Mission: etcs.Mission{
			Valid: missionData, Driver: etcs.DriverID{'7'}, Level: etcs.Level2, RunningNumber: 1,
			Train: etcs.TrainData{Length: 200, Brakes: 135, MaxSpeed: 1600},
		},
		Planning: etcs.Planning{Ceiling: 1000, Authority: 900, SpeedChangeCount: 1, GradientCount: 1},
		Messages: etcs.Messages{Count: 1},
	}
	o.Info.Planning.SpeedChanges[0], o.Info.Planning.Gradients[0] = etcs.SpeedChange{Distance: 5, Speed: 800}, etcs.Gradient{End: 900}
	o.Info.Messages.List[0].Text = etcs.NewText("Hello")
	return o
}

type (
	order = etcs.Order
	info  = etcs.CyclicInfo
)

var breaches = []struct {
	want  string
	spoil func(*order, *info)
}{
	{"unknown protocol", func(o *order, _ *info) { o.Protocol = 2 }},
	{"unknown kind of request", func(o *order, _ *info) { o.Request.Kind = 9 }},
	{"lacks its number", func(o *order, _ *info) { o.Request.ID = 0 }},
	{"not printable", func(o *order, _ *info) { o.Request.Text[1] = 0x1B }},
	{"wrong mode", func(o *order, _ *info) { o.Request.Kind, o.Request.Mode = etcs.AckMode, etcs.FS }},
	{"not applied", func(o *order, _ *info) { o.Request.Kind = etcs.AckBrake }},
	{"not in charge", func(o *order, _ *info) { o.InCharge = false }},
	{"midnight", func(_ *order, c *info) { c.Clock = etcs.Day }},
	{"unknown mode", func(_ *order, c *info) { c.Mode = etcs.NL + 1 }},
	{"unknown brake", func(_ *order, c *info) { c.Brake = 3 }},
	{"speed is out of range", func(_ *order, c *info) { c.Speed = etcs.MaxSpeed + 1 }},
	{"negative", func(_ *order, c *info) { c.Position = -1 }},
	{"unknown entry", func(_ *order, c *info) { c.Allowed = 1 }},
	{"does not fit the mode", func(_ *order, c *info) { c.Mode, c.Monitoring = etcs.SH, etcs.TSM }},
	{"does not fit the mode", func(_ *order, c *info) { c.Mode, c.Monitoring = etcs.SR, etcs.RSM }},
	{"does not fit the monitoring", func(_ *order, c *info) { c.Monitoring = etcs.TSM }},
	{"limits without monitoring", func(_ *order, c *info) { c.Mode, c.Monitoring = etcs.SB, etcs.Unmonitored }},
	{"out of order", func(_ *order, c *info) { c.Intervention = 999 }},
	{"outside target monitoring", func(_ *order, c *info) { c.TargetDistance = 1 }},
	{"normal status above", func(_ *order, c *info) { c.Speed = 1001 }},
	{"overspeed below", func(_ *order, c *info) { c.Status = etcs.WaS }},
	{"release speed", func(_ *order, c *info) { c.Monitoring, c.Status = etcs.RSM, etcs.IndS }},
	{"brake command is missing", func(_ *order, c *info) { c.Status = etcs.IntS }},
	{"override", func(_ *order, c *info) { c.Override = true }},
	{"planning outside", func(_ *order, c *info) { c.Mode = etcs.SR }},
	{"unknown mission data", func(_ *order, c *info) { c.Mission.Valid |= 1 }},
	{"without its data", func(_ *order, c *info) { c.Mission.Valid = 0 }},
	{"train data", func(_ *order, c *info) { c.Mission.Train.Length = 0 }},
	{"driver ID", func(_ *order, c *info) { c.Mission.Driver[0] = '!' }},
	{"level", func(_ *order, c *info) { c.Mission.Level = 3 }},
	{"running number", func(_ *order, c *info) { c.Mission.RunningNumber = 0 }},
	{"ceiling", func(_ *order, c *info) { c.Planning.Ceiling = etcs.MaxSpeed + 1 }},
	{"indication", func(_ *order, c *info) { c.Planning.Indication = 901 }},
	{"speed change", func(_ *order, c *info) { c.Planning.SpeedChanges[0].Speed = 0 }},
	{"speed change", func(_ *order, c *info) { c.Planning.SpeedChangeCount = 99 }},
	{"gradient", func(_ *order, c *info) { c.Planning.Gradients[0].Slope = 255 }},
	{"gradient", func(_ *order, c *info) { c.Planning.GradientCount = 99 }},
	{"too many text", func(_ *order, c *info) { c.Messages.Count = 7 }},
	{"malformed text", func(_ *order, c *info) { c.Messages.List[0].Text[0] = '\n' }},
	{"indication status above", func(_ *order, c *info) { c.Monitoring, c.Status, c.Speed = etcs.TSM, etcs.IndS, 5000 }},
	{"indication status above", func(_ *order, c *info) { c.Monitoring, c.Status, c.Speed, c.Target = etcs.TSM, etcs.IndS, 1041, 1 }},
	{"indication status above", func(_ *order, c *info) { c.Monitoring, c.Status, c.Release = etcs.RSM, etcs.IndS, 899 }},
	{"wrong level", func(o *order, _ *info) { o.Request.Kind, o.Request.Level = etcs.AckLevel, etcs.Level1 }},
	{"wrong level", func(o *order, _ *info) { o.Request.Level = etcs.Level0 }},
	{"request's phrase", func(o *order, _ *info) { o.Request.Phrase = etcs.TextEnteringFS }},
	{"unknown entry", func(_ *order, c *info) { c.MoreAllowed = 1 << etcs.SelectStart }},
	{"in automatic driving", func(_ *order, c *info) { c.Mode, c.Brake = etcs.AD, etcs.ServiceBrake }},
	{"level does not fit", func(_ *order, c *info) { c.Mission.Level = etcs.Level0 }},
	{"level does not fit", func(_ *order, c *info) { c.Mode, c.Planning = etcs.UN, etcs.Planning{} }},
	{"SR's speed", func(_ *order, c *info) { c.Stored.Staff = etcs.StaffLimits{Speed: 400, Distance: 1} }},
	{"speed change", func(_ *order, c *info) { c.Planning.MoreSpeedChangeCount = 1 }},
	{"gradient", func(_ *order, c *info) { c.Planning.MoreGradients[3].End = 1 }},
	{"planned track condition", func(_ *order, c *info) { c.Planning.SignCount = 1 }},
	{"message's phrase", func(_ *order, c *info) { c.Messages.List[0].Phrase = etcs.TextNextStop }},
	{"message's phrase", func(_ *order, c *info) { c.Messages.List[0].Phrase = etcs.LastPhrase + 1 }},
	{"has room", func(_ *order, c *info) { c.Messages.Omitted = 1 }},
	{"announced level", func(_ *order, c *info) { c.Indicators.Announced = etcs.Level2 }},
	{"unknown track condition", func(_ *order, c *info) { c.Indicators.Signs[2].Manual = true }},
	{"time to indication", func(_ *order, c *info) { c.Indicators.TimeToIndication = 141 }},
	{"shown early", func(_ *order, c *info) { c.Indicators.TargetInCSM, c.Indicators.TimeToIndication = true, 1 }},
	{"tunnel", func(_ *order, c *info) { c.Indicators.TunnelDistance = 1 }},
	{"lowest supervised", func(_ *order, c *info) { c.Indicators.LowestSpeed = 1 }},
	{"geographical", func(_ *order, c *info) { c.Indicators.Kilometre = 1 }},
	{"direction", func(_ *order, c *info) { c.Mode = etcs.SM }},
	{"radio", func(_ *order, c *info) { c.Indicators.Radio = 3 }},
	{"reversing", func(_ *order, c *info) { c.Indicators.ReversingPermitted = true }},
	{"state of the ATO", func(_ *order, c *info) { c.ATO.Doors = 8 }},
	{"its selector", func(_ *order, c *info) { c.ATO.Warning = true }},
	{"status does not fit the mode", func(_ *order, c *info) { c.Mode = etcs.AD }},
	{"ATO's stop", func(_ *order, c *info) { c.ATO = etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOReady, Dwell: 1} }},
	{"ATO's advice", func(_ *order, c *info) {
		c.ATO = etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOReady, Skip: etcs.NoSkip, StopDistance: 901}
	}},
	{"choice of the train data", func(_ *order, c *info) { c.Stored.Details.Airtight = true }},
	{"is fitted", func(_ *order, c *info) { c.Stored.Levels = 1 << 3 }},
	{"national system", func(_ *order, c *info) { c.Stored.Levels = 1 << etcs.LevelNTC }},
	{"radio network", func(_ *order, c *info) { c.Stored.Networks[1] = 5 }},
	{"RBC data", func(_ *order, c *info) { c.Stored.RBC.Phone[0] = 'x' }},
	{"balise cover", func(_ *order, c *info) { c.Stored.VBCs[0] = 1 }},

	// The error gives the fields, their values and what is allowed.
	{
		"order 0 is implausible: the train data are out of range: Mission.Train.MaxSpeed is 160 (16 km/h). " +
			"Mission.Train.MaxSpeed is in 0.1 km/h, and must be a multiple of 50 from 50 to 4000 (5 to 400 km/h)",
		func(_ *order, c *info) { c.Mission.Train.MaxSpeed = 160 },
	},
	{
		"Intervention is 0 (0 km/h), Permitted is 1000 (100 km/h). Intervention must be at least Permitted",
		func(_ *order, c *info) { c.Intervention = 0 },
	},
	{"Target is 1001 (100.1 km/h)", func(_ *order, c *info) { c.Target = 1001 }},
	{"Release must be at most Intervention", func(_ *order, c *info) { c.Release = 1056 }},
	{"Release is 1 (0.1 km/h), Monitoring is 1 (CSM).", func(_ *order, c *info) { c.Release = 1 }},
	{"Mission.Train.Brakes is 29.", func(_ *order, c *info) { c.Mission.Train.Brakes = 29 }},
	{`Mission.Driver is "7\x1b", Mission.Valid is 0b11110.`, func(_ *order, c *info) { c.Mission.Driver[1] = 0x1B }},
	{`Request.Text is "S?ow" with the character U+001B.`, func(o *order, _ *info) { o.Request.Text[1] = 0x1B }},
	{"Request.ID is 1, InCharge is 0.", func(o *order, _ *info) { o.InCharge = false }},
	{"Planning.SpeedChanges[0].Distance is 901, Planning.Authority is 900.", func(_ *order, c *info) { c.Planning.SpeedChanges[0].Distance = 901 }},
	{"Planning.Gradients[1].End is 899,", func(_ *order, c *info) { c.Planning.SetGradients([]etcs.Gradient{{End: 900}, {End: 899}}) }},
	{"Planning.MoreGradients[2].Slope is -255.", func(_ *order, c *info) {
		c.Planning.SetGradients(append(make([]etcs.Gradient, 22), etcs.Gradient{Slope: -255}))
	}},
	{"Planning.SignCount is 13.", func(_ *order, c *info) { c.Planning.SignCount = 13 }},
	{"Planning.Signs[0].Distance is -1,", func(_ *order, c *info) { c.Planning.SetSigns([]etcs.PlannedSign{{Distance: -1}}) }},
	{"Planning.Signs[0].Sign is all zero.", func(_ *order, c *info) { c.Planning.SignCount = 1 }},
	{"Messages.List[0].Clock is 86400.", func(_ *order, c *info) { c.Messages.List[0].Clock = etcs.Day }},
	{"Indicators.SetSpeed is 6001", func(_ *order, c *info) { c.Indicators.SetSpeed = 6001 }},
	{"ATO.Status is 0, ATO.Selector is 2.", func(_ *order, c *info) { c.ATO.Selector = etcs.ATOOn }},
	{"ATO.Coasting is 1,", func(_ *order, c *info) { c.ATO = etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOReady, Coasting: true} }},
	{"ATO.Arrival is 86400,", func(_ *order, c *info) {
		c.ATO = etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOReady, Skip: etcs.NoSkip, Arrival: etcs.Day}
	}},
	{"Stored.NetworkType is 4.", func(_ *order, c *info) { c.Stored.NetworkType = 4 }},
	{"Stored.Network is 0, Stored.Networks[1] is 5.", func(_ *order, c *info) { c.Stored.Networks[1] = 5 }},
}

// Verifies: SR-09.
func TestEveryRuleRefusesItsBreach(t *testing.T) {
	if good := cruising(); Plausible(&good) != nil {
		t.Fatal(Plausible(&good))
	}
	refused := map[*rule]bool{}
	for _, breach := range breaches {
		o := cruising()
		breach.spoil(&o, &o.Info)
		if err, is := errors.AsType[*implausibleError](Plausible(&o)); is && strings.Contains(err.Error(), breach.want) {
			refused[err.rule] = true
		} else {
			t.Errorf("want %q, got %v", breach.want, Plausible(&o))
		}
	}
	for i := range rules {
		if !refused[&rules[i]] {
			t.Errorf("no case breaks the rule: %s", rules[i].demand)
		}
		if len(rules[i].fields()) == 0 {
			t.Errorf("this rule names no field: %s", rules[i].demand)
		}
	}
}

func TestTheManualListsTheRules(t *testing.T) {
	table := "| Rule |\n|---|\n"
	for _, r := range rules {
		table += "| " + r.demand + " |\n"
	}
	manual.Check(t, "../../docs/link.md", "rules", table)
}

func TestTheReleaseSpeedMayExceedThePermittedSpeed(t *testing.T) {
	for _, release := range []etcs.Speed{300, 0} {
		o := cruising()
		o.Info.Monitoring, o.Info.Status, o.Info.Speed, o.Info.Permitted, o.Info.Release = etcs.TSM, etcs.IndS, 290, 100, release
		if err := Plausible(&o); err != nil {
			t.Error(err)
		}
	}
}
