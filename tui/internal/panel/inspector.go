package panel

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// Inspector shows what a DMI held at its latest detection, and its modes. The pictures take the rows
// that the rest leaves.
func (s Scene) Inspector(width, rows int, d *bench.DMIView) paint.Block {
	found, modes := d.Detection, s.Modes(width, d)
	if found == nil {
		return append(paint.Wrap(width, nil, paint.Dim.Text("This unit has detected nothing so far.")), modes...)
	}
	block := paint.Wrap(width, item(paint.Dim, "%.2f s ", found.At.Seconds()).With((paint.Note|paint.Solid).Textf(" %s ", found.Mechanism), paint.Gap(1)),
		paint.Plain.Text(detailOf(found)))
	rows -= len(block) + len(modes)
	var memory paint.Block
	if found.Finding != nil && found.Mechanism != event.March {
		memory = ramMap(width, found.Finding)
	}
	if spare := rows - len(memory); spare >= wholePicture {
		rows = spare
	}
	return slices.Concat(block, s.evidence(width, rows, found), modes, memory)
}

// detailOf is the detection in words. The log's words for a wrong order of steps are only the steps' names.
func detailOf(found *bench.Detection) string {
	if f := found.Finding; f != nil && f.Kind == dmi.InOperation && found.Mechanism == event.Flow && f.Routine != "" {
		return fmt.Sprintf("The program's routine %q did not run its steps in the allowed order.", f.Routine)
	}
	return found.Detail
}

// evidence draws the data on which the mechanism decided, if there is more than its message says.
func (s Scene) evidence(width, rows int, found *bench.Detection) paint.Block {
	switch f := found.Finding; {
	case found.Refused != nil:
		return s.guardsReading(width, rows, found)
	case f == nil, f.Kind == dmi.SilentDetector: // The frames then hold no pictures.
	case f.Kind == dmi.LostPattern && !s.showsOldPictures():
	case f.Kind == dmi.LostPattern:
		view := windowAround(cab.SpeedCell(&f.Shown), width, max(rows-1, leastRows))
		return append(paint.Block{Heading(width, "on the display", "in place of the pattern")}, s.crop(&f.Shown, view)...)
	case found.Mechanism == event.Duplicate:
		return s.sideBySide(width, rows, namedFrame{"channel 1", &f.Frames[0]}, namedFrame{"channel 2", &f.Frames[1]})
	case found.Mechanism == event.Readback:
		return s.sideBySide(width, rows, namedFrame{"drawn", &f.Frames[1]}, namedFrame{"on the display", &f.Shown})
	case found.Mechanism == event.March:
		return ramMap(width, f)
	case f.Routine != "":
		return signatureGraph(width, f)
	}
	return nil
}

// guardsReading sets each safety item as the guard read it beside the message, and adds the picture.
func (s Scene) guardsReading(width, rows int, found *bench.Detection) paint.Block {
	const dialWidth = 42
	table := readingTable(width, found)
	block, beside := paint.Block{Heading(width, "the guard's reading", "of a picture that the driver never saw")}, width-table[0].Width()-1
	switch centre, below := cab.SpeedCell(found.Refused), rows-1-len(table); {
	case !s.showsOldPictures():
	case beside >= dialWidth:
		view := windowAround(centre, beside, max(len(table), rows-1))
		view.left = 0 // The level and the distance to target stand at the edge.
		picture := s.crop(found.Refused, view)
		return append(block, paint.Beside(table.Fit(width-beside, len(picture)), picture)...)
	case below >= leastRows:
		return slices.Concat(block, table, s.crop(found.Refused, windowAround(centre, width, below)))
	}
	return append(block, table...)
}

// readingTable sets what the guard read of each safety item beside what the EVC sent.
func readingTable(width int, found *bench.Detection) paint.Block {
	rows := [][]paint.Span{headings("", "item", "guard read", "EVC sent")}
	for _, r := range found.Reading {
		mark, ink := paint.Good.Text("●"), paint.Plain
		if r.Read != r.Sent {
			mark, ink = paint.Bad.Text("▲"), paint.Bad
		}
		rows = append(rows, []paint.Span{mark, ink.Text(r.Item), ink.Text(r.Read), ink.Text(r.Sent)})
	}
	table := paint.Indent(paint.Table(width-1, 1, rows...)...)
	return table.Fit(table.Width(), len(table))
}

// showsOldPictures is false outside the demo: a driver's terminal shows no dial but the one that the
// guard has just read.
func (s Scene) showsOldPictures() bool { return s.Playback != nil }
