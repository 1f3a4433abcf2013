package story

import (
	"fmt"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// Rule says in whole sentences what a policy does under some rules.
func Rule(policy modes.Policy, r modes.Rules) string {
	switch {
	case policy == modes.Count && r.CountRestarts > 0:
		inARow := ""
		if r.CountRestarts > 1 {
			inARow = " in a row"
		}
		return fmt.Sprintf("The DMI may restart %s%s, and goes to Safe at the next error. "+
			"After %s in Normal without an error, the count returns to 0.",
			howOften(r.CountRestarts), inARow, length(r.CountForgiveAfter))
	case policy == modes.AlphaCount:
		return fmt.Sprintf("Each error adds 1 to the score, and each second in Normal without an error multiplies "+
			"it by %g. The DMI goes to Safe when the score reaches %g.", r.AlphaDecay, r.AlphaThreshold)
	case policy == modes.PenaltyReward:
		return fmt.Sprintf("An error that a memory test finds (march or integrity) adds %d to the score, and any "+
			"other adds %d. After %s in Normal without an error, the score returns to 0. "+
			"The DMI goes to Safe when the score reaches %d.",
			r.PenaltyMemory, r.PenaltyOther, length(r.RewardAfter), r.PenaltyThreshold)
	case policy == modes.Window && r.WindowRestarts > 0:
		return fmt.Sprintf("The DMI may restart %s within any %s in Normal. "+
			"It goes to Safe at an error that would need one more restart.",
			howOften(r.WindowRestarts), length(r.Window))
	}
	return "The DMI goes to Safe at the first error."
}

// RestartLimits says how long a restart takes, where that is set, and which limits hold under every policy.
func RestartLimits(r modes.Rules) string {
	var sentences []string
	if r.RestartDelay > 0 {
		sentences = append(sentences, "The DMI waits for "+length(r.RestartDelay)+" before it restarts.")
	}
	if r.RestartDelay > 0 && r.RestartDelayFactor > 1 {
		sentences = append(sentences,
			fmt.Sprintf("After each failed restart, it waits %g times as long.", r.RestartDelayFactor))
	}
	if r.RestartDuration > 0 {
		sentences = append(sentences, "The restart itself takes "+length(r.RestartDuration)+".")
	}
	failed := fmt.Sprintf("%d restarts in a row fail", r.FailedRestartsMax)
	if r.FailedRestartsMax == 1 {
		failed = "a restart fails"
	}
	return strings.Join(append(sentences, fmt.Sprintf("The DMI also goes to Safe if %s, or if it is not back in "+
		"Normal within %s of the error.", failed, length(r.TimeLimit()))), " ")
}

func howOften(times int) string {
	if times == 1 {
		return "once"
	}
	return fmt.Sprintf("%d times", times)
}

func length(d time.Duration) string { return timespan.Spell(d.Seconds()) }
