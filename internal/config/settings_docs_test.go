package config

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/dev/manual"
)

func TestDocsListEverySetting(t *testing.T) {
	for _, section := range new(DefaultSettings()).Sections() {
		var table strings.Builder
		table.WriteString("| Setting | Default | Meaning |\n|---|---|---|\n")
		for _, s := range section.Settings {
			fmt.Fprintf(&table, "| `%s` | `%s` | %s |\n", tomlfile.KeyPath(section.Name, s.Key), s.Spell(), s.Meaning)
		}
		manual.Check(t, "../../docs/configuration.md", strings.TrimSpace(section.Name+" settings"), table.String())
	}
}
