package board

import (
	"sync/atomic"
	"time"
)

// Checkpoint names a place in the cycle at which a fault can land.
type Checkpoint string

// Effect is what a fault does to the control flow at a checkpoint.
type Effect uint8

// The effects. Skip, Repeat and Jump apply to the step that the checkpoint precedes.
const (
	Proceed Effect = iota
	Skip
	Repeat
	Jump
	Hang
	Crash // the processor dies, and its watchdog with it
)

// Probe is the hook through which faults are injected. It is called at every checkpoint, on the
// executive's goroutine, with the result that the processor holds there, if any. It may damage that
// result, or the board.
type Probe func(now time.Duration, at Checkpoint, result []Word) Effect

// Processor runs the cycle, and can hang in it.
type Processor struct {
	// Probe may be nil.
	Probe Probe
	// Blocking makes a hang hold the calling goroutine until Reset, as it must on a real clock.
	// Otherwise the call returns, and the processor refuses further cycles until Reset.
	Blocking bool

	now      time.Duration
	hung     atomic.Bool
	dead     atomic.Bool
	released atomic.Bool
	reset    chan struct{}
}

// halt unwinds a cycle that will never end.
type halt struct{}

// Run runs one cycle unless the processor hangs. A panic of the cycle passes through.
func (p *Processor) Run(now time.Duration, cycle func()) {
	if p.hung.Load() {
		return
	}
	defer func() {
		if cause := recover(); cause != nil && !Halts(cause) {
			panic(cause)
		}
	}()
	p.now = now
	cycle()
}

// Reach tells the Probe that the cycle has reached a checkpoint, and returns the effect of any fault
// there. It does not return if the processor hangs there.
func (p *Processor) Reach(at Checkpoint, result []Word) Effect {
	if p.Probe == nil {
		return Proceed
	}
	effect := p.Probe(p.now, at, result)
	if effect == Hang || effect == Crash {
		p.dead.Store(effect == Crash)
		p.Stop(nil)
	}
	return effect
}

// Stop hangs the processor until Reset, and does not return. A cycle that has recovered a panic
// which it cannot handle passes it here; a halt that is already under way just goes on.
func (p *Processor) Stop(recovered any) {
	if !Halts(recovered) {
		p.hung.Store(true)
		for p.Blocking && p.hung.Load() && !p.released.Load() && !p.Dead() {
			<-p.reset
		}
	}
	panic(halt{})
}

// Halts reports whether a recovered value is the unwinding of a hung cycle. That is how the model
// leaves a cycle unfinished; it is no panic of the software, and no detector may take it for one.
func Halts(recovered any) bool {
	_, halts := recovered.(halt)
	return halts
}

// Dead reports whether the processor has crashed since its last Reset. It stands for the end of a
// process, which only a parent can see.
func (p *Processor) Dead() bool { return p.dead.Load() }

// Reset abandons a hung cycle and lets the next one run. Any goroutine may call it.
func (p *Processor) Reset() {
	p.dead.Store(false)
	p.hung.Store(false)
	select {
	case p.reset <- struct{}{}:
	default:
	}
}

// Release ends any hang and keeps later ones from blocking, so that the host can shut down.
func (p *Processor) Release() {
	p.released.Store(true)
	p.Reset()
}
