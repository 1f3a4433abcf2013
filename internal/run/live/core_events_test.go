package live

import (
	"bytes"
	"encoding/gob"
	"log/slog"
	"slices"
	"testing"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/code"
)

// laterEvent stands for a kind of event that is added to the executive later.
type laterEvent struct{}

func (laterEvent) Kind() string { return "later" }

func (laterEvent) Fields() []slog.Attr {
	return []slog.Attr{slog.String("a", "b"), slog.Int("c", -1), slog.Float64("d", 0.5), slog.Bool("e", true)}
}

func TestEveryKindOfEventReachesTheGuard(t *testing.T) {
	for _, sent := range []event.Body{event.Error{Mechanism: event.Flow}, event.Picture{State: event.Live}, laterEvent{}} {
		var pipe bytes.Buffer
		var got report
		if err := gob.NewEncoder(&pipe).Encode(report{Event: sendable(sent)}); err != nil {
			t.Fatal(err)
		}
		if err := gob.NewDecoder(&pipe).Decode(&got); err != nil {
			t.Fatal(err)
		}
		if got.Event.Kind() != sent.Kind() || !slices.EqualFunc(got.Event.Fields(), sent.Fields(), slog.Attr.Equal) {
			t.Errorf("%#v arrives as %#v", sent, got.Event)
		}
	}
}

// Verifies: SR-40.
func TestALiveCoreRunsNoCycleWithAMechanismSwitchedOff(t *testing.T) {
	seal := code.New()
	if err := checkSelf(seal, &dmi.Input{}); err != nil {
		t.Fatal(err)
	}
	for bit := event.MechanismSet(1); bit != 0; bit <<= 1 {
		if checkSelf(seal, &dmi.Input{Without: bit}) == nil {
			t.Errorf("it runs without %#x", uint(bit))
		}
	}
}
