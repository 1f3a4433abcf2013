package guard

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Press is a key or a touch, as the guard recorded it.
type Press struct {
	Key board.Key
	At  time.Duration
}

// PressesMax is how many presses can wait for a cycle. Only a key that repeats makes so many.
const PressesMax = 32

// Presses is the guard's own record of the presses that wait for a cycle. The host adds each press where
// it enters the process, before it makes the core's copy. The zero value is empty.
type Presses struct {
	waiting [PressesMax]Press
	count   uint8
}

// Add records a press, and reports whether there was room for it.
func (p *Presses) Add(press Press) bool {
	if p.count >= PressesMax {
		return false
	}
	p.waiting[p.count] = press
	p.count++
	return true
}

// Next takes the oldest press out of the record. It gives the zero value if none is waiting.
func (p *Presses) Next() Press {
	if p.count == 0 {
		return Press{}
	}
	oldest := p.waiting[0]
	copy(p.waiting[:], p.waiting[1:])
	p.waiting[PressesMax-1] = Press{}
	p.count = min(p.count, PressesMax) - 1
	return oldest
}
