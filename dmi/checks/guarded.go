package checks

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
	"github.com/cabwatch/cabwatch/event"
)

// Guarded is a value of the monitor that is stored twice, each copy with a CRC-32C. If one copy is
// damaged, that is detected and the other is used. T must hold no pointers.
//
// Implements: SR-11.
type Guarded[T comparable] struct {
	name   string
	panel  *Panel
	copies [2]stored.Variable[sealed[T]]
}

// sealed puts the CRC first, so that it covers every other word of the variable, padding too.
type sealed[T comparable] struct {
	crc   board.Word
	value T
}

// NewGuarded reserves room for the value and stores it.
func NewGuarded[T comparable](name string, m *board.Memory, panel *Panel, value T) *Guarded[T] {
	g := &Guarded[T]{name: name, panel: panel}
	for i := range g.copies {
		g.copies[i] = stored.New[sealed[T]](m, i == 1)
	}
	g.Store(value)
	return g
}

// Store writes both copies.
func (g *Guarded[T]) Store(value T) {
	for i := range g.copies {
		c := &g.copies[i]
		s := c.Blank()
		s.value = value
		s.crc = checksum(c.Register()[1:])
		c.Save()
	}
}

// Load reads the value. Any damage raises an alarm. The value is trusted if one copy is whole and
// the other does not contradict it with a good CRC of its own.
func (g *Guarded[T]) Load() (value T, trusted bool, alarm *Alarm) {
	first, firstWhole := g.load(0)
	second, secondWhole := g.load(1)
	if firstWhole && secondWhole && first == second {
		return first, true, nil
	}
	if firstWhole == secondWhole {
		alarm = g.panel.Raise(event.Integrity, fmt.Errorf("neither copy of the %s can be trusted", g.name))
		return first, alarm == nil, alarm
	}
	alarm = g.panel.Raise(event.Integrity, fmt.Errorf("one copy of the %s is damaged", g.name))
	if alarm != nil && secondWhole {
		return second, true, alarm
	}
	return first, true, alarm
}

func (g *Guarded[T]) load(i int) (value T, whole bool) {
	c := &g.copies[i]
	s := c.Load()
	return s.value, s.crc == checksum(c.Register()[1:])
}
