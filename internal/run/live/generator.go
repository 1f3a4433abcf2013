package live

import (
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// NewGenerator makes a live EVC that sends a recorded run. Give it the rows with Play.
func NewGenerator(options Options) (e *EVC, err error) {
	e = &EVC{host: newHost(event.EVC, options)}
	e.Emit(event.Start{Version: options.Version})
	e.logSetup()
	e.unit, err = unit.NewGenerator(e.options.Config, e.forUnit())
	return e, err
}

// Play adds a row to the recording, and gives the number of rows that are not yet due.
func (e *EVC) Play(row evc.Recorded) (waiting int, err error) { return e.unit.Play(e.clock.Now(), row) }

// EndRecording says that no more rows will come.
func (e *EVC) EndRecording() { e.unit.EndRecording() }
