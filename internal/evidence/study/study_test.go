package study_test

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
)

// echo is a model that gives back its parameters.
type echo struct {
	wait, life, share float64
	count             int
	colour, file      string
	on                bool
}

func (e *echo) Params() []study.Param {
	return []study.Param{
		study.Seconds.Param("wait", &e.wait, 0, 3600, ""),
		study.Hours.Param("life", &e.life, 0, 1e5, ""),
		study.Share.Param("share", &e.share, 0, 1, ""),
		study.Integer("count", &e.count, 0, 1e6, ""),
		study.Choice("colour", &e.colour, []string{"red", "green"}, ""),
		study.File("file", &e.file, ""),
		study.Switch("on", &e.on, ""),
	}
}

func (e *echo) Prepare([]string) error { return nil }

func (e *echo) Evaluate(study.Run) (study.Point, error) {
	sum := e.wait + e.life + e.share + float64(e.count)
	return study.Point{
		Figures: study.Row{
			study.Sampled("sum", "Sum", stats.Interval{Value: sum, Low: sum - 1, High: math.Inf(1)}, study.Plain),
			study.Truth("lit", "Lit", e.on),
		},
		Lists: []study.List{{Key: "parts", Title: "Parts", Shown: 1, Rows: []study.Row{{study.Count("n", "N", 1234)}, {study.Count("n", "N", 5)}}}},
		Notes: []string{"A note."},
	}, nil
}

var echoStudy = study.Study{Name: "echo", Summary: "adds", Columns: []string{"sum"}, New: func() study.Model { return &echo{colour: "red"} }}

func TestValuesAndRangesAreReadAsUsersTypeThem(t *testing.T) {
	for flags, want := range map[string][]float64{
		"wait=180":             {180},
		"wait=180s,3min,3m":    {180, 180, 180},
		"wait=1m30s,250ms":     {90, 0.25},
		"wait=1e-3":            {0.001},
		"life=8,8h,30min,1d":   {8, 8, 0.5, 24},
		"share=5%,0.05":        {0.05, 0.05},
		"count=1e3,1_000":      {1000, 1000},
		"count=120..123":       {120, 121, 122, 123},
		"count=120-122":        {120, 121, 122},
		"count=120:136:8":      {120, 128, 136},
		"count=0..100":         {0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100},
		"count=1..100:x10,7":   {1, 10, 100, 7},
		"count=5..5":           {5},
		"share=0.1..0.3:0.1":   {0.1, 0.2, 0.3},
		"wait=1min..3min:1min": {60, 120, 180},
		"file=a,b..c":          {0},
	} {
		var got []float64
		for _, point := range studytest.Result(t, echoStudy, flags).Points {
			got = append(got, point.Figures.Get("sum").Value())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", flags, got, want)
		}
	}
}

func TestBadValuesNameTheFlagAndItsRange(t *testing.T) {
	studytest.Refused(t, echoStudy, map[string]string{
		"wait=-1":            `--wait: "-1" is out of range; the range is 0s to 3600s`,
		"wait=NaN":           "--wait",
		"wait=soon":          "no time such as 250ms, 90s, 3min, 8h, 2d or 10y; the range is 0s to 3600s",
		"wait=":              "--wait",
		"wait=1,,2":          "--wait",
		"wait=1..2h":         "out of range",
		"share=half":         "is no number",
		"count=1.5":          "is no whole number",
		"count=9..1":         "runs upwards",
		"count=1..9:0":       "runs upwards",
		"count=1..9:inf":     "runs upwards",
		"count=0..9:x2":      "runs upwards",
		"count=1..9:many":    `the step "many" is no number`,
		"count=0..1e6:1":     "at most 1000 points",
		"colour=blue":        "not one of: red, green",
		"on=perhaps":         "neither true nor false",
		"file=":              "empty",
		"wiat=1":             `did you mean "wait"?`,
		"wait=1,2 count=1,2": "sweep one at a time",
	})
}

