package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
	"github.com/cabwatch/cabwatch/internal/text/listing"
)

// writeText puts the long lists first, so that the picture and the warnings stay on the screen.
func (d lineDescription) writeText(w io.Writer, p picture) {
	fmt.Fprintf(w, "%s\nLength:    %.11g m\nLimits:    %.6g to %.6g km/h\nGradients: %.6g to %.6g ‰\nStops:     %d\n",
		d.Name, d.Length, d.MinLimit, d.MaxLimit, d.MinGradient, d.MaxGradient, d.StopCount)
	for _, stop := range d.Stops {
		fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf("%12.11g m  %s", stop.At, stop.Name), " "))
	}
	d.writeConditions(w)
	d.writeSections(w)
	fmt.Fprintln(w)
	writeNetwork(w, d.Network)
	d.writeUnderstanding(w)
	fmt.Fprintf(w, "\n%s", p.draw(d))
	if d.Train != nil {
		fmt.Fprintln(w)
		d.Train.writeText(w)
	}
	for _, warning := range append(d.Warnings, d.Warning) {
		if warning != "" {
			fmt.Fprintf(w, "\nWarning: %s\n", warning)
		}
	}
}

func (d lineDescription) writeConditions(w io.Writer) {
	if len(d.Conditions) > 0 {
		fmt.Fprintf(w, "Conditions: %d\n", len(d.Conditions))
	}
	for _, c := range d.Conditions {
		fmt.Fprintf(w, "%12.11g m  %s", c.From, c.Kind)
		if c.To > c.From {
			fmt.Fprintf(w, ", to %.11g m", c.To)
		}
		if c.Kind == evc.LevelCrossing.String() {
			fmt.Fprintf(w, ", not protected, at %.6g km/h", cmp.Or(c.Limit, 30))
		} else if c.Limit > 0 {
			fmt.Fprintf(w, ", at %.6g km/h", c.Limit)
		}
		if c.Manual {
			fmt.Fprint(w, ", manual")
		}
		fmt.Fprintln(w)
	}
}

// writeSections goes through them twice, to hold no more than one row.
func (d lineDescription) writeSections(w io.Writer) {
	cells := func(s evc.Section) []string {
		return strings.Fields(fmt.Sprintf("%.11g %.11g %.6g %.6g", s.From, s.To, s.Limit, s.Gradient))
	}
	widths := [...]int{len("from, m"), len("to, m"), len("km/h"), 1}
	for _, s := range d.sections {
		for i, cell := range cells(s) {
			widths[i] = max(widths[i], len(cell))
		}
	}
	write := func(cells []string) {
		for i, cell := range cells {
			fmt.Fprintf(w, "  %*s", widths[i], cell)
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w)
	write([]string{"from, m", "to, m", "km/h", "‰"})
	for _, s := range d.sections {
		write(cells(s))
	}
}

func (d lineDescription) writeUnderstanding(w io.Writer) {
	fmt.Fprintf(w, "Read as %s.\n", d.ReadAs)
	var rows [][]string
	for i, c := range d.Columns {
		rows = append(rows, []string{c.Heading, c.Said})
		if i+1 < len(d.Columns) && d.Columns[i+1].Table == c.Table {
			continue
		}
		if c.Table != "" {
			fmt.Fprintf(w, "The table at %s:\n", c.Table)
		}
		fmt.Fprint(w, listing.Indent(listing.Table(nil, rows)))
		rows = nil
	}
	if d.Network != nil {
		fmt.Fprintf(w, "The route: %s.\n", strings.Join(d.Network.Route, ", "))
	}
	for _, note := range d.Notes {
		fmt.Fprintln(w, note)
	}
}

func writeNetwork(w io.Writer, n *linefile.Listing) {
	if n == nil {
		return
	}
	fmt.Fprintf(w, "Tracks:    %d\n", len(n.Tracks))
	for _, t := range n.Tracks {
		fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf("%12.11g m  %s  %s", t.Length, t.ID, t.Name), " "))
	}
	fmt.Fprintf(w, "Stations:  %d\n", len(n.Stations))
	var stations []string
	for _, s := range n.Stations {
		stations = append(stations, fmt.Sprintf("%s (%s), on %s", cmp.Or(s.Name, s.ID), s.ID, strings.Join(s.Tracks, ", ")))
	}
	fmt.Fprintln(w, listing.Indent(listing.List(stations...)))
}

func (t trainDescription) writeText(w io.Writer) {
	fmt.Fprintf(w, "%s: %s, for --train\nVehicles:  %d\nLength:    %v m\nMass:      %v t empty, %v t full\nSpeed:     %v km/h\nEffort:    %v kN at a standstill\n",
		t.Name, t.ReadAs, t.Vehicles, t.Length, t.EmptyMass, t.FullMass, t.MaxSpeed, t.Effort)
	for _, assumed := range t.Assumed {
		fmt.Fprintf(w, "Assumed:   %s\n", assumed)
	}
}
