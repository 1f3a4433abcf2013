package evc

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func oreTrain() Train {
	train := defaultTrain()
	train.Length, train.MaxSpeed, train.Mass, train.Power, train.Acceleration = 195, 80, 920, 600, 0.19
	return train
}

// ramp is a line with an ascent of 20 ‰ that begins at 3000 m.
func ramp(t *testing.T, length Metres, stops ...Stop) *Line {
	t.Helper()
	line, err := NewLine("ramp", []Section{{0, 3000, 80, 0}, {3000, 3000 + length, 80, 20}, {3000 + length, 9000, 80, 0}}, stops)
	if err != nil {
		t.Fatal(err)
	}
	return line
}

func TestATrainTakesAShortRampWithItsMomentum(t *testing.T) {
	line := ramp(t, 200)
	if warning := oreTrain().WarningOn(line); !strings.Contains(warning, "20 ‰ from 3000 to 3200 m") {
		t.Errorf("the warning is %q", warning)
	}
	b := newBench(t, line, func(c *Config) { c.Train = oreTrain() })
	b.until("end", time.Hour, b.Finished)
	if s := b.Summary(); !s.Arrived {
		t.Errorf("%+v", s)
	}
	if warning := defaultTrain().WarningOn(line); warning != "" {
		t.Errorf("a strong train has the warning %q", warning)
	}
}

func TestARampThatStopsTheTrainIsRefusedWithItsPlace(t *testing.T) {
	for want, line := range map[string]*Line{"stand on it at 3200 m": ramp(t, 200, Stop{At: 3200}), "ascent of 20 ‰": ramp(t, 5900)} {
		if err := oreTrain().CheckOn(line); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
