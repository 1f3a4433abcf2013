package unit

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
)

// NewGenerator makes an EVC that sends a recorded run. A recording loses no time, so that is not measured.
func NewGenerator(config Config, host Host) (*EVC, error) {
	if !config.AutoDriver {
		config.EVC.Driver = evc.Manual
	}
	core, err := evc.NewGenerator(config.EVC, host.Seed, host.Events)
	if err != nil {
		return nil, err
	}
	u := &EVC{core: core}
	u.setVersion(evc.Spare, etcs.Newest)
	return u, u.port.open(event.EVC, config.EVCCycle, config.Link, host)
}

// Play adds a row to the recording, and gives the number of rows that are not yet due.
func (u *EVC) Play(now time.Duration, row evc.Recorded) (waiting int, err error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.core.Play(now, row)
}

// EndRecording says that no more rows will come.
func (u *EVC) EndRecording() {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.core.EndRecording()
}
