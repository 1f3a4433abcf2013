package panel

import (
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

func (s Scene) checks(width int, d *bench.DMIView) paint.Block {
	var lamps []paint.Line
	for _, mechanism := range event.Mechanisms() {
		lamp := s.lamp(d, mechanism, " ")
		room := lamp.Width() + 2 // for a count, so that the lamps keep their places
		if count := s.Past.Of(d.Unit).Detections[mechanism].Count; d.Without.Has(mechanism) {
			lamp = lamp.With(paint.Bad.Text(" off"))
		} else if count > 0 {
			lamp = lamp.With(paint.Warn.Textf(" %d", count))
		}
		lamps = append(lamps, lamp.Pad(room))
	}
	start := label("checks")
	if width < NarrowWidth {
		start = paint.Line{paint.Gap(1)}
	}
	memory := s.sweep(d)
	for i, fault := range d.Faults {
		if i == 0 {
			fault = "lasting: " + fault
		}
		memory = append(memory, item(paint.Special, "%s", fault))
	}
	return append(paint.Flow(width, start, lamps...), paint.Flow(width, label("RAM, ROM"), memory...)...)
}

// sweep is the progress of the periodic tests, as far as they run.
func (s Scene) sweep(d *bench.DMIView) []paint.Line {
	bar := gauge(10, d.Diagnostics.Sweep, paint.Dim, item(paint.Dim, "sweep %d", d.Diagnostics.Sweeps+1))
	switch noRAM, noROM := d.Without.Has(event.March), d.Without.Has(event.Integrity); {
	case noRAM && noROM:
		return []paint.Line{item(paint.Bad, "not tested")}
	case noRAM:
		return []paint.Line{bar, item(paint.Bad, "ROM only")}
	case noROM:
		return []paint.Line{bar, item(paint.Bad, "RAM only")}
	}
	return []paint.Line{bar}
}

// lampRow has every lamp in one row, with as many gaps as there is room for.
func (s Scene) lampRow(width int, d *bench.DMIView) (row paint.Line) {
	var lamps []paint.Line
	for _, mechanism := range event.Mechanisms() {
		lamps = append(lamps, s.lamp(d, mechanism, ""))
		width -= lamps[len(lamps)-1].Width()
	}
	for _, lamp := range lamps {
		row = row.With(paint.Gap(min(width/len(lamps), 1))).With(lamp...)
	}
	return row
}

// lamp is the mark and the name of one mechanism: green while it has found nothing, highlighted just after
// an error, and orange afterwards.
func (s Scene) lamp(d *bench.DMIView, mechanism event.Mechanism, gap string) paint.Line {
	found, name := s.Past.Of(d.Unit).Detections[mechanism], gap+string(mechanism)
	switch {
	case d.Without.Has(mechanism):
		return paint.Line{paint.Bad.Text("○"), paint.Dim.Text(name)}
	case found.Count == 0:
		return paint.Line{paint.Good.Text("●"), paint.Plain.Text(name)}
	case s.Now-found.Latest < lampLitFor:
		return paint.Line{(paint.Note | paint.Solid).Text("▲" + name)}
	}
	return paint.Line{paint.Warn.Text("▲"), paint.Plain.Text(name)}
}
