package axis

import (
	"fmt"
	"testing"
)

func TestStepsAreRound(t *testing.T) {
	for least, want := range map[float64]float64{0.03: 0.05, 1: 1, 1.01: 2, 20: 20, 21: 50, 501: 1000} {
		if got := Step(least); got != want {
			t.Errorf("Step(%v) is %v, want %v", least, got, want)
		}
	}
}

func TestTicksLieWithinARangeOrAroundIt(t *testing.T) {
	for want, got := range map[string][]float64{
		"[0 20 40]":        Within(0, 59, 20),
		"[-20 0 20 40 60]": Around(-1, 59, 20),
		"[0.1 0.2 0.3]":    Within(0.1, 0.3, 0.1), // 0.3/0.1 is just below 3
		"[]":               Within(1, 19, 20),
	} {
		if fmt.Sprintf("%.3g", got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
