package testrecord

import (
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// wordRule words a policy's rule with the logged settings. It gives nothing if the log lacks one of them.
func wordRule(name string, values map[string]string) string {
	settings, complete := config.DefaultSettings(), true
	settings.SetLogged("dmi.sweep", values["dmi.sweep"]) // The log has it only if it is not the default.
	for _, setting := range settings.RestartSettings() {
		key := "restart." + setting.Key
		complete = complete && settings.SetLogged(key, values[key])
	}
	rules := settings.DMI.Rules.ForSweep(settings.DMI.Sweep)
	for _, policy := range modes.Policies() {
		switch {
		case policy.String() != name:
		case policy == modes.Never:
			return story.Rule(policy, rules)
		case complete:
			return story.Rule(policy, rules) + " " + story.RestartLimits(rules)
		}
	}
	return ""
}
