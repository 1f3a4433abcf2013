package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func runStudy(args string) (status int, output string) {
	root := newRoot()
	var out strings.Builder
	root.SetOut(&out)
	root.SetErr(&out)
	root.SetArgs(strings.Fields("study " + args))
	return cli.Run(root), out.String()
}

func TestStudyCommands(t *testing.T) {
	const mission, freshness = "mission --samples 100 ", "freshness --connections 8 --horizon 10 "
	for _, c := range []struct {
		args   string
		status int
		output string
	}{
		{mission + "--json", 0, "\n  \"p_interrupt_given_failure\": 1,\n"},
		{mission + "acyclic --sweep interval=1min,2min --csv", 0, "\n120,"},
		{mission + "--spares 0,1 --plot availability", 0, "spares  availability  95 % interval"},
		{freshness + "--resync --json", 0, `"resync": true`},
		{freshness + "--resync false --json", 0, `"resync": false`},
		{"code crc16 --bits 31..32 --csv", 0, "\n32,exact,6.5558"},
		{"code --poly 0x1021", 0, "6.5558"},
		{"hazard --samples 100", 0, "no certification"},
		{"hazard --paper --json", 0, `"Published"`},
		{"hazard --paper --csv", 0, "chart,series,x,y\n"},
		{"policy --gap 60s --budget 0 --json", 0, "\"policy\": \"count\",\n      \"mean_s_to_safe\": 19579.9"},
		{"policy count --risk 1e-6 --budget 0 --toml", 0, "[restart]\npolicy = \"count\"\ncount_restarts = 6\n"},
		{"policy never,count --budget 0 --csv", 0, "\ncount,19579.9"},
		{"policy never --risk 1e-6 --budget 0 --toml", 1, "no settings meet this requirement"},
		{"policy --toml", 2, "--risk 1e-6"},
		{"policy --log dmi.jsonl --svg dmi.jsonl", 2, "would overwrite dmi.jsonl"},
		{"mission --help", 0, "--boot TIME"},
		{"mision", 2, `did you mean "mission"?`},
		{"mission --interval -5", 2, "--interval: \"-5\" is out of range; the range is"},
		{"mission --protocol cyclic acyclic", 2, "one argument too many"},
		{"mission --sweep boot", 2, "--sweep boot=FROM..TO:STEP"},
		{"mission --json --csv", 2, "give one of them"},
		{"mission --paper --boot 1", 2, "--paper"},
		{"mission --plot availability", 2, "give one parameter a list or a range"},
		{mission + "--spares 0,1 --plot availabilty", 2, `did you mean "availability"?`},
		{"mission --svg no/such/folder.svg", 2, "there is no folder"},
		{"mission --svg .", 2, "it is a folder"},
		{"hazard --campaign runs.jsonl --svg runs.jsonl", 2, "would overwrite runs.jsonl"},
	} {
		if status, output := runStudy(c.args); status != c.status || !strings.Contains(output, c.output) {
			t.Errorf("%s: status %d, want %d with %q:\n%s", c.args, status, c.status, c.output, output)
		}
	}
}

func TestStudyRepeatsWithItsSeedAndDrawsItsChart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "chart.svg")
	const args = "mission acyclic --samples 500 --csv --seed "
	_, first := runStudy(args + "7 --svg " + path)
	_, again := runStudy(args + "7")
	_, other := runStudy(args + "8")
	if first != again || first == other {
		t.Errorf("seed 7 gave\n%s%sand seed 8\n%s", first, again, other)
	}
	if svg, err := os.ReadFile(path); err != nil || !strings.Contains(string(svg), ">simulated</text>") {
		t.Errorf("no chart in the file (%v)", err)
	}
}

func TestTheWorstCaseIsSavedAsAScenarioThatMeetsItsExpectations(t *testing.T) {
	for _, flags := range []string{"count", "window --window 20s --restart-duration 1s"} {
		path := filepath.Join(t.TempDir(), "worst.toml")
		if status, output := runStudy("policy " + flags + " --scenario " + path); status != 0 || !strings.Contains(output, "never reach Safe") {
			t.Fatalf("status %d:\n%s", status, output)
		}
		saved, err := demo.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		line, _ := config.ReadLine("")
		run, err := demo.Start(demo.Script{Scenario: saved, Track: line}, io.Discard)
		if err != nil {
			t.Fatal(err)
		}
		run.Finish(t.Context())
		if err := run.Close(); err != nil || run.Unplayed() != nil {
			t.Errorf("%s: %v, %q", flags, err, run.Unplayed())
		}
	}
}
