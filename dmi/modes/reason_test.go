package modes

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

func TestTheReasonsInStoredLogsAreClassified(t *testing.T) {
	for reason, want := range map[string]Ground{
		"count 1 of 3": ByScore, "alpha-count 3.2 of 3: no restart left": ByScore, "the policy never restarts": ByLimit,
		"3 restarts failed in a row": ByLimit, "not back in Normal within 2s": ByLimit, "": OutsidePolicy,
		"the supervisor cannot trust itself": OutsidePolicy, "every start-up test has passed": OutsidePolicy,
	} {
		if got := GroundOf(reason); got != want {
			t.Errorf("%q: %d, want %d", reason, got, want)
		}
	}
}

func TestEveryReasonThatAPolicyGivesIsClassifiedAsItsOwn(t *testing.T) {
	rules := DefaultRules()
	for _, policy := range Policies() {
		for _, step := range []time.Duration{0, 3 * time.Second} {
			ledger, granted, reason := Ledger{Policy: policy}, true, ""
			for now := time.Second; granted; now += step + 1 {
				ledger.Charge(now, &rules, event.Flow)
				granted, reason = ledger.Decide(now, &rules)
				if GroundOf(reason) == OutsidePolicy {
					t.Error(reason)
				}
			}
		}
	}
}
