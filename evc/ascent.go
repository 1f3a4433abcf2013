package evc

import (
	"fmt"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/evc/internal/motion"
)

// canStartOn reports whether the train can start from a standstill on a gradient in per mille.
func (t Train) canStartOn(permille float64) bool {
	return float64(t.Acceleration)-motion.Drag(0, permille) >= leastPull
}

// WarningOn describes an ascent that the train gets over only because it is moving, so that it would stay
// there after an emergency brake. It gives nothing if there is none, or if CheckOn refuses the line.
func (t Train) WarningOn(line *Line) string {
	if t.canStartOn(float64(line.ascent)) || t.CheckOn(line) != nil {
		return ""
	}
	return fmt.Sprintf("the train cannot start on the ascent of %v ‰ %s; it gets over it with its momentum, "+
		"but may not go on if it is stopped there", line.ascent, line.placeOf(line.ascent))
}

// placeOf says where a gradient first is.
func (l *Line) placeOf(gradient Permille) string {
	first := slices.IndexFunc(l.sections, func(s Section) bool { return s.Gradient == gradient })
	if first < 0 {
		return "of the line"
	}
	last := first
	for last+1 < len(l.sections) && l.sections[last+1].Gradient == gradient {
		last++
	}
	return fmt.Sprintf("from %.0f to %.0f m", l.sections[first].From, l.sections[last].To)
}

// The estimate of checkAscents is cautious: the train runs at a share of each limit, and must keep a least speed.
const (
	shareOfLimit = 0.8
	leastSpeed   = 2.0 // m/s
	ascentStep   = 5.0 // m
)

// checkAscents drives the train along the line under full traction, and stops it at each stop. It reports
// the first place where the train is nearly standing on an ascent that it cannot start on.
func (t Train) checkAscents(c consist, line *Line) error {
	if t.canStartOn(float64(line.ascent)) {
		return nil
	}
	length, speed, stops := c.vehicle.Length, 0.0, line.halts
	limits := line.limits.Trailing(length)
	for front := 0.0; front < float64(line.Length()); front += ascentStep {
		for len(stops) > 0 && float64(stops[0].At) <= front {
			speed, stops = 0, stops[1:]
		}
		train := motion.Place(c.vehicle, line.gradients, front, speed)
		if speed < leastSpeed && !t.canStartOn(train.Gradient) {
			steepest := Permille(line.gradients.Highest(front-length, front))
			return fmt.Errorf("the train cannot start on the line's ascent of %v ‰, and would stand on it at %.0f m; "+
				"raise its acceleration or ease the line", steepest, front)
		}
		pull, _ := train.Effort(0, motion.Controls{Lever: 1})
		squared := speed*speed + 2*ascentStep*(pull-motion.Drag(speed, train.Gradient))
		speed = min(math.Sqrt(max(squared, 0)), shareOfLimit*min(limits.At(front), c.maxSpeed))
	}
	return nil
}
