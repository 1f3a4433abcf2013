package config

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/trainfile"
)

func TestBuiltInLineIsLivelyAndIsDrivenToItsEnd(t *testing.T) {
	if !driveBuiltInLine(t, evc.DefaultConfig()) {
		t.Error("there is no braking curve in the first minute")
	}
}

func TestEachBuiltInTrainWorksTheBuiltInLine(t *testing.T) {
	for _, name := range trainfile.Names() {
		s := DefaultSettings()
		if err := s.UseTrain(name); err != nil {
			t.Fatal(err)
		}
		driveBuiltInLine(t, s.EVC)
	}
}

func driveBuiltInLine(t *testing.T, settings evc.Config) (curveSeen bool) {
	line, err := ReadLine("")
	if err != nil {
		t.Fatal(err)
	}
	settings.AckInterval = 0
	train, err := evc.New(settings, line, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	answer := &etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal, Live: true}}
	for now := time.Duration(0); !train.Finished() && now < time.Hour; now += 200 * time.Millisecond {
		order := train.Step(now, evc.Inputs{evc.Main: {Connected: true, Answer: answer}})[evc.Main]
		answer.Status.Shown = order.Number
		curveSeen = curveSeen || now < time.Minute && order.Info.Monitoring == etcs.TSM
	}
	if s := train.Summary(); !s.Arrived || s.Warnings > 0 {
		t.Errorf("a train of %v m: %+v", settings.Train.Length, s)
	}
	return curveSeen
}
