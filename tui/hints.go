package tui

import (
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// remarkFor is how long the key bar answers a key.
const remarkFor = 3 * time.Second

// remark is a short answer to a key, shown in the key bar for a few seconds.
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

// keyBar is the last row: the keys of most use now, as many as fit, then the player, help and quit.
func (m *model) keyBar() paint.Line {
	right := m.scene().Status()
	if m.typing() || m.searching() {
		right = right.With(hint("ctrl+c", "quit")...)
	} else {
		right = right.With(hint("?", "help")...).With(paint.Gap(2)).With(hint("q", "quit")...)
	}
	room := m.width - right.Width() - 2
	note := m.note()
	if note == "" {
		hints := m.currentHints()
		if len(hints) > 0 && hints[0].Width() >= room { // The help offers to quit too.
			right = m.scene().Status().With(hint("?", "help")...)
			room = m.width - right.Width() - 2
		}
		return paint.Flow(room, paint.Line{paint.Gap(1)}, hints...)[0].Fit(room).With(paint.Gap(1)).With(right...).Fit(m.width)
	}
	left := paint.Line{paint.Note.Text(" " + note)}
	if left.Width() > room { // The words matter more than the offer of help.
		right = m.scene().Status()
		room = m.width - right.Width() - 2
	}
	return left.Fit(room).With(paint.Gap(1)).With(right...).Fit(m.width)
}

// wrappedKeyBar is the key bar, or a note in several rows if the terminal is too narrow for it.
func (m *model) wrappedKeyBar() paint.Block {
	note := paint.Wrap(m.width, paint.Line{paint.Gap(1)}, paint.Note.Text(m.note()))
	if len(note) > 1 {
		return note.Fit(m.width, len(note))
	}
	return paint.Block{m.keyBar()}
}

// answer is the answer to the latest key, while it lasts.
func (m *model) answer() string {
	if m.clock().Before(m.remark.until) {
		return m.remark.text
	}
	return ""
}

// note is what the key bar says in place of its hints, if anything.
func (m *model) note() string {
	switch p := m.snapshot.Playback; {
	case m.keyboard.forBench:
		return "The next key does not go to the cab."
	case m.answer() != "":
		return m.answer()
	case m.searching():
		return "Type a name to find it. Esc closes the list."
	case m.typing():
		return "All keys go to the cab. To inject a fault, press Ctrl+T first."
	case m.windowOpen():
		return "A cab window is open. To inject a fault, press Ctrl+T first."
	case p != nil && p.Undone > 0:
		return "Rewound: . repeats your keys, space drops them."
	}
	return ""
}

// searching is true while an open list takes the keys that have a character.
func (m *model) searching() bool { return m.sheet.sheet != nil && m.sheet.searchable }

// currentHints are the few keys that matter now, the most useful first. The rest are behind the question mark.
func (m *model) currentHints() []paint.Line {
	var hints []paint.Line
	offered := map[string]bool{}
	add := func(wanted bool, keys ...string) {
		for _, key := range keys {
			if b, works := m.binding(key); works && wanted && !offered[key] {
				offered[key] = true
				hints = append(hints, hint(key, b.label))
			}
		}
	}
	s, onDMI := &m.snapshot, len(m.snapshot.DMIs) > 0 && !m.onEVC
	if onDMI && (len(m.dmi().Faults) > 0 || m.past.Of(m.dmi().Unit).Modes.Latest() == event.Safe) {
		hints = append(hints, paint.Line{(paint.Note | paint.Solid).Text(" n new unit ")}.Clickable("n"))
	}
	if s.ChangeKey != "" { // It is a key of tmux, so a click on it would do nothing.
		other := "to the DMI"
		if onDMI {
			other = map[event.Unit]string{event.DMI: "to the EVC", event.Spare: "to the main DMI"}[m.dmi().Unit]
		}
		hints = append(hints, paint.Line{paint.Accent.Text(s.ChangeKey), paint.Plain.Text(" " + other)})
	}
	if s.FaultThread > 0 {
		hints = append(hints, hint(threadKey, "stop thread"))
		offered[threadKey] = true
	}
	if len(s.Repeating) > 0 {
		hints = append(hints, m.historiesHint())
	}
	add(len(s.DMIs) > 1 || m.hasBothUnits() && m.width < asideWidth || m.onEVC, "tab")
	add(onDMI && s.Playback == nil, "f", "p", "=")
	add(onDMI && len(m.past.Of(m.dmi().Unit).Detections) > 0, "/", "<")
	if s.Playback != nil && s.Playback.Paused {
		hints = append(hints, hint("space", "go on"))
		add(true, ".", ",")
	}
	add(onDMI, "1")
	add(!onDMI, "c", "a")
	add(true, "f", "=")
	add(s.Playback != nil && !s.Playback.Paused, "space")
	add(onDMI, "p", memoryKey, threadKey)
	add(len(s.DMIs) == 0 && (s.EVC == nil || s.EVC.Playing == nil), "w", "s")
	add(len(s.DMIs) == 0, "k")
	return hints
}
