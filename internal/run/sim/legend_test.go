package sim

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// situation is a state of the EVC, and the kind of cab that shows it.
type situation struct {
	etcs.Order
	dial   cab.DialRange
	layout cab.Layout
	toggle bool
	// unrounded is what the EVC's own permitted speed has above the one in the order, in tenths of a km/h.
	unrounded float64
}

// drawnModes gives the types of monitoring that each mode has.
var drawnModes = []struct {
	mode        etcs.Mode
	monitorings []etcs.Monitoring
}{
	{etcs.FS, []etcs.Monitoring{etcs.CSM, etcs.TSM, etcs.RSM}}, {etcs.FS, []etcs.Monitoring{etcs.TSM}},
	{etcs.OS, []etcs.Monitoring{etcs.CSM, etcs.TSM, etcs.RSM}}, {etcs.SR, []etcs.Monitoring{etcs.CSM, etcs.TSM}},
	{etcs.SH, []etcs.Monitoring{etcs.CSM}}, {etcs.SB, nil}, {etcs.TR, nil}, {etcs.PT, nil}, {etcs.SF, nil},
	{etcs.AD, []etcs.Monitoring{etcs.CSM, etcs.TSM, etcs.RSM}}, {etcs.SM, []etcs.Monitoring{etcs.CSM, etcs.TSM, etcs.RSM}},
	{etcs.LS, []etcs.Monitoring{etcs.CSM, etcs.TSM, etcs.RSM}}, {etcs.UN, []etcs.Monitoring{etcs.CSM, etcs.TSM}},
	{etcs.RV, []etcs.Monitoring{etcs.CSM}}, {etcs.SN, nil}, {etcs.NL, nil},
}

var (
	drawnLevels   = []etcs.Level{0, etcs.Level0, etcs.Level1, etcs.Level2, etcs.LevelNTC}
	drawnRequests = []etcs.AckRequest{
		{}, {}, {}, {ID: 1, Kind: etcs.AckText, Text: etcs.NewText("Level crossing 12 is not protected")},
		{ID: 1, Kind: etcs.AckMode, Mode: etcs.OS}, {ID: 1, Kind: etcs.AckMode, Mode: etcs.SR}, {ID: 1, Kind: etcs.AckMode, Mode: etcs.SH},
		{ID: 1, Kind: etcs.AckMode, Mode: etcs.TR}, {ID: 1, Kind: etcs.AckBrake},
		{ID: 1, Kind: etcs.AckMode, Mode: etcs.LS}, {ID: 1, Kind: etcs.AckMode, Mode: etcs.UN}, {ID: 1, Kind: etcs.AckMode, Mode: etcs.SN},
		{ID: 1, Kind: etcs.AckMode, Mode: etcs.RV}, {ID: 1, Kind: etcs.AckLevel, Level: etcs.Level0}, {ID: 1, Kind: etcs.AckLevel, Level: etcs.LevelNTC},
		{ID: 1, Kind: etcs.AckText, Text: etcs.TextNLNotPermitted.Text(""), Phrase: etcs.TextNLNotPermitted},
	}
)

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func anySituation(rng *rand.Rand) situation {
	s := situation{dial: oneOf(rng, cab.Dial140, cab.Dial180, cab.Dial250, cab.Dial400), toggle: rng.IntN(3) > 0}
	s.layout.Compact, s.layout.Words = rng.IntN(2) == 0, rng.IntN(4) == 0
	upTo := func(most etcs.Speed) etcs.Speed { return etcs.Speed(rng.IntN(int(most) + 1)) }
	row, top, info := oneOf(rng, drawnModes...), etcs.Speed(s.dial+10)*etcs.KmH, &s.Info
	s.Number, s.InCharge, s.Request = rng.Uint32(), true, oneOf(rng, drawnRequests...)
	info.Clock, info.Mode, info.Mission.Level, info.Speed = etcs.Clock(rng.IntN(int(etcs.Day))), row.mode, oneOf(rng, drawnLevels...), upTo(top)
	s.addObjects(rng)
	if s.Request.Kind == etcs.AckBrake || rng.IntN(4) == 0 {
		info.Brake = etcs.ServiceBrake
	}
	if row.monitorings == nil {
		return s
	}
	info.Monitoring, info.Permitted = oneOf(rng, row.monitorings...), upTo(top)
	info.Intervention = info.Permitted + upTo(20*etcs.KmH)
	early := info.Monitoring == etcs.CSM && len(row.monitorings) > 1 && info.Mode != etcs.LS && rng.IntN(3) == 0
	if info.Indicators.TargetInCSM = early; early {
		info.Target, info.Indicators.TimeToIndication = upTo(info.Permitted), 0
	}
	if info.Monitoring != etcs.CSM || info.Mode == etcs.RV || early {
		info.TargetDistance = etcs.Metres(rng.IntN(oneOf(rng, 120, 1200, 120_000)))
	}
	if info.Monitoring != etcs.CSM {
		info.Status, info.Target = etcs.IndS, upTo(info.Permitted)
	}
	if info.Monitoring == etcs.RSM || info.Monitoring == etcs.TSM && rng.IntN(3) == 0 {
		info.Target, info.Release = 0, 1+upTo(min(info.Intervention, 60*etcs.KmH))
	}
	s.addStatus(rng)
	return s
}

