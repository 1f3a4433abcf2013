package demo

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// Verifies: SR-01, SR-04, SR-05, SR-06, SR-07, SR-08, SR-09, SR-10, SR-14.
func TestEveryBuiltInScenarioMeetsItsExpectations(t *testing.T) {
	testsize.SkipIfShort(t)
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			script := scriptOf(must(Open(name)))
			run, err := finish(t, script)
			if decided := len(run.entries("expectation")); err != nil || decided == 0 || decided != len(script.Expectations) {
				t.Errorf("%d of %d expectations decided: %v", decided, len(script.Expectations), err)
			}
			for _, caption := range run.entries("caption") {
				if utf8.RuneCountInString(caption.Text) > 150 {
					t.Errorf("more than two rows of a small terminal: %s", caption.Text)
				}
			}
		})
	}
}

func TestEveryEmbeddedScenarioIsListedAndDocumented(t *testing.T) {
	if embedded := must(fs.Glob(files, "scenarios/*")); len(embedded) != len(Names()) {
		t.Errorf("%v are embedded, and %v listed", embedded, Names())
	}
	page := string(must(os.ReadFile("../../docs/scenarios.md")))
	for _, name := range Names() {
		ofMechanism := event.Mechanism(name).Info().Scenario == name // One row stands for all of those.
		if row := "| `" + name + "` | " + must(Open(name)).Title + " |"; !ofMechanism && !strings.Contains(page, row) {
			t.Errorf("docs/scenarios.md lacks the row %s", row)
		}
	}
}

func TestFalseExpectationsAreMissed(t *testing.T) {
	t.Parallel()
	script := scriptOf(must(Open("testdata/must-fail.toml")))
	run, err := finish(t, script)
	if err == nil || !strings.Contains(err.Error(), "the judge saw a hazard at") {
		t.Fatal(err)
	}
	for _, e := range script.Expectations {
		inLog := slices.ContainsFunc(run.entries("expectation"), func(l entry) bool { return l.Text == e.Text && l.State == "missed" })
		if !inLog || !strings.Contains(err.Error(), "missed: "+e.Text+" (") {
			t.Errorf("%q is not missed: %v", e.Text, err)
		}
	}
}

func TestOnlyTheHazardThatIsAnnouncedIsExcused(t *testing.T) {
	t.Parallel()
	const flips = `duration = "4s"
without = "all"
step = [{at = "1s", inject = "speed-flip"}, {at = "3s", inject = "speed-flip"}]
`
	for expect, fails := range map[string]bool{
		`{event = "hazard"}`:                false,
		`{event = "hazard", count = 2}`:     false,
		`{event = "hazard", before = "2s"}`: true,
		`{event = "fault"}`:                 true,
	} {
		if _, err := finish(t, written(flips+"expect = ["+expect+"]")); (err != nil) != fails {
			t.Errorf("%s: %v", expect, err)
		}
	}
}

func TestAHeadlessRunAlwaysEnds(t *testing.T) {
	testsize.SkipIfShort(t)
	const nearEnd = "\nevc.start_position_m = 24950\nevc.dwell = \"0s\""
	for name, c := range map[string]struct {
		scenario string
		arrives  bool
		unplayed int
	}{
		"arrival":         {`step = [{at = "50m", inject = "hang"}]`, true, 1},
		"nobody drives":   {"driver = \"manual\"\nevc.cold = true\ndmi.cycle = \"120ms\"", false, 0},
		"Safe":            {`step = [{at = "1s", inject = "display-stuck"}, {at = "99h", inject = "hang"}]`, false, 1},
		"dead link":       {`step = [{at = "1s", inject = "cut-a"}, {at = "1s", inject = "cut-b"}]`, false, 0},
		"a late new unit": {`step = [{at = "1s", inject = "display-stuck"}, {at = "20s", replace = true}]`, true, 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run, err := finish(t, written(c.scenario+nearEnd))
			if err != nil || run.shown.sim.Totals().Arrived != c.arrives || run.now > 3*time.Minute || len(run.Unplayed()) != c.unplayed {
				t.Errorf("at %v: %+v, %v, %v", run.now, run.shown.sim.Totals(), run.Unplayed(), err)
			}
		})
	}
}

func TestAnExpectationWhoseTimeNeverCameIsNotMet(t *testing.T) {
	t.Parallel()
	script := written("evc.start_position_m = 24990\n" + `expect = [{event = "error", count = 0, after = "1h"}]`)
	if _, err := finish(t, script); err == nil || !strings.Contains(err.Error(), "before its time") {
		t.Error(err)
	}
	script.StopAt = time.Second
	run, err := finish(t, script)
	if warnings := run.Unplayed(); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "1 of its 1 expectations undecided") {
		t.Error(warnings, err)
	}
}

func TestEachLaneKeepsItsPolicy(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written(`compare = ["never", "alpha-count"]
step = [{at = "500ms", policy = "count"}, {at = "1s", inject = "draw-error"}]`))
	lanes := th.watch(2 * time.Second).Lanes
	if len(lanes) != 2 || lanes[0].Note != "Safe at error 1" || lanes[1].Note != "score 1 of 3" || len(lanes[1].Modes) != 5 {
		t.Errorf("%+v", lanes)
	}
	must(0, th.Close())
	if ends := th.entries("lane"); len(ends) != 2 || ends[0].Mode != "safe" || ends[1].Mode != "normal" || ends[1].Errors != 1 {
		t.Errorf("%+v", ends)
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestALogThatCannotBeWrittenIsToldOf(t *testing.T) {
	run := must(Start(written("seed = 1"), fullDisk{}))
	run.Finish(t.Context())
	var player bench.Bench = NewPlayer(run, Stage{Clock: func() time.Duration { return 0 }})
	if notices := player.Snapshot().Notices; len(notices) != 1 || run.now > 0 || !errors.Is(run.Close(), errFull) {
		t.Error(notices, run.now)
	}
}

func TestAMistypedScenarioGetsTheNearestName(t *testing.T) {
	if _, err := Open("toor"); err == nil || !strings.Contains(err.Error(), `"tour"`) {
		t.Error(err)
	}
	if _, err := Open("tour.toml"); !errors.Is(err, fs.ErrNotExist) {
		t.Error(err)
	}
}
