package linefile

import (
	"math"

	"github.com/cabwatch/cabwatch/evc"
)

// change is a value that holds from a position until the next change.
type change struct {
	at    evc.Metres
	value float64
}

// metres rounds to a millimetre, so that a change of unit or origin leaves no trace.
func metres(m float64) evc.Metres { return evc.Metres(math.Round(m*1000) / 1000) }

func (r *reader) addLimit(place int, at evc.Metres, kmh float64) {
	limit := evc.KmH(math.Round(kmh*1e6) / 1e6)
	if !(limit >= evc.MinLimit && limit <= evc.MaxLimit) {
		r.refuse(place, "the speed limit is %s km/h; it must be from %v to %v", plain(limit), evc.MinLimit, evc.MaxLimit)
	}
	r.limits = append(r.limits, change{at, float64(limit)})
}

func (r *reader) addGradient(place int, at evc.Metres, permille float64) {
	if !(math.Abs(permille) <= float64(evc.MaxGradient)) {
		r.refuse(place, "the gradient is %s ‰; it must be from %v to %v", plain(permille), -evc.MaxGradient, evc.MaxGradient)
	}
	r.gradients = append(r.gradients, change{at, permille})
}

func (r *reader) setLength(place int, length evc.Metres) {
	if r.length = length; len(r.problems) == 0 && !(length >= evc.MinLineLength && length <= evc.MaxLineLength) {
		r.refuse(place, "the line is %s m long; it must be from %s to %s m, so check the unit of its positions",
			plain(length), plain(evc.MinLineLength), plain(evc.MaxLineLength))
	}
}

// course checks that positions move one way, and measures them from the first.
type course struct {
	falling     bool
	started     bool
	first, last float64
}

func (r *reader) follow(c *course, place int, position float64) evc.Metres {
	if !c.started {
		c.started, c.first, c.last = true, position, position
		return 0
	}
	sign, way := 1.0, "rise"
	if c.falling {
		sign, way = -1, "fall"
	}
	at := metres(sign * (position - c.first))
	if at <= metres(sign*(c.last-c.first)) {
		r.refuse(place, "position %s follows %s; each must %s from the one before", plain(position), plain(c.last), way)
	}
	c.last = position
	return at
}

// sections joins the limits and the gradients. The limits start at zero.
func (r *reader) sections() []evc.Section {
	var sections []evc.Section
	var next evc.Section
	limits, gradients := r.limits, r.gradients
	for next.From < r.length {
		next.To = r.length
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
