package config

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the table in docs/configuration.md")

func TestDocsListEverySetting(t *testing.T) {
	const page = "../../docs/configuration.md"
	var table strings.Builder
	table.WriteString("<!-- settings -->\n| Table | Keys |\n|---|---|\n")
	for _, section := range new(DefaultSettings()).Sections() {
		name := "none"
		if section.Name != "" {
			name = "`[" + section.Name + "]`"
		}
		fmt.Fprintf(&table, "| %s |", name)
		for _, s := range section.Settings {
			fmt.Fprintf(&table, " `%s`", s.Key)
		}
		table.WriteString(" |\n")
	}
	table.WriteString("<!-- /settings -->")
	text, err := os.ReadFile(page)
	if err == nil && *update {
		text = regexp.MustCompile(`(?s)<!-- settings -->.*<!-- /settings -->`).ReplaceAllLiteral(text, []byte(table.String()))
		err = os.WriteFile(page, text, 0o644)
	}
	if err != nil || !strings.Contains(string(text), table.String()) {
		t.Errorf("the table is out of date (%v); run: go test ./internal/config -run DocsListEverySetting -update", err)
	}
}
