package policy

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
)

func TestATableOfTimesEndsAsTheWholeDMIDoesWithThoseErrors(t *testing.T) {
	point, text := ask(t, "log="+fileWith(t, "time_s\n2\n4\n15\n17\n"))
	wantWords(t, text, "Under the policy never, alpha-count or window, the unit would have gone to Safe.", "17 s")
	for i, row := range listOf(point, "history") {
		if _, want := logOf(t, modes.Policies()[i], 18*time.Second, inject("draw-error", 2, 4, 15, 17)); row.Get("t").Text != want {
			t.Errorf("%s: the replay says Safe at %s, the DMI at %s", modes.Policies()[i], row.Get("t").Text, want)
		}
	}
}

func TestTheRateAndTheBurstsOfAFleetAreRecoveredFromItsTable(t *testing.T) {
	for _, share := range []float64{0, 0.2} {
		var table strings.Builder
		table.WriteString("unit,time_s\n")
		rng := rand.New(rand.NewPCG(9, 10))
		for unit := range 4 {
			at := 0.0
			for range 250 {
				at += rng.ExpFloat64() * 20 * hour
				fmt.Fprintf(&table, "%d,%.1f\n", unit, at)
				if rng.Float64() < share {
					fmt.Fprintf(&table, "%d,%.1f\n%[1]d,%.1[3]f\n", unit, at+5, at+10)
					at += 10
				}
			}
		}
		path := fileWith(t, table.String())
		point, _ := ask(t, "policy=count log="+path)
		field := listOf(point, "field")[0]
		studytest.Near(t, field, "transient_rate", 0.05, 0.004)
		studytest.Near(t, field, "burst_share", share, 0.03)
		studytest.Near(t, listOf(point, policiesKey)[0], "restarts_per_mission", 8*0.05*(1+2*share), 0.05)
		point, _ = ask(t, "policy=count transient-rate=1 log="+path)
		studytest.Near(t, listOf(point, policiesKey)[0], "restarts_per_mission", 8, 0.01)
	}
}
