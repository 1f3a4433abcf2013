package evc

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/braking"
	"github.com/cabwatch/cabwatch/evc/internal/motion"
	"github.com/cabwatch/cabwatch/evc/internal/supervision"
)

// Train describes a gamma train: one whose decelerations are known.
type Train struct {
	// The driver can enter other values for these three. Both brakes then scale with the percentage.
	Length       Metres // whole
	MaxSpeed     KmH    // a multiple of 5
	BrakePercent etcs.Percent

	Mass         Tonnes
	Power        Kilowatts
	Acceleration Acceleration // from a standstill, on the level

	EmergencyBrake, ServiceBrake []BrakeStep // one to seven steps each, slowest first
	// Kdry and Kwet are the shares of the emergency brake that can be relied on.
	Kdry, Kwet float64

	EmergencyBuildUp, ServiceBuildUp time.Duration // the reaction time and half the rise time
	TractionCutOff                   time.Duration
	// CutOffAtWarning fits the interface by which the EVC cuts the traction before it brakes.
	CutOffAtWarning bool
}

// BrakeStep is a deceleration for the speeds up to and including UpTo. A brake's last step also
// holds above it.
type BrakeStep struct {
	UpTo         KmH
	Deceleration Acceleration
}

// defaultTrain is a suburban multiple unit.
func defaultTrain() Train {
	return Train{
		Length: 150, MaxSpeed: 160, BrakePercent: 150,
		Mass: 260, Power: 5200, Acceleration: 1.1,
		EmergencyBrake: []BrakeStep{{80, 1.3}, {120, 1.2}, {160, 1.1}},
		ServiceBrake:   []BrakeStep{{120, 1.0}, {160, 0.95}},
		Kdry:           0.88, Kwet: 0.95,
		EmergencyBuildUp: 2500 * time.Millisecond, ServiceBuildUp: 2 * time.Second, TractionCutOff: 500 * time.Millisecond,
	}
}

func (t Train) validate() error {
	const longest = 2 * time.Minute // A freight train of 1500 m needs up to 67 s.
	var whole error
	if math.Mod(float64(t.Length), 1) != 0 || math.Mod(float64(t.MaxSpeed), 5) != 0 {
		whole = fmt.Errorf("the train has %v m and %v km/h; give whole metres and a multiple of 5 km/h", t.Length, t.MaxSpeed)
	}
	return errors.Join(
		within("the train's length", t.Length, Metres(etcs.MinTrainLength), Metres(etcs.MaxTrainLength), " m"),
		within("the train's maximum speed", t.MaxSpeed, KmH(etcs.TrainSpeedStep/etcs.KmH), KmH(etcs.MaxTrainSpeed/etcs.KmH), " km/h"),
		whole,
		within("the brake percentage", t.BrakePercent, etcs.MinBrakes, etcs.MaxBrakes, " %"),
		within("the train's mass", t.Mass, 10, 20_000, " t"),
		within("the train's power", t.Power, 100, 50_000, " kW"),
		within("the train's acceleration", t.Acceleration, 0.1, 1.5, " m/s²"),
		validateBrake("the emergency brake", t.EmergencyBrake),
		validateBrake("the service brake", t.ServiceBrake),
		within("Kdry", t.Kdry, 0.3, 1, ""),
		within("Kwet", t.Kwet, 0.3, 1, ""),
		within("the emergency brake's build-up time", t.EmergencyBuildUp, 0, longest, ""),
		within("the service brake's build-up time", t.ServiceBuildUp, 0, longest, ""),
		within("the traction cut-off time", t.TractionCutOff, 0, longest, ""),
	)
}

func validateBrake(name string, steps []BrakeStep) error {
	problems := []error{within("the number of steps of "+name, len(steps), 1, 7, "")}
	var below KmH
	for _, step := range steps {
		if !(step.UpTo > below) {
			problems = append(problems, fmt.Errorf("%s has a step up to %v km/h after %v km/h; the speeds must rise", name, step.UpTo, below))
		}
		below = step.UpTo
		problems = append(problems, within("a deceleration of "+name, step.Deceleration, 0.1, 2.55, " m/s²"))
	}
	return errors.Join(problems...)
}

