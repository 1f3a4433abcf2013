package config

import (
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
)

// Assign lays settings of the form dmi.cycle=50ms over base. A word needs no quotes.
func Assign(base Settings, assignments []string) (Settings, error) {
	var text strings.Builder
	for _, assignment := range assignments {
		key, value, found := strings.Cut(assignment, "=")
		if !found || strings.ContainsAny(assignment, "\r\n") {
			return base, fmt.Errorf("--set %.40q is no setting; write KEY=VALUE, as in dmi.cycle=50ms", assignment)
		}
		if toml.Unmarshal([]byte("k="+value), new(map[string]any)) != nil {
			value = tomlfile.SpellText(strings.TrimSpace(value))
		}
		fmt.Fprintf(&text, "%s = %s\n", key, value)
	}
	top, err := tomlfile.Parse("--set", text.String(), settingsFormat)
	if err != nil {
		return base, err
	}
	base.ReadTables(top, ".")
	return base, top.Finish()
}
