package supervision

import (
	"fmt"
	"math"
	"testing"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/braking"
	"github.com/cabwatch/cabwatch/evc/internal/profile"
)

const kmh = braking.KmH

// example gives the train of the worked examples on a level line of 160 km/h, with further pairs of
// position and limit.
func example(end, overlap float64, changes ...float64) *Monitor {
	limits := profile.Profile{}.Append(0, 160*kmh)
	for i := 0; i < len(changes); i += 2 {
		limits = limits.Append(changes[i], changes[i+1]*kmh)
	}
	m := New(Train{
		Length: 100, Safe: braking.Steps{{Rate: 0.72}}, Service: braking.Steps{{Rate: 0.7}},
		Delays:     braking.Delays{Emergency: 2.5, Service: 3, CutOff: 1},
		Inaccuracy: func(float64) float64 { return 0 },
	}, limits, profile.Profile{}.Append(0, 0))
	m.Authorise(Authority{Kind: Movement, Ceiling: 200 * kmh, End: end, Overlap: overlap, Release: 40 * kmh}, 0)
	return m
}

func verdict(m *Monitor) string {
	s := fmt.Sprint(m.Monitoring, " ", m.Status)
	if m.Service {
		s += " SB"
	}
	if m.Emergency {
		s += " EB"
	}
	return s
}

func TestWorkedExamplesOfDisplayedValues(t *testing.T) {
	for want, m := range map[string]*Monitor{
		"TSM OvS 117.94 127.79, 0 at 1000.00":  example(1000, 200),
		"TSM IndS 121.70 131.52, 80 at 556.20": example(9000, 200, 700, 80),
	} {
		m.Update(State{Speed: 120 * kmh})
		if got := fmt.Sprintf("%s %.2f %.2f, %.0f at %.2f", verdict(m), m.Permitted/kmh, m.Intervention/kmh, m.Target/kmh, m.TargetDistance); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWorkedExampleOfTheStartOfReleaseSpeedMonitoring(t *testing.T) {
	m := example(1000, 200)
	if got := 1000 - m.releaseStart; math.Abs(got-121.52) > 0.01 {
		t.Errorf("with an overlap it starts %.2f m before the EOA", got)
	}
	// Without an overlap no release speed is safe, so the example's 40 km/h is put in directly.
	m = example(1000, 0)
	stop := m.stopTarget()
	if got := 1000 - m.limits(&stop, m.motion(40*kmh, 0)).Service; math.Abs(got-146.84) > 0.01 || m.release != 0 {
		t.Errorf("without one it would start %.2f m before the EOA; the release speed is %v", got, m.release)
	}
}

type moment struct {
	front, kmh float64
	want       string
}

// Verifies: SR-31.
func TestStatusesAndCommands(t *testing.T) {
	for name, c := range map[string]struct {
		monitor *Monitor
		run     []moment
	}{
		"ceiling": {example(90_000, 200), []moment{
			{0, 160, "CSM NoS"}, {0, 160.1, "CSM OvS"}, {0, 164.9, "CSM OvS"}, {0, 165.1, "CSM WaS"}, {0, 160.1, "CSM WaS"},
			{0, 160, "CSM NoS"}, {0, 167.7, "CSM WaS"}, {0, 167.8, "CSM IntS SB"}, {0, 161, "CSM IntS SB"}, {0, 160, "CSM NoS"},
			{0, 171.2, "CSM IntS SB"}, {0, 171.3, "CSM IntS SB EB"}, {0, 1, "CSM IntS EB"}, {0, 0, "CSM NoS"},
		}},
		"speed limit ahead": {example(90_000, 200, 5000, 80), []moment{
			{3216, 160, "CSM NoS"}, {3217, 160, "TSM IndS"}, {3218, 70, "TSM IndS"}, {3616, 160, "TSM IndS"}, {3617, 160, "TSM OvS"},
			{3705, 160, "TSM OvS"}, {3706, 160, "TSM WaS"}, {3794, 160, "TSM WaS"}, {3795, 160, "TSM IntS SB"}, {3796, 155, "TSM IntS SB"},
			{3797, 140, "TSM IndS"}, {3927, 160, "TSM IntS SB"}, {3928, 160, "TSM IntS SB EB"}, {4000, 0, "TSM IndS"},
			{4999, 83, "TSM OvS"}, {5001, 83, "CSM OvS"},
		}},
		"end of authority": {example(5000, 200), []moment{
			{4800, 39, "CSM NoS"}, {4800, 45, "TSM IndS"}, {4870, 45, "TSM IntS SB"}, {4879, 39, "RSM IndS"},
			{4900, 40.1, "RSM IntS EB"}, {4910, 10, "RSM IntS EB"}, {4920, 0, "RSM IndS"},
		}},
		"the train's length": {example(90_000, 200, 1000, 50, 1200, 120), []moment{
			{1299, 51, "CSM OvS"}, {1301, 51, "CSM NoS"},
		}},
	} {
		for _, at := range c.run {
			c.monitor.Update(State{Front: at.front, Speed: at.kmh * kmh})
			if got := verdict(c.monitor); got != at.want {
				t.Errorf("%s, %v km/h at %v m: got %s, want %s", name, at.kmh, at.front, got, at.want)
			}
		}
	}
}

func TestSlowerTargetBehindANearerOneIsDisplayed(t *testing.T) {
	for second, want := range map[float64]float64{3300: 40, 6000: 120} {
		m := example(90_000, 200, 3000, 120, second, 40)
		m.Update(State{Front: 2100, Speed: 160 * kmh})
		if got := math.Round(m.Target / kmh); got != want || m.TargetNumber != 1 {
			t.Errorf("40 km/h from %v m: target %d is %v km/h, want %v", second, m.TargetNumber, got, want)
		}
	}
}

func TestNewAuthorityEndsTargetMonitoring(t *testing.T) {
	m := example(1000, 200)
	m.Update(State{Front: 950, Speed: 20 * kmh})
	m.Authorise(Authority{Kind: Movement, Ceiling: 200 * kmh, End: 9000, Overlap: 200, Release: 40 * kmh}, 950)
	m.Update(State{Front: 951, Speed: 20 * kmh})
	if m.Monitoring != etcs.CSM || m.Release != 0 || m.Overrun(9000) || !m.Overrun(9001) {
		t.Errorf("%+v", m.Result)
	}
}
