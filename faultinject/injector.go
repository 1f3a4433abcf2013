// Package faultinject damages a running DMI, and the frames between DMI and EVC. A fault works
// through the hooks of the board's devices, or on real frames. Apart from the damage it leaves only an event
// in the log, which no detector reads. A fault "lands" when it takes effect, at a checkpoint of the DMI's cycle.
//
// It may import dmi and evc, and the rows below them in docs/architecture.md.
package faultinject

import (
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
)

// Injector puts faults into one DMI. Inject arms a fault from any goroutine; it lands when the
// executive next reaches the fault's checkpoint.
type Injector struct {
	board  *board.Board
	marks  dmi.Landmarks
	events event.Sink

	safetyBits func() (ram, display []board.Bit)

	waiting atomic.Bool // spares the executive the lock while nothing is armed
	mu      sync.Mutex
	rng     *rand.Rand
	armed   []armedFault
	lasting []string
}

// armedFault is a fault that waits for its checkpoint.
type armedFault struct {
	Fault
	notBefore time.Duration

	// A blind fault lands anywhere: in the cycle at this time, after letting some checkpoints pass.
	anywhere bool
	cycle    time.Duration
	toSkip   int
}

// landing is what a fault can reach when it takes effect: the board, and the result that the processor holds.
type landing struct {
	*Injector
	now    time.Duration
	result []board.Word
	effect board.Effect
}

// NewInjector attaches an injector to a DMI that has not run yet. The seed decides where faults strike.
func NewInjector(d *dmi.DMI, seed uint64, events event.Sink) *Injector {
	i := &Injector{marks: d.Landmarks(), rng: rand.New(rand.NewPCG(seed, 0))}
	i.Attach(d, events)
	return i
}

// Inject arms a fault of the DMI. Any other name is ignored; Lookup tells which names there are.
func (i *Injector) Inject(name string) {
	i.mu.Lock()
	defer i.mu.Unlock()
	const armedMax = 256 // A repeating fault goes on while nothing can land, as in Safe.
	if len(i.armed) >= armedMax {
		return
	}
	if name == Blind {
		i.armed = append(i.armed, i.drawBlind())
	} else if name == Safety {
		i.armed = append(i.armed, i.drawSafety())
	} else if fault, ok := i.lookUp(name); ok {
		i.armed = append(i.armed, armedFault{Fault: fault})
	}
	i.waiting.Store(len(i.armed) > 0)
}

// lookUp finds a fault that can strike this board.
func (i *Injector) lookUp(name string) (Fault, bool) {
	fault, err := Lookup(name)
	return fault, err == nil && !fault.OnWire && fault.bit.isOn(i.board)
}

// DropTransients takes away the waiting faults that disturb the DMI only for a moment, and names them.
// A host calls it while the DMI pauses before a restart, since such a fault then finds nothing to
// disturb. Faults in ROM or in a chosen bit go on waiting, as lasting ones do.
func (i *Injector) DropTransients() (dropped []string) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.armed = slices.DeleteFunc(i.armed, func(s armedFault) bool {
		passes := !s.Lasting && !s.anywhere && s.Target != ROM && s.bit == memoryBit{}
		if passes {
			dropped = append(dropped, s.Name)
		}
		return passes
	})
	i.waiting.Store(len(i.armed) > 0)
	return dropped
}

// Lasting names the faults that have landed and that no restart cures.
func (i *Injector) Lasting() []string {
	i.mu.Lock()
	defer i.mu.Unlock()
	return slices.Clone(i.lasting)
}

// reach is the processor's probe. It lands the faults that are due, up to one that diverts the flow.
func (i *Injector) reach(now time.Duration, at board.Checkpoint, result []board.Word) board.Effect {
	if !i.waiting.Load() {
		return board.Proceed
	}
	i.mu.Lock()
	defer i.mu.Unlock()
	l := landing{Injector: i, now: now, result: result}
	for n := 0; n < len(i.armed) && l.effect == board.Proceed; {
		if s := &i.armed[n]; s.due(now, at, i.rng) && (s.ready == nil || s.ready(i)) {
			fault := s.Fault
			i.armed = slices.Delete(i.armed, n, n+1)
			l.inject(fault, at)
		} else {
			n++
		}
	}
	i.waiting.Store(len(i.armed) > 0)
	return l.effect
}

func (s *armedFault) due(now time.Duration, at board.Checkpoint, rng *rand.Rand) bool {
	if s.anywhere {
		return s.chosen(now, rng)
	}
	return now >= s.notBefore && slices.Contains(s.at, at)
}

// noteLanding notes that a fault has landed, and arms it again if it recurs.
func (i *Injector) noteLanding(now time.Duration, fault Fault) {
	if fault.Lasting && !slices.Contains(i.lasting, fault.Name) {
		i.lasting = append(i.lasting, fault.Name)
	}
	if fault.Period > 0 {
		i.armed = append(i.armed, armedFault{Fault: fault, notBefore: now + fault.Period})
	}
}

func (l *landing) inject(fault Fault, at board.Checkpoint) {
	l.noteLanding(l.now, fault)
	detail := fault.apply(l)
	l.events.Emit(l.now, event.Fault{Name: fault.Name, Checkpoint: string(at), Detail: detail})
	if l.effect == panicking {
		var nothing []board.Word
		_ = nothing[len(l.result)] // A real run-time error, on the executive's own stack.
	}
}

// panicking is the effect of a fault that makes the cycle panic.
const panicking = board.Crash + 1
