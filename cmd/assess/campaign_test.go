package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// assess runs the program in this process.
func assess(args ...string) (status int, stdout, stderr string) {
	var out, errOut strings.Builder
	root := newRoot()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&errOut)
	return cli.Run(root), out.String(), errOut.String()
}

func TestAHazardSetsTheExitStatusOfCampaignAndMerge(t *testing.T) {
	file := filepath.Join(t.TempDir(), "runs.jsonl")
	status, printed, _ := assess("campaign", "--runs", "2", "--faults", "display-stuck", "--without", "all", "--out", file, "--json")
	var summary struct {
		Runs       int
		Outcomes   map[string]int
		SimulatedS float64 `json:"simulated_s"`
	}
	if err := json.Unmarshal([]byte(printed), &summary); err != nil {
		t.Fatal(err)
	}
	if status != 1 || summary.Runs != 2 || len(summary.Outcomes) != 5 || summary.Outcomes["hazard"] != 2 || summary.SimulatedS == 0 {
		t.Errorf("status %d: %s", status, printed)
	}
	if status, merged, _ := assess("merge", "--json", file); status != 1 || merged != printed {
		t.Errorf("status %d: %s", status, merged)
	}
	if status, table, _ := assess("campaign", "--runs", "1", "--faults", "hang"); status != 0 || !strings.Contains(table, "watchdog 1") {
		t.Errorf("status %d: %s", status, table)
	}
}

func TestEveryBadFlagOfACampaignIsNamed(t *testing.T) {
	status, _, message := assess("campaign", "--runs", "0", "--jobs", "0", "--shard", "0/4", "--faults", "hag", "--without", "marsh")
	for _, want := range []string{"--runs", "--jobs", "1/8", "hang", "march"} {
		if status != 2 || !strings.Contains(message, want) {
			t.Errorf("status %d, no %q in: %s", status, want, message)
		}
	}
}

func TestAFlaggedControlFailsCampaignAndMerge(t *testing.T) {
	// No driver answers within a second, so the EVC brakes without any fault. Run 0 of this seed has a request.
	seed := 1
	for (trial.Plan{Seed: uint64(seed), Faults: "hang", Workloads: trial.WholeCab}).Trial(0).Workload != "acknowledgement" {
		seed++
	}
	file := filepath.Join(t.TempDir(), "runs.jsonl")
	for _, args := range [][]string{
		{"campaign", "--runs", "1", "--seed", strconv.Itoa(seed), "--faults", "hang", "--set", "evc.ack_timeout=1s", "--out", file}, {"merge", file},
	} {
		if status, table, message := assess(args...); status != 1 || !strings.Contains(message, "1 of 1 fault-free") || !strings.Contains(table, "Flagged control of run 0") {
			t.Errorf("%v: status %d: %s%s", args, status, table, message)
		}
	}
}

func TestACampaignFollowsTheUsersSettingsAndKeepsThem(t *testing.T) {
	dir := t.TempDir()
	settings, file := filepath.Join(dir, "cab.toml"), filepath.Join(dir, "runs.jsonl")
	run := func(text string, more ...string) (int, string, string) {
		if err := os.WriteFile(settings, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return assess(append([]string{"campaign", "--runs", "1", "--faults", "hang", "--config", settings, "--out", file}, more...)...)
	}
	const own = "driver = 'manual'\n[dmi]\nwatchdog = '900ms'\n[restart]\npolicy = 'never'\n"
	status, table, warning := run(own)
	stored, _ := os.ReadFile(file)
	if status != 0 || !strings.Contains(warning, "does not use driver") || !regexp.MustCompile(`by watchdog +1 +[89]00 `).MatchString(table) ||
		!strings.Contains(string(stored), `"plan":"--seed 1 --faults hang --policy never --set dmi.watchdog=900ms --workloads whole-cab"`) {
		t.Errorf("status %d: %s%s%s", status, warning, table, stored)
	}
	for _, more := range [][]string{{"--set", "dmi.watchdog=800ms"}, {"--policy", "count"}} {
		if status, _, message := run(own, more...); status != 2 || !strings.Contains(message, "another campaign") {
			t.Errorf("%v: status %d: %s", more, status, message)
		}
	}
	if status, _, message := run("[dmi]\ncycle = '1ms'\n"); status != 2 || !strings.Contains(message, "line 2") {
		t.Errorf("status %d: %s", status, message)
	}
}
