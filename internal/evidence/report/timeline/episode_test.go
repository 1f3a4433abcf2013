package timeline

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

func TestAnErrorGoesToNeitherOfTwoFaultsInAUnit(t *testing.T) {
	var log Timeline
	for i, body := range []event.Body{
		event.Fault{Name: "key-stuck", Checkpoint: "supervise"}, event.Fault{Name: "sound-mute", Checkpoint: "supervise"},
		event.Error{Mechanism: event.Plausibility},
	} {
		log = append(log, story.FactOf(event.Event{At: time.Duration(i) * time.Second, Unit: event.DMI, Body: body}))
	}
	for _, e := range log.Rows() {
		if e.Latency != nil || !strings.HasPrefix(string(e.Result), "unknown") {
			t.Errorf("%+v", e)
		}
	}
}

func TestAFaultThatWasNoticedIsNeverListedAsNotDetected(t *testing.T) {
	fault := func(name string) event.Event {
		return event.Event{Unit: event.DMI, Body: event.Fault{Name: name, Checkpoint: "draw"}}
	}
	for _, events := range [][]event.Event{
		{fault("power-off"), {At: time.Second, Unit: event.EVC, Body: event.Link{State: event.Down}}},
		{fault("draw-error"), fault("draw-error"), {Unit: event.DMI, Body: event.Error{Mechanism: event.Duplicate}}},
	} {
		var log Timeline
		for _, e := range events {
			log = append(log, story.FactOf(e))
		}
		for _, e := range log.Rows() {
			if e.Result == "not detected" {
				t.Errorf("%+v", e)
			}
		}
	}
}
