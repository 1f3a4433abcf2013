package event_test

import (
	"testing"

	"github.com/cabwatch/cabwatch/event"
)

func TestASetNamesItsMembers(t *testing.T) {
	if got := event.SetOf(event.Flow, event.March).String(); got != "march,flow" {
		t.Error(got)
	}
	if got := event.SetOf(event.Mechanisms()...).String(); got != "all" {
		t.Error(got)
	}
}
