package trial

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// reached names what a live picture shows.
func reached(s *bench.Snapshot) (names []string) {
	info, n, picture := &s.EVC.Info, &s.EVC.Info.Indicators, &s.DMIs[0].Picture
	has := func(c etcs.Condition) bool {
		return slices.ContainsFunc(n.Signs[:], func(s etcs.Sign) bool { return s.Condition == c })
	}
	for name, holds := range map[string]bool{
		info.Mode.String(): true, info.Mode.String() + " on the move": info.Speed > 2*etcs.KmH,
		"language " + picture.Layout.Language.String(): true, "compact": picture.Layout.Compact,
		"above 200 km/h": info.Speed > 200*etcs.KmH, "after ten minutes": s.Now > 10*time.Minute && info.Speed > 0,
		"Override": info.Override, "track ahead free": n.TrackAheadFree, "slippery": n.Slippery,
		"level crossing": has(etcs.LevelCrossing), "neutral section": has(etcs.NeutralSection),
		"reversing permitted": n.ReversingPermitted, "level announced": n.Announced != 0, "lowest speed": n.LowestSpeed > 0,
		"translated request": s.EVC.Request.Phrase != 0 && picture.Layout.Language != cab.English,
		"other train data":   info.Mission.Train.Length%100 == 50 && cab.WindowOpen(&picture.Cells),
	} {
		if holds && picture.Live {
			names = append(names, name)
		}
	}
	return names
}

// noteReached plays a run without its fault, and notes what it shows from the time of the fault on.
func noteReached(t *testing.T, trial Trial, met map[string]bool) {
	r, err := trial.Control().Start()
	if err != nil {
		t.Fatal(err)
	}
	for r.Now() < trial.FaultAt+time.Second {
		r.Advance(r.Now() + 200*ms)
		s := r.Snapshot()
		for _, name := range reached(&s) {
			met[name] = true
		}
	}
	if found := r.Findings(); found.Glimpsed != 0 || r.Detection() != "" {
		t.Errorf("run %d (%s) without its fault: %+v, detected by %q", trial.Run, trial.Workload, found, r.Detection())
	}
}

// Verifies: SR-01.
func TestTwoHundredRunsReachTheWholeCab(t *testing.T) {
	t.Parallel()
	met := map[string]bool{}
	for run := range 200 {
		noteReached(t, Plan{Seed: 1, Faults: faultinject.Blind, Workloads: WholeCab}.Trial(run), met)
	}
	want := []string{
		"compact", "above 200 km/h", "after ten minutes", "Override", "track ahead free", "slippery", "level crossing",
		"neutral section", "reversing permitted", "level announced", "lowest speed", "translated request",
		"other train data", "language en", "language de", "language fr", "language it", "SB", "TR", "PT", "SF",
	}
	for _, mode := range []string{"FS", "SR", "OS", "SH", "AD", "SM", "LS", "UN", "SN", "RV", "NL"} {
		want = append(want, mode+" on the move")
	}
	if missed := slices.DeleteFunc(want, func(name string) bool { return met[name] }); len(missed) > 0 {
		t.Errorf("no fault meets %q", missed)
	}
}

// A touch that missed its button would leave its workload in another situation, unnoticed.
func TestEveryScriptedTouchDoesWhatItsKeyDoes(t *testing.T) {
	t.Parallel()
	answers := map[string]int{"automatic driving": 2, "level transition": 1, "limited supervision": 1, "non-leading": 1, "override": 1, "train data": 1}
	for run := range 150 {
		trial := Plan{Seed: 2, Faults: faultinject.Blind, Workloads: WholeCab}.Trial(run).Control()
		if answers[trial.Workload] == 0 {
			continue
		}
		trial.Config.EVC.AckInterval = 0
		trial.FaultAt = 2900 * ms // before the simulated driver would answer
		r, err := trial.Start()
		if err != nil {
			t.Fatal(err)
		}
		given := slices.DeleteFunc(r.Snapshot().Events, func(e event.Event) bool {
			ack, isAck := e.Body.(event.Ack)
			return e.Body.Kind() != "entry" && (!isAck || ack.State != event.Answered)
		})
		if len(given) != answers[trial.Workload] {
			t.Errorf("run %d (%s, compact %t) gives %s", run, trial.Workload, trial.compact, fmt.Sprint(given))
		}
	}
}

func TestAStoredPlanKeepsItsWorkloadsAndItsLibrary(t *testing.T) {
	for _, set := range []WorkloadSet{Basic, WholeCab} {
		stored, err := ReadPlan(Plan{Faults: Library, Workloads: set}.Flags())
		if err != nil || stored.Workloads != set {
			t.Errorf("%s is read as %s: %v", set, stored.Workloads, err)
		}
	}
	if all := faultinject.Library(); len(Plan{Faults: Library}.names()) != basicFaults || len(Plan{Faults: Library, Workloads: WholeCab}.names()) != len(all) {
		t.Errorf("the basic set has %d faults; keep a new one out of it in hasFault", len(Plan{Faults: Library}.names()))
	}
}

// basicFaults is the size of the library with which the basic workloads were released.
const basicFaults = 42
