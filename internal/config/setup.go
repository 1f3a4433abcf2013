package config

import (
	"log/slog"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
)

// Setup is the event that says with which settings a run began.
type Setup []slog.Attr

// Kind implements event.Body.
func (Setup) Kind() string { return "setup" }

// Fields implements event.Body.
func (e Setup) Fields() []slog.Attr { return e }

// sourceKeys are the settings that say where something is, and not what it is.
var sourceKeys = []string{
	"dmi.evc", "link.transport", "evc.listen", "evc.line", "evc.columns", "evc.from", "evc.to", "evc.via", "train.file",
}

// Setup describes the settings for the log: every setting of the restart policy, and each other one that
// differs from its default. For a simulated run it leaves out the names of files and the addresses, so
// that the same run gives the same log wherever its files lie.
func (s Settings) Setup(simulated bool) Setup {
	var restart, lines []string
	for _, setting := range s.RestartSettings() {
		restart = append(restart, tomlfile.KeyPath("restart", setting.Key))
	}
	for _, setting := range s.Spell() {
		leftOut := simulated && slices.Contains(sourceKeys, setting.Key)
		if setting.Changed && !leftOut || slices.Contains(restart, setting.Key) {
			lines = append(lines, setting.Key+" = "+setting.Value)
		}
	}
	ledger := modes.Ledger{Policy: s.Policy}
	return Setup{
		slog.String("policy", s.Policy.String()), slog.Float64("threshold", ledger.Threshold(&s.DMI.Rules)),
		slog.Duration("cycle_s", s.DMI.Cycle), slog.Duration("watchdog_s", s.DMI.Watchdog),
		slog.Duration("sweep_s", s.DMI.Sweep), slog.Duration("max_age_s", s.Link.MaxAge),
		slog.String("settings", strings.Join(lines, "\n")),
	}
}

// SetLogged takes one value of the event setup or settings, and reports whether it could read it. It does not
// check the settings as a whole, because a log gives a change of several one by one. Of the names of files,
// the addresses, the driver and the train it takes nothing.
func (s *Settings) SetLogged(key, value string) bool {
	table, name, _ := strings.Cut(key, ".")
	if slices.Contains(sourceKeys, key) || table == "train" || table == "driver" {
		return true
	}
	top, err := tomlfile.Parse("", name+" = "+tomlfile.SpellTyped(value), settingsFormat)
	if err != nil {
		return false
	}
	for _, section := range s.Sections() {
		for _, setting := range section.Settings {
			if section.Name == table && setting.Key == name {
				return setting.Read(top) != nil
			}
		}
	}
	return false
}
