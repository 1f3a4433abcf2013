package live

import "github.com/cabwatch/cabwatch/event"

// The Safe latch lies in the guard's memory. These two methods let it outlast a guard that dies and is
// started again. Call them before Run.

// WatchSafe has a function told when the unit goes to Safe, and when a replacement ends that. It is called
// from the guard's loop, at the end of the cycle.
func (d *DMI) WatchSafe(changed func(safe bool)) { d.cores.safeChanged = changed }

// StartInSafe pulls the latch of a unit that was in Safe when its last guard died.
//
// Implements: SR-15.
func (d *DMI) StartInSafe() {
	d.Unit().Runner.CoreEvent(d.Now(), event.ModeChange{To: event.Safe, Reason: "the unit was in Safe when its guard died"})
}

func (c *cores) noteSafe() {
	if safe := c.Unit().Runner.Board().Safe.Pulled(); safe != c.wasSafe && c.safeChanged != nil {
		c.wasSafe = safe
		c.safeChanged(safe)
	}
}
