package monitor

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/etcs"
)

// Layout says where a monitor keeps its data, for the DMI's map of its memory.
type Layout struct {
	Records     [2]board.Region // in RAM
	Mode, Score board.Span      // within the first record
	Rules       [2]board.Region // in ROM
	// The signatures of the monitor's two routines, in RAM.
	Supervision, Change board.Region
}

// Layout says where the monitor keeps its data.
func (m *Monitor) Layout() Layout {
	return Layout{
		Records: m.record.Copies(), Rules: m.rules.Copies(),
		Mode:        checks.GuardedField(m.record, func(r *record) *etcs.DMIMode { return &r.mode }),
		Score:       checks.GuardedField(m.record, func(r *record) *float64 { return &r.ledger.Score }),
		Supervision: m.supervision.Signature(), Change: m.change.Signature(),
	}
}
