package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
)

// Spelled is one setting with its value in TOML.
type Spelled struct {
	Key, Value string // the key is a path such as "dmi.cycle"
	Changed    bool   // from the default
}

// Spell lists every setting, in the order of the file.
func (s Settings) Spell() (all []Spelled) {
	changed := s.Changed()
	for _, section := range s.Sections() {
		for _, setting := range section.Settings {
			key := tomlfile.KeyPath(section.Name, setting.Key)
			all = append(all, Spelled{key, setting.Spell(), changed[key] != ""})
		}
	}
	return all
}

// ShortTOML writes a settings file with only the changed settings, and those that are named.
func (s Settings) ShortTOML(keys ...string) string {
	var file strings.Builder
	open := ""
	for _, setting := range s.Spell() {
		if !setting.Changed && !slices.Contains(keys, setting.Key) {
			continue
		}
		key := setting.Key
		if table, rest, nested := strings.Cut(key, "."); nested {
			if key = rest; table != open {
				fmt.Fprintf(&file, "[%s]\n", table)
				open = table
			}
		}
		fmt.Fprintf(&file, "%s = %s\n", key, setting.Value)
	}
	return file.String()
}
