package panel

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// outagesShownMax is the most outages that the panel lists. The history has them all.
const outagesShownMax = 12

// Outages lists the times in which the driver had no picture, as the EVC saw them, the newest first.
func (s Scene) Outages(rank, width int) paint.Panel {
	all := &s.Past.Outages
	if len(all.List) == 0 {
		state := "none so far"
		if !s.statusExpected() {
			state = "the EVC cannot see them"
		}
		return paint.Fixed(rank, paint.Block{Heading(width, "outages", state)})
	}
	most := 1 + min(len(all.List), outagesShownMax)
	return paint.Panel{Rank: rank, Least: 2, Most: most, Draw: func(rows int) paint.Block {
		return s.latestOutages(width, rows-1)
	}}
}

// AllOutages lists every outage that is still remembered.
func (s Scene) AllOutages(width int) paint.Block {
	if n := len(s.Past.Outages.List); n > 0 {
		return s.latestOutages(width, n)
	}
	return nil
}

func (s Scene) latestOutages(width, count int) paint.Block {
	all := s.Past.Outages.List
	block := paint.Block{Heading(width, "outages", fmt.Sprintf("%d so far", s.Past.Outages.Count()))}
	for _, outage := range slices.Backward(all[len(all)-count:]) {
		block = append(block, s.outageLine(outage))
	}
	return block
}

func (s Scene) outageLine(o history.Outage) paint.Line {
	length, result := o.Length, paint.Good.Text("no brake")
	if !o.Ended {
		length, result = s.Now-o.Began, paint.Warn.Text("going on")
	}
	if o.Braked {
		result = paint.Bad.Text("BRAKE")
	}
	return paint.Line{
		paint.Dim.Textf("%3d at %8s", o.Number, seconds(o.Began)), paint.Plain.Textf(" for %7s  ", seconds(length)), result,
	}
}

func lostLine(lost bench.TimeLost) paint.Line {
	if !lost.Known {
		return item(paint.Dim, "unknown: this run cannot be compared with one without faults")
	}
	return paint.Line{paint.Plain.Text(lostText(lost)), paint.Dim.Text(" against the same run without faults")}
}

// lostText words the time that a train has lost.
func lostText(lost bench.TimeLost) string {
	if !lost.Known {
		return "unknown"
	}
	return fmt.Sprintf("%.0f s", lost.Time.Seconds())
}
