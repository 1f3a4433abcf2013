package faultinject

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
)

// A live DMI's executive runs in a process that does not outlast a restart. So the injector of the
// parent keeps the faults, lends them to the child's for each cycle, and is told which have landed.

// Attach moves the injector, with the faults that wait, to another executive of the same unit. It is
// for a host that restarts the DMI within one process. The events of later faults go to the sink given.
func (i *Injector) Attach(d *dmi.DMI, events event.Sink) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.board, i.safetyBits, i.events = d.Board(), d.SafetyBits, events
	i.board.Processor.Probe = i.reach
}

// Armed lists the faults that wait, each with the time before which it does not land.
func (i *Injector) Armed() (armed []Timed) {
	i.mu.Lock()
	defer i.mu.Unlock()
	for _, s := range i.armed {
		armed = append(armed, Timed{Name: s.Name, At: s.notBefore})
	}
	return armed
}

// Arm puts another injector's Armed in the place of what waits here.
func (i *Injector) Arm(armed []Timed) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.armed = i.armed[:0]
	for _, timed := range armed {
		if fault, ok := i.lookUp(timed.Name); ok {
			i.armed = append(i.armed, armedFault{Fault: fault, notBefore: timed.At})
		}
	}
	i.waiting.Store(len(i.armed) > 0)
}

// Landed notes that another injector has landed a fault that waited here.
func (i *Injector) Landed(now time.Duration, name string) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if n := slices.IndexFunc(i.armed, func(s armedFault) bool { return s.Name == name && s.notBefore <= now }); n >= 0 {
		fault := i.armed[n].Fault
		i.armed = slices.Delete(i.armed, n, n+1)
		i.noteLanding(now, fault)
	}
}
