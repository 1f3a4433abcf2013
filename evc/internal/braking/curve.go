// Package braking computes the braking curves and supervision limits of SUBSET-026 3.13 for a gamma
// train. Units are metres and seconds; decelerations are positive.
package braking

import (
	"math"

	"github.com/cabwatch/cabwatch/evc/internal/profile"
)

// Step is a brake's deceleration for the speeds up to and including UpTo.
type Step struct{ UpTo, Rate float64 }

// Steps is a deceleration by speed, slowest first. The last step has no upper end.
type Steps []Step

// At gives the deceleration at a speed.
func (s Steps) At(speed float64) float64 {
	for _, step := range s {
		if speed <= step.UpTo {
			return step.Rate
		}
	}
	return s[len(s)-1].Rate
}

// Weakest gives the lowest deceleration at any speed.
func (s Steps) Weakest() float64 { return s.WeakestUpTo(math.Inf(1)) }

// WeakestUpTo gives the lowest deceleration at a speed or below it.
func (s Steps) WeakestUpTo(speed float64) float64 {
	weakest := s[0].Rate
	for i := 1; i < len(s) && s[i-1].UpTo < speed; i++ {
		weakest = min(weakest, s[i].Rate)
	}
	return weakest
}

// band gives the part of the speeds low..high that step i covers. It is empty if from >= to.
func (s Steps) band(i int, low, high float64) (from, to float64) {
	if i > 0 {
		low = max(low, s[i-1].UpTo)
	}
	if i < len(s)-1 {
		high = min(high, s[i].UpTo)
	}
	return low, high
}

// Gravity is the acceleration of free fall.
const Gravity = 9.81

// GradientRate is A_gradient for a gradient in per mille. The rotating mass is taken as unknown, so
// as the worse of 15 % and 2 % (3.13.4.3).
func GradientRate(permille float64) float64 {
	if permille > 0 {
		return Gravity * permille / 1150
	}
	return Gravity * permille / 1020
}

// Deceleration is A_safe or A_expected: a brake and the gradient's share. Their sum must be positive
// everywhere, since no curve exists for a train that its brake cannot hold.
type Deceleration struct {
	Brake    Steps
	Gradient profile.Profile
	// Slippery is empty, or has for each step of the brake the gradient's share less what low adhesion
	// takes from that step.
	Slippery []profile.Profile
}

func (d *Deceleration) ground(step int) profile.Profile {
	if len(d.Slippery) > 0 {
		return d.Slippery[step]
	}
	return d.Gradient
}

// Curve is a braking curve: a chain of parabolas that ends at a position and speed, called its foot. It
// stores no points: within one step of the brake, half the square of the speed changes by the integral of
// the deceleration.
type Curve struct {
	deceleration    *Deceleration
	foot, footSpeed float64
}

// To gives the curve that ends at a position and speed.
func (d *Deceleration) To(foot, speed float64) Curve { return Curve{d, foot, speed} }

// Through gives the curve that passes a position at one speed and goes on down to another.
func (d *Deceleration) Through(at, speed, footSpeed float64) Curve {
	for i := len(d.Brake) - 1; i >= 0; i-- {
		if low, high := d.Brake.band(i, footSpeed, speed); low < high {
			at = d.travel(i, at, high, low)
		}
	}
	return d.To(at, footSpeed)
}

// travel gives the position, before or beyond at, where the speed has changed from one value to another.
func (d *Deceleration) travel(step int, at, from, to float64) float64 {
	rate, ground := d.Brake[step].Rate, d.ground(step)
	return ground.Solve(rate, ground.Integral(rate, at)+(from*from-to*to)/2)
}

// Position gives the place where the curve has a speed, or its foot for a lower one.
func (c Curve) Position(speed float64) float64 {
	d, at := c.deceleration, c.foot
	for i := range d.Brake {
		if low, high := d.Brake.band(i, c.footSpeed, speed); low < high {
			at = d.travel(i, at, low, high)
		}
	}
	return at
}

// Speed gives the curve's speed at a position, or that of its foot beyond it.
func (c Curve) Speed(position float64) float64 {
	d, at, speed := c.deceleration, c.foot, c.footSpeed
	for i := 0; i < len(d.Brake) && position < at; i++ {
		low, high := d.Brake.band(i, c.footSpeed, math.Inf(1))
		if low >= high {
			continue
		}
		rate, ground := d.Brake[i].Rate, d.ground(i)
		speed = math.Sqrt(low*low + 2*max(ground.Integral(rate, at)-ground.Integral(rate, position), 0))
		if speed <= high {
			break
		}
		at, speed = d.travel(i, at, low, high), high
	}
	return speed
}
