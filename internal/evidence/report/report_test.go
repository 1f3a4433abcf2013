package report

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/exhaustive"
	"github.com/cabwatch/cabwatch/internal/evidence/report/testrun"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

const note = `<script>alert("hello")</script>`

// small is one report for all tests to read, on settings of the user's own.
var small = sync.OnceValues(func() (*Evidence, error) {
	options := Options{Runs: 6, Plan: trial.Plan{Seed: 1}, Note: note, Date: time.Date(2027, 5, 3, 9, 30, 0, 0, time.UTC)}
	options.Policy = map[string]string{"transient-rate": "1/200h"}
	settings, _ := config.Assign(config.DefaultSettings(), []string{"restart.policy=alpha-count", "restart.count_restarts=2"})
	if _, err := scenario.Equip(settings, &options.Plan); err != nil {
		return nil, err
	}
	return Gather(context.Background(), options)
})

func gathered(t *testing.T) Evidence {
	e, err := small()
	if err != nil {
		t.Fatal(err)
	}
	return *e
}

func (e *Evidence) page(t *testing.T) string {
	var page strings.Builder
	if err := e.WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func (e *Evidence) section(id string) section {
	for _, c := range e.chapters {
		if at := slices.IndexFunc(c.Sections, func(s section) bool { return s.ID == id }); at >= 0 {
			return c.Sections[at]
		}
	}
	return section{}
}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestThePageStandsAloneAndSaysWhatItRestsOn(t *testing.T) {
	e := gathered(t)
	page := e.page(t)
	if found := regexp.MustCompile(`<script|<link|<img|src=|href="[^#]|url\(|cabwatch-report|§|ZgotmplZ|NaN|id=""`).FindString(page); found != "" {
		t.Errorf("the page holds %q", found)
	}
	for _, link := range regexp.MustCompile(`href="#([^"]*)"`).FindAllStringSubmatch(page, -1) {
		if n := strings.Count(page, ` id="`+link[1]+`"`); n != 1 {
			t.Errorf("%d places are called %q", n, link[1])
		}
	}
	for _, want := range []string{
		"&lt;script&gt;", "none of the injected single faults broke", "2027-05-03 09:30 UTC", "Design and Evaluation of a Safe Driver Machine Interface",
		`class="changed"><dt>restart.count_restarts</dt><dd>2<`, "<dt>link.max_age</dt>", "--policy alpha-count --set restart.count_restarts=2 --workloads basic --paired --out blind.jsonl",
		"--campaign blind.jsonl --seed 1", "policy --paper --config settings.toml", "mutants: no results supplied", "counter(page)",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	// Under count with two restarts, the closed form gives 2,997 s.
	if got := e.section("study-policy").Tables[0].Rows[0][2]; got != "49.9 min" {
		t.Errorf("the policy's chapter is not on the user's settings: %s", got)
	}
}

func TestOnlyAForgerOnAClosedNetworkGetsThrough(t *testing.T) {
	e := gathered(t)
	for closed, table := range e.section("threats").Tables {
		for _, row := range table.Rows {
			forged := closed == 1 && row[0] == "masquerade"
			if (row[5] != "0") != forged || (row[6] != "0") != forged {
				t.Errorf("%s: %q", table.Title, row)
			}
		}
	}
}

func TestAnythingThatSpeaksAgainstTheClaimChangesTheVerdict(t *testing.T) {
	design := func(fields string) *mutants {
		m, err := readMutants(fileWith(t, `{"format":1,"designs":[{"name":"half"`+fields+`}]}`))
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	const failed = `{"Action":"fail","Package":"github.com/cabwatch/cabwatch/dmi","Test":"TestEachChannelCanFailAlone"}`
	for want, spoil := range map[string]func(*Evidence){
		"were hazards with every mechanism on: 1": func(e *Evidence) { e.safety = new(*e.safety); e.safety.Outcomes.Hazard++ },
		"mechanism on: 1":                         func(e *Evidence) { e.everyFault = new(exhaustive.Summary); e.everyFault.Outcomes.Hazard++ },
		"pruning: 1":                              func(e *Evidence) { e.everyFault = &exhaustive.Summary{Disagreements: []string{""}} },
		"on: 1":                                   func(e *Evidence) { e.forgedThrough++ },
		"runs that were flagged: 1":               func(e *Evidence) { e.library = new(*e.library); e.library.FalseAlarms++ },
		"that escaped: 1":                         func(e *Evidence) { e.mutants = design(``) },
		"conditions that escaped: 1":              func(e *Evidence) { e.mutants = design(`,"judge_rejected":true,"safety_item":true`) },
		`<b class="hazard">(failed)<`:             func(e *Evidence) { e.tests, _ = testrun.Read(fileWith(t, failed)) },
	} {
		e := gathered(t)
		spoil(&e)
		if page := e.page(t); e.Verdict() == nil || !strings.Contains(page, "speaks against") || !strings.Contains(page, want) {
			t.Errorf("no %q; the verdict is %v", want, e.Verdict())
		}
	}
	e := gathered(t)
	if e.mutants = design(`,"judge_rejected":true,"safety_item":true,"guard_caught":true`); e.Verdict() != nil {
		t.Error(e.Verdict())
	}
}

const (
	released            = "../campaign/testdata/results-v1-protected.jsonl"
	releasedUnprotected = "../campaign/testdata/results-v1.jsonl"
)

func TestReleasedResultsOfAnyPolicyAreReported(t *testing.T) {
	old, err := os.ReadFile(released)
	if err != nil {
		t.Fatal(err)
	}
	path := fileWith(t, strings.ReplaceAll(string(old), `"devel"`, `"93604dd"`))
	e, err := Gather(t.Context(), Options{Runs: 1, Campaign: path, Also: []string{releasedUnprotected}})
	if err != nil {
		t.Fatal(err)
	}
	page := e.page(t)
	if e.plan.Policy != modes.AlphaCount || e.plan.Seed != 3 || e.blind.Runs != 4 || e.Verdict() != nil {
		t.Errorf("%+v, %v", e.plan, e.Verdict())
	}
	for _, want := range []string{"was made by version 93604dd", "--made-by 93604dd", "results-v1.jsonl, version devel, outside the claim", "results-v1.jsonl ran on other settings", "results-v1.jsonl was made by version devel"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestUnfitFilesAreRefusedBeforeAnyRun(t *testing.T) {
	for want, options := range map[string]Options{
		"--without duplicate,readback": {Campaign: releasedUnprotected},
		"leave out your settings":      {Campaign: released, Chosen: true},
		"give each campaign once":      {Campaign: released, Also: []string{released}},
		"--tests":                      {Tests: released},
		"make mutants":                 {Mutants: released},
	} {
		options.Runs, options.Progress = 1, func(float64) { t.Error("a run was made") }
		if _, err := Gather(t.Context(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestEveryRowFitsItsTable(t *testing.T) {
	for _, c := range gathered(t).chapters {
		for _, s := range c.Sections {
			if s.Title == "" || slices.ContainsFunc(s.Tables, func(table study.Table) bool {
				return slices.ContainsFunc(table.Rows, func(row []string) bool { return len(row) != len(table.Columns) })
			}) {
				t.Errorf("%s: %+v", c.Title, s)
			}
		}
	}
}
