package motion

import (
	"math"
	"testing"

	"github.com/cabwatch/cabwatch/evc/internal/braking"
	"github.com/cabwatch/cabwatch/evc/internal/profile"
)

func onGradient(permille, speed float64) Train {
	return Place(Vehicle{
		Length: 100, Mass: 100_000, Power: 1_080_000, Acceleration: 1,
		Emergency: braking.Steps{{Rate: 1}}, Service: braking.Steps{{Rate: 0.5}},
		Delays: braking.Delays{Emergency: 2, Service: 3, CutOff: 1},
	}, profile.Profile{}.Append(-1000, 0).Append(0, permille), 100, speed)
}

func TestForces(t *testing.T) {
	for name, c := range map[string]struct{ permille, speed, lever, want float64 }{
		"adhesion":   {0, 0, 1, 1 - 0.0136},
		"power":      {0, 20, 1, 0.5 - 0.0263},
		"brake":      {0, 20, -0.5, -0.25 - 0.0263},
		"downhill":   {-20, 20, 0, 0.1817 - 0.0263},
		"never back": {20, 0, 0, 0},
	} {
		train := onGradient(c.permille, c.speed)
		lever := train.Lever(c.want)
		train.Advance(0.1, Controls{Lever: c.lever})
		if math.Abs(train.Acceleration-c.want) > 0.001 || c.want != 0 && math.Abs(lever-c.lever) > 0.001 {
			t.Errorf("%s: %.4f m/s², and the lever for %v is %.3f", name, train.Acceleration, c.want, lever)
		}
	}
}

func TestGradientIsTheMeanUnderTheTrain(t *testing.T) {
	train := Place(Vehicle{Length: 100}, profile.Profile{}.Append(0, 0).Append(500, 20), 525, 0)
	if train.Gradient != 5 {
		t.Errorf("got %v ‰", train.Gradient)
	}
}

func TestEmergencyBrakeActsAfterItsBuildUpTime(t *testing.T) {
	train := onGradient(-2.2, 20) // The slope about cancels the resistance.
	for train.Speed > 0 {
		train.Advance(0.2, Controls{Emergency: true})
	}
	if run, want := train.Front-100, 2*20+20*20/2.0; math.Abs(run-want) > 2 {
		t.Errorf("stopped in %.1f m, want %v", run, want)
	}
}
