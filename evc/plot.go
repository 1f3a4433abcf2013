package evc

// Sample is a point of the train's run.
type Sample struct {
	Position         Metres
	Speed, Permitted KmH
}

// CurvePoint gives the speeds at which a train that is not accelerating meets each limit, at one place.
type CurvePoint struct {
	Position Metres
	// Ceiling is the most restrictive speed profile.
	Ceiling, Indication, Permitted, Warning, Service, Emergency KmH
}

// A View has the run of 2 km behind the train, and the curves of up to 4 km ahead.
const (
	traceSamples, traceSpacing = 200, 10
	curvePoints, curveSpacing  = 200, 20
)

// trace keeps the latest samples of the run.
type trace struct {
	ring  [traceSamples]Sample
	count int
	next  float64
}

func (t *trace) record(front, speed, permitted float64) {
	if front < t.next {
		return
	}
	t.ring[t.count%traceSamples] = Sample{Metres(front), kmh(speed), kmh(permitted)}
	t.count++
	t.next = front + traceSpacing
}

func (t *trace) samples() []Sample {
	samples := make([]Sample, 0, traceSamples)
	for i := max(t.count-traceSamples, 0); i < t.count; i++ {
		samples = append(samples, t.ring[i%traceSamples])
	}
	return samples
}

func (e *EVC) curves() []CurvePoint {
	a := e.track.authority
	if !e.supervised() || a.Ceiling == 0 {
		return nil
	}
	positions := make([]float64, 0, curvePoints)
	for at := e.train.Front; at <= a.Supervised() && len(positions) < curvePoints; at += curveSpacing {
		positions = append(positions, at)
	}
	points := make([]CurvePoint, len(positions))
	for i, s := range e.monitor.Plot(positions) {
		points[i] = CurvePoint{
			Metres(positions[i]), kmh(s.Ceiling), kmh(s.Indication), kmh(s.Permitted), kmh(s.Warning), kmh(s.Service), kmh(s.Emergency),
		}
	}
	return points
}
