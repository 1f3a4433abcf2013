//go:build e2e && long

package livecampaign

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// sabotaged builds the programs with one change to a file, which stays as it is on the disk.
func sabotaged(t *testing.T, file, old, changed string) *Lab {
	path, _ := filepath.Abs(filepath.Join("../../..", file))
	text, err := os.ReadFile(path)
	if err != nil || !strings.Contains(string(text), old) {
		t.Fatalf("%s has no %q: %v", file, old, err)
	}
	replacement, overlay := filepath.Join(t.TempDir(), "changed.go"), filepath.Join(t.TempDir(), "overlay.json")
	mapping, _ := json.Marshal(map[string]map[string]string{"Replace": {path: replacement}})
	for name, content := range map[string]string{replacement: strings.Replace(string(text), old, changed, 1), overlay: string(mapping)} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	build := exec.Command("go", "build", "-buildvcs=false", "-overlay", overlay, "-o", dir, "./cmd/dmi", "./cmd/evcsim")
	build.Dir = "../../.."
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return openLabIn(t, dir)
}

// Verifies: SR-37.
func TestAProgramThatMisdrawsTheSpeedNeverShowsItOnTheTerminal(t *testing.T) {
	for what, change := range map[string][3]string{
		"decoder":  {"etcs/wire.go", "err := o.decode(b).err()", "err := o.decode(b).err(); o.Info.Speed /= 2"},
		"drawing":  {"dmi/cab/speed.go", "(int(order.Info.Speed) + ", "(int(order.Info.Speed)/2 + "},
		"spelling": {"tui/internal/cells/cells.go", "glyph, wanted := s.spell(cell)", "glyph, wanted := s.spell(cell)\nif glyph == '1' { glyph = ' ' }"},
	} {
		t.Run(what, func(t *testing.T) {
			r, err := sabotaged(t, change[0], change[1], change[2]).try(t.Context(), cruising(fault{}))
			if err != nil {
				t.Fatal(err)
			}
			if got := r.verdict(); got.Outcome != trial.Safe || got.Mechanism != "guard" || got.WrongExposure > 0 || !got.Braked {
				t.Errorf("%+v", got)
			}
		})
	}
}
