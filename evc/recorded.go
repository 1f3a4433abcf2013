package evc

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/braking"
	"github.com/cabwatch/cabwatch/evc/internal/supervision"
)

// Recorded is one row of a recorded run. It holds from its time until that of the next row.
type Recorded struct {
	Row int // its number in the file, for the screen and the log
	// At counts from any origin, and never goes back. With AtOnce it is not used: the row is due when it is given.
	At     time.Duration
	AtOnce bool

	Mode  etcs.Mode
	Speed KmH
	// Permitted is not used in a mode that does not monitor the speed. See MonitorsSpeed.
	Permitted KmH
	// With HasTarget, the train approaches a place where it must have slowed to Target.
	HasTarget      bool
	Target         KmH
	TargetDistance Metres
	Text           string // a message for the driver; may be empty
}

// MonitorsSpeed reports whether the row's mode has a permitted speed.
func (r Recorded) MonitorsSpeed() bool {
	return !slices.Contains([]etcs.Mode{etcs.SB, etcs.TR, etcs.PT, etcs.SF, etcs.SN, etcs.NL}, r.Mode)
}

// maxTargetDistance is the farthest target that the cab can show.
const maxTargetDistance Metres = 99_990

// Validate names what keeps a row from becoming a plausible order.
func (r Recorded) Validate() error {
	var relation error
	switch {
	case r.Mode < etcs.SB || r.Mode > etcs.NL:
		relation = fmt.Errorf("there is no mode %d", r.Mode)
	case !r.HasTarget:
	case !r.MonitorsSpeed() || r.Mode == etcs.SH || r.Mode == etcs.RV:
		relation = fmt.Errorf("the mode %s has no target; leave the target out", r.Mode)
	case r.Target > r.Permitted:
		relation = fmt.Errorf("the target speed is %v km/h; it must not be above the permitted speed of %v km/h",
			r.Target, r.Permitted)
	}
	return errors.Join(relation,
		within("the speed", r.Speed, 0, MaxLimit, " km/h"),
		within("the permitted speed", r.Permitted, 0, MaxLimit, " km/h"),
		within("the target speed", r.Target, 0, MaxLimit, " km/h"),
		within("the distance to the target", r.TargetDistance, 0, maxTargetDistance, " m"))
}

// supervise gives what the speed monitoring makes of a row, after the result before. It uses the margins
// of ceiling speed monitoring (SUBSET-026 3.13.9.2). As there, a warning or a brake lasts until the speed
// is back at the permitted one. So does the emergency brake, since a recording may never come to a stand.
func (r Recorded) supervise(before supervision.Result) supervision.Result {
	now := supervision.Result{TargetNumber: before.TargetNumber}
	if !r.MonitorsSpeed() {
		return now
	}
	// The speeds are compared as the DMI gets them, so that the status always fits what it shows.
	speed, permitted := fromWire(wireSpeed(r.Speed.si())), fromWire(wireSpeed(r.Permitted.si()))
	now.Monitoring, now.Ceiling, now.Permitted = etcs.CSM, permitted, permitted
	now.Intervention = permitted + braking.ServiceMargin(permitted)
	if r.HasTarget {
		now.Monitoring, now.Status = etcs.TSM, etcs.IndS
		now.Target, now.TargetDistance = r.Target.si(), float64(r.TargetDistance)
		if before.Monitoring != etcs.TSM || before.Target != now.Target {
			now.TargetNumber++
		}
	}
	if speed <= permitted {
		return now
	}
	const rounding = 1e-9 // A speed that is exactly at a limit has not passed it.
	switch over := speed - permitted - rounding; {
	case r.Mode != etcs.AD && over > braking.ServiceMargin(permitted):
		now.Status, now.Emergency = etcs.IntS, over > braking.EmergencyMargin(permitted)
	case over > braking.WarningMargin(permitted):
		now.Status = etcs.WaS
	default:
		now.Status = etcs.OvS
	}
	if r.Mode != etcs.AD { // No order has both automatic driving and a brake.
		now.Status = max(now.Status, before.Status)
		now.Service, now.Emergency = now.Status == etcs.IntS, now.Emergency || before.Emergency
	}
	return now
}

// describe completes an order with what the row's mode needs beside the speeds.
func (r Recorded) describe(info *etcs.CyclicInfo) {
	info.Indicators, info.ATO, info.Planning = etcs.Indicators{}, etcs.ATO{Selector: etcs.ATOStandBy}, etcs.Planning{}
	switch info.Mode {
	case etcs.AD:
		info.ATO = etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOEngaged}
	case etcs.SM:
		info.Indicators.Direction = etcs.Forward
	case etcs.LS:
		info.Indicators.LowestSpeed = info.Permitted
	}
	if !slices.Contains([]etcs.Mode{etcs.FS, etcs.OS, etcs.AD, etcs.SM}, info.Mode) {
		return
	}
	// A recording does not describe the line ahead, so the planning area shows nothing but the target.
	p := &info.Planning
	p.Ceiling, p.Authority = info.Permitted, wireMetres(float64(maxTargetDistance))
	switch {
	case r.HasTarget && info.Target == 0:
		p.Authority = info.TargetDistance
	case r.HasTarget:
		p.SetSpeedChanges([]etcs.SpeedChange{{Distance: info.TargetDistance, Speed: info.Target}})
	}
}
