package policy

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
)

// rows evaluates one point without its charts, and gives one of its lists.
func rows(t *testing.T, flags, key string) []study.Row {
	t.Helper()
	for _, list := range studytest.Point(t, Study(), "budget=0,0 "+flags).Lists {
		if list.Key == key {
			return list.Rows
		}
	}
	return nil
}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheDefaultsMeetTheReferenceValues(t *testing.T) {
	for gap, want := range map[string][]float64{"15": {15, 239.4, 63.6, 133.5}, "60": {60, 19_580, 550, 10_450}} {
		for i, row := range rows(t, "gap="+gap, policiesKey)[:len(want)] {
			studytest.Near(t, row, meanKey, want[i], 0.005*want[i])
		}
	}
}

// Verifies: SR-14.
func TestTheShippingLedgerMeetsTheExactSolutionUnderRandomRules(t *testing.T) {
	testsize.SkipIfShort(t)
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 40 {
		m := newModel(nil)
		m.gap, m.memoryShare, m.restartFailure = 2+20*rng.Float64(), rng.Float64(), float64(n/5%2)*0.5*rng.Float64()
		m.settings.DMI.Rules = modes.Rules{
			FailedRestartsMax: 1 + rng.IntN(4), RestartTimeMax: time.Duration(5+rng.IntN(12)) * 100 * time.Millisecond,
			CountRestarts: rng.IntN(5), CountForgiveAfter: time.Duration(15+rng.IntN(20)) * time.Second,
			AlphaDecay: 1 - 0.03*rng.Float64(), AlphaThreshold: 1.5 + float64(rng.IntN(10))/4,
			PenaltyMemory: 1 + rng.IntN(4), PenaltyOther: 1 + rng.IntN(2), PenaltyThreshold: 1 + rng.IntN(9), RewardAfter: 25 * time.Second,
			WindowRestarts: rng.IntN(5), Window: time.Duration(30+rng.IntN(40)) * time.Second,
		}
		u := m.failing(modes.Policies()[n%5])
		if n/10%2 == 1 {
			u.Bursts = exact.Bursts{Share: rng.Float64(), Errors: 2 + rng.IntN(3), Gap: float64(1 + rng.IntN(20))}
		}
		solved := exact.Solve(u)
		var total lives
		early, median := 0, solved.Quantile(0.5)
		const units = 4000
		for range units {
			l := runUntilSafe(u, rng)
			total.seconds.Add(l.seconds)
			total.restarts.Add(float64(l.restarts))
			if l.seconds <= median {
				early++
			}
		}
		wide := func(i stats.Interval, x float64) bool { return math.Abs(i.Value-x) <= 2*(i.High-i.Value)+1e-3 }
		if !wide(total.seconds.Interval(), solved.Mean()) || !wide(total.restarts.Interval(), solved.Restarts()) || !wide(stats.Proportion(early, units), 0.5) {
			t.Errorf("%+v:\nmean %v, solved %v; restarts %v, solved %v; %d of %d before the median",
				u, total.seconds.Interval(), solved.Mean(), total.restarts.Interval(), solved.Restarts(), early, units)
		}
	}
}

func TestALedgerThatDiffersFromTheSolutionIsCalledOut(t *testing.T) {
	m, point := newModel(nil), new(study.Point)
	m.gap, m.budget = 10, 10_000
	solved := m.solve(modes.Count)
	m.settings.DMI.Rules.CountRestarts++
	if err := m.addSimulation(studytest.Run(t), []result{solved}, point); err != nil || point.Lists[0].Rows[0].Get("agrees").Text != "NO" || len(point.Notes) == 0 {
		t.Errorf("%v, %+v", err, point)
	}
}

func TestTheFullSimulatorEndsEveryHistoryAsTheLedgerDoes(t *testing.T) {
	for _, row := range rows(t, "gap=2 bench=2 bench-time=12", "bench") {
		studytest.Near(t, row, "as_the_ledger", 2, 0)
		studytest.Near(t, row, "braked", row.Get("safe").Value(), 0)
		if row.Get("policy").Text != "never" {
			studytest.Near(t, row, "s_without_picture_per_restart", 0.4, 0.11)
			studytest.Near(t, row, "restarts", row.Get("restarts_solved").Value(), 3)
		}
	}
}

