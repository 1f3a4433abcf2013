package exact

import (
	"math"
)

// A spell lasts from an error that finds the window empty until the window is empty again, or until Safe.
// Spells are independent, so the mean time to Safe is the mean time of a spell and the wait before it,
// divided by the chance that a spell ends in Safe.
//
// That chance may be far too small to sample directly. So a spell is followed along every branch, each with
// its probability as a weight. After each error the branches are thinned at random, but only among those
// with equally many restarts in the window. That keeps the unlikely ones which lead to Safe.
type spell struct {
	*clustered
	seconds, restarts, safe float64    // the totals, weighted
	next                    [][]branch // after the next error, by the count of restarts and the rest of the burst
}

// branch is one way that a spell may have gone, up to an error.
type branch struct {
	earlier   []float64 // the ages of the earlier restarts at the error before, oldest first
	gap       float64   // since that error
	restarts  int       // that this error took
	burstLeft int
	weight    float64
}

// followSpell gives the mean time and the mean restarts until Safe, and the requests for a restart a second.
func (c *clustered) followSpell() (mean, restarts, perSecond float64) {
	burst := max(c.Bursts.Errors, 1)
	s := spell{clustered: c, seconds: c.Gap, next: make([][]branch, c.fatal*burst)}
	kept := int(min(max(c.effort*40_000/float64(c.fatal*c.fatal*burst), 4), 1000))
	s.transient(nil, 0, 1)
	for range 20 * (c.fatal + burst) {
		alive := 0.0
		for _, b := range s.thinned(kept) {
			alive += b.weight
			s.follow(b)
		}
		if alive <= 1e-4*s.safe {
			break
		}
	}
	return s.seconds / s.safe, s.restarts / s.safe, (s.restarts + s.safe) / s.seconds
}

// follow adds every way in which the next error may come.
func (s *spell) follow(b branch) {
	ages := make([]float64, len(b.earlier)+b.restarts)
	for i, age := range b.earlier {
		ages[i] = age + b.gap
	}
	if b.burstLeft > 0 {
		s.seconds += b.weight * s.Bursts.Gap
		s.strike(branch{earlier: ages, gap: s.Bursts.Gap, burstLeft: b.burstLeft - 1, weight: b.weight})
		return
	}
	s.seconds += b.weight * meanOfCut(1/s.Gap, s.length)
	from := 0.0
	for _, age := range ages { // The next transient comes before this restart is forgotten, and after the one before.
		to := s.length - age
		share := -math.Expm1(-(to - from) / s.Gap)
		gap := from - s.Gap*math.Log1p(-share*s.rng.Float64())
		s.transient(ages, gap, b.weight*math.Exp(-from/s.Gap)*share)
		from = to
	}
}

func (s *spell) transient(ages []float64, gap, weight float64) {
	s.strike(branch{earlier: ages, gap: gap, weight: weight * (1 - s.Bursts.Share)})
	s.strike(branch{earlier: ages, gap: gap, burstLeft: s.Bursts.Errors - 1, weight: weight * s.Bursts.Share})
}

// strike takes an error through its restarts.
func (s *spell) strike(b branch) {
	weight := b.weight
	if weight <= 0 {
		return
	}
	for len(b.earlier) > 0 && s.forgets(b.earlier[0]+b.gap) {
		b.earlier = b.earlier[1:]
	}
	s.safe += weight * s.lost
	for _, charge := range s.charges {
		b.restarts, b.weight = int(charge.size), weight*charge.recovers
		count := len(b.earlier) + b.restarts
		if count >= s.fatal {
			s.safe += b.weight
			continue
		}
		s.restarts += weight * charge.asked
		group := &s.next[b.burstLeft*s.fatal+count]
		*group = append(*group, b)
	}
}

// thinned takes the next branches, so many of each group, of which some may be copies. A group keeps its total weight.
func (s *spell) thinned(most int) (kept []branch) {
	for i, group := range s.next {
		s.next[i] = group[:0]
		each := 0.0
		for _, b := range group {
			each += b.weight / float64(most)
		}
		passed := each * s.rng.Float64()
		for _, b := range group {
			passed += b.weight
			b.weight = each
			for ; passed >= each && each > 0; passed -= each {
				kept = append(kept, b)
			}
		}
	}
	return kept
}