func TestNearlyAllIsNotWrittenAsAll(t *testing.T) {
	for share, want := range map[float64]string{1: "100.0 %", 0.99995: "99.995 %", 0.7094: "70.9 %", 0.00002: "0.002 %", 0: "0.0 %"} {
		if got := study.Percent(share); got != want {
			t.Errorf("%v is written %s, want %s", share, got, want)
		}
	}
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestOnePointIsOneJSONObject(t *testing.T) {
	compact, err := json.Marshal(json.RawMessage(written(t, studytest.Result(t, echoStudy, "wait=2 on=yes").WriteJSON)))
	const want = `{"format":1,"study":"echo","seed":1,"sum":2,"sum_low":1,"sum_high":null,"lit":true,` +
		`"parameters":{"wait_s":2,"life_h":0,"share":0,"count":0,"colour":"red","file":"","on":true},"parts":[{"n":1234},{"n":5}],"notes":["A note."]}`
	if string(compact) != want || err != nil {
		t.Errorf("got  %s (%v)\nwant %s", compact, err, want)
	}
}

func TestASweepHasALineAPointAndNoFormula(t *testing.T) {
	result := studytest.Result(t, echoStudy, "wait=1,2 file==cmd()")
	const want = "wait_s,sum,sum_low,sum_high,lit,life_h,share,count,colour,file,on\n" +
		"1,1,0,,false,0,0,0,red,'=cmd(),false\n2,2,1,,false,0,0,0,red,'=cmd(),false\n"
	if got := written(t, result.WriteCSV); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	var sweep struct {
		Sweep  string
		Points []struct{ Sum float64 }
	}
	if err := json.Unmarshal([]byte(written(t, result.WriteJSON)), &sweep); err != nil || sweep.Sweep != "wait_s" || len(sweep.Points) != 2 || sweep.Points[1].Sum != 2 {
		t.Errorf("JSON gave %+v (%v)", sweep, err)
	}
}

func TestTheTerminalShowsTablesAndNotes(t *testing.T) {
	const want = `echo: adds

With --wait=0s --life=0h --share=0 --count=1500 --colour=red --on=false
--seed=1

A note.

  Figure  Value  95 % interval
  ──────  ─────  ─────────────
  Sum     1,500  1,499 to none
  Lit     false

Parts
  N
  ─
  1,234
`
	if got := studytest.Result(t, echoStudy, "count=1500").Section().Terminal(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestASweepChoosesItsAxes(t *testing.T) {
	if c := studytest.Result(t, echoStudy, "count=1..1000:x10").Section().Charts[0]; !c.X.Log || !c.Y.Log {
		t.Errorf("three decades are drawn on %+v and %+v", c.X, c.Y)
	}
	result := studytest.Result(t, echoStudy, "colour=red,green")
	if c := result.Section().Charts[0]; !slices.Equal(c.X.Names, []string{"red", "green"}) {
		t.Errorf("words are drawn on %+v", c.X)
	}
	if err := result.Plot("summ"); err == nil || !strings.Contains(err.Error(), `did you mean "sum"?`) {
		t.Errorf("plotting an unknown figure: %v", err)
	}
}

func TestSamplesDoNotDependOnTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	draw := func(cores int) []stats.Mean {
		runtime.GOMAXPROCS(cores)
		tallies, err := study.Sample(studytest.Run(t), 1001, func(m *stats.Mean, rng *rand.Rand) { m.Add(rng.Float64()) })
		if err != nil {
			t.Fatal(err)
		}
		return tallies
	}
	one, count := draw(1), 0
	for _, tally := range one {
		count += tally.Count()
	}
	if !slices.Equal(one, draw(5)) || count != 1001 || one[0] == one[1] {
		t.Errorf("%d samples, which differ with the cores or repeat themselves", count)
	}
}

func TestWorkStopsWhenItsContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := study.Run{Context: ctx}.Each(math.MaxInt32, func(int) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
