package policy

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
)

// loggedSettings are a DMI's settings from some time on, as its log gives them.
type loggedSettings struct {
	config.Settings
	since time.Duration
}

// settingsChange tells a replay that other settings hold from now on.
type settingsChange struct {
	event.Body
	to *loggedSettings
}

// takeSettings follows the events setup and settings. It gives the unit's settings after the event.
func (h *history) takeSettings(r eventlog.Record, before *loggedSettings) *loggedSettings {
	after := &loggedSettings{Settings: config.DefaultSettings(), since: r.At}
	set := func(key, value string) {
		if !after.SetLogged(key, value) && !slices.Contains(h.unread, key) {
			h.unread = append(h.unread, key)
		}
	}
	if r.Kind == "setup" {
		for line := range strings.Lines(r.Text("settings")) {
			key, value, _ := strings.Cut(strings.TrimSpace(line), " = ")
			set(key, value)
		}
	} else {
		if before != nil {
			after.Settings = before.Settings
		}
		set(r.Text("name"), r.Text("to"))
	}
	h.settings = append(h.settings, after)
	return after
}

// takeLoggedSettings lays the user's settings file and flags over each of the log's settings. The rest of the
// study uses those that the log begins with.
func (m *model) takeLoggedSettings(given []string) error {
	typed := m.settings
	m.usedRules = map[*loggedSettings]modes.Rules{nil: typed.DMI.Rules}
	for i, logged := range m.history.settings {
		used, err := m.override(logged.Settings, &typed, given)
		if err != nil {
			return err
		}
		m.usedRules[logged] = used.DMI.Rules
		if i == 0 && logged == m.history.services[0].settings {
			m.settings = used
		}
	}
	return m.checkTimes()
}

func (m *model) override(logged config.Settings, typed *config.Settings, given []string) (config.Settings, error) {
	if m.configFile != "" {
		var err error
		if logged, err = config.ReadSettings(m.configFile, logged); err != nil {
			return logged, fmt.Errorf("its settings do not go with those of --config: %w", err)
		}
	}
	flags := settingsParams(typed)
	for i, param := range settingsParams(&logged) {
		if slices.Contains(given, param.Name) {
			if err := param.Copy(flags[i]); err != nil {
				return logged, err
			}
		}
	}
	logged.DMI.Rules = logged.DMI.Rules.ForSweep(logged.DMI.Sweep)
	return logged, nil
}

// rulesOf gives the rules under which a replay goes through the time of some logged settings.
func (m *model) rulesOf(logged *loggedSettings) modes.Rules {
	if rules, known := m.usedRules[logged]; known {
		return rules
	}
	return m.settings.DMI.Rules
}

// settingsWords says which settings the replay of a log has used.
func (m *model) settingsWords() string {
	h := m.history
	words := "The replay uses the settings in the log"
	first := h.services[0].settings
	if first == nil {
		words = "The log does not give the settings at its start, so the replay uses the defaults"
	}
	defaults, before := modes.DefaultRules(), m.rulesOf(first)
	if m.overrides {
		words += ", except where a flag or --config gives another value"
	}
	if own := differences(defaults, before); own != "" {
		words += ". Under [restart] they are " + own + ", and otherwise the defaults."
	} else {
		words += ". Under [restart] all have their default values."
	}
	for _, logged := range h.settings {
		if changed := differences(before, m.rulesOf(logged)); changed != "" {
			words += fmt.Sprintf(" From %.1f s on, it uses %s.", logged.since.Seconds(), changed)
		}
		before = m.rulesOf(logged)
	}
	if len(h.unread) > 0 {
		words += " This version cannot read the log's " + strings.Join(h.unread, ", ") + "."
	}
	return words
}

// differences spells the rules that have changed, as a settings file would.
func differences(from, to modes.Rules) string {
	var old, current config.Settings
	old.DMI.Rules, current.DMI.Rules = from, to
	var lines []string
	before := old.RestartSettings()
	for i, setting := range current.RestartSettings() {
		if value := setting.Spell(); value != before[i].Spell() {
			lines = append(lines, setting.Key+" = "+value)
		}
	}
	return strings.Join(lines, ", ")
}
