package panel

import (
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

var toneInks = [...]paint.Ink{
	story.Routine: paint.Dim, story.Notable: paint.Accent, story.Injected: paint.Special, story.Caught: paint.Note,
	story.Degraded: paint.Warn, story.Recovered: paint.Good, story.Grave: paint.Bad,
}

// tightRows is the height up to which the story has no heading, and one row for each step.
const tightRows = 4

// narrowStoryWidth is the width below which the labels have no column of their own.
const narrowStoryWidth = 60

// Story shows the latest steps of the story, the newest last, without the routine ones.
func (s Scene) Story(rank, width, least int) paint.Panel {
	return paint.Panel{Rank: rank, Least: least, Most: math.MaxInt, Draw: func(rows int) paint.Block {
		if rows <= tightRows && width >= narrowStoryWidth {
			return s.latest(rows, func(line story.Line) paint.Block {
				if line.Tone <= story.Notable {
					return nil
				}
				return s.step(math.MaxInt, line)
			})
		}
		return append(paint.Block{Heading(width, "what happened")}, s.latest(rows-1, func(line story.Line) paint.Block {
			if line.Tone == story.Routine {
				return nil
			}
			return s.step(width, line)
		})...)
	}}
}

// latest fills rows with whole steps, from the newest backwards.
func (s Scene) latest(rows int, draw func(story.Line) paint.Block) paint.Block {
	var block paint.Block
	for _, line := range slices.Backward(s.Past.Story) {
		step := draw(line)
		if len(block) == 0 && len(step) > rows { // The newest step alone is too long, so it loses its end.
			step[rows-1] = slices.Concat(step[rows-1], paint.Line{paint.Gap(1)}, step[rows][1:])
			return step[:rows]
		}
		if len(block)+len(step) > rows {
			break
		}
		block = append(step, block...)
	}
	return block
}

// WholeStory shows every step that is still remembered, the newest first.
func (s Scene) WholeStory(width int) paint.Block {
	var block paint.Block
	for _, line := range slices.Backward(s.Past.Story) {
		block = append(block, s.step(width, line)...)
	}
	return block
}

func (s Scene) step(width int, line story.Line) paint.Block {
	ink, start := toneInks[line.Tone], item(paint.Dim, "%7.2f ", line.At.Seconds())
	if width < narrowStoryWidth {
		return paint.Wrap(width, start, ink.Textf("%s: %s", line.Label, line.Text))
	}
	if len(s.DMIs) > 1 {
		start = start.With(paint.Dim.Textf("%-5s ", UnitName(line.Unit)))
	} else if len(s.DMIs) > 0 && s.EVC != nil {
		start = start.With(paint.Dim.Textf("%-3s ", UnitName(line.Unit)))
	}
	return paint.Wrap(width-1, start.With(ink.Textf("%-8s ", line.Label)), ink.Text(line.Text))
}
