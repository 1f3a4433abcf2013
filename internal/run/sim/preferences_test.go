package sim

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

func TestTheDriversLanguageOutlastsAFaultAndAResize(t *testing.T) {
	b := newRig(t, func(c *Config) { c.Language = cab.French })
	for i, key := range []board.Key{'G', 'L', '2', board.Enter, board.Escape} {
		b.Schedule(Cue{At: 2*second + time.Duration(i)*200*ms, Command: bench.Press{Unit: event.DMI, Key: key}})
	}
	b.inject(4*second, "crash")
	b.Schedule(Cue{At: 4200 * ms, Command: bench.SetLayout{Layout: cab.Layout{Compact: true}}})
	b.Advance(7 * second)
	picture, label := b.view().Picture, ""
	for _, cell := range picture.Cells[board.Columns+75:][:4] {
		label += string(cell.Glyph())
	}
	if errors := all[event.Error](b); label != "Menü" || len(errors) != 1 {
		t.Errorf("the first menu button says %q, after the errors %v", label, errors)
	}
}
