package eventlog

import (
	"errors"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"go.uber.org/zap/zapcore"

	"github.com/cabwatch/cabwatch/event"
)

const (
	queuedMax = 1024
	// writeTimeout is how long a write may take before the log counts as blocked, and how long Close
	// waits.
	writeTimeout = time.Second
)

var errBlocked = errors.New("its destination takes no output")

// Queue is the log of a live run. Write never waits: a goroutine does the writing. Events that it cannot
// take or write are counted, and reported in a "log" event once writing works again. It is safe for
// concurrent use.
//
// Implements: SR-21.
type Queue struct {
	entries    chan entry
	stop, done chan struct{}
	pipe       chan os.Signal

	lost    atomic.Int64
	failure atomic.Pointer[error]     // of the latest write
	writing atomic.Pointer[time.Time] // since when; nil between writes

	recent  recent
	encoder encoder
	latest  event.Event
}

type entry struct {
	event.Event
	wall time.Time
}

// NewQueue starts a Queue that writes to out.
func NewQueue(out io.Writer) *Queue {
	q := &Queue{
		entries: make(chan entry, queuedMax),
		stop:    make(chan struct{}),
		done:    make(chan struct{}),
		pipe:    make(chan os.Signal, 1),
		encoder: newEncoder(zapcore.AddSync(&lineWriter{out: out})),
	}
	// Unless someone asks for SIGPIPE, a closed standard output ends the process. The request
	// outlives Close, because the last message on standard error may meet the same pipe.
	signal.Notify(q.pipe, syscall.SIGPIPE)
	go q.run()
	return q
}

// Resume starts a Queue that continues a log which already has that many events.
func Resume(out io.Writer, events int) *Queue {
	q := NewQueue(out)
	q.encoder.number = uint64(events) // Its goroutine looks only once there is an entry.
	return q
}

// Write queues one event.
func (q *Queue) Write(ev event.Event) { q.WriteLate(ev, 0) }

// WriteLate queues an event that happened some time ago.
func (q *Queue) WriteLate(ev event.Event, ago time.Duration) {
	q.recent.Lock()
	defer q.recent.Unlock()
	select {
	case q.entries <- q.recent.add(ev, time.Now().Add(-ago)):
	default:
		q.lost.Add(1)
	}
}

// Err says why events are not reaching the log at present, and is nil while they are.
func (q *Queue) Err() error {
	if since := q.writing.Load(); since != nil && time.Since(*since) >= writeTimeout {
		return cannotLog(errBlocked)
	}
	if failure := q.failure.Load(); failure != nil {
		return cannotLog(*failure)
	}
	return nil
}

// Close writes what is queued, but gives up on a blocked destination. Later events are dropped.
func (q *Queue) Close() error {
	close(q.stop)
	select {
	case <-q.done:
		return q.Err()
	case <-time.After(writeTimeout):
		return cannotLog(errBlocked)
	}
}

func (q *Queue) run() {
	defer close(q.done)
	for {
		select {
		case next := <-q.entries:
			q.record(next)
		case <-q.stop:
			for range len(q.entries) {
				q.record(<-q.entries)
			}
			q.reportLoss(time.Now())
			return
		}
	}
}

func (q *Queue) record(next entry) {
	q.latest = next.Event
	if !q.reportLoss(next.wall) || !q.write(next) {
		q.lost.Add(1)
	}
}

// reportLoss logs how many events were lost, if any. It reports false if that failed too.
func (q *Queue) reportLoss(wall time.Time) bool {
	lost := q.lost.Load()
	if lost == 0 {
		return true
	}
	if !q.write(entry{event.Event{At: q.latest.At, Unit: q.latest.Unit, Body: loss(lost)}, wall}) {
		return false
	}
	q.lost.Add(-lost)
	return true
}

func (q *Queue) write(next entry) bool {
	q.writing.Store(new(time.Now()))
	defer q.writing.Store(nil)
	if err := q.encoder.write(next.Event, next.wall); err != nil {
		q.failure.Store(&err)
		return false
	}
	q.failure.Store(nil)
	return true
}

// loss is the event that counts the events missing from the log.
type loss int64

func (loss) Kind() string { return "log" }

func (l loss) Fields() []slog.Attr { return []slog.Attr{slog.Int64("lost", int64(l))} }

// lineWriter ends a line that a full disk cut short, so that it does not spoil the next one.
type lineWriter struct {
	out io.Writer
	cut bool
}

func (w *lineWriter) Write(line []byte) (int, error) {
	if w.cut {
		if _, err := io.WriteString(w.out, "\n"); err != nil {
			return 0, err
		}
	}
	n, err := w.out.Write(line)
	w.cut = 0 < n && n < len(line)
	return n, err
}
