package rewind_test

import (
	"reflect"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/rewind"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

type node struct {
	count int
	list  []int
	table map[string]*node
	other any
	bump  func()
}

func TestAMarkRestoresWhatIsReachedInAnyWay(t *testing.T) {
	inMap, inInterface := &node{count: 1}, &node{count: 2}
	root := &node{list: make([]int, 1, 2), table: map[string]*node{"a": inMap}, other: inInterface}
	root.bump, inMap.other = func() { root.count++ }, root
	mark := rewind.Take(root)

	root.bump()
	root.list[0], inMap.count, inInterface.count = 3, 4, 5
	root.list, root.other, root.table["a"], root.table["b"] = append(root.list, 6, 7), nil, nil, root
	later := rewind.Take(root)
	mark.Restore()
	if root.count != 0 || len(root.list) != 1 || root.list[0] != 0 || len(root.table) != 1 || root.table["a"].count != 1 || root.other.(*node).count != 2 {
		t.Errorf("back: %+v", root)
	}
	if later.Restore(); root.count != 1 || root.list[2] != 7 || root.table["b"] != root {
		t.Errorf("forward again: %+v", root)
	}
}

func newSim(t testing.TB, events func(event.Event)) *sim.Sim {
	line, err := evc.NewLine("Plain", []evc.Section{{To: 20_000, Limit: 100}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	config := sim.Config{Config: unit.DefaultConfig(), Line: line, Seed: 1, Spare: true, Events: events}
	config.EVC.AckInterval = time.Second
	s, err := sim.New(config)
	if err != nil {
		t.Fatal(err)
	}
	s.Advance(2 * time.Second)
	return s
}

// This fails if any unit keeps state where a Mark cannot see it.
func TestARewoundSimulationGoesOnAsAFreshOneDoes(t *testing.T) {
	var events []event.Event
	record := func(e event.Event) { events = append(events, e) }
	play := func(s *sim.Sim, fault string) ([]event.Event, bench.Snapshot) {
		events = nil
		s.Do(bench.Inject{Unit: event.DMI, Fault: fault})
		s.Advance(7 * time.Second)
		return events, s.Snapshot()
	}
	rewound := newSim(t, record)
	mark := rewind.Take(rewound)
	for _, fault := range faultinject.Library() {
		mark.Restore()
		gotEvents, got := play(rewound, fault.Name)
		wantEvents, want := play(newSim(t, record), fault.Name)
		if !reflect.DeepEqual(gotEvents, wantEvents) || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s: rewound %v, fresh %v", fault.Name, gotEvents, wantEvents)
		}
	}
}

func BenchmarkCycleAndRestore(b *testing.B) {
	s := newSim(b, nil)
	mark := rewind.Take(s)
	for b.Loop() {
		s.Advance(s.Now() + 100*time.Millisecond)
		mark.Restore()
	}
}
