package demo

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// Unplayed warns of what the run ended too early for.
func (r *Run) Unplayed() []string {
	return append(r.unreached(), unplayed(r.ahead, &r.expectations, r.now)...)
}

// unplayed warns of the faults among the steps that were still ahead when a run ended, and of
// expectations that were not decided.
func unplayed(ahead []sim.Cue, expected *expectations, end time.Duration) (warnings []string) {
	end = end.Round(time.Millisecond)
	for _, cue := range ahead {
		if _, fault := injection(cue.Command); fault != "" {
			warnings = append(warnings, fmt.Sprintf("%s@%v was not injected, because the run ended at %v", fault, cue.At, end))
		}
	}
	if all, decided := len(expected.states()), len(expected.decided()); all > decided {
		warnings = append(warnings, fmt.Sprintf("the run was stopped at %v with %d of its %d expectations undecided",
			end, all-decided, all))
	}
	return warnings
}

// Close ends the log. Its error tells of each missed expectation, of hazards that nobody expected,
// and of a log that could not be written.
func (r *Run) Close() error {
	r.Settle()
	hazards := map[laneID][]event.Event{onScreen: r.shown.hazards}
	for _, l := range r.lanes {
		hazards[l.id] = l.hazards
		r.log.write(r.eventNow(l.summary(&r.script.Scenario)))
	}
	r.shown.sim.End()
	return errors.Join(append(r.expectations.failures(hazards), r.log.err)...)
}

// Rewound reports whether the script's Tap has seen frames that were taken back, and missed later ones.
func (r *Run) Rewound() bool { return r.rewinds > 0 }

// Retrace shows a tap every frame of the run as it finally stands.
func (r *Run) Retrace(tap sim.Tap) error {
	config := r.script.simulation(r.script.Settings)
	config.Tap = tap
	f, err := newReplica(config, nil, nil)
	if err == nil {
		f.catchUp(context.Background(), r.commands, r.now, 0)
	}
	return err
}
