package monitor

import (
	"sync"
	"time"
)

// Watchdog detects a cycle that does not end in time. It stands for a timer chip: it shares no memory with
// the executive, and any goroutine may use it.
//
// Implements: SR-10, SR-20.
type Watchdog struct {
	timeout time.Duration

	mu         sync.Mutex
	armed      bool
	kickedAt   time.Duration
	timedOut   bool
	timedOutAt time.Duration
}

// NewWatchdog makes a watchdog whose timer starts with the first call of Kick.
func NewWatchdog(timeout time.Duration) *Watchdog { return &Watchdog{timeout: timeout} }

// Kick says that a cycle has ended, and starts the timer again. It does not clear a timeout.
func (w *Watchdog) Kick(now time.Duration) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.armed, w.kickedAt = true, max(now, w.kickedAt)
}

// Restart starts the timer again, and clears a timeout.
func (w *Watchdog) Restart(now time.Duration) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.armed, w.timedOut, w.kickedAt = true, false, now
}

// Poll reports whether the timer has just run out, and then gives the time since the last Kick. It reports
// no further timeout until Acknowledge has been called.
func (w *Watchdog) Poll(now time.Duration) (silence time.Duration, timedOut bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	silence = now - w.kickedAt
	if !w.armed || w.timedOut || silence < w.timeout {
		return 0, false
	}
	w.timedOut, w.timedOutAt = true, now
	return silence, true
}

// Bitten reports whether a timeout has not been acknowledged yet, and when it happened.
func (w *Watchdog) Bitten() (since time.Duration, timedOut bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.timedOutAt, w.timedOut
}

// Acknowledge is called by the executive when it runs again. It reports whether there was a timeout, and
// if so clears it and starts the timer again.
func (w *Watchdog) Acknowledge(now time.Duration) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.timedOut {
		return false
	}
	w.timedOut, w.kickedAt = false, max(now, w.timedOutAt)
	return true
}
