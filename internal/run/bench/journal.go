package bench

import (
	"slices"
	"sync"

	"github.com/cabwatch/cabwatch/event"
)

// journalLength is how many events a Journal keeps at least.
const journalLength = 512

// Journal keeps the latest events for screens. The zero value is ready, and any goroutine may use it.
type Journal struct {
	mu     sync.Mutex
	events []event.Event
	count  int
}

// Add appends an event.
func (j *Journal) Add(e event.Event) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.events) == 2*journalLength {
		j.events = slices.Clone(j.events[journalLength:]) // Earlier tails stay as they were.
	}
	j.events = append(j.events, e)
	j.count++
}

// Tail gives the latest events, which the caller must not change, and how many there have been in all.
func (j *Journal) Tail() (events []event.Event, count int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clip(j.events), j.count
}
