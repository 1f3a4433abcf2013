package policy

import (
	"fmt"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
)

// worstScenario writes the start of the densest history as a scenario. Each error comes a little later than it
// could, since the real programs do not keep time to the cycle.
func (m *model) worstScenario(u exact.Unit) string {
	const shortest, strikesMax, waitsMin = 2 * time.Minute, 1500, 3
	var steps strings.Builder
	a, slack := newAdversary(u, event.Duplicate), max(2*u.DMI.Cycle, 200*time.Millisecond)
	normalAt, strikes, waits := 3*time.Second+4*u.DMI.Cycle, 0, 0
	for ; strikes < strikesMax; strikes++ {
		s, possible := a.next()
		if !possible || s.waited && waits >= waitsMin && normalAt > shortest {
			break
		}
		at := normalAt + max(s.after, slack)
		if s.waited {
			at, waits = at+slack, waits+1
		}
		fmt.Fprintf(&steps, "\n[[step]]\nat = \"%s\"\ninject = %q\n", at, benchFault)
		normalAt = at + u.DMI.RestartTime()
	}
	settings := m.settingsOf(u)
	settings.Line, settings.Choices, settings.EVC.AckInterval = "", linefile.Choices{}, 0
	return fmt.Sprintf(`# Written by assess study policy --worst-case. Each error comes up to %s later than the policy
# would allow, so that the history plays alike on a real clock.
format = 2
title = "The densest errors that the policy %s bears"
duration = "%s"

%s%s
[[expect]]
text = "Every error is detected"
event = "error"
count = %d

[[expect]]
text = "The unit never goes to Safe"
event = "mode"
to = "safe"
count = 0
`, slack, u.Policy, normalAt+2*time.Second, settings.ShortTOML(ownKeys(u)...), &steps, strikes)
}
