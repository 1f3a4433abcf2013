package scenario

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// workloadKeys are the settings that a campaign does not take: its workloads say where the train is
// and who drives, on a test track and a simulated network.
var workloadKeys = []string{
	"driver", "dmi.evc", "link.transport", "evc.listen", "evc.line", "evc.columns", "evc.from", "evc.to", "evc.via",
	"evc.default_speed_kmh", "evc.cold", "evc.first_request", "evc.start_position_m", "evc.start_speed_kmh",
}

// InCampaign reports whether a campaign's runs follow a setting.
func InCampaign(s config.Spelled) bool {
	return !slices.Contains(workloadKeys, s.Key) && s.Key != "train.file"
}

// Equip gives a plan these settings, spelled out so that its flags alone say what ran. It names the
// changed settings that a campaign does not take.
func Equip(s config.Settings, plan *trial.Plan) (ignored []string, err error) {
	plan.Policy, plan.Set, plan.Settings = s.Policy, "", nil
	var assignments []string
	for _, setting := range s.Spell() {
		switch {
		case !setting.Changed || setting.Key == "restart.policy":
		case InCampaign(setting):
			value := strings.ReplaceAll(setting.Value, " ", "")
			if word, err := strconv.Unquote(value); err == nil {
				value = word
			}
			assignments = append(assignments, setting.Key+"="+value)
			plan.Set += " --set " + trial.ShellWord(setting.Key+"="+value)
		case slices.Contains(workloadKeys, setting.Key):
			ignored = append(ignored, setting.Key)
		}
	}
	if len(assignments) == 0 {
		return ignored, nil
	}
	taken, err := config.Assign(config.DefaultSettings(), assignments)
	plan.Settings = &taken.Config
	return ignored, err
}

// SettingsOf gives all the settings of a plan.
func SettingsOf(plan trial.Plan) config.Settings {
	s := config.DefaultSettings()
	if plan.Settings != nil {
		s.Config = *plan.Settings
	}
	s.Policy = plan.Policy
	return s
}

// ParsePlan reads what a plan's Flags wrote.
func ParsePlan(text string) (plan trial.Plan, err error) {
	stored, err := trial.ReadPlan(text)
	if err != nil {
		return plan, err
	}
	plan = trial.Plan{Seed: stored.Seed, Faults: stored.Faults, Double: stored.Double, Workloads: stored.Workloads}
	var problems [3]error
	settings, err := config.Assign(config.DefaultSettings(), stored.Set)
	settings.Policy, problems[0] = unit.ParsePolicy(stored.Policy)
	plan.Without, problems[1] = unit.ParseMechanisms(stored.Without)
	_, problems[2] = Equip(settings, &plan)
	return plan, errors.Join(err, errors.Join(problems[:]...))
}
