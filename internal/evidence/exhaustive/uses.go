package exhaustive

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// access is the first thing that happens to a word in some stretch of time.
type access uint8

const (
	none access = iota
	use
	definition
)

// later is the first access to a word after cycle 0.
type later struct {
	access
	cycle int
}

// uses is the trace of a fault-free run.
type uses struct {
	cycles      int                       // after which a run without any event has its outcome
	checkpoints []board.Checkpoint        // of cycle 0
	within      [][len(memories)][]access // for each of them, up to the next
	later       [len(memories)][]later
}

func traceUses(t trial.Trial) (*uses, error) {
	run, err := t.Start()
	if err != nil {
		return nil, err
	}
	u, b := new(uses), run.Board()
	for memory := range memories {
		u.later[memory] = make([]later, memoryOf(b, memory).All().Words)
		memoryOf(b, memory).Watch(func(r board.Region, written bool) { u.note(memory, r, written) })
	}
	b.Processor.Probe = func(_ time.Duration, at board.Checkpoint, _ []board.Word) board.Effect {
		if u.cycles == 0 {
			u.open(at)
		}
		return board.Proceed
	}
	for ; !run.Settled(); u.cycles++ {
		run.Step()
	}
	return u, nil
}

func (u *uses) open(at board.Checkpoint) {
	var stretch [len(memories)][]access
	for memory := range stretch {
		stretch[memory] = make([]access, len(u.later[memory]))
	}
	u.checkpoints, u.within = append(u.checkpoints, at), append(u.within, stretch)
}

func (u *uses) note(memory int, r board.Region, written bool) {
	kind := use
	if written {
		kind = definition
	}
	for a := r.Start; a < r.End(); a++ {
		switch last := len(u.within) - 1; {
		case u.cycles > 0 && u.later[memory][a].access == none:
			u.later[memory][a] = later{kind, u.cycles}
		case u.cycles == 0 && last >= 0 && u.within[last][memory][a] == none:
			u.within[last][memory][a] = kind
		}
	}
}

// unread stands for the use of a flip that is overwritten first, or never reached.
var unread = moment{cycle: -1}

// classes gives, for each checkpoint, the moment after which a word that flips there is next read.
// Flips with the same moment are one class: nothing can tell them apart, so one experiment serves all.
func (u *uses) classes(memory int, a board.Addr) []moment {
	classes, next := make([]moment, len(u.checkpoints)), unread
	if l := u.later[memory][a]; l.access == use {
		next = moment{l.cycle, betweenCycles}
	}
	for c := len(classes) - 1; c >= 0; c-- {
		switch u.within[c][memory][a] {
		case use:
			next = moment{0, c}
		case definition:
			next = unread
		}
		classes[c] = next
	}
	return classes
}
