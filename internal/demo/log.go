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

// rewindableLog is a log from which lines can be removed again after a rewind.
type rewindableLog struct {
	out   io.Writer
	lines int // written and not taken back
	size  int64
	err   error

	entries  []logEntry
	noRewind bool // keeps no entries, because nothing will be taken back
}

// logEntry is an event, and the log as it was before it.
type logEntry struct {
	event.Event
	lines   int
	size    int64
	removed bool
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

// rewind keeps the first entries. If the output cannot be shortened, a "rewind" event marks the rest as undone.
func (b *rewindableLog) rewind(keep int, to time.Duration) {
	if keep < len(b.entries) && !b.cutBefore(keep) {
		b.put(event.Event{At: to, Unit: event.DMI, Body: newDemoEvent("rewind")})
	}
	b.entries = b.entries[:keep]
}

// removeLane removes the lines about the expectations of a lane.
func (b *rewindableLog) removeLane(lane laneID) {
	about := func(e logEntry) bool { body, is := e.Body.(demoEvent); return is && body.lane == lane }
	first := slices.IndexFunc(b.entries, about)
	if first < 0 || !b.cutBefore(first) {
		return
	}
	for i := first; i < len(b.entries); i++ {
		e := &b.entries[i]
		if e.lines, e.size, e.removed = b.lines, b.size, e.removed || about(*e); !e.removed {
			b.put(e.Event)
		}
	}
}
