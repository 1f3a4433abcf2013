package dmi

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
)

// Config holds a DMI's settings.
type Config struct {
	Cycle    time.Duration
	Watchdog time.Duration // the longest time between the ends of two cycles
	Sweep    time.Duration // the periodic tests cover all RAM and all ROM within this time
	Dial     cab.DialRange
	Rules    modes.Rules
}

// DefaultConfig gives the default settings.
func DefaultConfig() Config {
	return Config{
		Cycle: 100 * time.Millisecond, Watchdog: 500 * time.Millisecond, Sweep: 5 * time.Second,
		Dial: cab.Dial180, Rules: modes.DefaultRules(),
	}
}

// RestartTime is how long a first restart takes if it succeeds, from the error to Normal. It includes
// the pause before that restart.
func (c Config) RestartTime() time.Duration {
	return c.Rules.Pause(0) + max(c.Rules.RestartDuration, c.shortestRestart())
}

// shortestRestart has a cycle for each start-up test, and one for the change to Normal.
func (c Config) shortestRestart() time.Duration { return time.Duration(len(startupTests)+1) * c.Cycle }

// slices is the number of cycles in a sweep, which is one pass of the periodic tests over all memory. It
// leaves a fifth of the time for cycles that come late.
func (c Config) slices() int { return min(int(c.Sweep*4/5/c.Cycle), 1000) }

// Validate names every setting that cannot work.
func (c Config) Validate() error {
	if c.Cycle < 10*time.Millisecond || c.Cycle > time.Second {
		return fmt.Errorf("the DMI's cycle is %s; set it between 10ms and 1s", c.Cycle)
	}
	return errors.Join(
		atLeast("the watchdog's timeout", c.Watchdog, 2*c.Cycle, "two cycles"),
		atLeast("the sweep of the periodic tests", c.Sweep, 2*c.Cycle, "two cycles"),
		atLeast("the time limit for restarts", c.Rules.TimeLimit(), c.RestartTime()+c.Cycle,
			"one restart and a cycle"),
		atLeast("the duration of a restart", cmp.Or(c.Rules.RestartDuration, c.shortestRestart()),
			c.shortestRestart(), "four cycles"),
		c.Dial.Validate(),
		c.Rules.Validate(c.Sweep),
	)
}

func atLeast(what string, value, least time.Duration, why string) error {
	if value >= least {
		return nil
	}
	return fmt.Errorf("%s is %s, less than %s; make it at least %s", what, value, why, least)
}
