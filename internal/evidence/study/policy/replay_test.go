package policy

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/run/whatif"
)

// logOf runs the whole DMI, and gives its log and the time at which it went to Safe, or "none".
func logOf(t *testing.T, policy modes.Policy, until time.Duration, cues []sim.Cue) (path, safeAt string) {
	var text bytes.Buffer
	events, safeAt := 0, "none"
	run := sim.Config{Config: unit.DefaultConfig(), Seed: 1, Events: func(e event.Event) {
		if change, ok := e.Body.(event.ModeChange); ok && change.To == event.Safe && safeAt == "none" {
			safeAt = fmt.Sprintf("%.1f", e.At.Seconds())
		}
		events++
		fmt.Fprintf(&text, "%s\n", eventlog.Line(events, e))
	}}
	run.Policy = policy
	run.Line, _ = config.ReadLine("")
	s, err := sim.New(run)
	if err != nil {
		t.Fatal(err)
	}
	for _, cue := range cues {
		s.Schedule(cue)
	}
	s.Advance(until)
	s.End()
	return fileWith(t, text.String()), safeAt
}

func inject(fault string, seconds ...int) (cues []sim.Cue) {
	for _, at := range seconds {
		cues = append(cues, sim.Cue{At: time.Duration(at) * time.Second, Command: bench.Inject{Unit: event.DMI, Fault: fault}})
	}
	return cues
}

func TestOneLogPredictsWhatTheDMIDoesUnderEachPolicy(t *testing.T) {
	planned := sim.Cue{At: 11 * time.Second, Command: bench.Restart{Unit: event.DMI}}
	for _, cues := range [][]sim.Cue{
		append(inject("draw-error", 2, 4, 17), inject("hang", 6, 19)...),
		append(inject("draw-error", 2, 4, 6, 17), planned),
		inject("display-stuck", 2),
	} {
		path, _ := logOf(t, modes.Count, 21*time.Second, cues)
		for i, row := range rows(t, "log="+path, "history") {
			_, want := logOf(t, modes.Policies()[i], 21*time.Second, cues)
			if got := row.Get("t").Text; got != want && row.Get("ending").Text != string(whatif.Unknown) {
				t.Errorf("%v under %s: the replay says Safe at %s, the DMI at %s", cues, modes.Policies()[i], got, want)
			}
		}
	}
}

func TestALogCannotSayWhatFollowsItsOwnSafe(t *testing.T) {
	cues := append(inject("draw-error", 3), sim.Cue{At: 4 * time.Second, Command: bench.Replace{Unit: event.DMI}})
	path, _ := logOf(t, modes.Never, 6*time.Second, cues)
	var got []string
	for _, row := range rows(t, "log="+path, "history") {
		got = append(got, row.Get("ending").Text)
	}
	if strings.Join(got, ",") != "Safe,unknown,unknown,unknown,unknown"+strings.Repeat(",in service", 5) {
		t.Error(got)
	}
	// One error in 2.7 s and 1.7 s of Normal.
	studytest.Near(t, rows(t, "policy=never log="+path, policiesKey)[0], meanKey, 4.4, 0.3)
}

func TestADeadGuardEndsTheServiceUnderEveryPolicy(t *testing.T) {
	path := fileWith(t, `{"t":0.3,"unit":"dmi","event":"mode","from":"startup","to":"normal"}
{"t":5,"unit":"dmi","event":"process","role":"guard","state":"ended","pid":7,"reason":"it has died"}
{"t":5,"unit":"dmi","event":"error","mechanism":"guard"}
`)
	for _, row := range rows(t, "gap=60 log="+path, "history") {
		if row.Get("ending").Text != string(whatif.Safe) || row.Get("highest_score").Text != "0" || !strings.Contains(row.Get("reason").Text, "guard died") {
			t.Errorf("%+v", row)
		}
	}
}

// slowLog has restarts of 8 s, a change of the settings between two errors, and then a new unit.
const slowLog = `{"t":0,"unit":"dmi","event":"start"}
{"t":0,"unit":"dmi","event":"setup","settings":"restart.duration = \"8s\"\nrestart.count_restarts = 1"}
{"t":0.3,"unit":"dmi","event":"mode","from":"startup","to":"normal"}
{"t":2,"unit":"dmi","event":"error","mechanism":"duplicate"}
{"t":2,"unit":"dmi","event":"mode","from":"normal","to":"suspect"}
{"t":2.1,"unit":"dmi","event":"mode","from":"suspect","to":"startup"}
{"t":10,"unit":"dmi","event":"mode","from":"startup","to":"normal"}
{"t":11,"unit":"dmi","event":"settings","name":"restart.count_restarts","from":"1","to":"2"}
{"t":12,"unit":"dmi","event":"error","mechanism":"duplicate"}
{"t":12,"unit":"dmi","event":"mode","from":"normal","to":"suspect"}
{"t":12.1,"unit":"dmi","event":"mode","from":"suspect","to":"startup"}
{"t":20,"unit":"dmi","event":"mode","from":"startup","to":"normal"}
{"t":21,"unit":"dmi","event":"replaced"}
{"t":21,"unit":"dmi","event":"mode","from":"normal","to":"startup"}
{"t":21,"unit":"dmi","event":"start"}
{"t":21.3,"unit":"dmi","event":"mode","from":"startup","to":"normal"}
`

func TestAReplayUsesTheLogsSettingsUnlessTheUserGivesOthers(t *testing.T) {
	path, file := fileWith(t, slowLog), fileWith(t, "[restart]\ncount_restarts = 1\n")
	for flags, want := range map[string]string{
		"gap=60": "none", "count-restarts=1": "12.1", "time-max=3s": "10.0", "config=" + file: "12.1",
	} {
		history := rows(t, "policy=count log="+path+" "+flags, "history")
		if len(history) != 2 || history[0].Get("t").Text != want {
			t.Errorf("with %s, want two units and Safe at %s: %v", flags, want, history)
		}
	}
	answer := strings.Join(studytest.Point(t, Study(), "budget=0 policy=count log="+path).Answer, " ")
	for _, want := range []string{`duration = "8s", count_restarts = 1`, "From 11.0 s on, it uses count_restarts = 2"} {
		if !strings.Contains(answer, want) {
			t.Errorf("%q lacks %q", answer, want)
		}
	}
}

func TestEveryFlagHasItsOwnHelp(t *testing.T) {
	seen := map[string]bool{"": true}
	for _, p := range Study().New().Params() {
		if seen[p.Help] {
			t.Errorf("--%s: %q", p.Name, p.Help)
		}
		seen[p.Help] = true
	}
}
