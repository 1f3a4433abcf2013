package unit

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// Locate gives the train's position from the latest fresh message, for the schedule of faults.
func (u *DMI) Locate(now time.Duration) (at faultinject.Position, moving, known bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	var order etcs.Order
	if message, fresh := u.link.newest(now, event.EVC); !fresh || order.Decode(message.Payload) != nil {
		return 0, false, false
	}
	return faultinject.Position(order.Info.Position), order.Info.Speed > 0, true
}

// Locate gives the train's position, for the schedule of faults.
func (u *EVC) Locate(time.Duration) (at faultinject.Position, moving, known bool) {
	return faultinject.Position(u.Totals().Position), u.State().Speed > 0, true
}
