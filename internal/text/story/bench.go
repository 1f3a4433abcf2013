package story

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/event"
)

// policyChange words a change of the restart policy, which forgets the old one's score.
func policyChange(from, to string, scoreLost float64) string {
	if scoreLost == 0 {
		return to
	}
	return fmt.Sprintf("now %s; the score of %.3g under %s is wiped", to, scoreLost, from)
}

func (*Narrator) policy(f Fact) Line {
	lost, _ := strconv.ParseFloat(f.Field("score_lost"), 64) // An older log does not say.
	tone := Notable
	if lost > 0 {
		tone = Degraded
	}
	return say(tone, "policy", policyChange(f.Field("from"), f.Field("name"), lost))
}

func (n *Narrator) mechanisms(f Fact) Line {
	n.without = 0
	for name := range strings.SplitSeq(f.Field("mechanisms"), ",") {
		if name == event.EveryMechanism.String() {
			n.without = event.EveryMechanism
		}
		n.without |= event.SetOf(event.Mechanism(name))
	}
	if n.without == 0 {
		return say(Recovered, "checks", "every mechanism is on")
	}
	for _, d := range n.displays {
		for _, e := range d.faults {
			e.WithoutChecks = true
		}
	}
	return say(Degraded, "checks", "running without "+n.withoutInWords())
}

func (n *Narrator) withoutInWords() string {
	if n.without == event.EveryMechanism {
		return "any mechanism"
	}
	return strings.ReplaceAll(n.without.String(), ",", ", ")
}

// setup takes the settings that decide how long a fault may take to show.
func (n *Narrator) setup(f Fact) Line {
	if f.Unit != event.EVC {
		n.timing = timing{f.Seconds("cycle_s"), f.Seconds("watchdog_s"), f.Seconds("max_age_s")}
	}
	return Line{}
}

// process tells of a core that ends or begins. Those of the program's own start and end are routine.
func (n *Narrator) process(f Fact) Line {
	tone, reason := Routine, f.Field("reason")
	if n.display(f.Unit).restart.open || reason != "" {
		tone = Notable
	}
	return say(tone, f.Field("role"), join(": ", "process "+f.Field("pid")+" "+f.Field("state"), reason))
}
