package sim

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// TruthOf puts the EVC's state into the judge's terms, for the DMI in one place.
func TruthOf(now time.Duration, s *evc.State, place int) judge.Truth {
	const kmh = 3.6
	t := judge.Truth{
		At: now, Cycle: s.Cycle, Clock: int(s.Clock), InCharge: s.InCharge[place],
		Mode: s.Mode.String(), Level: s.Level.Name(), Monitoring: s.Monitoring.String(), Status: s.Status.String(), Brake: s.Braking,
		Speed: kmh * s.Speed, Permitted: kmh * s.Permitted, Intervention: kmh * s.Intervention,
		Target: kmh * s.Target, Release: kmh * s.Release, Distance: s.TargetDistance, TargetInCSM: s.TargetInCSM,
	}
	addIndications(&t, &s.Info)
	if t.InCharge && s.Request.ID != 0 {
		t.Request = requestOf(&s.Request)
	}
	return t
}

func inKmH(speed etcs.Speed) float64 { return float64(speed) / float64(etcs.KmH) }

func addIndications(t *judge.Truth, info *etcs.CyclicInfo) {
	n := &info.Indicators
	crossing := slices.ContainsFunc(n.Signs[:], func(s etcs.Sign) bool { return s.Condition == etcs.LevelCrossing })
	for _, s := range [...]struct {
		symbol judge.Symbols
		due    bool
	}{
		{judge.Override, info.Override}, {judge.SlipperyRail, n.Slippery}, {judge.LevelCrossing, crossing},
		{judge.ReversingPermitted, n.ReversingPermitted}, {judge.TrackAheadFree, n.TrackAheadFree},
		{judge.Forward, n.Direction == etcs.Forward}, {judge.Backward, n.Direction == etcs.Backward},
	} {
		if s.due {
			t.Symbols |= s.symbol
		}
	}
	t.Announced, t.Lowest, t.Decrease = n.Announced.Name(), inKmH(n.LowestSpeed), nearestDecrease(&info.Planning)
	for i := range info.Messages.Count {
		m := &info.Messages.List[i]
		t.Texts = append(t.Texts, judge.Text{Words: m.Text.String(), Important: m.Important, Translatable: m.Phrase != 0})
	}
	t.WaitingTexts = int(info.Messages.Omitted)
	if info.Mission.Valid.Has(etcs.EnterTrainData) {
		t.Train = trainOf(info.Mission.Train, info.Stored.Details)
	}
}

func nearestDecrease(p *etcs.Planning) judge.Decrease {
	before := p.Ceiling
	for i := range p.SpeedChangeTotal() {
		change := p.SpeedChangeAt(i)
		if change.Speed <= before {
			return judge.Decrease{Speed: inKmH(change.Speed), Distance: float64(change.Distance)}
		}
		before = change.Speed
	}
	return judge.Decrease{Distance: float64(p.Authority)}
}

func trainOf(data etcs.TrainData, details etcs.TrainDetails) judge.Train {
	return judge.Train{
		Length: int(data.Length), Brakes: int(data.Brakes), MaxSpeed: inKmH(data.MaxSpeed), Airtight: details.Airtight,
		Category: details.Category.String(), AxleLoad: details.AxleLoad.String(), Gauge: details.Gauge.String(),
	}
}

// EntryOf puts an entry that has reached the EVC into the judge's terms.
func EntryOf(e *etcs.DriverEntry) judge.Entry {
	return judge.Entry{Number: e.Number, Kind: e.Kind.String(), Values: valuesOf(e)}
}

