package flow_test

import (
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/flow"
)

// fanIn is the shape in which classical signatures alias: c and d share the predecessor b, and each
// has another of its own.
var fanIn = flow.NewGraph("fan-in", []flow.Node{
	{Name: "rest", After: []flow.Block{3, 4}},
	{Name: "a", After: []flow.Block{0}},
	{Name: "b", After: []flow.Block{0}},
	{Name: "c", After: []flow.Block{1, 2}},
	{Name: "d", After: []flow.Block{2, 0}},
})

// Verifies: SR-08.
func TestSharedPredecessorsDoNotAlias(t *testing.T) {
	inA, err := fanIn.Enter(fanIn.Start(), 1)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := fanIn.Enter(inA, 3); err != nil {
		t.Errorf("a to c is legal: %v", err)
	}
	inD, err := fanIn.Enter(inA, 4)
	if err == nil || err.Error() != "fan-in went from a to d" {
		t.Errorf("a to d: %v", err)
	}
	if _, err := fanIn.Enter(inD, 0); err != nil {
		t.Errorf("one wrong jump is reported twice: %v", err)
	}
}

func TestEveryFlippedBitOfTheSignatureIsCaught(t *testing.T) {
	for bit := range 32 {
		if _, err := fanIn.Enter(fanIn.Start()^1<<bit, 1); err == nil || !strings.Contains(err.Error(), "unknown signature") {
			t.Errorf("bit %d: %v", bit, err)
		}
	}
}

func TestBlocksThatShareASignatureAreRefused(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	flow.NewGraph("twins", []flow.Node{{Name: "a"}, {Name: "a"}})
}
