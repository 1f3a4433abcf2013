package trainfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/evc"
)

// The EVC's own allowance for rotating masses, and the least acceleration that it takes.
const (
	usualInertia      = 1.08
	leastAcceleration = 0.1
	mostAcceleration  = 1.5
)

func round(x float64) float64 { return math.Round(x*1000) / 1000 }

// couple adds the vehicles up, and makes the EVC's train of them.
func (r reader) couple(formation []*vehicle) Stock {
	var length, empty, full, inert, newtons float64
	speed := math.Inf(1)
	for _, v := range formation {
		length, empty, full = length+v.length, empty+v.mass, full+v.mass+v.load
		inert, newtons = inert+v.mass*cmp.Or(v.inertia, usualInertia)+v.load, newtons+v.effortAt(0)
		speed = min(speed, cmp.Or(v.maxSpeed, speed))
	}
	if newtons == 0 || math.IsInf(speed, 1) {
		r.Refuse(0, "a train needs a vehicle with a tractive_effort, and one with a speed_limit; add what is missing")
		return Stock{}
	}
	s := Stock{
		Vehicles: len(formation), Length: evc.Metres(round(length)), EmptyMass: evc.Tonnes(round(empty)),
		FullMass: evc.Tonnes(round(full)),
		MaxSpeed: evc.KmH(speed), Effort: round(newtons / 1000), Train: evc.DefaultConfig().Train,
	}
	t := &s.Train
	t.Length, t.MaxSpeed, t.Mass = evc.Metres(math.Ceil(round(length))), evc.KmH(5*math.Floor(speed/5)), s.FullMass
	t.Power = evc.Kilowatts(math.Round(peakPower(formation, speed)))
	acceleration := round(newtons / 1000 / inert)
	t.Acceleration = evc.Acceleration(min(max(acceleration, leastAcceleration), mostAcceleration))
	s.assume("it runs fully loaded, and pulls with %v m/s² up to the most power of its curve, %v kW; "+
		"the running resistance is the simulator's own", t.Acceleration, t.Power)
	if float64(t.Acceleration) != acceleration {
		s.assume("its own acceleration, %v m/s², is outside what the simulator takes", acceleration)
	}
	s.fitBrakes(formation)
	config := evc.DefaultConfig()
	config.Train = *t
	if err := config.Validate(); err != nil {
		for problem := range strings.SplitSeq(err.Error(), "\n") {
			r.Refuse(0, "%s", problem)
		}
	}
	return s
}

func (s *Stock) assume(format string, args ...any) {
	s.Assumed = append(s.Assumed, fmt.Sprintf(format, args...))
}

// peakPower is in kW.
func peakPower(formation []*vehicle, maxSpeed float64) (peak float64) {
	for kmh := 1.0; kmh <= maxSpeed; kmh++ {
		newtons := 0.0
		for _, v := range formation {
			newtons += v.effortAt(kmh)
		}
		peak = max(peak, newtons*kmh/3.6/1000)
	}
	return peak
}

// fitBrakes gives the train what is usual for its kind, since the format has no brakes. The build-up
// times of hauled trains are those of the conversion model of SUBSET-026, A.3.8 and A.3.9.
func (s *Stock) fitBrakes(formation []*vehicle) {
	has := func(kind string) bool {
		return slices.ContainsFunc(formation, func(v *vehicle) bool { return v.kind == kind })
	}
	seconds := func(x float64) time.Duration { return time.Duration(math.Round(x*100)) * 10 * time.Millisecond }
	flat := func(a evc.Acceleration) []evc.BrakeStep {
		return []evc.BrakeStep{{UpTo: s.Train.MaxSpeed, Deceleration: a}}
	}
	t, kind := &s.Train, "a multiple unit"
	l := max(float64(t.Length)/100, 4)
	switch {
	case has("freight"):
		kind, t.BrakePercent, t.EmergencyBrake, t.ServiceBrake = "a freight train in position G", 80, flat(0.7),
			flat(0.6)
		t.EmergencyBuildUp, t.ServiceBuildUp = seconds(12+0.05*l*l), seconds(3+2.77*l)
		if l > 9 {
			t.EmergencyBuildUp, t.ServiceBuildUp = seconds(-0.4+1.6*l+0.03*l*l), seconds(10.5+0.32*l+0.18*l*l)
		}
	case !has("multiple unit"):
		kind, t.BrakePercent, t.EmergencyBrake, t.ServiceBrake = "a hauled passenger train", 135, flat(1), flat(0.85)
		own := float64(t.Length) / 100
		t.EmergencyBuildUp, t.ServiceBuildUp = seconds(2.3+0.17*l*l), seconds(3+1.5*own+0.1*own*own)
	case t.MaxSpeed > 200:
		kind, t.BrakePercent = "a high-speed train", 180
		t.EmergencyBrake = []evc.BrakeStep{{UpTo: 160, Deceleration: 1.2}, {UpTo: 200, Deceleration: 1.05},
			{UpTo: t.MaxSpeed, Deceleration: 0.85}}
		t.ServiceBrake = []evc.BrakeStep{{UpTo: 160, Deceleration: 0.9}, {UpTo: t.MaxSpeed, Deceleration: 0.65}}
	}
	s.assume("no brakes are given, so they are those of %s: emergency %s after %v, service %s after %v, %v %%, "+
		"Kdry %v, Kwet %v",
		kind, spellBrake(t.EmergencyBrake), t.EmergencyBuildUp, spellBrake(t.ServiceBrake), t.ServiceBuildUp, t.BrakePercent, t.Kdry, t.Kwet)
	if i := slices.IndexFunc(formation, func(v *vehicle) bool { return v.braking > 0 }); i >= 0 {
		s.assume("a_braking, %v m/s², is for ordinary running and no brake's full rate, so it is not used",
			-formation[i].braking)
	}
}

func spellBrake(steps []evc.BrakeStep) string {
	if len(steps) == 1 {
		return fmt.Sprintf("%v m/s²", steps[0].Deceleration)
	}
	return fmt.Sprintf("%v to %v m/s²", steps[0].Deceleration, steps[len(steps)-1].Deceleration)
}
