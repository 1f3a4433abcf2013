package testrecord

import (
	"os"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// ruleWords has each policy's rule. A name after $ is a key of the settings' table "restart".
var ruleWords = map[modes.Policy]string{
	modes.Never: "The DMI goes to Safe at the first error.",
	modes.Count: "The DMI may restart $count_restarts times in a row, and goes to Safe at the next error. " +
		"After $count_forgive_after in Normal without an error, the count returns to 0.",
	modes.AlphaCount: "Each error adds 1 to the score, and each second in Normal without an error multiplies it by " +
		"$alpha_decay. The DMI goes to Safe when the score reaches $alpha_threshold.",
	modes.PenaltyReward: "An error found by march or integrity adds $penalty_memory to the score, and any other adds " +
		"$penalty_other. After $reward_after in Normal without an error, the score returns to 0. " +
		"The DMI goes to Safe when the score reaches $penalty_threshold.",
	modes.Window: "The DMI may restart $window_restarts times within any $window in Normal. " +
		"It goes to Safe at an error that would need one more.",
}

const (
	limitWords = " It also goes to Safe after $failed_max failed restarts in a row, " +
		"or if it is not back in Normal within $time_max."
	slowWords = " If that limit is left at its default, it grows by the time that these restarts need: " +
		"each waits for $delay, times $delay_factor for each failed one before it, " +
		"and then takes $duration or four cycles."
)

// wordRule words a policy's rule with its parameters. It gives nothing if one is missing.
func wordRule(name string, values map[string]string) string {
	complete := true
	for policy, words := range ruleWords {
		if policy != modes.Never {
			words += limitWords
		}
		if policy != modes.Never && (isSet(values["restart.delay"]) || isSet(values["restart.duration"])) {
			words += slowWords
		}
		if policy.String() != name {
			continue
		}
		words = os.Expand(words, func(key string) string {
			complete = complete && values["restart."+key] != ""
			return values["restart."+key]
		})
		if complete {
			return words
		}
	}
	return ""
}

func isSet(duration string) bool {
	length, _ := timespan.Parse(duration)
	return length > 0
}
