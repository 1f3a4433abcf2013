package demo

import (
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/event"
)

func TestHazardsOfTheLanesAreNotCountedWithThoseOnTheScreen(t *testing.T) {
	one := []event.Event{{Unit: event.DMI, Body: event.Error{}}}
	all := new(expectations).failures(map[laneID][]event.Event{onScreen: one, 1: one, 2: one})
	if len(all) != 2 || !strings.HasPrefix(all[0].Error(), "the judge saw a hazard") || !strings.Contains(all[1].Error(), "lanes, the judge saw 2 hazards") {
		t.Error(all)
	}
}
