package panel

import (
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// outagesShownMax is the most outages that the panel lists.
const outagesShownMax = 12

// Outages lists the times in which the driver had no picture, as the EVC saw them, the newest first.
func (s Scene) Outages(rank, width int) paint.Panel {
	known := len(s.EVC.Outages.Latest)
	if known == 0 {
		state := "none so far"
		if !s.statusExpected() {
			state = "the EVC cannot see them"
		}
		return paint.Fixed(rank, paint.Block{Heading(width, "outages", state)})
	}
	return paint.Panel{Rank: rank, Least: 2, Most: 1 + min(known, outagesShownMax), Draw: func(rows int) paint.Block {
		return s.latestOutages(width, rows-1)
	}}
}

// AllOutages lists every outage that the EVC remembers.
func (s Scene) AllOutages(width int) paint.Block {
	if s.EVC == nil || s.EVC.Outages.Count == 0 {
		return nil
	}
	return s.latestOutages(width, len(s.EVC.Outages.Latest))
}

func (s Scene) latestOutages(width, count int) paint.Block {
	o := &s.EVC.Outages
	block := paint.Block{Heading(width, "outages", fmt.Sprintf("%d, together %s", o.Count, seconds(o.Total)))}
	for back := range count {
		outage, result := o.Latest[len(o.Latest)-1-back], paint.Good.Text("no brake")
		switch before, during := s.brakesAround(outage.From, outage.To); {
		case during:
			result = paint.Bad.Text("BRAKE")
		case before:
			result = paint.Warn.Text("already braked")
		case back == 0 && o.Ongoing:
			result = paint.Warn.Text("going on")
		}
		block = append(block, paint.Line{
			paint.Dim.Textf("%3d at %8s", o.Count-back, seconds(outage.From)),
			paint.Plain.Textf(" for %7s  ", seconds(outage.To-outage.From)), result,
		})
	}
	return block
}

// brakesAround says whether the emergency brake was on when an outage began, and whether it came on during it.
func (s Scene) brakesAround(from, to time.Duration) (before, during bool) {
	for on := range s.Past.Braking.During(from, from) {
		before = on
	}
	was := before
	for on := range s.Past.Braking.During(from, to+1) {
		during, was = during || on && !was, on
	}
	return before, during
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
