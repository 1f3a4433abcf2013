package dmi

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/event"
)

// Watch checks the watchdog's timer. Any goroutine may call it, at any rate. If no cycle has ended in
// time, it shows the failure picture and resets the processor, without help from the executive. It then
// returns true, and the host should run a cycle at once.
//
// Implements: SR-10, SR-20.
func (d *DMI) Watch(now time.Duration) (bit bool) {
	if d.halted() || d.watchdogOff.Load() || d.board.Processor.Dead() {
		return false
	}
	silence, bit := d.watchdog.Poll(now)
	if bit {
		alarm := checks.Alarmf(event.Watchdog, "no cycle has ended for %d ms", silence.Milliseconds())
		d.fail(now, alarm, cab.CauseWatchdog)
		d.board.Processor.Reset()
	}
	if since, timedOut := d.watchdog.Bitten(); timedOut && now-since > d.config.Rules.TimeLimit() {
		d.screen.cover(cab.CauseSafe, 0)
		d.monitor.Fail(now, "the executive does not answer the watchdog's reset")
	}
	d.screen.expire(now)
	return bit
}
