package modes

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"
)

// This file holds how long a restart takes: the pause before each attempt, and the attempt itself.

const (
	defaultTimeMax = 2 * time.Second
	// paceMax bounds the duration of a restart, and each pause however much it has grown.
	paceMax        = time.Hour
	delayFactorMax = 10
)

// Slow reports whether a restart has a pause or a duration of its own.
func (r *Rules) Slow() bool { return r.RestartDuration > 0 || r.RestartDelay > 0 }

// Pause is the wait before an attempt to restart, after so many attempts in a row have failed.
func (r *Rules) Pause(failed int) time.Duration {
	if r.RestartDelay <= 0 {
		return 0
	}
	grown := float64(r.RestartDelay) * math.Pow(cmp.Or(r.RestartDelayFactor, 1), float64(failed))
	return time.Duration(min(grown, float64(paceMax)))
}

// TimeLimit is the longest time from Suspect to Normal. It is RestartTimeMax, unless that is left at
// its default and restarts are slow. Then it is longer by the pause and the duration of every attempt
// that may fail.
func (r *Rules) TimeLimit() time.Duration {
	limit := r.RestartTimeMax
	if limit == defaultTimeMax && r.Slow() {
		for failed := range min(r.FailedRestartsMax, scoreMax) {
			limit += r.Pause(failed) + r.RestartDuration
		}
	}
	return limit
}

func (r *Rules) validatePace() error {
	return errors.Join(
		withinPace("the duration of a restart", r.RestartDuration),
		withinPace("the pause before a restart", r.RestartDelay),
		within("the factor by which that pause grows", cmp.Or(r.RestartDelayFactor, 1), 1, delayFactorMax),
	)
}

func withinPace(what string, value time.Duration) error {
	if value >= 0 && value <= paceMax {
		return nil
	}
	return fmt.Errorf("%s is %s; set it between 0s and 1h", what, value)
}

// Pausing reports whether the policy will grant another attempt, and the pause before that is not over.
// A unit that will be given up does not wait.
func (l *Ledger) Pausing(now time.Duration, r *Rules) bool {
	pause := r.Pause(int(l.attempts))
	if pause == 0 || now-l.chargedAt > pause {
		return false
	}
	granted, _ := new(*l).Decide(now, r)
	return granted
}

// Attempt gives the time of the latest error, and the length of the pause that follows it. Granted
// says whether the attempt after that pause has been granted already.
func (l *Ledger) Attempt(r *Rules, granted bool) (errorAt, pause time.Duration) {
	failed := int(l.attempts)
	if granted {
		failed--
	}
	return l.chargedAt, r.Pause(max(failed, 0))
}
