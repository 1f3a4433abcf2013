package panel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// Warning is the red banner: the mechanisms that are off, and the judge's mark.
func (s Scene) Warning(width int) paint.Block {
	var badge paint.Line
	var text string
	if len(s.DMIs) > 0 && s.DMIs[0].Without != 0 {
		text = "MECHANISMS OFF: " + mechanisms(s.DMIs[0].Without)
	}
	if s.Verdict != nil && s.Verdict.HazardNow {
		badge = item(paint.Note|paint.Solid, " HAZARD: the driver is being misled ")
	} else if text == "" {
		return nil
	}
	// It keeps to one row, so that the cab does not jump. The lamps name every mechanism that is off.
	room := width - badge.Width()
	line := item(paint.Bad|paint.Solid, " %s", text)
	return paint.Block{line.With((paint.Bad | paint.Solid).Repeat(' ', room-line.Width())).Fit(room).With(badge...)}
}

func mechanisms(set event.MechanismSet) string { return strings.ReplaceAll(set.String(), ",", ", ") }

// NoticeBanners give the judge's finding during a hazard, and the troubles of the program itself, such as
// a log that cannot be written.
func (s Scene) NoticeBanners(width int) paint.Block {
	notices := slices.Clone(s.Notices)
	for _, e := range s.ends() {
		notice := "no connection: " + string(e.Hint)
		if e.Hint != "" && s.Playback != nil && !slices.Contains(notices, notice) { // A live program words its own.
			notices = append(notices, notice)
		}
	}
	var block paint.Block
	if s.Verdict != nil && s.Verdict.HazardNow && s.Verdict.Latest != "" {
		block = paint.Banner(width, paint.Note, "The judge found this: "+s.Verdict.Latest+".")
	}
	for _, notice := range notices {
		block = append(block, paint.Banner(width, paint.Warn, notice)...)
	}
	return block
}

// Caption is the scenario's present caption.
func (s Scene) Caption(width int) paint.Block {
	if s.Scenario.Caption == "" {
		return nil
	}
	return paint.Banner(width, paint.Accent, s.Scenario.Caption)
}

// Status is the right end of the key bar: the player's state, the expectations and the judge's count.
func (s Scene) Status() paint.Line {
	line := append(s.talkingTo(), s.playerStatus()...)
	if missed := s.expecting(bench.Missed); missed > 0 {
		line = line.With(paint.Bad.Textf("%d missed ", missed))
	} else if all := len(s.Scenario.Expectations); all > 0 {
		line = line.With(paint.Good.Textf("%d/%d met ", s.expecting(bench.Met), all))
	}
	if s.Verdict != nil && s.Verdict.Hazards > 0 {
		line = line.With((paint.Bad|paint.Solid).Textf(" hazards %d ", s.Verdict.Hazards), paint.Gap(1))
	}
	return line
}

func (s Scene) playerStatus() paint.Line {
	p := s.Playback
	if p == nil {
		return nil
	}
	line := item(paint.Dim, "%s ", seconds(s.Now))
	switch {
	case p.Ended:
		line = line.With((paint.Accent | paint.Solid).Text(" ENDED "), paint.Gap(1))
	case p.Paused:
		line = line.With((paint.Note | paint.Solid).Text(" PAUSED "), paint.Gap(1))
	}
	if p.Speed != 1 {
		line = line.With(paint.Note.Textf("×%g ", p.Speed))
	}
	return line
}

func (s Scene) expecting(state bench.ExpectationState) (count int) {
	for _, e := range s.Scenario.Expectations {
		if e.State == state {
			count++
		}
	}
	return count
}

var expectationMarks = [...]paint.Span{
	bench.Pending: paint.Dim.Text("○ pending"), bench.Met: paint.Good.Text("● met"), bench.Missed: paint.Bad.Text("▲ MISSED"),
}

// AllExpectations lists everything that the scenario announces.
func (s Scene) AllExpectations(width int) paint.Block {
	return expectations(width, s.Scenario.Expectations)
}

func expectations(width int, list []bench.Expectation) paint.Block {
	var rows [][]paint.Span
	for _, e := range list {
		rows = append(rows, []paint.Span{expectationMarks[e.State], paint.Plain.Text(e.Text)})
	}
	return paint.Indent(paint.Table(width-1, 1, rows...)...)
}

// Expectations shows the scenario's outcomes around the next one that is due.
func (s Scene) Expectations(rank, width int) paint.Panel {
	if len(s.Scenario.Expectations) == 0 {
		return paint.Panel{}
	}
	const shown = 4
	all := s.Scenario.Expectations
	due := slices.IndexFunc(all, func(e bench.Expectation) bool { return e.State == bench.Pending })
	if due < 0 {
		due = len(all)
	}
	first := max(min(due+1, len(all))-shown, 0)
	heading := Heading(width, "expected", fmt.Sprintf("%d of %d met", s.expecting(bench.Met), len(all)), s.Scenario.Title)
	return paint.Fixed(rank, append(paint.Block{heading}, expectations(width, all[first:min(first+shown, len(all))])...))
}
