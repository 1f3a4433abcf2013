package draft

import (
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// change is a value that holds from a position until the next change.
type change struct {
	at    evc.Metres
	value float64
}

// Metres rounds to a millimetre, so that a change of unit or origin leaves no trace.
func Metres(m float64) evc.Metres { return evc.Metres(math.Round(m*1000) / 1000) }

// Reserve makes room for so many limits and gradients.
func (d *Line) Reserve(changes int) {
	d.limits, d.gradients = slices.Grow(d.limits, changes), slices.Grow(d.gradients, changes)
}

// AddLimit starts a speed limit. The first starts at zero, and each beyond the one before.
func (d *Line) AddLimit(place int, at evc.Metres, kmh float64) {
	limit := evc.KmH(math.Round(kmh*1e6) / 1e6)
	if !(limit >= evc.MinLimit && limit <= evc.MaxLimit) {
		d.Refuse(place, "the speed limit is %s km/h; it must be from %v to %v", remarks.Plain(limit), evc.MinLimit,
			evc.MaxLimit)
	}
	d.limits = append(d.limits, change{at, float64(limit)})
}

// AddGradient starts a gradient. The line is level before the first.
func (d *Line) AddGradient(place int, at evc.Metres, permille float64) {
	if !(math.Abs(permille) <= float64(evc.MaxGradient)) {
		d.Refuse(place, "the gradient is %s ‰; it must be from %v to %v", remarks.Plain(permille), -evc.MaxGradient,
			evc.MaxGradient)
	}
	if permille == 0 {
		permille = 0 // not -0, which a turned track gives
	}
	d.gradients = append(d.gradients, change{at, permille})
}

// SetLength ends the line.
func (d *Line) SetLength(place int, length evc.Metres) {
	if d.Length = length; !d.Refused() && !(length >= evc.MinLineLength && length <= evc.MaxLineLength) {
		d.Refuse(place, "the line is %s m long; it must be from %s to %s m, so check the unit of its positions",
			remarks.Plain(length), remarks.Plain(evc.MinLineLength), remarks.Plain(evc.MaxLineLength))
	}
}

// Course checks that positions move one way, and measures them from the first.
type Course struct {
	Falling     bool
	Started     bool
	first, last float64
}

// Follow gives the distance of the next position from the first.
func (d *Line) Follow(c *Course, place int, position float64) evc.Metres {
	if !c.Started {
		c.Started, c.first, c.last = true, position, position
		return 0
	}
	sign, way := 1.0, "rise"
	if c.Falling {
		sign, way = -1, "fall"
	}
	at := Metres(sign * (position - c.first))
	if at <= Metres(sign*(c.last-c.first)) {
		d.Refuse(place, "position %s follows %s; each must %s from the one before", remarks.Plain(position),
			remarks.Plain(c.last), way)
	}
	c.last = position
	return at
}

// sections joins the limits and the gradients. The limits start at zero.
func (d *Line) sections() []evc.Section {
	sections := make([]evc.Section, 0, max(len(d.limits), len(d.gradients)))
	var next evc.Section
	limits, gradients := d.limits, d.gradients
	for next.From < d.Length {
		next.To = d.Length
		if len(limits) > 0 && limits[0].at == next.From {
			next.Limit, limits = evc.KmH(limits[0].value), limits[1:]
		}
		if len(gradients) > 0 && gradients[0].at == next.From {
			next.Gradient, gradients = evc.Permille(gradients[0].value), gradients[1:]
		}
		for _, rest := range [...][]change{limits, gradients} {
			if len(rest) > 0 {
				next.To = min(next.To, rest[0].at)
			}
		}
		if n := len(sections) - 1; n >= 0 && sections[n].Limit == next.Limit && sections[n].Gradient == next.Gradient {
			sections[n].To = next.To
		} else {
			sections = append(sections, next)
		}
		next.From = next.To
	}
	return sections
}
