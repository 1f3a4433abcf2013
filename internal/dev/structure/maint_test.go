package structure

import (
	"path"
	"slices"
	"testing"
)

// maint reads a settings file once. That must not bring the simulator and the judge into the program.
func TestMaintLinksNeitherTheSimulatorNorTheJudge(t *testing.T) {
	imports := map[string][]string{}
	for _, s := range sources() {
		imports[module+path.Dir(s.path)] = append(imports[module+path.Dir(s.path)], s.imports()...)
	}
	linked := []string{module + "cmd/maint"}
	for i := 0; i < len(linked); i++ {
		for _, imported := range imports[linked[i]] {
			if imported == module+"internal/run/sim" || imported == module+"internal/run/judge" {
				t.Errorf("maint links %s through %s", imported, linked[i])
			}
			if !slices.Contains(linked, imported) {
				linked = append(linked, imported)
			}
		}
	}
	if !slices.Contains(linked, module+"internal/config") {
		t.Error("the imports of maint were not found")
	}
}
