package config

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
)

func TestBuiltInLineIsLivelyAndIsDrivenToItsEnd(t *testing.T) {
	line, err := ReadLine("")
	if err != nil {
		t.Fatal(err)
	}
	settings := evc.DefaultConfig()
	settings.AckInterval = 0
	train, err := evc.New(settings, line, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	answer := &etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal, Live: true}}
	curveSeen := false
	for now := time.Duration(0); !train.Finished() && now < time.Hour; now += 200 * time.Millisecond {
		order := train.Step(now, evc.Inputs{evc.Main: {Connected: true, Answer: answer}})[evc.Main]
		answer.Status.Shown = order.Number
		curveSeen = curveSeen || now < time.Minute && order.Info.Monitoring == etcs.TSM
	}
	if s := train.Summary(); !s.Arrived || s.Warnings > 0 || !curveSeen {
		t.Errorf("%+v; a braking curve in the first minute: %t", s, curveSeen)
	}
}
