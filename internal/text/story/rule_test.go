package story

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
)

func TestARuleNamesOnlyWhatIsSet(t *testing.T) {
	r := modes.DefaultRules()
	r.RestartDuration, r.CountRestarts = 8*time.Second, 1
	want := "The restart itself takes 8s. The DMI also goes to Safe if 3 restarts in a row fail, " +
		"or if it is not back in Normal within 26s of the error."
	if got := RestartLimits(r); got != want {
		t.Error(got)
	}
	if got := Rule(modes.Count, r); !strings.HasPrefix(got, "The DMI may restart once, and") {
		t.Error(got)
	}
	r.RestartDuration, r.RestartDelay, r.RestartDelayFactor, r.FailedRestartsMax = 0, time.Second, 2, 1
	want = "The DMI waits for 1s before it restarts. After each failed restart, it waits 2 times as long. " +
		"The DMI also goes to Safe if a restart fails, or if it is not back in Normal within 3s of the error."
	if got := RestartLimits(r); got != want {
		t.Error(got)
	}
}

func TestEveryPolicyHasARuleOfItsOwn(t *testing.T) {
	seen := map[string]bool{}
	for _, policy := range modes.Policies() {
		words := Rule(policy, modes.DefaultRules())
		if seen[words] {
			t.Errorf("add the policy %s to Rule", policy)
		}
		seen[words] = true
	}
}
