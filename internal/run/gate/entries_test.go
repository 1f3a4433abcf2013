package gate

import (
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

func TestADamagedFlagOfTheSimulatedDriverIsAnError(t *testing.T) {
	r := inNormal(t, false)
	r.keyboard.AutoDriver ^= 1
	if r.run() || !strings.HasPrefix(r.events[0].(event.Error).Detail, "simulated driver") {
		t.Error(r.events)
	}
}

func TestOutsideASimulationNoAlarmLineCanSilenceTheGuard(t *testing.T) {
	r := inNormal(t, false)
	r.alarms.Break(event.Guard)
	r.keyboard.Press.Key = 'M' // The core is given none.
	if r.run() {
		t.Error("the objection is lost")
	}
}

func TestAnAnswerWithoutAPictureMayOnlyGiveTheMode(t *testing.T) {
	r := inNormal(t, false)
	for answer, sent := range map[etcs.Answer]bool{
		{Status: etcs.DmiStatus{Mode: etcs.DMISuspect}}:                 true,
		{Entry: etcs.DriverEntry{Number: 1, Kind: etcs.SelectOverride}}: false,
		{Reply: etcs.AckReply{ID: 1}}:                                   false,
	} {
		if (r.reviewer.ReviewWithoutPicture(answer.AppendAs(nil, etcs.Newest)) != nil) != sent {
			t.Errorf("%+v", answer)
		}
	}
}
