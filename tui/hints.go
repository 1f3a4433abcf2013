package tui

import (
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
	"github.com/cabwatch/cabwatch/tui/internal/panel"
)

// remarkFor is how long the key bar answers a key.
const remarkFor = 3 * time.Second

// remark is a passing answer to a key.
type remark struct {
	text  string
	until time.Time
}

func (m *model) say(text string) { m.remark = remark{text, m.clock().Add(remarkFor)} }

// hint names a key and what it does. A click on it presses the key.
func hint(key, label string) paint.Line {
	return paint.Line{paint.Accent.Text(key), paint.Plain.Text(" " + label)}.Clickable(key)
}

func (g keyGroup) hints() []paint.Line {
	var hints []paint.Line
	for _, b := range g.bindings {
		hints = append(hints, hint(b.key, b.label))
	}
	return hints
}

// hotkeys is a group of keys under a heading, if it is wanted. A scenario has better use for the rows.
func (m *model) hotkeys(width int, wanted bool, id groupID) paint.Block {
	group, p := m.keys[id], m.snapshot.Playback
	return when(wanted && (p == nil || len(p.Expectations) == 0), append(paint.Block{panel.Heading(width, group.title)}, paint.Flow(width, paint.Line{paint.Gap(1)}, group.hints()...)...))
}

// keyBar is the last row: the keys of most use now, as many as fit, then the player, help and quit.
func (m *model) keyBar() paint.Line {
	right := m.scene().Status()
	if m.typing() {
		right = right.With(hint("ctrl+c", "quit")...)
	} else {
		right = right.With(hint("?", "help")...).With(paint.Gap(2)).With(hint("q", "quit")...)
	}
	room := m.width - right.Width() - 2
	var left paint.Line
	switch {
	case m.typing():
		left = paint.Line{paint.Note.Text(" All keys go to the cab's window while it is open.")}
	case m.clock().Before(m.remark.until):
		left = paint.Line{paint.Note.Text(" " + m.remark.text)}
	default:
		left = paint.Flow(room, paint.Line{paint.Gap(1)}, m.timelyHints()...)[0]
	}
	return left.Fit(room).With(paint.Gap(1)).With(right...).Fit(m.width)
}

// timelyHints are the key bar's hints, the most useful first.
func (m *model) timelyHints() []paint.Line {
	var hints []paint.Line
	add := func(keys ...string) {
		for _, key := range keys {
			if b, works := m.binding(key); works {
				hints = append(hints, hint(key, b.label))
			}
		}
	}
	s := &m.snapshot
	if m.showsCab() && (len(m.dmi().Faults) > 0 || m.past.Of(m.dmi().Unit).Modes.Latest() == event.Safe) {
		hints = append(hints, paint.Line{(paint.Note | paint.Solid).Text(" n new unit ")}.Clickable("n"))
	}
	if len(s.DMIs) > 1 || len(s.DMIs) > 0 && s.EVC != nil && !m.wide() {
		add("tab")
	}
	add("f")
	switch {
	case m.wide():
		add("space", ".", "[", "]", "x", "p", "y", "w", "s", "k", "h", "t", "e", "v")
	case len(s.DMIs) > 0 && !m.onEVC:
		add("1", "2", "space", "p", "x", "h", "t", "g")
	default:
		add("c", "a", "w", "s", "k", "y", "t", "e", "h")
	}
	return hints
}
