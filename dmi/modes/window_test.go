package modes

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// errorAfter takes a ledger through a time in Normal, an error, and a restart of a minute if it is granted.
func errorAfter(l *Ledger, r *Rules, now *time.Duration, gap time.Duration) (granted bool) {
	l.Recovered(*now)
	l.Reward(*now+gap/2, r)
	*now += gap
	l.Reward(*now, r)
	l.Charge(*now, r, event.Flow)
	granted, _ = l.Decide(*now, r)
	*now += time.Minute
	return granted
}

// Verifies: SR-14.
func TestTheWindowGrantsWhatACountOfAllEarlierRestartsAllows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		rules := DefaultRules()
		rules.WindowRestarts = rng.IntN(windowRestartsMax + 1)
		rules.Window = time.Duration(1+2*rules.WindowRestarts) * time.Second
		ledger := Ledger{Policy: Window}
		var now, inNormal time.Duration
		var restarts []time.Duration
		for granted := true; granted && len(restarts) < 300; restarts = append(restarts, inNormal) {
			gap := time.Duration(rng.IntN(6)) * time.Second
			inNormal += gap
			recent := laterThan(restarts, inNormal-rules.Window)
			granted = errorAfter(&ledger, &rules, &now, gap)
			if granted != (recent < rules.WindowRestarts) {
				t.Fatalf("%d restarts within %s, of %d: granted %t", recent, rules.Window, rules.WindowRestarts, granted)
			}
		}
	}
}

func laterThan(times []time.Duration, limit time.Duration) (n int) {
	for _, at := range times {
		if at > limit {
			n++
		}
	}
	return n
}

func TestAnotherPolicyEmptiesTheWindow(t *testing.T) {
	ledger, rules, now := Ledger{Policy: Window}, DefaultRules(), time.Duration(0)
	errorAfter(&ledger, &rules, &now, time.Second)
	ledger.Adopt(Count)
	ledger.Adopt(Window)
	errorAfter(&ledger, &rules, &now, time.Second)
	if ledger.Score != 1 {
		t.Errorf("the score is %g", ledger.Score)
	}
}

// Verifies: SR-14.
func TestRulesFromBeforeTheWindowPolicyStayValid(t *testing.T) {
	const sweep = 25 * time.Second
	rules := DefaultRules()
	rules.CountForgiveAfter = time.Minute
	if err := rules.Validate(sweep); err != nil || rules.ForSweep(sweep).Window != 4*sweep {
		t.Errorf("a long sweep: %v, and a window of %s", err, rules.ForSweep(sweep).Window)
	}
	rules.WindowRestarts, rules.Window = 0, 0
	if err := rules.Validate(sweep); err != nil {
		t.Errorf("rules that leave the window out: %v", err)
	}
}

func TestMoreRestartsThanTheLedgerCanRememberAreRefused(t *testing.T) {
	rules := DefaultRules()
	rules.WindowRestarts, rules.Window = windowRestartsMax+1, time.Hour
	if err := rules.Validate(time.Second); err == nil || !strings.Contains(err.Error(), "between 0 and 64") {
		t.Error(err)
	}
}
