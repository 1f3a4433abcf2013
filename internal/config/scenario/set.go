package scenario

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// setting is the key set of a [[step]], which changes parameters of the restart policy.
var setting = newAction("set", asSet, func(_ event.Unit, set bench.Set) bench.Set { return set }, spellSet)

// asSet takes { "restart.alpha_threshold" = 5 }. The quotes may be left out, and so may "restart.".
func asSet(value any) (bench.Set, error) {
	table, _ := value.(map[string]any)
	if len(table) == 0 {
		return bench.Set{}, errors.New(`write the settings in braces, as in set = { "restart.alpha_threshold" = 5 }`)
	}
	lines := flatten("", table)
	for i, line := range lines {
		if name, _, _ := strings.Cut(line, "="); !strings.Contains(name, ".") {
			lines[i] = "restart." + line
		}
	}
	return bench.Set{Assignments: strings.Join(lines, "\n")}, nil
}

func flatten(prefix string, table map[string]any) (lines []string) {
	for _, key := range slices.Sorted(maps.Keys(table)) {
		name := prefix + strings.Join(strings.Fields(key), " ")
		switch value := table[key].(type) {
		case map[string]any:
			lines = append(lines, flatten(name+".", value)...)
		case string:
			lines = append(lines, name+"="+tomlfile.SpellText(value))
		default:
			lines = append(lines, name+"="+strings.Join(strings.Fields(fmt.Sprint(value)), " "))
		}
	}
	return lines
}

func spellSet(set bench.Set) string {
	var entries []string
	for line := range strings.SplitSeq(set.Assignments, "\n") {
		name, value, _ := strings.Cut(line, "=")
		entries = append(entries, tomlfile.SpellText(strings.TrimSpace(name))+" = "+tomlfile.SpellTyped(value))
	}
	return "{ " + strings.Join(entries, ", ") + " }"
}

// checkSets applies the changes of settings in the order of their times, since each is checked together
// with those before it. Steps gives the table from which each cue was read.
func (s *Scenario) checkSets(steps map[sim.Cue]*tomlfile.Table) {
	settings := s.Settings
	if settings.Validate() != nil { // That is reported already, and would be again for each step.
		return
	}
	for _, cue := range s.Cues {
		if set, changes := cue.Command.(bench.Set); changes {
			if _, err := settings.Change(set); err != nil {
				steps[cue].Refuse("set", "%v", err)
			}
		}
	}
}
