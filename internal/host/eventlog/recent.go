package eventlog

import (
	"bytes"
	"encoding/json"
	"sync"
	"time"

	"go.uber.org/zap/zapcore"

	"github.com/cabwatch/cabwatch/event"
)

const recentMax = 512

// recent keeps the latest entries, whether or not the destination has taken them.
type recent struct {
	sync.Mutex
	ring   [recentMax]entry
	count  int
	latest time.Duration
}

func (r *recent) add(ev event.Event, wall time.Time) entry {
	// Goroutines read the clock a moment before they report, and so may overtake one another.
	r.latest = max(r.latest, ev.At)
	ev.At = r.latest
	added := entry{ev, wall}
	r.ring[r.count%recentMax] = added
	r.count++
	return added
}

// Recent gives the latest lines, oldest first and at most 512, as a log that has lost none has them.
func (q *Queue) Recent(most int) (lines []json.RawMessage) {
	q.recent.Lock()
	ring, count := q.recent.ring, q.recent.count
	q.recent.Unlock()
	var line bytes.Buffer
	lineEncoder := newEncoder(zapcore.AddSync(&line))
	for n := max(0, count-min(most, recentMax)); n < count; n++ {
		line.Reset()
		lineEncoder.number = uint64(n)
		_ = lineEncoder.write(ring[n%recentMax].Event, ring[n%recentMax].wall) // A buffer never fails.
		lines = append(lines, bytes.Clone(bytes.TrimSpace(line.Bytes())))
	}
	return lines
}
