package live

import (
	"math"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

var _ bench.GuardedBench = (*DMI)(nil)

// Changes implements bench.GuardedBench.
func (d *DMI) Changes() <-chan struct{} { return d.changes }

// SetSight implements bench.GuardedBench.
func (d *DMI) SetSight(sight bench.Sight) {
	before := bench.Sight(d.sight.Swap(uint32(sight)))
	if sight == bench.Stopped {
		d.suspendedUntil.Store(math.MaxInt64)
	} else if before == bench.Stopped {
		d.suspendedUntil.Store(int64(d.clock.Now() + 2*d.options.Config.DMI.Cycle))
	}
}

// suspended reports whether job control has stopped the program, or has only just let it go on.
func (d *DMI) suspended(now time.Duration) bool { return int64(now) < d.suspendedUntil.Load() }

func (d *DMI) terminalIsSlow() bool { return bench.Sight(d.sight.Load()) == bench.Slow }

// Watched implements bench.GuardedBench.
func (d *DMI) Watched() bool { return d.cores.watched.Load() }

// HoldsLivePicture implements bench.GuardedBench.
func (d *DMI) HoldsLivePicture() bool { return d.Unit().Runner.Gate().HoldsLivePicture(d.clock.Now()) }

// Heartbeat implements bench.GuardedBench.
func (d *DMI) Heartbeat(live bool) (overwritten bool) {
	s := signalsIn(d.memory)
	if live {
		s.heartbeat.Store(d.heartbeats.Add(2) | 1)
	} else {
		s.heartbeat.Store(0)
	}
	covered := s.covered.Load()
	return d.covered.Swap(covered) != covered
}

// pictureStands reports whether the screen has put up a live picture that nobody has covered since.
func (d *DMI) pictureStands() bool {
	s := signalsIn(d.memory)
	return s.heartbeat.Load() != 0 && s.covered.Load() == d.covered.Load()
}

// SetFallback implements bench.GuardedBench.
func (d *DMI) SetFallback(fallback tty.Fallback) {
	d.fallback.Store(&fallback)
	offer(d.newFallback, struct{}{})
}

// Object implements bench.GuardedBench.
func (d *DMI) Object(detail string) { offer(d.objections, detail) }

// Fail implements bench.GuardedBench.
func (d *DMI) Fail() { d.failed.Store(true) }

// Failed implements bench.GuardedBench.
func (d *DMI) Failed() bool { return d.failed.Load() }
