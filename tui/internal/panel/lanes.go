package panel

import (
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

const (
	laneNameWidth = 18
	badgeWidth    = 11
	laneChartMax  = 6
)

// wholeRun is an axis that holds the run from its start.
func (s Scene) wholeRun(columns int) axis {
	const grain = 250 * time.Millisecond
	columns = max(columns, 1)
	return newAxis(columns, (s.Now/time.Duration(columns)).Truncate(grain)+grain, s.Now)
}

func pastOf(lane *bench.Lane) *history.Display {
	var past history.Display
	past.Modes = history.SeriesOf(lane.Modes, func(m bench.ModeSince) (time.Duration, event.Mode) { return m.Since, m.Mode })
	past.Scores = history.SeriesOf(lane.Scores, func(s bench.ScoreSince) (time.Duration, float64) { return s.Since, s.Score })
	return &past
}

// LaneTimelines draws the whole run under each policy, one above the other.
func (s Scene) LaneTimelines(width int) (block paint.Block) {
	if s.Playback == nil || s.Scenario.Page == bench.CabPage {
		return nil
	}
	const noteWidth = 19
	a := s.wholeRun(width - laneNameWidth - noteWidth)
	for i := range s.Lanes {
		lane := &s.Lanes[i]
		past := pastOf(lane)
		ink := stateLooks[modeStates[past.Modes.Latest()]].ink
		block = append(block, item(paint.Plain, " %s", lane.Name).Fit(laneNameWidth).With(s.timeline(a, past)...).With(ink.Text(" "+lane.Note)))
	}
	return block
}

// Lane is one lane of the workbench, in three rows or as many more as it is given. A parameter of -1 means that none is chosen.
func (s Scene) Lane(width, rows int, lane *bench.Lane, parameter int) paint.Block {
	const briefRows, gaugeWidth, trainWidth = 3, 20, 15
	past, block := pastOf(lane), parameters(width, lane, parameter)
	why, mode := paint.Wrap(width, nil, paint.Plain.Text(lane.Why)), past.Modes.Latest()
	badge := paint.Line{}.Pad(badgeWidth)
	if mode != "" {
		badge = item(stateLooks[modeStates[mode]].ink|paint.Solid, " %s ", strings.ToUpper(story.ModeName(mode))).Pad(badgeWidth)
	}
	score := laneScore(lane, past.Scores.Latest()).Pad(gaugeWidth)
	if rows <= briefRows {
		a := s.wholeRun(width - badgeWidth - gaugeWidth - trainWidth - 1)
		return append(append(block, badge.With(s.timeline(a, past)...).With(paint.Gap(1)).With(score...).With(laneTrain(lane.Train)...)), why...)
	}
	block = append(block, badge.With(score...).With(laneTrain(lane.Train).Pad(trainWidth+1)...).With(laneTotals(lane)...))
	a := s.wholeRun(width - badgeWidth)
	chartRows := min(rows-len(block)-len(why)-2, laneChartMax)
	for row := 0; row < chartRows && lane.Threshold > 0; row++ {
		name := item(paint.Dim, " %s", scoreLabel(lane.Threshold, row, chartRows)).Fit(badgeWidth)
		block = append(block, name.With(scoreRow(a, past, lane.Threshold, row, chartRows)...))
	}
	block = append(append(block, item(paint.Dim, " mode").Pad(badgeWidth).With(s.timeline(a, past)...)), why...)
	if len(block) < rows {
		block = append(block, nil)
	}
	return block
}

// parameters is the lane's name and parameters. The first, its policy, is left out if the name says it.
func parameters(width int, lane *bench.Lane, chosen int) paint.Block {
	inkOf := func(parameter int, otherwise paint.Ink) paint.Ink {
		if parameter == chosen {
			return paint.Accent | paint.Solid
		}
		return otherwise
	}
	name := paint.Line{inkOf(0, paint.Accent).Text(lane.Name)}
	var items []paint.Line
	if policy := lane.Policy.String(); !strings.HasPrefix(lane.Name, policy) {
		name, items = paint.Line{paint.Accent.Text(lane.Name)}, []paint.Line{{inkOf(0, paint.Plain).Text(policy)}}
	}
	for i, parameter := range lane.Parameters {
		if i > 0 {
			items = append(items, paint.Line{inkOf(i, paint.Dim).Text(parameter.Name + " "), inkOf(i, paint.Plain).Text(parameter.Value)})
		}
	}
	return paint.Flow(width, name.Fit(laneNameWidth-1).With(paint.Gap(1)), items...)
}

func laneScore(lane *bench.Lane, score float64) paint.Line {
	if lane.Threshold == 0 || len(lane.Modes) == 0 {
		return nil
	}
	ink := scoreInk(score / lane.Threshold)
	return gauge(6, score/lane.Threshold, ink, item(inkIf(score > 0, ink), "%.3g of %.4g", hundredths(score), lane.Threshold))
}

func laneTrain(train *bench.Train) paint.Line {
	if train == nil {
		return item(paint.Dim, "catching up")
	}
	line := item(paint.Plain, "%3d km/h", wholeKmH(train.Speed))
	if train.Brake != etcs.NoBrake {
		line = line.With(paint.Gap(1), (paint.Bad | paint.Solid).Text("BRAKE"))
	}
	return line
}

func laneTotals(lane *bench.Lane) paint.Line {
	if lane.Train == nil {
		return nil
	}
	return item(paint.Dim, "km %.1f · errors %d · brakes %d", lane.Train.Kilometre, lane.Errors, lane.Train.EmergencyBrakes)
}