func (t Train) data() etcs.TrainData {
	return etcs.TrainData{Length: etcs.Metres(t.Length), Brakes: t.BrakePercent, MaxSpeed: etcs.Speed(t.MaxSpeed) * etcs.KmH}
}

// positionError is how far the true front may be from the estimated one, in metres.
const positionError = 5

// consist is a train with the data that its driver gave, on one line.
type consist struct {
	vehicle    motion.Vehicle
	supervised supervision.Train
	maxSpeed   float64
	// reserve is what the weaker brake has left on the line's steepest descent.
	reserve float64
	// reserveBack is the same for a train that reverses, and reversible says that it can.
	reserveBack float64
	reversible  bool
}

// CheckOn reports whether a valid train can stop on the line's steepest descent, start at each stop, and get
// over each ascent. No braking curve exists for one that cannot stop. See also WarningOn.
func (t Train) CheckOn(line *Line) error {
	_, err := t.form(t.data(), line, false)
	return err
}

// The least that brakes and traction must have left on any gradient.
const leastReserve, leastPull = 0.1, 0.05

func gradientRate[P ~float64](permille P) float64 { return braking.GradientRate(float64(permille)) }

func (t Train) form(data etcs.TrainData, line *Line, slippery bool) (consist, error) {
	scale, length := float64(data.Brakes)/float64(t.BrakePercent), float64(data.Length)
	safe, service := steps(t.EmergencyBrake, scale*t.Kdry*t.Kwet), steps(t.ServiceBrake, scale)
	delays := braking.Delays{
		Emergency: t.EmergencyBuildUp.Seconds(), Service: t.ServiceBuildUp.Seconds(),
		CutOff: t.TractionCutOff.Seconds(), CutOffAtWarning: t.CutOffAtWarning,
	}
	slope, weakest := gradientRate(line.descent), min(safe.Weakest(), service.Weakest())
	c := consist{
		vehicle: motion.Vehicle{
			Length: length, Mass: float64(t.Mass) * 1000, Power: float64(t.Power) * 1000, Acceleration: float64(t.Acceleration),
			Emergency: steps(t.EmergencyBrake, scale), Service: service, Delays: delays,
		},
		supervised: supervision.Train{
			Length: length, Safe: safe, Service: service, Delays: delays,
			Pull: float64(t.Acceleration), Acceleration: float64(t.Acceleration) - slope,
			PositionError: positionError, Inaccuracy: braking.Inaccuracy,
		},
		maxSpeed: fromWire(data.MaxSpeed),
		reserve:  weakest + slope, reserveBack: weakest + gradientRate(-line.ascent),
	}
	c.reversible = c.reserveBack >= leastReserve && float64(t.Acceleration)-motion.Drag(0, float64(-line.descent)) >= leastPull
	if c.reserve < leastReserve {
		return c, fmt.Errorf("the train's brakes cannot stop it on the line's descent of %v ‰ %s; give it better brakes or ease the line",
			-line.descent, line.placeOf(line.descent))
	}
	if err := t.checkAscents(c, line); err != nil {
		return c, err
	}
	descent := line.slipperyDescent(slippery, length)
	if c.reserve = min(c.reserve, supervision.SlipperyRate+gradientRate(descent)); c.reserve < leastReserve {
		return c, fmt.Errorf("no brake can stop a train with low adhesion on a descent of %v ‰; move that stretch or ease the line", -descent)
	}
	return c, nil
}

// slipperyDescent gives the steepest descent under a train of which some part has low adhesion. It is
// an ascent without end if there is no such place.
func (l *Line) slipperyDescent(everywhere bool, length float64) float64 {
	descent, grip := math.Inf(1), l.gripWith(everywhere)
	for i, piece := range grip {
		end := math.Inf(1)
		if i+1 < len(grip) {
			end = grip[i+1].Start + length
		}
		if piece.Value == 0 {
			descent = min(descent, l.gradients.Lowest(piece.Start-length, end))
		}
	}
	return descent
}

func steps(brake []BrakeStep, factor float64) braking.Steps {
	scaled := make(braking.Steps, len(brake))
	for i, step := range brake {
		scaled[i] = braking.Step{UpTo: step.UpTo.si(), Rate: float64(step.Deceleration) * factor}
	}
	return scaled
}
