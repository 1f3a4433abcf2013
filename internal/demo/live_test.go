package demo

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// fakeProgram stands for a live program, on a clock that the test moves.
type fakeProgram struct {
	*LivePlayer
	now  time.Duration
	done []bench.Command
	log  bytes.Buffer
}

func (f *fakeProgram) Now() time.Duration       { return f.now }
func (f *fakeProgram) Do(command bench.Command) { f.done = append(f.done, command) }

func (f *fakeProgram) Emit(body event.Body) {
	e := event.Event{At: f.now, Unit: f.unit, Body: body}
	f.log.Write(append(eventlog.Line(1, e), '\n'))
	f.Take(e)
}

// at moves the clock, lets some events happen, and has the player look.
func (f *fakeProgram) at(now time.Duration, events ...event.Body) {
	f.now = now
	for _, body := range events {
		f.Emit(body)
	}
	f.advance(f)
}

func (f *fakeProgram) records() []eventlog.Record { return must(eventlog.Read(&f.log)) }

const twoPrograms = `format = 2
duration = "10s"
step = [
	{at = "1s", inject = "hang", caption = "A hang."}, {at = "2s", inject = "cut-a", speed = 4},
	{at = "3s", replace = true, inject = "panic"}, {at = "4s", command = "drive-manually"},
]
expect = [
	{text = "caught", event = "error", after = "1s", before = "2s"}, {text = "no brake", event = "brake", count = 0},
	{text = "one end sees it", event = "network", state = "down"},
]`

// connected gives both programs of a run. They began 5 s apart, so their clocks differ.
func connected(text string) (script scenario.Scenario, dmi, evc *fakeProgram) {
	script = must(scenario.Parse("test", text))
	dmi, evc = &fakeProgram{LivePlayer: NewLivePlayer(script, event.DMI)}, &fakeProgram{LivePlayer: NewLivePlayer(script, event.EVC)}
	evc.at(0, event.Start{})
	evc.at(4 * time.Second)
	evc.at(5*time.Second, event.Link{State: event.Up})
	dmi.at(0, event.Start{}, event.Link{State: event.Up})
	return script, dmi, evc
}

func TestEachProgramPlaysItsOwnStepsFromItsFirstConnection(t *testing.T) {
	_, dmi, evc := connected(twoPrograms)
	evc.at(6900 * ms)
	if len(evc.done) > 0 || evc.Describe().Caption != "A hang." {
		t.Fatalf("the EVC has done %v, and shows %+v", evc.done, evc.Describe())
	}
	evc.at(9 * time.Second)
	dmi.at(4 * time.Second)
	if len(evc.done) != 2 || evc.done[0] != inject("cut-a") || !slices.Equal(dmi.done, []bench.Command{inject("hang"), bench.Replace{Unit: event.DMI}}) {
		t.Fatalf("the EVC has done %v, and the DMI %v", evc.done, dmi.done)
	}
	if dmi.at(4*time.Second, event.Start{}); len(dmi.done) != 3 {
		t.Errorf("the new unit has been given %v", dmi.done[2:])
	}
}

func TestTheProgramsAndTheirLogsDecideTheExpectationsAlike(t *testing.T) {
	for missed, c := range map[string]struct {
		errorAt time.Duration
		atEVC   []event.Body
	}{
		"":         {1500 * ms, nil},
		"caught":   {2500 * ms, nil},
		"no brake": {1500 * ms, []event.Body{event.Brake{}}},
	} {
		script, dmi, evc := connected(twoPrograms)
		dmi.at(c.errorAt, event.Error{})
		evc.at(8*time.Second, append(c.atEVC, event.Network{State: event.Down})...)
		dmi.at(10*time.Second, event.Start{})
		evc.at(15 * time.Second)
		evc.at(16*time.Second, event.Brake{}) // It comes after the end.
		warnings, byDMI := dmi.Result()
		_, byEVC := evc.Result()
		_, byLogs := JudgeLogs(&script, dmi.records(), evc.records())
		own := errors.Join(byDMI, byEVC)
		if fmt.Sprint(own) != fmt.Sprint(byLogs) || (own == nil) != (missed == "") || !strings.Contains(fmt.Sprint(own), missed) {
			t.Errorf("want %q missed: the programs say %v, and the logs %v", missed, own, byLogs)
		}
		if len(warnings) == 0 || !strings.Contains(warnings[len(warnings)-1], "1 of the expectations count another program's") {
			t.Errorf("the DMI warns %q", warnings)
		}
	}
}

func TestLogsThatEndEarlyLeaveExpectationsUndecided(t *testing.T) {
	script, dmi, evc := connected(twoPrograms)
	dmi.at(1500*ms, event.Error{})
	evc.at(6500*ms, event.Summary{})
	warnings, err := JudgeLogs(&script, dmi.records(), evc.records())
	if all := strings.Join(warnings, "\n"); err != nil || !strings.Contains(all, "cut-a@2s was not") || !strings.Contains(all, "of its 3 expectations undecided") {
		t.Errorf("got %q, %v", warnings, err)
	}
}

func TestWhatNeedsTheSimulatorIsRefusedOrNamed(t *testing.T) {
	for text, want := range map[string]string{
		`step = [{at = "1s", inject = "hang", without = []}]`: "",
		`without = "all"`:                               `refused: the key "without"`,
		`step = [{at = "2s", without = "flow"}]`:        `refused: the step "without" at 2s`,
		`step = [{at = "2s", inject = "blind"}]`:        `refused: the step "inject" at 2s`,
		`step = [{at = "2s", speed = 2, pause = true}]`: `"speed"`,
		`compare = ["never"]`:                           "the lanes",
		`expect = [{event = "hazard", count = 0}]`:      "need the judge",
	} {
		got, err := CheckLive(new(must(scenario.Parse("test", "format = 2\n"+text))))
		if err != nil {
			got = "refused: " + err.Error()
		}
		if !strings.Contains(got, want) || (got == "") != (want == "") || (err != nil) != strings.HasPrefix(want, "refused") {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
	if notice, err := CheckLive(new(must(Open("live-tour")))); notice != "" || err != nil {
		t.Errorf("live-tour gives %q, %v", notice, err)
	}
}
