package testrecord

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/text/story"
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
	isNew := len(earlier) == 0 || !earlier[len(earlier)-1].same(rule)
	if isNew && rule.Unit != event.EVC && rule.Policy != "" {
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
	s.Rules = slices.Concat(main, spare)
	order := []event.Unit{event.DMI, event.Spare, event.EVC}
	slices.SortStableFunc(s.Programs, func(a, b Program) int {
		return slices.Index(order, a.Unit) - slices.Index(order, b.Unit)
	})
}
