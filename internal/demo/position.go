package demo

import (
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// FaultsOf lists the faults that some steps inject.
func FaultsOf(steps []sim.Cue) (faults []faultinject.Timed) {
	for _, cue := range steps {
		switch c := cue.Command.(type) {
		case bench.Inject:
			faults = append(faults, faultinject.Timed{Name: c.Fault, At: cue.At})
		case bench.Recur:
			faults = append(faults, c.Timed(cue.At))
		}
	}
	return faults
}

// CheckFaults refuses a fault in a bit that a DMI with these settings lacks, and one at a position that
// the train cannot reach. The line is nil for a program that does not know it.
func CheckFaults(faults []faultinject.Timed, settings config.Settings, line *evc.Line) error {
	var problems []error
	for _, fault := range faults {
		problems = append(problems, faultinject.Fits(fault.Name, settings.DMI))
		if line != nil {
			start, end := faultinject.Position(settings.EVC.StartPosition), faultinject.Position(line.Length())
			problems = append(problems, fault.OnTheWay(start, end))
		}
	}
	return errors.Join(problems...)
}

// followTrain tells the schedules where the train is. It does so only at the start of a cycle, so that
// the way in which a run is cut into steps makes no difference.
func (r *Run) followTrain() {
	for _, schedule := range r.histories {
		if r.now%r.script.DMI.Cycle == 0 && len(schedule.Ahead()) > 0 {
			schedule.Pass(r.now, r.position())
		}
	}
}

func (r *Run) position() faultinject.Position {
	r.settle(true)
	return faultinject.Position(r.shown.sim.Totals().Position)
}

// unreached warns of each fault whose position the train has not reached.
func (r *Run) unreached() (warnings []string) {
	for _, schedule := range r.histories {
		for _, fault := range schedule.Ahead() {
			warnings = append(warnings, fmt.Sprintf(
				"%s@%v was not injected, because the run ended with the train at %v", fault.Name, fault.Position, r.position()))
		}
	}
	return warnings
}
