package dmi

import (
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/flow"
)

// Finding is what the DMI held at the moment of a detection, for a person to look into.
type Finding struct {
	Kind FindingKind

	Frames [2]board.Frame // as the two channels had drawn them
	Shown  board.Frame    // on the display

	Map   []Area       // of the RAM
	Slice board.Region // what the periodic march test had last covered
	// Word is the one that a march test found faulty, if it has any words.
	Word board.Region

	// Routine names the one whose signature was wrong, or is empty. It went From a block To another.
	// Lost says that the signature was that of no block, so that From is not known.
	Routine  string
	Nodes    []flow.Node
	From, To flow.Block
	Lost     bool
}

// FindingKind says what the frames and the display of a Finding hold.
type FindingKind uint8

// The kinds.
const (
	// InOperation is an error found in the DMI's ordinary work: they hold pictures of the cab.
	InOperation FindingKind = iota
	// SilentDetector is a detector that failed its self-test: they hold no pictures.
	SilentDetector
	// LostPattern is a display that failed its test: it shows what it holds in place of the test pattern.
	LostPattern
)

// Area is a named part of the RAM.
type Area struct {
	Name string
	board.Region
}

func (d *DMI) describe(alarm *checks.Alarm) *Finding {
	f := &Finding{Shown: *d.board.Display.Cells(), Slice: d.ramTester.Region(max(d.test, 0), d.config.slices())}
	f.Map = []Area{{"supervisor", d.retained}, {"held key", d.heldKey.Region()}}
	for i := range d.channels {
		c := &d.channels[i]
		copy(f.Frames[i][:], c.cells())
		name := func(part string) string { return fmt.Sprintf("%s %d", part, i+1) }
		f.Map = append(f.Map, Area{name("message"), c.inbox.Region()}, Area{name("order"), c.order.Region()},
			Area{name("state"), c.state.Region()}, Area{name("frame"), c.frame})
	}
	if errors.Is(alarm.Finding, errSilentDetector) {
		f.Kind = SilentDetector
	} else if errors.Is(alarm.Finding, checks.ErrTestPattern) {
		f.Kind = LostPattern
	}
	if word, found := errors.AsType[checks.WordError](alarm.Finding); found {
		f.Word = board.Region{Start: word.Addr, Words: 1}
	}
	if step, found := errors.AsType[checks.StepError](alarm.Finding); found {
		from, known := step.From()
		f.Routine, f.Nodes, f.From, f.To, f.Lost = step.Graph.Name(), step.Graph.Nodes(), from, step.To, !known
	}
	return f
}