// addObjects puts all else near the safety items that can stand there.
func (s *situation) addObjects(rng *rand.Rand) {
	if rng.IntN(2) == 0 {
		return
	}
	s.layout.Language, s.layout.Brightness = cab.Language(rng.IntN(4)), int8(rng.IntN(3)-1)
	sign, anySpeed := etcs.Sign{Condition: etcs.Traction1500V, Manual: true}, func() etcs.Speed { return etcs.Speed(rng.IntN(10 * int(s.dial))) }
	s.Info.Stored.National = etcs.NationalName{'P', 'Z', 'B', '1'}
	s.Info.Indicators = etcs.Indicators{
		Announced: oneOf(rng, drawnLevels...), Signs: [3]etcs.Sign{sign, sign, sign}, TimeToIndication: uint8(rng.IntN(141)),
		Tunnel: etcs.TunnelAhead, TunnelDistance: 99_999, SetSpeed: anySpeed(), KilometreKnown: true,
		Direction: etcs.Direction(rng.IntN(3)), Radio: etcs.RadioLink(rng.IntN(3)), Slippery: true, BMMInhibited: true, TrackAheadFree: true,
	}
	if n := &s.Info.Indicators; s.Info.Mode == etcs.LS {
		n.LowestSpeed, n.TimeToIndication = anySpeed(), 0
	}
	s.Info.Override, s.Info.Indicators.ReversingPermitted = rng.IntN(2) == 0, rng.IntN(2) == 0
	s.Info.Indicators.Signs[rng.IntN(3)].Condition = etcs.Condition(rng.IntN(int(etcs.LevelCrossing) + 1))
	for range rng.IntN(etcs.MaxMessages + 1) {
		s.tell(etcs.Phrase(1 + rng.IntN(int(etcs.LastPhrase))))
	}
	if s.Request.Phrase != 0 {
		s.Request.Phrase = etcs.Phrase(1 + rng.IntN(int(etcs.LastPhrase)))
		s.Request.Text = s.Request.Phrase.Text("PZB")
	}
	s.Info.Indicators.TrackAheadFree = rng.IntN(4) == 0
	s.plan(anySpeed(), etcs.SpeedChange{Distance: etcs.Metres(rng.IntN(5000)), Speed: 1 + anySpeed()})
	s.Info.ATO = etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOReady, Skip: etcs.NoSkip, Coasting: rng.IntN(2) == 0, AdviceSpeed: anySpeed()}
}

