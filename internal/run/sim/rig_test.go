package sim

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

const (
	ms     = time.Millisecond
	second = time.Second
)

// rig is a run on a plain line that keeps its events.
type rig struct {
	*Sim
	events []event.Event
}

func newRig(t testing.TB, adjust ...func(*Config)) *rig {
	t.Helper()
	line, err := evc.NewLine("Plain", []evc.Section{{To: 20_000, Limit: 100}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	b := new(rig)
	config := Config{Config: unit.DefaultConfig(), Line: line, Seed: 1, Events: func(e event.Event) { b.events = append(b.events, e) }}
	config.EVC.AckInterval = 0
	for _, change := range adjust {
		change(&config)
	}
	if b.Sim, err = New(config); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *rig) inject(at time.Duration, fault string) {
	b.Schedule(Cue{At: at, Command: bench.Inject{Unit: event.DMI, Fault: fault}})
}

func (b *rig) board() *board.Board { return b.Board() }

func (b *rig) view() bench.DMIView { return b.Snapshot().DMIs[0] }

// all gives the events of one type, in order.
func all[B event.Body](b *rig) (bodies []B) {
	for _, e := range b.events {
		if body, ok := e.Body.(B); ok {
			bodies = append(bodies, body)
		}
	}
	return bodies
}

// first gives the time of the first event after a moment that meets a condition, or never.
func first[B event.Body](b *rig, after time.Duration, meets func(B) bool) time.Duration {
	for _, e := range b.events {
		if body, ok := e.Body.(B); ok && e.At >= after && meets(body) {
			return e.At
		}
	}
	return never
}

func entering(mode event.Mode) func(event.ModeChange) bool {
	return func(change event.ModeChange) bool { return change.To == mode }
}
