package gallery

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

func gridOf(frame *board.Frame) *judge.Grid {
	palette := [16]judge.Colour{
		board.White: judge.White, board.Grey: judge.Grey, board.MediumGrey: judge.MediumGrey, board.DarkGrey: judge.DarkGrey,
		board.Yellow: judge.Yellow, board.Orange: judge.Orange, board.Red: judge.Red, board.ProfileDark: judge.Other, board.ProfileLight: judge.Other,
	}
	grid := new(judge.Grid)
	for i, cell := range frame {
		grid[i/board.Columns][i%board.Columns] = judge.Cell{Glyph: cell.Glyph(), Ink: palette[cell.Foreground()], Paper: palette[cell.Background()]}
	}
	return grid
}

// verdict has the judge look at a page until its request is overdue, in both phases of the flashing.
func verdict(p *Page, layout cab.Layout, o *etcs.Order) judge.Findings {
	info, si := &o.Info, func(v etcs.Speed) float64 { return float64(v) / 36 }
	j := judge.New(judge.Config{Dial: int(Dial), Cycle: 100 * time.Millisecond, MaxAge: time.Hour})
	j.Tell(sim.TruthOf(0, &evc.State{
		Clock: info.Clock, InCharge: [2]bool{o.InCharge}, Mode: info.Mode, Level: info.Mission.Level, Monitoring: info.Monitoring,
		Status: info.Status, Braking: info.Brake != etcs.NoBrake, Request: o.Request, Speed: si(info.Speed), Permitted: si(info.Permitted),
		Intervention: si(info.Intervention), Target: si(info.Target), Release: si(info.Release), TargetDistance: float64(info.TargetDistance),
		TargetInCSM: info.Indicators.TargetInCSM, Info: *info,
	}, 0))
	var frame board.Frame
	for now := time.Duration(0); now <= 1500*time.Millisecond; now += 750 * time.Millisecond {
		p.Draw(&frame, layout, now)
		j.Look(now, judge.Sight{Grid: gridOf(&frame)})
	}
	return j.Findings()
}

// Verifies: SR-01.
func TestTheJudgeAcceptsEveryPageAndNoneForAnotherMode(t *testing.T) {
	t.Parallel()
	for _, p := range Pages() {
		other := p.Order
		other.Info.Mode = other.Info.Mode%etcs.NL + 1
		for _, layout := range everyLayout() {
			if found := verdict(&p, layout, &p.Order); found.Glimpsed != 0 {
				t.Errorf("%s, %+v: %s", p.Name, layout, found.Gravest.Detail)
			}
			if p.Order.InCharge && verdict(&p, layout, &other).Glimpsed == 0 {
				t.Errorf("%s, %+v passes for %v", p.Name, layout, other.Info.Mode)
			}
		}
	}
}
