package eventlog

import (
	"bytes"
	"errors"
	"io"
	"os"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

func TestMain(m *testing.M) {
	// The first request for a signal starts goroutines that must not belong to a synctest bubble.
	_ = NewQueue(io.Discard).Close()
	os.Exit(m.Run())
}

func fault(at time.Duration) event.Event {
	return event.Event{At: at, Unit: event.DMI, Body: event.Fault{Name: "hang"}}
}

// disk takes room bytes and is then full. It takes nothing while its gate is shut.
type disk struct {
	sync.Mutex
	bytes.Buffer
	room int
	gate chan struct{}
}

func (d *disk) WriteString(s string) (int, error) { return d.Write([]byte(s)) }

func (d *disk) Write(p []byte) (int, error) {
	if d.gate != nil {
		<-d.gate
	}
	d.Lock()
	defer d.Unlock()
	n, _ := d.Buffer.Write(p[:min(len(p), d.room)])
	if d.room -= n; n < len(p) {
		return n, syscall.ENOSPC
	}
	return n, nil
}

// tally reads a log back and counts the events written and those owned up to as lost.
func tally(t *testing.T, log io.Reader) (written, lost int) {
	t.Helper()
	records, err := Read(log)
	if err != nil {
		t.Fatal(err)
	}
	for i, record := range records {
		if record.Wall.IsZero() || i > 0 && record.At < records[i-1].At {
			t.Errorf("line %d has no ts, or its t runs backwards", record.Line)
		}
		if count, ok := record.Number("lost"); ok {
			lost += int(count)
		} else {
			written++
		}
	}
	return written, lost
}

// Verifies: SR-21.
func TestQueueNeverWaitsForABlockedLog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const events = 3 * queuedMax
		out := &disk{room: 1 << 30, gate: make(chan struct{})}
		queue := NewQueue(out)
		for i := range events {
			queue.Write(fault(time.Duration(i%7) * time.Second))
		}
		time.Sleep(writeTimeout)
		if !errors.Is(queue.Err(), errBlocked) {
			t.Errorf("a blocked log reports %v", queue.Err())
		}
		close(out.gate)
		if err := queue.Close(); err != nil {
			t.Error(err)
		}
		if written, lost := tally(t, out); written+lost != events || lost == 0 {
			t.Errorf("%d written and %d lost of %d", written, lost, events)
		}
	})
}

func TestCloseGivesUpOnABlockedLog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		out := &disk{gate: make(chan struct{})}
		defer close(out.gate)
		queue := NewQueue(out)
		queue.Write(fault(0))
		if err := queue.Close(); !errors.Is(err, errBlocked) {
			t.Errorf("got %v", err)
		}
	})
}

// Verifies: SR-21.
func TestQueueSurvivesAFullDisk(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		out := &disk{room: 100} // one line and part of the next
		queue := NewQueue(out)
		for range 4 {
			queue.Write(fault(0))
		}
		synctest.Wait()
		if !errors.Is(queue.Err(), syscall.ENOSPC) {
			t.Errorf("a full disk reports %v", queue.Err())
		}
		out.Lock()
		out.room = 1000
		out.Unlock()
		queue.Write(fault(0))
		if err := queue.Close(); err != nil {
			t.Errorf("with room again: %v", err)
		}
		if written, lost := tally(t, out); written != 2 || lost != 3 {
			t.Errorf("%d written and %d lost, want 2 and 3", written, lost)
		}
	})
}
