package etcs

import (
	"math"
	"slices"
)

// SetSpeedChanges stores any number of speed changes, once Ceiling, Authority and the indication are
// set. If they do not fit, a lower speed is extended over its neighbour, so that no place is shown
// faster than it is. It changes the slice.
func (p *Planning) SetSpeedChanges(changes []SpeedChange) {
	p.setSpeedChanges(changes, MaxSpeedChangesV2)
}

// SetGradients stores any number of gradients. If they do not fit, a lower gradient is extended over
// its neighbour, so that no descent is shown gentler than it is. It changes the slice.
func (p *Planning) SetGradients(gradients []Gradient) { p.setGradients(gradients, MaxGradientsV2) }

// SetSigns stores any number of signs, nearest first. If they do not fit, the farthest are left out,
// and those that ask the driver to act are left out last. It changes the slice.
func (p *Planning) SetSigns(signs []PlannedSign) {
	for _, manual := range [...]bool{false, true} {
		for i := len(signs) - 1; i >= 0 && len(signs) > MaxPlannedSigns; i-- {
			if signs[i].Sign.Manual == manual {
				signs, p.Condensed = slices.Delete(signs, i, i+1), true
			}
		}
	}
	p.SignCount = uint8(copy(p.Signs[:], signs))
	clear(p.Signs[p.SignCount:])
}

func (p *Planning) setSpeedChanges(changes []SpeedChange, room int) {
	if len(changes) > room {
		// Taking them in one by one keeps the work in proportion to their number.
		kept := changes[:room]
		for i := room; i < len(changes); i++ {
			end := p.Authority
			if i+1 < len(changes) {
				end = changes[i+1].Distance
			}
			kept = append(kept, changes[i])
			if len(kept) > room {
				kept = mergeSpeeds(kept, p.Ceiling, end)
			}
		}
		changes, p.Condensed = kept, true
		p.moveIndicationTarget(changes)
	}
	p.SpeedChangeCount, p.MoreSpeedChangeCount = spread(changes, p.SpeedChanges[:], p.MoreSpeedChanges[:])
}

// mergeSpeeds removes the change whose removal alters the planning area least. The speed at the train is never lowered.
func mergeSpeeds(changes []SpeedChange, ceiling Speed, end Metres) []SpeedChange {
	best, least := 0, math.Inf(1)
	before := SpeedChange{Speed: ceiling}
	for i, change := range changes {
		next := end
		if i+1 < len(changes) {
			next = changes[i+1].Distance
		}
		step := float64(change.Speed) - float64(before.Speed)
		loss := step * height(change.Distance, next)
		if step < 0 {
			// A decrease that is shown early misleads more than an increase that is not shown.
			loss = -step * (1 + height(before.Distance, change.Distance))
		}
		if loss < least && (i > 0 || step >= 0) {
			best, least = i, loss
		}
		before = change
	}
	if best > 0 {
		changes[best-1].Speed = min(changes[best-1].Speed, changes[best].Speed)
	}
	changes = slices.Delete(changes, best, best+1)
	return slices.CompactFunc(changes, func(a, b SpeedChange) bool { return a.Speed == b.Speed })
}

// moveIndicationTarget points the indication at the speed change that applies at its target after merging.
func (p *Planning) moveIndicationTarget(changes []SpeedChange) {
	if p.IndicationTarget == 0 || p.IndicationTarget == p.Authority {
		return
	}
	for _, change := range slices.Backward(changes) {
		if change.Distance <= p.IndicationTarget {
			p.IndicationTarget = change.Distance
			return
		}
	}
}

func (p *Planning) setGradients(gradients []Gradient, room int) {
	if len(gradients) > room {
		kept := gradients[:room]
		for i := room; i < len(gradients); i++ {
			kept = mergeGradients(append(kept, gradients[i]))
		}
		gradients, p.Condensed = kept, true
	}
	p.GradientCount, p.MoreGradientCount = spread(gradients, p.Gradients[:], p.MoreGradients[:])
}

// mergeGradients joins the two neighbours whose joining alters the planning area least.
func mergeGradients(gradients []Gradient) []Gradient {
	best, least, start := 0, math.Inf(1), Metres(0)
	for i, near := range gradients[:len(gradients)-1] {
		far := gradients[i+1]
		step := float64(far.Slope) - float64(near.Slope)
		if loss := max(step*height(near.End, far.End), -step*height(start, near.End)); loss < least {
			best, least = i, loss
		}
		start = near.End
	}
	gradients[best+1].Slope = min(gradients[best].Slope, gradients[best+1].Slope)
	return slices.Delete(gradients, best, best+1)
}

// height is roughly how much of the planning area's logarithmic scale a stretch takes, below 1.
func height(from, to Metres) float64 { return float64(to-from) / (math.Abs(float64(to)) + 100) }

// spread fills two arrays from one list, and clears the rest of them.
func spread[T any](list, first, second []T) (inFirst, inSecond uint8) {
	n := copy(first, list)
	m := copy(second, list[n:])
	clear(first[n:])
	clear(second[m:])
	return uint8(n), uint8(m)
}

// restrict condenses the lists to the capacity of version 1.
func (p *Planning) restrict() {
	if more := min(int(p.MoreSpeedChangeCount), len(p.MoreSpeedChanges)); more > 0 {
		var all [MaxSpeedChangesV2]SpeedChange
		p.setSpeedChanges(append(append(all[:0], p.SpeedChanges[:]...), p.MoreSpeedChanges[:more]...), MaxSpeedChanges)
	}
	if more := min(int(p.MoreGradientCount), len(p.MoreGradients)); more > 0 {
		var all [MaxGradientsV2]Gradient
		p.setGradients(append(append(all[:0], p.Gradients[:]...), p.MoreGradients[:more]...), MaxGradients)
	}
	p.SetSigns(nil)
	p.Condensed = false
}
