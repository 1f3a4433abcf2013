package demo

import (
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// checkFaults refuses a fault at a position that the train cannot reach, or in a bit that these settings lack.
func (s *Script) checkFaults() error {
	var problems []error
	for _, cue := range s.Cues {
		switch c := cue.Command.(type) {
		case bench.Inject:
			problems = append(problems, faultinject.Fits(c.Fault, s.DMI))
		case bench.Recur:
			start, end := faultinject.Position(s.EVC.StartPosition), faultinject.Position(s.Track.Length())
			problems = append(problems, faultinject.Fits(c.Fault, s.DMI), c.Timed(0).OnTheWay(start, end))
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
			warnings = append(warnings, fmt.Sprintf("%s@%v was not injected, because the run ended with the train at %v",
				fault.Name, fault.Position, r.position()))
		}
	}
	return warnings
}
