package testrecord

import (
	"cmp"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// Setup is what the logs say of the settings. Those of older releases say only which policy was used.
type Setup struct {
	Programs []Program
	Values   map[string]string // the main DMI's settings at the start, by key
	Rules    []Rule            // the first, and one for each change
	Sweep    time.Duration
	Scenario string // its title
	Seed     string
}

// Program is the settings of one program at its start.
type Program struct {
	Unit     event.Unit
	Settings []Setting
}

// Setting is a key of the settings file and its value.
type Setting struct{ Key, Value string }

// Rule is the restart policy that held from some time on.
type Rule struct {
	From   time.Duration
	Unit   event.Unit
	Policy string
	Words  string // empty if the logs do not give the policy's parameters
}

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
		"each waits for $delay, times $delay_factor for each failed one before it, and then takes $duration or four cycles."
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

func setupOf(facts timeline.Timeline, simulated bool) (s Setup) {
	values, policies := map[event.Unit]map[string]string{}, map[event.Unit]string{}
	for _, f := range facts {
		switch f.Kind {
		case "setup":
			values[f.Unit], policies[f.Unit] = s.takeProgram(f), f.Field("policy")
		case "policy":
			s.assumeFirst(f.Unit, policies, f.Field("from"))
			policies[f.Unit] = f.Field("name")
		case "settings":
			if values[f.Unit] != nil {
				values[f.Unit][f.Field("name")] = f.Field("to")
			}
		case "scenario":
			s.Scenario = cmp.Or(s.Scenario, f.Field("title"))
			continue
		case "summary":
			s.assumeFirst(f.Unit, policies, f.Field("policy"))
			continue
		case "mode":
			if standing, given := modes.StandingIn(f.Field("reason")); given {
				s.assumeFirst(f.Unit, policies, standing.Policy.String())
			}
			continue
		default:
			continue
		}
		s.addRule(Rule{f.At, f.Unit, policies[f.Unit], wordRule(policies[f.Unit], values[f.Unit])})
	}
	s.arrange(simulated)
	return s
}

// takeProgram reads a setup event, and gives its settings by key.
func (s *Setup) takeProgram(f story.Fact) map[string]string {
	program, values := Program{Unit: f.Unit}, map[string]string{}
	for line := range strings.Lines(f.Field("settings")) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " = ")
		if text, err := strconv.Unquote(value); err == nil {
			value = text
		}
		if table, _, _ := strings.Cut(key, "."); table != "restart" || f.Unit != event.EVC { // The EVC has no policy.
			program.Settings, values[key] = append(program.Settings, Setting{key, value}), value
		}
	}
	s.Programs = append(s.Programs, program)
	s.Scenario, s.Seed = cmp.Or(s.Scenario, f.Field("scenario")), cmp.Or(s.Seed, f.Field("seed"))
	if f.Unit != event.EVC {
		s.Sweep = max(s.Sweep, f.Seconds("sweep_s"))
	}
	if f.Unit == event.DMI && s.Values == nil {
		s.Values = maps.Clone(values)
	}
	return values
}

// assumeFirst takes the policy that a log without a setup event names first. No change has been logged
// before, so it has held from the start.
func (s *Setup) assumeFirst(unit event.Unit, policies map[event.Unit]string, name string) {
	if policies[unit] == "" && name != "" {
		policies[unit] = name
		s.addRule(Rule{Unit: unit, Policy: name, Words: wordRule(name, nil)})
	}
}

// addRule leaves out a rule that says nothing new about its DMI.
func (s *Setup) addRule(rule Rule) {
	earlier := s.rulesOf(rule.Unit)
	if last := len(earlier) - 1; rule.Unit != event.EVC && rule.Policy != "" && (last < 0 || !earlier[last].same(rule)) {
		s.Rules = append(s.Rules, rule)
	}
}

func (r Rule) same(other Rule) bool { return r.Policy == other.Policy && r.Words == other.Words }

func (s *Setup) rulesOf(unit event.Unit) []Rule {
	return slices.DeleteFunc(slices.Clone(s.Rules), func(r Rule) bool { return r.Unit != unit })
}

// arrange puts the main DMI first. The spare's rules are kept only if it is a program of its own, and they differ.
func (s *Setup) arrange(simulated bool) {
	main, spare := s.rulesOf(event.DMI), s.rulesOf(event.Spare)
	if simulated || slices.EqualFunc(main, spare, Rule.same) {
		spare = nil
	}
	s.Rules = append(main, spare...)
	order := []event.Unit{event.DMI, event.Spare, event.EVC}
	slices.SortStableFunc(s.Programs, func(a, b Program) int { return slices.Index(order, a.Unit) - slices.Index(order, b.Unit) })
}

// Service is what the run cost the train, as the EVC's log gives it.
type Service struct {
	Logged      bool     // the EVC's log is there
	SecondsLost *float64 // against the same run without faults; nil if the log does not say
	Position    *float64 // in metres, at the end
	Brakes      int      // for the lack of a display or an answer
	// Outages are the times without a picture that the EVC saw, if its release logs them.
	Outages       int
	OutageSeconds float64 // of those that ended
	OutageOpen    bool
}

func serviceOf(facts timeline.Timeline) (s Service) {
	number := func(f story.Fact, name string) *float64 {
		if value, given := f.Number(name); given {
			return &value
		}
		return nil
	}
	for _, f := range facts {
		s.Logged = s.Logged || f.Unit == event.EVC
		switch cause := event.BrakeCause(f.Field("cause")); {
		case f.Unit != event.EVC:
		case f.Kind == "summary":
			s.SecondsLost, s.Position = number(f, "seconds_lost"), number(f, "position_m")
		case f.Kind == "brake" && event.BrakeState(f.Field("state")) == event.Applied && story.ForDisplay(cause):
			s.Brakes++
		case f.Kind == "outage":
			seconds, ended := f.Number("seconds")
			if s.OutageSeconds, s.OutageOpen = s.OutageSeconds+seconds, !ended; !ended {
				s.Outages++
			}
		}
	}
	return s
}
