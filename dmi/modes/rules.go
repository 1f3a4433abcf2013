package modes

import (
	"errors"
	"fmt"
	"math"
	"time"
)

// Policy is a rule for telling transient faults, which a restart cures, from lasting ones.
type Policy uint8

// The policies. The zero value is the default.
const (
	Count Policy = iota
	AlphaCount
	PenaltyReward
	Never
	Window
)

// Policies lists every policy.
func Policies() []Policy { return []Policy{Never, Count, AlphaCount, PenaltyReward, Window} }

// String gives the policy's name as flags spell it.
func (p Policy) String() string {
	if p > Window {
		p = Never // A value that names no policy grants no restart either.
	}
	return [...]string{"count", "alpha-count", "penalty-reward", "never", "window"}[p]
}

// Rules are the parameters of every policy, and the limits and the pace of restarts, which bind them all.
type Rules struct {
	// FailedRestartsMax is how many restarts in a row may end without reaching Normal.
	FailedRestartsMax int
	// RestartTimeMax is the longest time from Suspect to Normal, over all those restarts.
	// TimeLimit says how its default follows a slow restart.
	RestartTimeMax time.Duration
	// RestartDuration is how long a restart that succeeds takes, from the error to Normal, without its
	// pause. Zero stands for the shortest, which is four cycles.
	RestartDuration time.Duration
	// RestartDelay is the pause before an attempt to restart. After each attempt that has failed, the
	// pause is multiplied by RestartDelayFactor. A factor of zero counts as 1.
	RestartDelay       time.Duration
	RestartDelayFactor float64

	// CountRestarts restarts in a row are allowed; CountForgiveAfter in Normal without error
	// forgives them.
	CountRestarts     int
	CountForgiveAfter time.Duration

	// Each error adds 1 to alpha, and each second in Normal without error multiplies it by
	// AlphaDecay. At AlphaThreshold the DMI goes to Safe.
	AlphaDecay     float64
	AlphaThreshold float64

	// An error found by march or integrity costs PenaltyMemory, any other PenaltyOther.
	// RewardAfter in Normal without error clears the penalty. At PenaltyThreshold the DMI goes to Safe.
	PenaltyMemory    int
	PenaltyOther     int
	PenaltyThreshold int
	RewardAfter      time.Duration

	// WindowRestarts restarts are allowed within any Window of time in Normal. At an error that would
	// need one more, the DMI goes to Safe.
	WindowRestarts int
	Window         time.Duration
}

// DefaultRules gives the default parameters.
func DefaultRules() Rules {
	return Rules{
		FailedRestartsMax: 3, RestartTimeMax: defaultTimeMax, RestartDelayFactor: 1,
		CountRestarts: 3, CountForgiveAfter: 10 * time.Second,
		AlphaDecay: 0.99, AlphaThreshold: 3,
		PenaltyMemory: 2, PenaltyOther: 1, PenaltyThreshold: 6, RewardAfter: 30 * time.Second,
		WindowRestarts: 3, Window: time.Minute,
	}
}

// scoreMax bounds every threshold, so that none can be put out of a lasting fault's reach.
const scoreMax = 1000

// Validate refuses rules under which a permanent fault might never reach Safe. Such a fault may pass
// Start-up, and then recur only once per sweep of the periodic tests. All policies are checked,
// because the policy can be changed during a run.
//
// Implements: SR-14.
func (r Rules) Validate(sweep time.Duration) error {
	return errors.Join(
		within("the number of failed restarts", float64(r.FailedRestartsMax), 1, scoreMax),
		within("the count policy's number of restarts", float64(r.CountRestarts), 0, scoreMax),
		within("the alpha-count decay", r.AlphaDecay, 0, 1),
		within("the alpha-count threshold", r.AlphaThreshold, 1, scoreMax),
		within("the penalty for a memory error", float64(r.PenaltyMemory), 1, scoreMax),
		within("the penalty for other errors", float64(r.PenaltyOther), 1, scoreMax),
		within("the penalty threshold", float64(r.PenaltyThreshold), 1, scoreMax),
		within("the window policy's number of restarts", float64(r.WindowRestarts), 0, windowRestartsMax),
		r.ForSweep(sweep).windowFillable(sweep),
		outlasts("the count policy forgives", r.CountForgiveAfter, sweep),
		outlasts("the penalty-reward policy forgives", r.RewardAfter, sweep),
		r.alphaReachable(sweep),
		r.validatePace(),
	)
}

func within(what string, value, least, most float64) error {
	if value >= least && value <= most {
		return nil
	}
	return fmt.Errorf("%s is %g; set it between %g and %g", what, value, least, most)
}

func outlasts(what string, after, sweep time.Duration) error {
	if after > sweep {
		return nil
	}
	return fmt.Errorf("%s after %s, but the periodic tests may take %s to find a permanent fault again, "+
		"so it might never reach Safe; make that time longer than the sweep", what, after, sweep)
}

func (r Rules) alphaReachable(sweep time.Duration) error {
	peak := 1 / (1 - math.Pow(r.AlphaDecay, math.Ceil(sweep.Seconds())))
	if r.AlphaDecay > 1 || peak > r.AlphaThreshold {
		return nil
	}
	return fmt.Errorf("with the alpha-count decay %g, a permanent fault that recurs every %s never lifts alpha "+
		"above %.2f, so it would never reach Safe at %g; raise the decay or lower the threshold",
		r.AlphaDecay, sweep, peak, r.AlphaThreshold)
}
