package modes

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// paced has restarts of 8 s, after pauses of 1 s, 2 s and 4 s.
func paced() Rules {
	rules := DefaultRules()
	rules.RestartDuration, rules.RestartDelay, rules.RestartDelayFactor = 8*time.Second, time.Second, 2
	return rules
}

func TestEachAttemptWaitsLongerAndAUnitThatIsGivenUpDoesNotWait(t *testing.T) {
	ledger, rules, now := Ledger{}, paced(), time.Duration(0)
	for _, pause := range []time.Duration{time.Second, 2 * time.Second, 4 * time.Second} {
		ledger.Charge(now, &rules, event.Flow)
		if !ledger.Pausing(now+pause, &rules) || ledger.Pausing(now+pause+1, &rules) {
			t.Errorf("the pause is not %s", pause)
		}
		_, before := ledger.Attempt(&rules, false)
		granted, _ := ledger.Decide(now+pause, &rules)
		at, after := ledger.Attempt(&rules, true)
		if !granted || at != now || [2]time.Duration{before, after} != [2]time.Duration{pause, pause} {
			t.Errorf("granted %t after the error at %s, with a pause of %s and then %s", granted, at, before, after)
		}
		now += pause + rules.RestartDuration
	}
	ledger.Charge(now, &rules, event.Flow)
	if ledger.Pausing(now, &rules) || !ledger.Down() {
		t.Error("it waits for a fourth attempt")
	}
}

func TestOnlyTheDefaultTimeLimitGrowsWithSlowRestarts(t *testing.T) {
	rules := paced()
	if got := rules.TimeLimit(); got != (2+3*8+1+2+4)*time.Second {
		t.Errorf("the default has become %s", got)
	}
	rules.RestartTimeMax = 10 * time.Second
	if got := rules.TimeLimit(); got != 10*time.Second {
		t.Errorf("a limit of the user's own has become %s", got)
	}
}

func TestNoPauseIsLongerThanAnHour(t *testing.T) {
	rules := paced()
	if got := rules.Pause(999); got != time.Hour {
		t.Errorf("it has grown to %s", got)
	}
	rules.RestartDelay = 2 * time.Hour
	if err := rules.Validate(time.Second); err == nil || !strings.Contains(err.Error(), "between 0s and 1h") {
		t.Error(err)
	}
}
