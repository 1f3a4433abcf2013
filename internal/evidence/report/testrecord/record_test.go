package testrecord

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func scriptOf(text string) demo.Script {
	line := trial.Plan{Faults: "hang"}.Trial(0).Config.Line
	return demo.Script{Scenario: must(scenario.Parse("test.toml", "evc.start_speed_kmh = 40\n"+text)), Track: line, Version: "v1"}
}

// logOf plays a scenario, and gives its log.
func logOf(t *testing.T, text string) string {
	t.Helper()
	var log strings.Builder
	run := must(demo.Start(scriptOf(text), &log))
	run.Finish(t.Context())
	_ = run.Close() // Some of these runs are meant to have a hazard.
	return log.String()
}

func recordOf(t *testing.T, log string) *Record {
	t.Helper()
	path := filepath.Join(t.TempDir(), "demo.jsonl")
	must(0, os.WriteFile(path, []byte(log), 0o600))
	return must(New(must(timeline.Read([]string{path}))))
}

func pageOf(r *Record) string {
	var page strings.Builder
	must(0, r.WriteHTML(&page, "v2", time.Unix(0, 0)))
	return page.String()
}

func verdicts(r *Record) string {
	var all []string
	for _, f := range r.Faults() {
		all = append(all, f.Fault+" "+string(f.Verdict)+map[bool]string{true: " (taken back)"}[f.TakenBack])
	}
	return strings.Join(all, ", ")
}

// steps writes faults such as "hang@1s" as the steps of a scenario.
func steps(duration string, faults ...string) string {
	text := fmt.Sprintf("duration = %q\n", duration)
	for _, fault := range faults {
		name, at, _ := strings.Cut(fault, "@")
		text += fmt.Sprintf("[[step]]\nat = %q\ninject = %q\n", at, name)
	}
	return text
}

