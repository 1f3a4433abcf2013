//go:build e2e && unix

package e2e

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnAssessorsOwnFaultsOnTheRealProgramsEndInARecord(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	const scenario = `duration = "4s"
evc = {start_position_m = 3470, start_speed_kmh = 90}
step = [{at = "3.5km", inject = "flip:channel1.speed:9"}]`
	if err := os.WriteFile(filepath.Join(dir, "own.toml"), []byte(scenario), 0o600); err != nil {
		t.Fatal(err)
	}
	pair := command(t, dir, "dmi", "pair", "--headless", "--out", "run", "--scenario", "own.toml",
		"--inject", "stuck1:display.speed:30@3.53km", "--inject", "hang@20km")
	if said, err := pair.CombinedOutput(); err != nil || !strings.Contains(string(said), "hang@20km was not injected") {
		t.Fatalf("%v: %s", err, said)
	}
	printed, err := command(t, dir, "assess", "test-record", "--json", "run").Output()
	var record struct {
		Date, Rule  string
		SecondsLost *float64 `json:"seconds_lost"`
		Faults      []struct{ Fault, Result, Verdict string }
	}
	if err = errors.Join(err, json.Unmarshal(printed, &record)); err != nil {
		t.Fatal(err)
	}
	const want = "[{flip:channel1.speed:9 recovered pass} {stuck1:display.speed:30 Safe pass}]"
	if fmt.Sprint(record.Faults) != want || record.Date == "" || record.Rule == "" || record.SecondsLost == nil {
		t.Errorf("%s", printed)
	}
}
