package faultinject

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"time"
)

// Schedule says when each fault is due, and brings back those that repeat. It reads no clock but
// the one given to Run, and is safe for concurrent use.
type Schedule struct {
	mu      sync.Mutex
	seed    uint64
	added   uint64
	pending []planned // by time
	changed chan struct{}

	ahead   []planned // those that wait for a position
	missed  []Timed
	located bool // Pass has been called
}

// planned is a fault with a random source of its own, so that its gaps do not depend on other faults.
type planned struct {
	Timed
	chance rand.PCG
}

// NewSchedule makes a schedule whose random gaps follow from a seed.
func NewSchedule(seed uint64, faults ...Timed) *Schedule {
	s := &Schedule{seed: seed, changed: make(chan struct{}, 1)}
	for _, fault := range faults {
		s.Add(fault)
	}
	return s
}

// Clone gives a schedule that will do what this one would.
func (s *Schedule) Clone() *Schedule {
	s.mu.Lock()
	defer s.mu.Unlock()
	clone := NewSchedule(s.seed)
	clone.added, clone.pending = s.added, slices.Clone(s.pending)
	clone.ahead, clone.missed, clone.located = slices.Clone(s.ahead), slices.Clone(s.missed), s.located
	return clone
}

// Add plans a fault, after any others of the same time.
func (s *Schedule) Add(fault Timed) {
	const streams = 0x9E3779B97F4A7C15 // keeps these streams far from others of the same seed
	s.mu.Lock()
	defer s.mu.Unlock()
	s.added++
	if p := (planned{fault, *rand.NewPCG(s.seed, s.added*streams)}); fault.Position != 0 {
		s.ahead = append(s.ahead, p)
	} else {
		s.insert(p)
		s.wake()
	}
}

// wake has Run look at the schedule again.
func (s *Schedule) wake() {
	select {
	case s.changed <- struct{}{}:
	default:
	}
}

func (s *Schedule) insert(p planned) {
	place := len(s.pending)
	for place > 0 && s.pending[place-1].At > p.At {
		place--
	}
	s.pending = slices.Insert(s.pending, place, p)
}

// Calm ends the repeating of every fault.
func (s *Schedule) Calm() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.pending = slices.DeleteFunc(s.pending, func(p planned) bool { return p.Rhythm.Every > 0 })
}

// Repeating lists the faults that repeat, each with the time at which it is next due.
func (s *Schedule) Repeating() (faults []Timed) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.pending {
		if p.Rhythm.Every > 0 {
			faults = append(faults, p.Timed)
		}
	}
	return faults
}

// Next is the time of the next fault, if there is one.
func (s *Schedule) Next() (at time.Duration, planned bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.pending) == 0 {
		return 0, false
	}
	return s.pending[0].At, true
}

// Take gives the next fault if it is due, and plans its return. If several returns are overdue, as after
// the process was stopped, only one is given.
func (s *Schedule) Take(now time.Duration) (name string, due bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.pending) == 0 || s.pending[0].At > now {
		return "", false
	}
	p := s.pending[0]
	s.pending = slices.Delete(s.pending, 0, 1)
	switch {
	case p.Rhythm.Every <= 0:
		return p.Name, true
	case p.Rhythm.Random:
		gap := time.Duration(rand.New(&p.chance).ExpFloat64() * float64(p.Rhythm.Every))
		p.At = now + max(gap.Round(time.Millisecond), time.Millisecond)
	default:
		p.At += (now - p.At + p.Rhythm.Every).Truncate(p.Rhythm.Every)
	}
	s.insert(p)
	return p.Name, true
}

// Run is the injector goroutine of a live program. It hands each fault to inject when the clock
// reaches its time, and each name from the hotkeys at once, until the context ends.
func (s *Schedule) Run(ctx context.Context, clock func() time.Duration, hotkeys <-chan string, inject func(name string)) {
	for {
		var due <-chan time.Time
		if at, planned := s.Next(); planned {
			due = time.After(at - clock())
		}
		select {
		case <-ctx.Done():
			return
		case <-s.changed:
		case name := <-hotkeys:
			inject(name)
		case <-due:
			if name, taken := s.Take(clock()); taken {
				inject(name)
			}
		}
	}
}

// Run runs a Schedule that nothing is added to later, with gaps that differ from run to run.
func Run(ctx context.Context, clock func() time.Duration, schedule []Timed, hotkeys <-chan string, inject func(name string)) {
	NewSchedule(rand.Uint64(), schedule...).Run(ctx, clock, hotkeys, inject)
}
