package demo

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
)

// demoEvent is an event of the demo itself, such as a caption.
type demoEvent struct {
	kind   string
	fields []slog.Attr
	lane   laneID // whose expectation it is about
}

func (r demoEvent) Kind() string        { return r.kind }
func (r demoEvent) Fields() []slog.Attr { return r.fields }

func newDemoEvent(kind string, fields ...slog.Attr) demoEvent {
	return demoEvent{kind: kind, fields: fields}
}

// rewindableLog is a log whose lines a rewind can take back. They stay in the log, marked so.
type rewindableLog struct {
	out   io.Writer
	lines int
	size  int64
	err   error

	entries  []logEntry
	noRewind bool // keeps no entries, because nothing will be taken back
}

// logEntry is an event, and the log as it was before it.
type logEntry struct {
	event.Event
	lines     int
	size      int64
	removed   bool
	takenBack bool
	// undoes is the index of the first entry that a rewind's own entry takes back.
	undoes int
}

// takenBack is an event that was shown and then undone. Under a kind of its own, no reader takes it for one that stands.
type takenBack struct{ event.Body }

func (takenBack) Kind() string { return "taken-back" }

func (e takenBack) Fields() []slog.Attr {
	return append([]slog.Attr{slog.String("was", e.Body.Kind())}, e.Body.Fields()...)
}

// rewound is the event of a rewind. It takes back the lines from a number on.
type rewound struct {
	from    int
	reached time.Duration // the time that the run had come to
}

func (rewound) Kind() string { return "rewind" }

func (e rewound) Fields() []slog.Attr {
	return []slog.Attr{slog.Int("from_n", e.from), slog.Duration("from_t", e.reached)}
}

func (b *rewindableLog) write(e event.Event) {
	if !b.noRewind {
		b.entries = append(b.entries, logEntry{Event: e, lines: b.lines, size: b.size})
	}
	b.put(e)
}

func (b *rewindableLog) put(e event.Event) {
	if b.err != nil {
		return
	}
	b.lines++
	n, err := b.out.Write(append(eventlog.Line(b.lines, e), '\n'))
	if b.size += int64(n); err != nil {
		b.err = fmt.Errorf("cannot log: %w", err)
	}
}

// cutBefore shortens the file to what it held before an entry. A pipe cannot be shortened.
func (b *rewindableLog) cutBefore(index int) bool {
	file, isFile := b.out.(interface {
		io.Seeker
		Truncate(size int64) error
	})
	before := b.entries[index]
	if !isFile || b.err != nil || file.Truncate(before.size) != nil {
		return false
	}
	_, err := file.Seek(before.size, io.SeekStart)
	b.lines, b.size, b.err = before.lines, before.size, errors.Join(b.err, err)
	return true
}

// rewind takes back all but the first entries, and logs that it did. If the output is a file, their
// lines are written again as taken back.
func (b *rewindableLog) rewind(keep int, reached, to time.Duration) {
	first := -1
	for i := len(b.entries) - 1; i >= keep; i-- {
		e := &b.entries[i]
		if _, isRewind := e.Body.(rewound); !isRewind && !e.takenBack && !e.removed {
			e.takenBack, first = true, i
		}
	}
	if first < 0 {
		return
	}
	if b.cutBefore(first) {
		b.writeAgain(first)
	}
	b.write(event.Event{At: to, Unit: event.DMI, Body: rewound{b.entries[first].lines + 1, reached}})
	b.entries[len(b.entries)-1].undoes = first
}

// writeAgain writes the entries from an index on, after cutBefore has cut them off.
func (b *rewindableLog) writeAgain(first int) {
	for i := first; i < len(b.entries); i++ {
		e := &b.entries[i]
		e.lines, e.size = b.lines, b.size
		line := e.Event
		if rewind, isRewind := e.Body.(rewound); isRewind {
			line.Body = rewound{b.entries[e.undoes].lines + 1, rewind.reached}
		} else if e.takenBack {
			line.Body = takenBack{e.Body}
		}
		if !e.removed {
			b.put(line)
		}
	}
}

// removeLane removes the lines about the expectations of a lane.
func (b *rewindableLog) removeLane(lane laneID) {
	about := func(e logEntry) bool { body, is := e.Body.(demoEvent); return is && body.lane == lane }
	first := slices.IndexFunc(b.entries, about)
	if first < 0 || !b.cutBefore(first) {
		return
	}
	for i := first; i < len(b.entries); i++ {
		b.entries[i].removed = b.entries[i].removed || about(b.entries[i])
	}
	b.writeAgain(first)
}
