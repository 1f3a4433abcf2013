package exact

import (
	"math/cmplx"
	"slices"
	"sort"
)

// Bursts says that a share of a unit's transients are not one error, but several at a fixed gap.
// The wait for the next transient begins at a burst's last error.
type Bursts struct {
	Share  float64
	Errors int
	Gap    float64 // seconds in Normal
}

// length is the time from a burst's first error to its last.
func (b Bursts) length() float64 { return float64(max(b.Errors-1, 0)) * b.Gap }

// MeanLength is the mean time in Normal that a transient lasts.
func (b Bursts) MeanLength() float64 { return b.Share * b.length() }

// sequel is what the rest of a burst does to a unit that has got over its first error with some score.
type sequel struct {
	ends     []portion // the scores after the last error, by their place in the grid
	safe     []float64 // the chance of Safe at each further error
	restarts []float64 // the mean restarts at each further error
}

type portion struct {
	column       int
	score, share float64
}

// withBurstEdge adds two scores to a grid, just below and just above the least from which the rest of a burst
// ends in Safe. No score is then rounded across that edge.
func (r rule) withBurstEdge(scores []float64, bursts Bursts) []float64 {
	if r.decay == 1 || bursts.Share == 0 {
		return scores
	}
	edge := r.limit
	for range bursts.Errors - 1 {
		edge = (edge - 1) / r.left(1, bursts.Gap)
	}
	if 1+1e-9 < edge && edge < r.limit-1e-9 {
		scores = append(scores, edge-1e-10, edge+1e-10)
		slices.Sort(scores)
	}
	return scores
}

// addBursts works out the sequel for every score.
func (c *chain) addBursts(bursts Bursts, charges []charge, lost float64) {
	c.bursts = bursts
	rise := 0
	for column, score := range c.scores {
		s := sequel{ends: []portion{{score: score, share: 1}}}
		for range bursts.Errors - 1 {
			c.strike(&s, charges, lost)
		}
		s.ends = c.onGrid(s.ends)
		for _, end := range s.ends {
			rise = max(rise, end.column-column)
		}
		c.sequels = append(c.sequels, s)
	}
	c.reach += rise
}

// strike adds one error of a burst. Scores stay exact as long as there are few of them.
func (c *chain) strike(s *sequel, charges []charge, lost float64) {
	var ends []portion
	safe, restarts := 0.0, 0.0
	for _, p := range s.ends {
		safe += p.share * lost
		for _, charge := range charges {
			score := c.left(p.score, c.bursts.Gap) + charge.size
			if score >= c.limit {
				safe += p.share * charge.recovers
				continue
			}
			restarts += p.share * charge.asked
			ends = append(ends, portion{score: score, share: p.share * charge.recovers})
		}
	}
	if len(ends) > len(c.scores) {
		ends = c.onGrid(ends)
	}
	s.ends, s.safe, s.restarts = ends, append(s.safe, safe), append(s.restarts, restarts)
}

// onGrid shares each score between its two neighbours in the grid, so that its mean is kept.
func (c *chain) onGrid(portions []portion) (placed []portion) {
	shares := make([]float64, len(c.scores))
	for _, p := range portions {
		below := sort.Search(len(c.scores), func(i int) bool { return c.scores[i] > p.score }) - 1
		up := 0.0
		if below+1 < len(c.scores) {
			up = (p.score - c.scores[below]) / (c.scores[below+1] - c.scores[below])
			shares[below+1] += p.share * up
		}
		shares[below] += p.share * (1 - up)
	}
	for column, share := range shares {
		if share > 0 {
			placed = append(placed, portion{column, c.scores[column], share})
		}
	}
	return placed
}

// applyBursts turns the matrix of single errors into that of transients, of which a share are bursts.
func (c *chain) applyBursts(z complex128) {
	n := len(c.scores)
	delay := func(errors int) complex128 { return cmplx.Exp(-z * complex(float64(errors)*c.bursts.Gap, 0)) }
	oneGap := complex(c.bursts.Gap, 0)
	if z != 0 {
		oneGap = -expm1(-z*oneGap) / z
	}
	extras := make([]transforms, n)
	for column, s := range c.sequels {
		alive := 1.0
		for i, safe := range s.safe {
			extras[column][timeColumn] += complex(alive, 0) * delay(i) * oneGap
			extras[column][safeColumn] += complex(safe, 0) * delay(i+1)
			extras[column][restartsColumn] += complex(s.restarts[i], 0) * delay(i+1)
			alive -= safe
		}
	}
	first, whole := make([]complex128, n), delay(c.bursts.Errors-1)
	for i := range n {
		row := c.matrix[i*(n+extraColumns):][:n+extraColumns]
		for column := range n {
			first[column] = row[column] * complex(c.bursts.Share, 0)
			row[column] *= complex(1-c.bursts.Share, 0)
		}
		for column, weight := range first {
			addScaled(row[n:], extras[column][:], weight)
			for _, end := range c.sequels[column].ends {
				row[end.column] += weight * whole * complex(end.share, 0)
			}
		}
	}
}