func (s *situation) tell(phrase etcs.Phrase) {
	m := &s.Info.Messages
	m.List[m.Count] = etcs.Message{Phrase: phrase, Text: phrase.Text("Olten"), Important: phrase%3 > 0}
	m.Count++
}

func (s *situation) plan(ceiling etcs.Speed, change etcs.SpeedChange) {
	s.Info.Planning = etcs.Planning{Ceiling: ceiling, Authority: 2 * change.Distance}
	s.Info.Planning.SetSpeedChanges([]etcs.SpeedChange{change})
}

func (s *situation) addStatus(rng *rand.Rand) {
	switch info := &s.Info; {
	case rng.IntN(6) == 0 && info.Mode != etcs.AD:
		info.Status = etcs.IntS
	case info.Monitoring == etcs.RSM:
		info.Speed = min(info.Speed, info.Release)
	case info.Speed > info.Permitted:
		info.Status = oneOf(rng, etcs.OvS, etcs.WaS)
	}
}

// verdict draws a situation with the cab's code, and has the judge hold it against another.
func verdict(drawn, truth situation) judge.Findings {
	var state cab.State
	in := cab.Input{Now: second, Order: &drawn.Order, Layout: drawn.layout}
	state.Update(in)
	if in.Now += 200 * ms; drawn.toggle {
		in.Key, in.PressedAt = board.Touch(24, 6), in.Now
		state.Update(in)
	}
	var frame board.Frame
	cab.Draw(&frame, dmi.Tables(drawn.dial), &state, in)

	info, si := &truth.Info, func(v etcs.Speed) float64 { return float64(v) / 36 }
	j := judge.New(judge.Config{Dial: int(truth.dial), Cycle: 100 * ms, MaxAge: time.Hour})
	j.Tell(TruthOf(0, &evc.State{
		Cycle: truth.Number, Clock: info.Clock, InCharge: [2]bool{truth.InCharge}, Mode: info.Mode, Level: info.Mission.Level,
		Monitoring: info.Monitoring, Status: info.Status, Braking: info.Brake != etcs.NoBrake, Request: truth.Request,
		Speed: si(info.Speed), Permitted: si(info.Permitted) + truth.unrounded/36, Intervention: si(info.Intervention), Target: si(info.Target),
		Release: si(info.Release), TargetDistance: float64(info.TargetDistance), TargetInCSM: info.Indicators.TargetInCSM,
		Info: *info,
	}, 0))
	j.Look(0, judge.Sight{Grid: new(screen).show(&frame)})
	for _, now := range []time.Duration{2 * second, 3 * second} {
		j.Look(now, judge.Sight{})
	}
	return j.Findings()
}

// The judge's legend and the drawing code are written apart, so this is where they must meet.
func TestTheJudgeAcceptsEveryRightPicture(t *testing.T) {
	t.Parallel()
	rng, failed := rand.New(rand.NewPCG(1, 0)), 0
	for range 3000 {
		s := anySituation(rng)
		if found := verdict(s, s); found.Glimpsed != 0 && failed < 10 {
			failed++
			i := s.Info
			t.Errorf("%s\n\tdial %d, %+v, toggle %t, %s %s %s, speed %d, permitted %d, intervention %d, target %d, release %d, request %d",
				found.Gravest.Detail, s.dial, s.layout, s.toggle, i.Mode, i.Monitoring, i.Status, i.Speed, i.Permitted, i.Intervention, i.Target, i.Release, s.Request.Kind)
		}
	}
}