func valuesOf(e *etcs.DriverEntry) []string {
	v := &e.Values
	characters := func(padded []byte) string { return string(bytes.TrimRight(padded, "\x00")) }
	either := func(no, yes string) []string { return []string{map[bool]string{false: no, true: yes}[v.Yes]} }
	switch e.Kind {
	case etcs.EnterDriverID:
		return []string{characters(e.Driver[:])}
	case etcs.EnterLevel:
		return []string{e.Level.Name()}
	case etcs.EnterTrainData:
		return trainOf(e.Train, v.Details).Values()
	case etcs.EnterRunningNumber:
		return []string{fmt.Sprint(e.RunningNumber)}
	case etcs.EnterAdhesion:
		return either("Non slippery", "Slippery rail")
	case etcs.EnterATOSelector:
		return either("Stand-by", "On")
	case etcs.EnterOneRadioSystem:
		return either("No", "Yes")
	case etcs.EnterStaffLimits:
		return []string{fmt.Sprint(inKmH(v.Staff.Speed)), fmt.Sprint(v.Staff.Distance)}
	case etcs.EnterSetVBC, etcs.EnterRemoveVBC:
		return []string{fmt.Sprint(v.VBC)}
	case etcs.EnterRBCData:
		return strings.Fields(fmt.Sprint(v.RBC.ID, " ", characters(v.RBC.Phone[:])))
	case etcs.EnterNetworkType:
		names := map[etcs.NetworkType]string{etcs.FRMCS: "FRMCS", etcs.FRMCSAndGSMR: "FRMCS+GSM-R", etcs.GSMR: "GSM-R"}
		return []string{names[v.NetworkType]}
	case etcs.EnterNetworkID:
		return []string{fmt.Sprint(v.Network)}
	}
	return nil
}

// TellPress tells a judge of a key or a touch. A finger that comes down answers nothing until it lifts.
func TellPress(j *judge.Judge, stroke board.Stroke) {
	column, row, touch := stroke.Key.Touched()
	switch finger, lift := stroke.Key.Halves(); {
	case finger, stroke.Key == board.NoKey:
	case lift:
		j.Lift(stroke.At, column, row)
	case touch:
		j.Touch(stroke.At, column, row)
	case stroke.Key == board.Enter:
		j.Enter(stroke.At)
	default:
		j.Type(stroke.At, rune(stroke.Key))
	}
}

func requestOf(asked *etcs.AckRequest) judge.Request {
	r := judge.Request{ID: asked.ID}
	switch asked.Kind {
	case etcs.AckText:
		r.Kind, r.Subject, r.Translatable = judge.AboutText, asked.Text.String(), asked.Phrase != 0
	case etcs.AckMode:
		r.Kind, r.Subject = judge.AboutMode, asked.Mode.String()
	case etcs.AckLevel:
		r.Kind, r.Subject = judge.AboutLevel, asked.Level.Name()
	case etcs.AckBrake:
		r.Kind = judge.AboutBrake
	}
	return r
}

// palette is the display's colour table. An entry that the ERA palette lacks is some other colour.
var palette = [16]judge.Colour{
	board.DarkBlue: judge.Dark, board.Black: judge.Dark, board.Shadow: judge.Dark, board.White: judge.White,
	board.Grey: judge.Grey, board.MediumGrey: judge.MediumGrey, board.DarkGrey: judge.DarkGrey,
	board.Yellow: judge.Yellow, board.Orange: judge.Orange, board.Red: judge.Red,
	board.ProfileDark: judge.Other, board.ProfileLight: judge.Other, judge.Other, judge.Other, judge.Other, judge.Other,
}

// screen turns frames into the grid that the judge looks at.
type screen struct {
	frame board.Frame
	grid  judge.Grid
	lit   bool
}

// show gives the grid, or nil if the frame is the same as the last.
func (s *screen) show(frame *board.Frame) (grid *judge.Grid) {
	if !s.lit {
		s.lit, grid = true, &s.grid
	}
	for row := range s.grid {
		cells, before := (*[board.Columns]board.Cell)(frame[row*board.Columns:]), (*[board.Columns]board.Cell)(s.frame[row*board.Columns:])
		if *cells == *before {
			continue
		}
		*before, grid = *cells, &s.grid
		for col, cell := range cells {
			s.grid[row][col] = judge.Cell{Glyph: cell.Glyph(), Ink: palette[cell.Foreground()], Paper: palette[cell.Background()]}
		}
	}
	return grid
}

func soundOf(sound board.Sound) judge.Sound {
	switch sound {
	case board.Silence, board.Click:
		return judge.Silence
	case board.Overspeed:
		return judge.Overspeed
	case board.Warning:
		return judge.Warning
	default:
		return judge.Information
	}
}
