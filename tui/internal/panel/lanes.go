package panel

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

const (
	laneNameWidth = 19
	gaugeWidth    = 18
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

// NoParameter is the chosen parameter of a lane that is not the chosen one.
const NoParameter = -1

// LaneFullRows is the height from which a lane has all its details.
const LaneFullRows = 5

// Lane is one lane of the workbench. In fewer than LaneFullRows rows it has only its parameters and one line.
func (s Scene) Lane(width, rows int, lane *bench.Lane, parameter int) paint.Block {
	past, block := pastOf(lane), parameters(width, lane, parameter, parameter != NoParameter)
	if len(block) > 1 && rows < LaneFullRows && parameter != NoParameter && !lane.Parameters[parameter].Shared {
		block = parameters(width, lane, parameter, false) // The others appear when Tab reaches them.
	}
	ownLine, why := LaneDetails(width, lane)
	switch {
	case rows <= 1 && parameter == NoParameter:
		return paint.Block{laneName(lane, false).With(s.laneInBrief(width-laneNameWidth, lane, past)...)}
	case rows < LaneFullRows:
		return append(block, s.laneInBrief(width, lane, past))
	}
	state := s.laneBadge(past).With(laneScore(lane).Pad(gaugeWidth)...)
	totals := state.With(s.laneTrain(lane)...).With(laneTotals(lane)...)
	if outages := outageList(width-totals.Width()-3, &lane.Outages); outages != nil {
		block = append(block, totals.With(paint.Dim.Text(" · ")).With(outages...))
	} else {
		block = append(append(block, totals), ownLine...)
	}
	a := s.wholeRun(width - badgeWidth)
	chartRows := min(rows-len(block)-len(why)-1, laneChartMax)
	for row := 0; row < chartRows && chartRows > 1 && lane.Threshold > 0; row++ {
		name := item(paint.Dim, " %s", scoreLabel(lane.Threshold, row, chartRows)).Fit(badgeWidth)
		block = append(block, name.With(scoreRow(a, past, lane.Threshold, row, chartRows)...))
	}
	block = append(append(block, item(paint.Dim, " mode").Pad(badgeWidth).With(s.timeline(a, past)...)), why...)
	if len(block) < rows {
		block = append(block, nil)
	}
	return block
}

// laneInBrief is the mode, the timeline, the score and what the faults have cost, in one line.
func (s Scene) laneInBrief(width int, lane *bench.Lane, past *history.Display) paint.Line {
	const trainWidth, outagesWidth = 25, 19
	cost := outageTotal(&lane.Outages).Pad(outagesWidth)
	if s.Playback != nil {
		cost = s.laneTrain(lane).Pad(trainWidth)
	}
	a := s.wholeRun(width - badgeWidth - gaugeWidth - cost.Width() - 1)
	return slices.Concat(s.laneBadge(past), s.timeline(a, past), paint.Line{paint.Gap(1)}, laneScore(lane).Pad(gaugeWidth), cost)
}

func (s Scene) laneBadge(past *history.Display) paint.Line {
	mode := past.Modes.Latest()
	name, ink := strings.ToUpper(story.ModeName(mode)), stateLooks[modeStates[mode]].ink
	switch {
	case mode == "":
		return paint.Line{}.Pad(badgeWidth)
	case mode == bench.UnknownMode:
		ink = paint.Plain
	case mode == event.Configuration:
		name = "CONFIG"
	case mode != event.Safe && s.Playback == nil && unpowered(&s.DMIs[0]):
		name, ink = "NO POWER", paint.Bad
	}
	return item(ink|paint.Solid, " %s ", name).Pad(badgeWidth)
}

func laneName(lane *bench.Lane, chosen bool) paint.Line {
	ink := paint.Accent
	if chosen {
		ink |= paint.Solid
	}
	if lane.Real {
		return paint.Line{(paint.Note | paint.Solid).Text("DMI"), paint.Gap(1), ink.Text(lane.Name)}.Pad(laneNameWidth)
	}
	return paint.Line{ink.Text(lane.Name)}.Fit(laneNameWidth - 1).With(paint.Gap(1))
}

// parameters is the lane's name and parameters. The first, its policy, is left out if the name says it.
// Those that all policies share are shown only with shared.
func parameters(width int, lane *bench.Lane, chosen int, shared bool) paint.Block {
	inkOf := func(parameter int, otherwise paint.Ink) paint.Ink {
		if parameter == chosen {
			return paint.Accent | paint.Solid
		}
		return otherwise
	}
	name := laneName(lane, chosen == 0)
	var items []paint.Line
	if policy := lane.Policy.String(); !strings.HasPrefix(lane.Name, policy) {
		name, items = laneName(lane, false), []paint.Line{{inkOf(0, paint.Plain).Text(policy)}}
	}
	for i, p := range lane.Parameters {
		if i > 0 && (!p.Shared || shared) {
			items = append(items, paint.Line{inkOf(i, paint.Dim).Text(p.Name + " "), inkOf(i, paint.Plain).Text(p.Value)})
		}
	}
	return paint.Flow(width, name, items...)
}

func laneScore(lane *bench.Lane) paint.Line {
	if n := len(lane.Modes); lane.Threshold == 0 || n == 0 || lane.Modes[n-1].Mode == bench.UnknownMode {
		return nil
	}
	fraction := lane.Score / lane.Threshold
	ink := scoreInk(fraction)
	figure := item(inkIf(lane.Score > 0, ink), "%s of %g", bench.ScoreText(lane.Score, lane.Threshold), lane.Threshold)
	return gauge(5, fraction, ink, figure)
}

// laneTrain is empty beside a live DMI, whose lanes have no train.
func (s Scene) laneTrain(lane *bench.Lane) paint.Line {
	train := lane.Train
	switch {
	case s.Playback == nil:
		return nil
	case train == nil:
		return item(paint.Dim, "catching up ")
	}
	line := item(paint.Plain, "%3d km/h ", wholeKmH(train.Speed))
	if train.Brake != etcs.NoBrake {
		line = line.With((paint.Bad | paint.Solid).Text("BRAKE"), paint.Gap(1))
	}
	return line.With(inkIf(train.TimeLost.Time >= time.Second/2, paint.Warn).Textf("lost %s ", lostText(train.TimeLost)))
}

func laneTotals(lane *bench.Lane) paint.Line {
	return item(paint.Dim, "unit %d: %s", lane.Unit, counted(lane.Errors, "error"))
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func outageCount(o *evc.OutageView) paint.Line {
	return item(inkIf(o.Count > 0, paint.Plain), "%s", counted(o.Count, "outage"))
}

func outageTotal(o *evc.OutageView) paint.Line {
	if o.Count == 0 {
		return outageCount(o)
	}
	return outageCount(o).With(inkIf(o.Ongoing, paint.Bad).Text(", " + seconds(o.Total)))
}

// LaneDetails is what a lane in fewer than LaneFullRows rows leaves out: its outages, and its latest decision.
func LaneDetails(width int, lane *bench.Lane) (outages, why paint.Block) {
	if lane.Outages.Count > 0 {
		outages = paint.Block{paint.Line{paint.Gap(badgeWidth)}.With(outageList(width-badgeWidth, &lane.Outages)...)}
	}
	return outages, paint.Wrap(width, nil, paint.Plain.Text(lane.Why))
}

// outageList gives the length of each outage, or of the latest ones. It is nil if not even one has room.
func outageList(width int, o *evc.OutageView) paint.Line {
	var lengths []string
	for _, outage := range o.Latest[max(len(o.Latest)-max(width, 0)/len("0.4 s, "), 0):] {
		lengths = append(lengths, seconds(outage.To-outage.From))
	}
	if o.Ongoing && len(lengths) > 0 {
		lengths[len(lengths)-1] += " so far"
	}
	for ; len(lengths) > 0; lengths = lengths[1:] {
		separator := ": "
		if len(lengths) < o.Count {
			separator = ", the latest: "
		}
		if line := outageCount(o).With(paint.Plain.Text(separator + strings.Join(lengths, ", "))); line.Width() <= width {
			return line
		}
	}
	if line := outageCount(o); o.Count == 0 && line.Width() <= width {
		return line
	}
	return nil
}
