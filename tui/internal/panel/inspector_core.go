package panel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/flow"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

func overlap(a, b board.Region) bool { return max(a.Start, b.Start) < min(a.End(), b.End()) }

// ramMap has a row for each area, each at its own scale, with the march's latest slice and the faulty word.
func ramMap(width int, f *dmi.Finding) paint.Block {
	const nameWidth = 28
	legend := "━ the periodic march's latest slice"
	if f.Word.Words > 0 {
		legend += fmt.Sprintf(" · ▼ faulty word %#04x", int(f.Word.Start))
	}
	block, columns := paint.Block{Heading(width, "RAM", legend)}, width-nameWidth-1
	for _, area := range f.Map {
		ink := paint.Dim
		if overlap(area.Region, f.Word) {
			ink = paint.Bad
		}
		name := item(ink, " %-11s %#04x-%#04x", area.Name, int(area.Start), int(area.End())-1).Pad(nameWidth)
		block = append(block, name.With(paint.Strip(min(columns, area.Words), func(column int) (rune, paint.Ink) {
			parts := min(columns, area.Words)
			from, to := area.Words*column/parts, area.Words*(column+1)/parts
			switch part := (board.Region{Start: area.Start + board.Addr(from), Words: to - from}); {
			case overlap(part, f.Word):
				return '▼', paint.Bad | paint.Solid
			case overlap(part, f.Slice):
				return '━', paint.Note
			}
			return '─', paint.Faint
		})...))
	}
	return block
}

// signatureGraph lists each block of a routine with those that may follow it, and marks the wrong step.
func signatureGraph(width int, f *dmi.Finding) paint.Block {
	successors := func(of flow.Block) (blocks []flow.Block) {
		for i, node := range f.Nodes {
			if slices.Contains(node.After, of) {
				blocks = append(blocks, flow.Block(i))
			}
		}
		return blocks
	}
	var due, missed []flow.Block
	if !f.Lost {
		due = successors(f.From)
		missed = slices.DeleteFunc(slices.Clone(due), func(b flow.Block) bool { return f.From == f.To || !slices.Contains(successors(b), f.To) })
	}
	var items []paint.Line
	for i, node := range f.Nodes {
		b, line := flow.Block(i), item(paint.Plain, "  %s", node.Name)
		switch {
		case b == f.To:
			line = item(paint.Bad|paint.Solid, "▲ %s", node.Name)
		case slices.Contains(missed, b):
			line = item(paint.Note|paint.Solid, "○ %s", node.Name)
		case b == f.From && !f.Lost:
			line = item(paint.Good|paint.Solid, "● %s", node.Name)
		}
		items = append(items, line.Pad(12).With(paint.Dim.Text(" → "+names(f, successors(b), ", "))).Pad(width/2-2))
	}
	if len(items) <= 6 {
		for i := range items {
			items[i] = items[i].Pad(width - 1)
		}
	}
	return slices.Concat(paint.Block{Heading(width, "signature graph of "+f.Routine, "● done  ○ missed  ▲ out of turn")},
		paint.Flow(width, paint.Line{paint.Gap(1)}, items...), paint.Wrap(width, paint.Line{paint.Gap(1)}, paint.Plain.Text(wrongStep(f, due, missed))))
}

func names(f *dmi.Finding, blocks []flow.Block, separator string) string {
	var all []string
	for _, b := range blocks {
		all = append(all, f.Nodes[b].Name)
	}
	return strings.Join(all, separator)
}

func wrongStep(f *dmi.Finding, due, missed []flow.Block) string {
	from, to := f.Nodes[f.From].Name, f.Nodes[f.To].Name
	switch {
	case f.Lost:
		return fmt.Sprintf("On entering %s, the signature was that of no block.", to)
	case f.From == f.To:
		return fmt.Sprintf("The step %s was entered twice.", to)
	case len(missed) > 0:
		return fmt.Sprintf("The step %s was left out: %s came directly after %s.", names(f, missed, " or "), to, from)
	}
	return fmt.Sprintf("After the step %s comes %s, but %s ran instead.", from, names(f, due, " or "), to)
}