func TestTheVerdictFollowsFromWhatHappened(t *testing.T) {
	t.Parallel()
	for want, text := range map[string]string{
		"speed-flip pass, corrupt pass, key-stuck pass": steps("6s", "speed-flip@1s", "corrupt@2s", "key-stuck@4s"),
		"display-stuck fail":                            "without = [\"all\"]\n" + steps("4s", "display-stuck@1s"),
		"flow-repeat fail":                              "without = [\"flow\"]\n" + steps("5s", "flow-repeat@1s"),
		"hang unknown":                                  steps("1.2s", "hang@1s"),
		"panic unknown":                                 steps("1.2s", "panic@1s"),
		"flip:channel1.message:12000 unknown":           steps("13s", "flip:channel1.message:12000@1s"),
		"key-stuck unknown, sound-mute unknown":         steps("4s", "key-stuck@1s", "sound-mute@1s"),
		"stray-output pass":                             steps("5s", "stray-output@1s"),
	} {
		if got := verdicts(recordOf(t, logOf(t, text))); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

// A DMI that works cannot give these logs, so they are made from those of one that does.
func TestADMIThatDoesNotDoItsDutyFails(t *testing.T) {
	t.Parallel()
	log := logOf(t, steps("14s", "draw-error@1s"))
	for name, edit := range map[string][2]string{
		"no detection":           {`(?m)^.*"t":1[,.].*"event":"(error|mode|picture)".*\n`, ""},
		"the wrong mechanism":    {`"mechanism":"duplicate"`, `"mechanism":"march"`},
		"no failure picture":     {`(?m)^.*"t":1[,.].*"event":"picture".*\n`, ""},
		"a lasting fault let in": {`"name":"draw-error"`, `"name":"ram-stuck"`},
	} {
		r := recordOf(t, regexp.MustCompile(edit[0]).ReplaceAllString(log, edit[1]))
		if r.Count(Pass) > 0 || r.Count(Fail)+r.Course.Unexplained == 0 {
			t.Errorf("%s: %s", name, verdicts(r))
		}
	}
}

func TestWhatWasTakenBackIsOnTheRecordAndMarked(t *testing.T) {
	t.Parallel()
	file := must(os.Create(filepath.Join(t.TempDir(), "demo.jsonl")))
	var pipe strings.Builder
	for _, out := range []interface{ Write([]byte) (int, error) }{file, &pipe} {
		run := must(demo.Start(scriptOf("seed = 1"), out))
		p := demo.NewPlayer(run, demo.Stage{Clock: func() time.Duration { return 0 }})
		play := func(cycles int, commands ...bench.Command) {
			for _, command := range slices.Concat(commands, slices.Repeat([]bench.Command{bench.StepCycle}, cycles)) {
				p.Do(command)
			}
		}
		play(10)
		play(10, bench.Inject{Unit: event.DMI, Fault: "draw-error"})
		play(20, bench.Inject{Unit: event.DMI, Fault: "key-stuck"})
		play(0, bench.BackCycle, bench.BackToFault)
		play(10, bench.Inject{Unit: event.DMI, Fault: "panic"})
		must(0, run.Close())
	}
	must(0, file.Close())
	for _, log := range []string{string(must(os.ReadFile(file.Name()))), pipe.String()} {
		r := recordOf(t, log)
		if got := verdicts(r); got != "draw-error pass, panic pass, key-stuck pass (taken back)" || r.Service.Brakes != 0 {
			t.Fatalf("%s, and %d brakes", got, r.Service.Brakes)
		}
		before, after, _ := strings.Cut(pageOf(r), "Taken back: from 2.0 s to 3.9 s")
		if strings.Contains(before, "key-stuck") || !strings.Contains(after, "BRAKE") || !strings.Contains(after, "went to Safe") {
			t.Error("the page mixes what stands with what was taken back")
		}
	}
}

func TestTheLogsOfAReleaseGiveARecordThatSaysWhatTheyLack(t *testing.T) {
	r := must(New(must(timeline.Read([]string{"testdata/e67f199"}))))
	if got := verdicts(r); got != "corrupt pass, speed-flip pass, hang pass, key-stuck pass" {
		t.Error(got)
	}
	page := pageOf(r)
	for _, want := range []string{
		"2026-12-25", "e67f199", "<b>alpha-count</b>", "does not give this policy&#39;s parameters", "The settings are unknown",
		"unknown: the EVC's log does not give the figure", "<circle",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestAFaultThatOnlyAMissingLogCouldShowIsUnknown(t *testing.T) {
	log := regexp.MustCompile(`(?m)^.*"unit":"evc".*\n`).ReplaceAllString(logOf(t, steps("13s", "power-off@1s")), "")
	if f := recordOf(t, log).Faults()[0]; f.Verdict != Unknown || f.LatencyInWords() != "unknown" || f.Result == story.NotDetected {
		t.Errorf("%+v", f)
	}
}

func TestTheRecordHasEachRuleThatHeldAndTheScore(t *testing.T) {
	t.Parallel()
	log := logOf(t, `duration = "6s"
restart = {policy = "alpha-count", alpha_threshold = 4.5}
step = [{at = "1s", inject = "panic"}, {at = "2s", inject = "panic"}, {at = "4s", policy = "count"}]
expect = [{event = "error", count = 2}, {event = "brake"}]`)
	r := recordOf(t, log+`{"n":99,"t":6,"unit":"dmi","event":"settings","name":"restart.count_restarts","from":"3","to":"7"}`+"\n")
	var view struct {
		Rule        string
		SecondsLost *float64 `json:"seconds_lost"`
	}
	var text strings.Builder
	must(0, r.WriteJSON(&text))
	must(0, json.Unmarshal([]byte(text.String()), &view))
	if rules := r.Setup.Rules; len(rules) != 3 || !strings.Contains(view.Rule, "reaches 4.5") || rules[1].From != 4*time.Second ||
		!strings.Contains(rules[2].Words, "restart 7 times") || view.SecondsLost == nil || r.Course.Met != 1 || r.Course.Missed != 1 {
		t.Errorf("%+v\n%s", rules, &text)
	}
	traces, _ := r.Course.traces()
	var scores []float64
	for _, p := range traces[event.DMI].scores {
		scores = append(scores, float64(int(p.score+0.5)))
	}
	if !slices.Equal(slices.Compact(scores), []float64{0, 1, 2, 0}) {
		t.Error(traces[event.DMI].scores)
	}
}

func TestEveryPolicyHasItsRuleInWords(t *testing.T) {
	fact := story.FactOf(event.Event{Unit: event.DMI, Body: config.DefaultSettings().Setup(true)})
	values := new(Setup).takeProgram(fact)
	values["restart.duration"] = "8s"
	if words := wordRule("count", values); !strings.Contains(words, "within 26s") {
		t.Errorf("the time limit for slow restarts: %s", words)
	}
	for _, policy := range modes.Policies() {
		if wordRule(policy.String(), values) == "" {
			t.Errorf("%s has no rule in words", policy)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const markup = `</style></svg><script>alert(1)</script><img src=x>\u202e\u001b`
	log := logOf(t, "title = \"T\"\nduration = \"3s\"\nstep = [{at = \"1s\", inject = \"panic\", caption = \"C\"}]")
	// Every text of the log but its kinds and units gets the markup, once whole and once after its own words.
	for _, replacement := range []string{`"$1":"` + markup + `"`, `"$1":"$2` + markup + `"`} {
		spoilt := regexp.MustCompile(`"(\w+)":"((?:[^"\\]|\\.)*)"`).ReplaceAllStringFunc(log, func(field string) string {
			if strings.HasPrefix(field, `"event"`) || strings.HasPrefix(field, `"unit"`) {
				return field
			}
			return regexp.MustCompile(`^"(\w+)":"(.*)"$`).ReplaceAllString(field, replacement)
		})
		page := pageOf(recordOf(t, spoilt))
		if strings.Contains(page, "<script") || strings.Contains(page, "<img") || strings.ContainsAny(page, "\u202e\x1b") ||
			!strings.Contains(page, "&lt;script&gt;") {
			t.Errorf("markup from the log is not shown as text, with %s", replacement)
		}
	}
}

func TestLogsOfDifferentRunsAreRefused(t *testing.T) {
	const dmi = "testdata/e67f199/dmi.jsonl"
	other := filepath.Join(t.TempDir(), "evc.jsonl")
	must(0, os.WriteFile(other, []byte(`{"n":1,"t":0,"ts":1000,"unit":"evc","event":"start","format":1}`), 0o600))
	for want, paths := range map[string][]string{"each once": {dmi, dmi}, "covers no moment": {dmi, other}, "dmi pair": {t.TempDir()}} {
		run, err := timeline.Read(paths)
		if err == nil {
			_, err = New(run)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTheSignaturesStandUnderTheMissedExpectationsAndOneOutageHasNoOthers(t *testing.T) {
	log := `{"n":1,"t":1,"unit":"evc","event":"outage","state":"began"}
{"n":2,"t":2,"unit":"evc","event":"expectation","state":"missed","text":"no brake at all"}
`
	page := pageOf(recordOf(t, log))
	_, signatures, _ := strings.Cut(page, "9. Signatures")
	if !strings.Contains(signatures, "no brake at all") || strings.Contains(page, "The others") {
		t.Error(page)
	}
}
