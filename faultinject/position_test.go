package faultinject_test

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/faultinject"
)

func TestAPositionThatWasPassedUnseenIsMissed(t *testing.T) {
	s := faultinject.NewSchedule(1)
	for _, text := range []string{"hang@1km", "panic@2.5 KM/10s"} {
		timed, err := faultinject.ParseTimed(text)
		if err != nil {
			t.Fatal(err)
		}
		s.Add(timed)
	}
	s.Pass(time.Second, 2499)
	if name, due := s.Take(time.Hour); due || len(s.Missed()) != 1 || len(s.Ahead()) != 1 {
		t.Fatalf("%q is due; missed %v, ahead %v", name, s.Missed(), s.Ahead())
	}
	s.Pass(2*time.Second, 2500)
	name, _ := s.Take(2 * time.Second)
	if next, _ := s.Next(); name != "panic" || next != 12*time.Second {
		t.Errorf("%q is due, and returns at %v", name, next)
	}
}
