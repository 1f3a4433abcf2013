package modes_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// Verifies: SR-15, SR-33.
func TestOnlyTheseModeChangesExist(t *testing.T) {
	var got []string
	machine := modes.NewMachine()
	for from := range etcs.DMISafe + 2 {
		for _, trigger := range []modes.Trigger{modes.Operate, modes.Configure, modes.Detect, modes.Restart, modes.GiveUp} {
			to, err := machine.Next(from, trigger)
			if err == nil {
				got = append(got, from.String()+">"+to.String())
			} else if to != etcs.DMISafe {
				t.Errorf("an illegal change from %s leads to %s", from, to)
			}
		}
	}
	const want = "startup>normal startup>configuration startup>suspect configuration>suspect configuration>startup " +
		"normal>suspect normal>startup suspect>startup suspect>safe"
	if strings.Join(got, " ") != want {
		t.Errorf("the changes are %v", got)
	}
}

// fatalError plays errors that come after a time in Normal, and gives the number of the one that
// ends in Safe, or 0. A gap of zero is a fault that fails every Start-up.
func fatalError(policy modes.Policy, rules modes.Rules, found event.Mechanism, gap time.Duration) int {
	ledger, now := modes.Ledger{Policy: policy}, time.Duration(0)
	for n := 1; n <= 5000; n++ {
		ledger.Charge(now, &rules, found)
		if restart, _ := ledger.Decide(now, &rules); !restart {
			return n
		}
		now += 400 * time.Millisecond
		if gap > 0 {
			ledger.Recovered(now)
			now += gap
			ledger.Reward(now, &rules)
		}
	}
	return 0
}

// Verifies: SR-14.
func TestPoliciesTellTransientFromLastingFaults(t *testing.T) {
	const rare, intermittent, permanent = time.Hour, 14600 * time.Millisecond, 0
	for _, c := range []struct {
		policy modes.Policy
		found  event.Mechanism
		want   [3]int
	}{
		{modes.Never, event.Duplicate, [3]int{1, 1, 1}},
		{modes.Count, event.Duplicate, [3]int{0, 0, 4}},
		{modes.AlphaCount, event.Duplicate, [3]int{0, 4, 3}},
		{modes.PenaltyReward, event.Duplicate, [3]int{0, 6, 4}},
		{modes.PenaltyReward, event.March, [3]int{0, 3, 3}},
		{modes.Window, event.Duplicate, [3]int{0, 4, 4}},
	} {
		for i, gap := range []time.Duration{rare, intermittent, permanent} {
			if got := fatalError(c.policy, modes.DefaultRules(), c.found, gap); got != c.want[i] {
				t.Errorf("%s, %s every %s: Safe at error %d, want %d", c.policy, c.found, gap, got, c.want[i])
			}
		}
	}
}

// Verifies: SR-14.
func TestErrorsOfOneCycleCountOnceAtTheHighestCost(t *testing.T) {
	ledger, rules := modes.Ledger{Policy: modes.PenaltyReward}, modes.DefaultRules()
	for _, found := range []event.Mechanism{event.Flow, event.March, event.Duplicate, event.Integrity} {
		ledger.Charge(time.Second, &rules, found)
	}
	ledger.Charge(2*time.Second, &rules, event.Flow)
	if ledger.Score != 3 {
		t.Errorf("score %v, want 2 for the first cycle and 1 for the second", ledger.Score)
	}
}

// Verifies: SR-14.
func TestSlowRestartsRunOutOfTime(t *testing.T) {
	ledger, rules := modes.Ledger{}, modes.DefaultRules()
	ledger.Charge(0, &rules, event.Watchdog)
	if restart, reason := ledger.Decide(rules.RestartTimeMax+1, &rules); restart || !strings.Contains(reason, "within 2s") {
		t.Errorf("restart %t: %s", restart, reason)
	}
}

// Verifies: SR-14.
func TestRulesThatLetAPermanentFaultLiveAreRefused(t *testing.T) {
	const sweep = 5 * time.Second
	for policy, spoil := range map[modes.Policy]func(*modes.Rules){
		modes.Count:         func(r *modes.Rules) { r.CountForgiveAfter = sweep },
		modes.AlphaCount:    func(r *modes.Rules) { r.AlphaDecay = 0.9 },
		modes.PenaltyReward: func(r *modes.Rules) { r.RewardAfter = sweep },
		modes.Window:        func(r *modes.Rules) { r.Window = 3 * sweep },
	} {
		rules := modes.DefaultRules()
		if rules.Validate(sweep) != nil || fatalError(policy, rules, event.March, sweep) == 0 {
			t.Errorf("%s: the defaults are refused, or let the fault live", policy)
		}
		spoil(&rules)
		if err := rules.Validate(sweep); err == nil || !strings.Contains(err.Error(), "never reach Safe") {
			t.Errorf("%s: %v", policy, err)
		}
		if fatalError(policy, rules, event.March, sweep) != 0 {
			t.Errorf("%s: the refused rules do no harm", policy)
		}
	}
	rules := modes.DefaultRules()
	rules.AlphaThreshold = math.NaN()
	if rules.Validate(sweep) == nil {
		t.Error("a threshold that is no number is accepted")
	}
}
