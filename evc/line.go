package evc

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/profile"
)

// The ranges of a line.
const (
	MinLineLength Metres = 100
	MaxLineLength Metres = 20_000_000
	MinLimit      KmH    = 5
	MaxLimit             = KmH(etcs.MaxSpeed / etcs.KmH)
	MaxGradient          = Permille(etcs.MaxGradient) // either way
)

// Section is a stretch of a line with one speed limit and one gradient.
type Section struct {
	From, To Metres
	Limit    KmH
	Gradient Permille
}

// Stop is where the train's front comes to rest for a dwell time.
type Stop struct {
	At   Metres
	Name string // may be empty
}

// Line is a railway line, prepared for runs. It never changes, so any number of EVCs may share it.
type Line struct {
	name     string
	sections []Section
	stops    []Stop

	halts             []Stop // the stops, and the end of the line if it is not one
	limits, gradients profile.Profile
	planned           profile.Profile // the gradients as the planning area shows them
	fastest           KmH
	descent, ascent   Permille // the steepest

	features, borders []Feature       // all, and the level transitions
	farthest          []Metres        // for each feature, how far it and those before it reach
	grip              profile.Profile // 1, and 0 where the adhesion is low
	firstPost         Metres
	postsFall         bool
}

// NewLine prepares a line. Its sections follow each other without a gap from position zero, and its
// stops are in order. A train always stops at the end, whether or not there is a Stop.
func NewLine(name string, sections []Section, stops []Stop) (*Line, error) {
	if err := checkLine(sections, stops); err != nil {
		return nil, err
	}
	l := &Line{name: name, sections: slices.Clone(sections), stops: slices.Clone(stops), halts: slices.Clone(stops)}
	for _, s := range sections {
		l.limits = l.limits.Append(float64(s.From), s.Limit.si())
		l.gradients = l.gradients.Append(float64(s.From), float64(s.Gradient))
		l.fastest, l.descent, l.ascent = max(l.fastest, s.Limit), min(l.descent, s.Gradient), max(l.ascent, s.Gradient)
	}
	if len(stops) == 0 || stops[len(stops)-1].At < l.Length() {
		l.halts = append(l.halts, Stop{At: l.Length()})
	}
	l.planned, l.grip = coarsen(l.gradients), profile.Profile{}.Append(0, 1)
	return l, nil
}

// gripWith returns the line's adhesion profile, or low adhesion everywhere if the driver has selected
// slippery rail.
func (l *Line) gripWith(slippery bool) profile.Profile {
	if slippery {
		return profile.Profile{}.Append(0, 0)
	}
	return l.grip
}

// Name gives the line's name.
func (l *Line) Name() string { return l.name }

// Length gives the position of the line's end.
func (l *Line) Length() Metres { return l.sections[len(l.sections)-1].To }

// Sections gives a copy of the line's sections.
func (l *Line) Sections() []Section { return slices.Clone(l.sections) }

// Stops gives a copy of the line's stops.
func (l *Line) Stops() []Stop { return slices.Clone(l.stops) }

func checkLine(sections []Section, stops []Stop) error {
	var end Metres
	for i, s := range sections {
		if s.From != end || !(s.To > s.From) {
			return fmt.Errorf("section %d runs from %v to %v m; it must start at %v m and end further on", i+1, s.From, s.To, end)
		}
		if err := errors.Join(
			within("the speed limit", s.Limit, MinLimit, MaxLimit, " km/h"),
			within("the gradient", s.Gradient, -MaxGradient, MaxGradient, " ‰"),
		); err != nil {
			return fmt.Errorf("section %d: %w", i+1, err)
		}
		end = s.To
	}
	for i, stop := range stops {
		if !(stop.At >= 0 && stop.At <= end) || i > 0 && stop.At <= stops[i-1].At {
			return fmt.Errorf("stop %d is at %v m; it must be on the line and beyond the stop before", i+1, stop.At)
		}
	}
	return within("the line's length", end, MinLineLength, MaxLineLength, " m")
}

// plannedSection is the length in metres up to which gradient sections are merged for the driver.
const plannedSection = 200

// coarsen merges runs of short gradient sections into their lowest whole value, as a trackside
// designer does. A longer section always keeps its own.
func coarsen(gradients profile.Profile) profile.Profile {
	var coarse profile.Profile
	for i := 0; i < len(gradients); {
		start, lowest := gradients[i].Start, gradients[i].Value
		for i++; i+1 < len(gradients) && gradients[i+1].Start <= start+plannedSection; i++ {
			lowest = min(lowest, gradients[i].Value)
		}
		coarse = coarse.Append(start, math.Floor(lowest))
	}
	return coarse
}
