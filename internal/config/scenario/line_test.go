package scenario

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/config"
)

func TestATrainGivesWhatTheKeysLeaveOutAndIsWrittenInFull(t *testing.T) {
	s, err := Parse("s.toml", "[train]\nmass_t = 260\nfile = 'high-speed'")
	if train := s.EVC.Train; err != nil || train.Mass != 260 || train.MaxSpeed != 300 || s.DMI.Dial != cab.Dial400 || len(s.TrainSource.Assumed) == 0 {
		t.Fatalf("got %+v, %v", s.Settings, err)
	}
	if again, err := Parse("s.toml", s.TOML(".")); err != nil || !reflect.DeepEqual(again.Config, s.Config) {
		t.Errorf("read back as %+v, %v", again.Config, err)
	}
}

func TestAScenarioHoldsItsRouteUntilAnotherLineIsNamed(t *testing.T) {
	s, err := Parse(filepath.Join("..", "..", "railfile", "linefile", "testdata", "kinds", "s.toml"), "[evc]\nline = 'railml2.xml'\nfrom = 'Moorkrug'")
	if err != nil {
		t.Fatal(err)
	}
	if reading, err := s.ReadLine(); err != nil || reading.Line.Stops()[0].Name != "Moorkrug" {
		t.Errorf("got %+v, %v", reading, err)
	}
	if other, err := config.Assign(s.Settings, []string{"evc.line=other.csv"}); err != nil || other.Choices.From != "" {
		t.Errorf("got %+v, %v", other.Choices, err)
	}
}
