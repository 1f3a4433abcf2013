package history

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// Fault is the latest fault that was injected into a DMI, and what has happened since.
type Fault struct {
	Name string // empty before the first fault
	At   time.Duration

	// FoundBy is the mechanism of the first error that the fault may have caused, and FoundAt its time.
	FoundBy event.Mechanism
	FoundAt time.Duration
	// Certain says that no other fault can have caused that error.
	Certain bool

	Outcome  Outcome
	Restarts int           // since that error
	Took     time.Duration // from the latest error to Normal, once Recovered

	leftNormalAt time.Duration
}

// Outcome is what has become of a DMI since a fault.
type Outcome uint8

// The outcomes.
const (
	NoError Outcome = iota
	Restarting
	Recovered
	OutOfService
	UnitReplaced
)

// noteError takes an error, with the names of the faults that may have caused it.
func (f *Fault) noteError(at time.Duration, mechanism event.Mechanism, candidates []string) {
	if f.Outcome >= OutOfService || !slices.Contains(candidates, f.Name) {
		return
	}
	if f.FoundBy == "" {
		expected := faultinject.Describe(f.Name).Mechanisms
		f.FoundBy, f.FoundAt = mechanism, at
		f.Certain = len(candidates) == 1 && (expected == 0 || expected.Has(mechanism))
	}
	if f.Outcome != Restarting {
		f.Outcome, f.leftNormalAt = Restarting, at
	}
}

func (f *Fault) noteMode(at time.Duration, mode event.Mode) {
	switch {
	case f.Outcome >= OutOfService:
	case mode == event.Safe:
		f.Outcome = OutOfService
	case f.Outcome != Restarting:
	case mode == event.Startup:
		f.Restarts++
	case mode == event.Normal || mode == event.Configuration:
		f.Outcome, f.Took = Recovered, at-f.leftNormalAt
	}
}