func TestAFlagGoesBeforeTheSettingsFile(t *testing.T) {
	path := fileWith(t, "[restart]\ncount_restarts = 1\ncount_forgive_after = \"1h\"\n")
	studytest.Near(t, rows(t, "policy=count gap=10 config="+path, policiesKey)[0], meanKey, 20, 1e-6)
	studytest.Near(t, rows(t, "policy=count gap=10 count-restarts=4 config="+path, policiesKey)[0], meanKey, 50, 1e-6)
}

func TestRecommendedSettingsLoadAndKeepToTheRisk(t *testing.T) {
	const flags = "policy=count transient-rate=2 mission=12h "
	point := studytest.Point(t, Study(), flags+"risk=1e-5 budget=0 config="+fileWith(t, "[dmi]\nsweep = \"8s\"\n"))
	path := fileWith(t, point.TOML)
	settings, err := config.ReadSettings(path, config.DefaultSettings())
	if err != nil || settings.DMI.Sweep != 8*time.Second {
		t.Fatalf("%v:\n%s", err, point.TOML)
	}
	got := rows(t, flags+"config="+path, policiesKey)[0]
	if got.Get(riskKey).Value() > 1e-5 {
		t.Errorf("a risk of %s with\n%s", got.Get(riskKey).Text, point.TOML)
	}
	m := newModel(nil)
	m.transientRate, m.missionHours = 2, 12
	for _, errors := range thresholds(modes.Count)[:10] {
		for _, seconds := range roundValues.memories[5:] {
			u := withMemory(withThreshold(m.failing(modes.Count), errors), seconds)
			if exact.Solve(u).Mean() < 0.97*got.Get(meanKey).Value() && exact.Solve(m.healthy(u)).SafeWithin(m.mission()) <= 1e-5 {
				t.Errorf("%+v is better than\n%s", u.DMI.Rules, point.TOML)
			}
		}
	}
	if hopeless := studytest.Point(t, Study(), flags+"risk=1e-5 budget=0 restart-failure=0.5"); hopeless.TOML != "" {
		t.Errorf("half of all restarts fail, and yet:\n%s", hopeless.TOML)
	}
}

func TestSettingsThatADMIRefusesAreSolvedWithAWarning(t *testing.T) {
	notes := studytest.Point(t, Study(), "policy=count budget=0 count-forgive-after=2s").Notes
	if !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "would refuse") }) {
		t.Error(notes)
	}
}

func TestASweepHasALineAndASeriesForEachPolicy(t *testing.T) {
	result := studytest.Result(t, Study(), "gap=15,60 budget=0")
	var csv bytes.Buffer
	if err := result.WriteCSV(&csv); err != nil || strings.Count(csv.String(), "\n") != 11 || !strings.Contains(csv.String(), "\n60,count,19579.") {
		t.Errorf("%v:\n%s", err, &csv)
	}
	section := result.Section()
	table, means, tradeOff := section.Tables[0], section.Charts[0].Series, section.Charts[1].Series
	for i, row := range table.Rows {
		mean, both := means[i%5].Points[i/5], tradeOff[i%5].Points[i/5]
		if row[1] != means[i%5].Name || row[2] != study.Lapse(mean.Y) || row[2] != study.Lapse(both.Y) || row[3] != study.Chance(both.X) {
			t.Errorf("the table has %q, and the charts %v and %v", row, mean, both)
		}
	}
}

func TestImpossibleInputIsRefused(t *testing.T) {
	studytest.Refused(t, Study(), map[string]string{
		"gap=0":                "--gap",
		"transient-rate=1/200": "is no rate such as 1/200h",
		"retire-rate=2/h":      "the range is 1/1000000000y to 1",
		"retire-rate=1/y within=2min confidence=95": "the range is 0.01 to 0.9999",
		"within=2min":                     "--retire-rate 1/10y",
		"retire-rate=1/y confidence=90%":  "--within 2min",
		"window=0s":                       "the range is 1s to 10000h",
		"burst-errors=4":                  "--burst-share 5%",
		"restart-duration=0.3s":           "the range is 400ms to 1h",
		"log=" + fileWith(t, "notes"):     "there is no header",
		"policy=alpha":                    "alpha-count",
		"bench=1 restart-failure=0.1":     "--bench injects only",
		"bench=1 reward-after=1s":         "never reach Safe",
		"config=" + fileWith(t, "nope=1"): "line 1",
		"log=" + fileWith(t, "{notes"):    "line 1",
		"log=" + fileWith(t, `{"t":0,"unit":"evc","event":"start"}`): "not the EVC's",
	})
}
