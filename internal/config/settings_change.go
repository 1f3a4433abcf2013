package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

const restartPrefix = "restart."

// Change applies a bench.Set to the settings of a running program, and gives the commands that bring
// the change to its DMIs. If the change is refused, the settings stay as they are.
func (s *Settings) Change(set bench.Set) ([]bench.Command, error) {
	assignments := strings.Split(set.Assignments, "\n")
	for _, assignment := range assignments {
		name, _, _ := strings.Cut(assignment, "=")
		if err := s.checkChangeable(strings.TrimSpace(name)); err != nil {
			return nil, err
		}
	}
	changed, err := assign("", *s, assignments)
	if err != nil {
		return nil, errors.New(strings.ReplaceAll(err.Error(), "\n", "; "))
	}
	var commands []bench.Command
	if changed.Policy != s.Policy {
		commands = append(commands, bench.SetPolicy{Policy: changed.Policy})
	}
	before := s.RestartSettings()
	for i, setting := range changed.RestartSettings() {
		from, to := strings.Trim(before[i].Spell(), `"`), strings.Trim(setting.Spell(), `"`)
		if from != to {
			commands = append(commands, bench.SetRules{Rules: changed.DMI.Rules, Name: restartPrefix + setting.Key, From: from, To: to})
		}
	}
	*s = changed
	return commands, nil
}

func (s *Settings) checkChangeable(name string) error {
	var names []string
	for _, setting := range s.RestartSettings() {
		names = append(names, restartPrefix+setting.Key)
	}
	switch {
	case slices.Contains(names, name):
		return nil
	case strings.Contains(name, ".") && !strings.HasPrefix(name, restartPrefix):
		return fmt.Errorf("%.40q cannot change while the programs run; only the settings of [restart] can", name)
	default:
		return suggest.Unknown("setting", name, names)
	}
}
