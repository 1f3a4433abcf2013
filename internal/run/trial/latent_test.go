package trial

import (
	"testing"

	"github.com/cabwatch/cabwatch/event"
)

func TestAFaultThatNothingHasUsedIsNotActivated(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]Outcome{"detector-silent": NotActivated, "flow-repeat": Masked} {
		result, err := Plan{Seed: 1, Faults: name, Without: event.EveryMechanism}.Trial(0).Play()
		if err != nil || result.Outcome != want {
			t.Errorf("%s: %s, %v", name, result.Outcome, err)
		}
	}
}
