package policy

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
)

// ask gives the brief answer to a question, as a terminal would show it.
func ask(t *testing.T, flags string) (point study.Point, text string) {
	t.Helper()
	run := studytest.Run(t)
	run.TextOnly = true
	result, err := Study().Evaluate(run, studytest.Settings("budget=100000 "+flags))
	if err != nil {
		t.Fatal(err)
	}
	return result.Points[0], strings.Join(strings.Fields(result.Section().Terminal()), " ")
}

func listOf(point study.Point, key string) []study.Row {
	for _, list := range point.Lists {
		if list.Key == key {
			return list.Rows
		}
	}
	return nil
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, w := range words {
		if !strings.Contains(text, w) {
			t.Errorf("%q is missing from: %s", w, text)
		}
	}
}

const fleet = "transient-rate=1/200h retire-rate=1/10y "

// A healthy unit must survive one error, so a failing one needs two, which take an Erlang time.
func TestARequirementThatCannotBeMetIsAnsweredWithWhatCan(t *testing.T) {
	point, text := ask(t, fleet+"within=2min confidence=95%")
	if !strings.HasPrefix(text, "No,") || point.Figures.Get("feasible").Text != "false" || point.TOML != "" || listOf(point, "recommended") != nil {
		t.Error(text)
	}
	studytest.Near(t, listOf(point, "nearest")[0], inTimeKey, 1-3*math.Exp(-2), 1e-3)
	wantWords(t, text, "95 % within 285 s", "errs every 25 s or more often", "Only 86.5 %", "assumes no bursts")
	_, text = ask(t, fleet+"policy=all within=200s")
	wantWords(t, text, "accept one needless retirement in 8.33 days, and use the policy never")
}

func TestEverySettingThatIsRecommendedMeetsTheRequirementInTheLedger(t *testing.T) {
	point, text := ask(t, fleet+"gap=10s within=2min burst-share=10% burst-errors=3 burst-gap=2s")
	wantWords(t, text, "Yes,", "The present settings of the policy count do not meet it", "10 % of the transients are bursts of 3 errors")
	if strings.Contains(text, "With --policy") || listOf(point, "checked")[0].Get("agrees").Text != "true" {
		t.Error(text)
	}
	for _, row := range listOf(point, "recommended") {
		file := fileWith(t, "[restart]\npolicy = \""+row.Get("policy").Text+"\"\n"+strings.ReplaceAll(row.Get("settings").Text, ", ", "\n"))
		m := newModel(nil)
		m.configFile, m.gap = file, 10
		if err := m.readConfig(); err != nil {
			t.Fatal(err)
		}
		total, _ := sampleLives(studytest.Run(t), m.failing(m.settings.Policy), 4000, 120)
		studytest.Near(t, row, inTimeKey, float64(total.inTime)/4000, 0.01)
		if row.Get(inTimeKey).Value() < 0.95 || row.Get("retire_rate").Value() > 1.0/87600 || !outlivesABurst(m) {
			t.Errorf("%+v", row)
		}
	}
}

// With one restart allowed, a memory of M seconds retires the healthy unit once in about 200 h × 200 h / M.
// The limit on M is 1,650 s, and the deadline needs more than the round 1,200 s.
func TestADeadlineThatOnlyAnOddMemoryMeetsIsFound(t *testing.T) {
	point, text := ask(t, fleet+"policy=count gap=10min within=53min")
	if point.Figures.Get("feasible").Text != "true" || strings.Contains(point.TOML, `"20m0s"`) {
		t.Error(text)
	}
}

func TestUndetectedErrorsAreThoseThatAUnitMakesBetweenTheDetectedOnes(t *testing.T) {
	const coverage, gap = 0.8, 15.0
	m, rng := newModel(nil), rand.New(rand.NewPCG(5, 6))
	m.gap, m.coverage = gap, coverage
	for _, policy := range modes.Policies() {
		var missed stats.Mean
		for range 2000 {
			n := 0.0
			for detected := runUntilSafe(m.failing(policy), rng).restarts + 1; detected > 0; {
				if rng.Float64() < coverage {
					detected--
				} else {
					n++
				}
			}
			missed.Add(n)
		}
		sampled := missed.Interval()
		studytest.Near(t, m.solve(policy).figures, undetectedKey, sampled.Value, 2*(sampled.High-sampled.Value))
	}
}

func TestASlowRestartBrakesTheTrainAsInTheFullSimulator(t *testing.T) {
	const slow = "policy=count restart-duration=8s transient-rate=1/200h "
	studytest.Near(t, rows(t, slow, policiesKey)[0], brakesKey, 1000*8.0/200, 0.01)
	studytest.Near(t, rows(t, slow+"dmi-timeout=10s", policiesKey)[0], brakesKey, 0, 1e-4)
	// Three outages of 8 s are more than the EVC bears, though the policy grants all three restarts.
	studytest.Near(t, rows(t, slow+"dmi-timeout=10s burst-share=50% burst-errors=3", policiesKey)[0], brakesKey, 19.8, 0.3)
	_, text := ask(t, slow+"retire-rate=1/10y")
	wantWords(t, text, "every transient brakes the train")
	for _, flags := range []string{"bench-time=2s gap=0.2s", "bench-time=4s gap=0.2s dmi-timeout=10s count-restarts=99"} {
		row := rows(t, slow+"bench=1 "+flags, "bench")[0]
		studytest.Near(t, row, "braked", 1, 0)
		studytest.Near(t, row, "braked_solved", 1, 0.01)
	}
}

// outlivesABurst reports whether the ledger grants a restart to each of three errors that are 2 s apart.
func outlivesABurst(m *model) bool {
	a, survives := newAdversary(m.failing(m.settings.Policy), event.Flow), true
	for i := 0; i < 3 && survives; i++ {
		a.ledger, survives = a.try(20)
	}
	return survives
}
