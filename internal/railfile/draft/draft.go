// Package draft is a line while it is being read, whatever its format.
package draft

import (
	"cmp"
	"slices"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// Column says how a column of a table was understood.
type Column struct {
	Table   string `json:"table"`
	Heading string `json:"heading"`
	Meaning string `json:"meaning"` // as --column spells it
	Said    string `json:"said"`    // the same in words, with the source of the unit
}

// Line gathers a line, and the remarks on its file.
type Line struct {
	remarks.List
	Name   string
	Length evc.Metres
	Stops  []evc.Stop // in any order
	// FirstPost is the kilometre post at the start, in metres.
	FirstPost evc.Metres
	PostsFall bool

	Columns []Column
	Notes   []string // how the file was understood, beyond its columns
	// PartUsed tells that the format had a use for the #PART of the file's name.
	PartUsed bool
	// Work is a measure of the time that applying the choices takes, in cells of a table.
	Work int
	// DefaultSpeedUsed tells that the default speed holds somewhere on the line.
	DefaultSpeedUsed bool

	limits, gradients []change
	features          []evc.Feature
}

// Build makes the line, or gives nil if its file has a problem.
func (d *Line) Build() *evc.Line {
	if d.Refused() {
		return nil
	}
	line, err := evc.NewLine(remarks.Tidy(d.Name), d.sections(), d.stops())
	if err == nil && len(d.features) > 0 {
		line, err = line.WithFeatures(d.joinedFeatures()...)
	}
	if err != nil {
		d.Refuse(0, "%v", err)
		return nil
	}
	return line.WithKilometres(d.FirstPost, d.PostsFall)
}

// stops puts the stops in order. Of two at one place, one with a name stays.
func (d *Line) stops() []evc.Stop {
	slices.SortStableFunc(d.Stops, func(a, b evc.Stop) int {
		return cmp.Or(cmp.Compare(a.At, b.At), min(len(b.Name), 1)-min(len(a.Name), 1))
	})
	return slices.CompactFunc(d.Stops, func(a, b evc.Stop) bool { return a.At == b.At })
}