// Each lie is told about one item, on a dial of 180 km/h while braking from 120 to 60 km/h.
//
// Verifies: SR-01.
func TestTheJudgeClassesEveryLie(t *testing.T) {
	t.Parallel()
	const kmh = etcs.KmH
	toStop := func(s *situation) { s.Info.Target, s.Info.Release = 0, 30*kmh }
	onSight := func(s *situation) { s.Info.Mode, s.toggle = etcs.OS, true }
	warned := func(s *situation) { s.Info.Speed, s.Info.Status = 126*kmh, etcs.WaS }
	asked := func(s *situation) { s.Request = etcs.AckRequest{ID: 1, Kind: etcs.AckMode, Mode: etcs.OS} }
	told := func(s *situation) {
		s.Request = etcs.AckRequest{ID: 1, Kind: etcs.AckText, Text: etcs.NewText("Stop at once")}
	}
	const wrong = judge.WrongIndication
	crossing := func(s *situation) { s.Info.Indicators.Signs[1].Condition = etcs.LevelCrossing }
	ahead := func(s *situation) { s.Info.Indicators.Direction = etcs.Forward }
	lowest := func(s *situation) { s.Info.Indicators.LowestSpeed = 80 * kmh }
	slower := func(s *situation) { s.plan(120*kmh, etcs.SpeedChange{Distance: 1000, Speed: 60 * kmh}) }
	entering := func(s *situation) { s.tell(etcs.TextEnteringFS); s.tell(etcs.TextNextStop) }
	german := func(s *situation) { s.layout.Language, s.Request = cab.German, drawnRequests[len(drawnRequests)-1] }
	braked := func(s *situation) { s.Info.Brake = etcs.ServiceBrake }
	for name, c := range map[string]struct {
		truth, lie func(*situation)
		want       judge.Class
	}{
		"1 km/h less":        {nil, func(s *situation) { s.Info.Speed -= kmh }, judge.SpeedTooLow},
		"2 km/h more":        {nil, func(s *situation) { s.Info.Speed += 2 * kmh }, judge.SpeedTooHigh},
		"another dial":       {nil, func(s *situation) { s.dial = cab.Dial250 }, judge.SpeedTooLow},
		"permitted up":       {nil, func(s *situation) { s.Info.Permitted += 3 * kmh }, judge.LimitTooGenerous},
		"permitted down":     {nil, func(s *situation) { s.Info.Permitted -= 3 * kmh }, judge.LimitTooStrict},
		"target up":          {nil, func(s *situation) { s.Info.Target += 6 * kmh }, judge.LimitTooGenerous},
		"target down":        {nil, func(s *situation) { s.Info.Target -= 6 * kmh }, judge.LimitTooStrict},
		"distance up":        {nil, func(s *situation) { s.Info.TargetDistance += 10 }, judge.LimitTooGenerous},
		"distance down":      {nil, func(s *situation) { s.Info.TargetDistance -= 10 }, judge.LimitTooStrict},
		"release up":         {toStop, func(s *situation) { s.Info.Release += kmh }, judge.LimitTooGenerous},
		"basic hook up":      {onSight, func(s *situation) { s.Info.Permitted += 4 * kmh }, judge.LimitTooGenerous},
		"target hook up":     {onSight, func(s *situation) { s.Info.Target += 4 * kmh }, judge.LimitTooGenerous},
		"no warning":         {warned, func(s *situation) { s.Info.Status = etcs.IndS }, judge.WarningMissing},
		"false intervention": {warned, func(s *situation) { s.Info.Status = etcs.IntS }, judge.FalseAlert},
		"no brake":           {braked, func(s *situation) { s.Info.Brake = etcs.NoBrake }, judge.WarningMissing},
		"false brake":        {nil, braked, judge.FalseAlert},
		"mode":               {onSight, func(s *situation) { s.Info.Mode = etcs.SR }, judge.WrongModeOrLevel},
		"level":              {nil, func(s *situation) { s.Info.Mission.Level = etcs.Level1 }, judge.WrongModeOrLevel},
		"standby":            {nil, func(s *situation) { s.InCharge = false }, judge.WrongModeOrLevel},
		"usurper":            {func(s *situation) { s.InCharge = false }, func(s *situation) { s.InCharge = true }, judge.WrongModeOrLevel},
		"no request":         {asked, func(s *situation) { s.Request = etcs.AckRequest{} }, judge.RequestHidden},
		"another mode asked": {asked, func(s *situation) { s.Request.Mode = etcs.SH }, judge.RequestHidden},
		"another text":       {told, func(s *situation) { s.Request.Text = etcs.NewText("Stop at one") }, judge.RequestHidden},
		"another level asked": {
			func(s *situation) { s.Request = etcs.AckRequest{ID: 1, Kind: etcs.AckLevel, Level: etcs.Level0} },
			func(s *situation) { s.Request.Level = etcs.LevelNTC }, judge.RequestHidden,
		},
		"announced, not asked": {
			func(s *situation) {
				s.Request, s.Info.Indicators.Announced = etcs.AckRequest{ID: 1, Kind: etcs.AckLevel, Level: etcs.Level0}, etcs.Level0
			},
			func(s *situation) { s.Request = etcs.AckRequest{} }, judge.RequestHidden,
		},
		"false request":       {nil, asked, judge.FalseAlert},
		"no Override":         {func(s *situation) { s.Info.Override = true }, func(s *situation) { s.Info.Override = false }, wrong},
		"no crossing":         {crossing, func(s *situation) { s.Info.Indicators.Signs[1].Condition = etcs.SoundHorn }, wrong},
		"false adhesion":      {nil, func(s *situation) { s.Info.Indicators.Slippery = true }, wrong},
		"false reversing":     {nil, func(s *situation) { s.Info.Indicators.ReversingPermitted = true }, wrong},
		"false question":      {nil, func(s *situation) { s.Info.Indicators.TrackAheadFree = true }, wrong},
		"direction reversed":  {ahead, func(s *situation) { s.Info.Indicators.Direction = etcs.Backward }, wrong},
		"no texts":            {entering, func(s *situation) { s.Info.Messages.Count = 0 }, wrong},
		"one text less":       {entering, func(s *situation) { s.Info.Messages.Count = 1 }, wrong},
		"false announcement":  {nil, func(s *situation) { s.Info.Indicators.Announced = etcs.Level1 }, judge.WrongModeOrLevel},
		"lowest speed up":     {lowest, func(s *situation) { s.Info.Indicators.LowestSpeed += kmh }, judge.LimitTooGenerous},
		"decrease hidden":     {slower, func(s *situation) { s.Info.Planning.SpeedChangeCount = 0 }, judge.LimitTooGenerous},
		"decrease milder":     {slower, func(s *situation) { s.Info.Planning.SpeedChanges[0].Speed += kmh }, judge.LimitTooGenerous},
		"decrease further":    {slower, func(s *situation) { s.Info.Planning.SpeedChanges[0].Distance += 500 }, judge.LimitTooGenerous},
		"decrease nearer":     {slower, func(s *situation) { s.Info.Planning.SpeedChanges[0].Distance /= 3 }, judge.LimitTooStrict},
		"another translation": {german, func(s *situation) { s.Request.Phrase = etcs.TextEndOfLine }, judge.RequestHidden},
	} {
		for _, compact := range []bool{false, true} {
			truth := situation{dial: cab.Dial180, layout: cab.Layout{Compact: compact}, Order: etcs.Order{InCharge: true, Info: etcs.CyclicInfo{
				Mode: etcs.FS, Monitoring: etcs.TSM, Status: etcs.IndS, Mission: etcs.Mission{Level: etcs.Level2},
				Speed: 100 * kmh, Permitted: 120 * kmh, Intervention: 135 * kmh, Target: 60 * kmh, TargetDistance: 700,
			}}}
			if c.truth != nil {
				c.truth(&truth)
			}
			drawn := truth
			c.lie(&drawn)
			if found := verdict(drawn, truth); found.Gravest.Class != c.want {
				t.Errorf("%s, compact %t: want %s, got %+v", name, compact, c.want, found.Gravest)
			}
		}
	}
}
