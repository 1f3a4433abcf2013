package demo

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

func TestANewUnitCountsItsErrorsFromOne(t *testing.T) {
	c := newLaneHistory()
	for i, body := range []event.Body{
		event.Error{}, event.ModeChange{To: event.Safe}, unit.Replaced{}, event.Error{}, event.ModeChange{To: event.Safe},
	} {
		c.take(event.Event{At: time.Duration(i) * time.Second, Unit: event.DMI, Body: body})
	}
	if view := c.view(scenario.Lane{Policy: modes.Never}); view.Note != "Safe at error 1" || view.Errors != 2 {
		t.Errorf("%+v", view)
	}
}

func TestHazardsOfTheLanesAreNotCountedWithThoseOnTheScreen(t *testing.T) {
	one := []event.Event{{Unit: event.DMI, Body: event.Error{}}}
	all := new(expectations).failures(map[laneID][]event.Event{onScreen: one, 1: one, 2: one})
	if len(all) != 2 || !strings.HasPrefix(all[0].Error(), "the judge saw a hazard") || !strings.Contains(all[1].Error(), "lanes, the judge saw 2 hazards") {
		t.Error(all)
	}
}
