package exact

import (
	"math"
	"slices"
	"sort"
)

// span is the gaps between errors from one length up to another, in seconds.
type span struct{ from, to float64 }

// arc says that a share of the gaps in a span leads from a score to a column: another score, Safe,
// or the count of restarts.
type arc struct {
	row, column, span int32
	share             float64
}

// chain has a state for each score with which a unit may return to Normal. It starts in the first.
type chain struct {
	rule
	rate   float64 // errors a second
	scores []float64
	spans  []span
	arcs   []arc
	reach  int // the most scores by which an arc leads upwards

	bursts  Bursts
	sequels []sequel // by the score after a burst's first error; none without bursts

	spanAt map[span]int32
	matrix []complex128 // reused by every transform
	known  map[complex128]transforms
}

// The columns that follow those of the scores.
const (
	safeColumn = iota
	restartsColumn
	timeColumn
	extraColumns
)

// newChain keeps about perUnit scores between two whole numbers, if the score decays.
func newChain(u Unit, perUnit float64) *chain {
	c := &chain{rule: u.rule(), rate: 1 / u.Gap, spanAt: map[span]int32{}, known: map[complex128]transforms{}}
	c.scores = c.withBurstEdge(c.grid(perUnit), u.Bursts)
	charges, lost := u.charges(c.rule)
	for row, score := range c.scores {
		c.add(row, len(c.scores)+safeColumn, span{0, math.Inf(1)}, lost)
		for _, charge := range charges {
			spared := c.untilBelow(score, charge.size, c.limit)
			c.add(row, len(c.scores)+safeColumn, span{0, spared}, charge.recovers)
			c.add(row, len(c.scores)+restartsColumn, span{spared, math.Inf(1)}, charge.asked)
			c.spread(row, charge, spared)
		}
	}
	if u.Bursts.Share > 0 {
		c.addBursts(u.Bursts, charges, lost)
	}
	return c
}

func (c *chain) add(row, column int, s span, share float64) {
	if share <= 0 || s.from >= s.to {
		return
	}
	at, known := c.spanAt[s]
	if !known {
		at = int32(len(c.spans))
		c.spanAt[s], c.spans = at, append(c.spans, s)
	}
	if column < len(c.scores) {
		c.reach = max(c.reach, column-row)
	}
	c.arcs = append(c.arcs, arc{int32(row), int32(column), at, share})
}

// longestGap, in mean gaps, is so unlikely that longer ones need not be told apart.
const longestGap = 50

// spread adds the arcs of the gaps that a unit survives. A score between two of the grid is shared
// between them so that its mean is kept.
func (c *chain) spread(row int, charge charge, from float64) {
	score := c.scores[row]
	for !math.IsInf(from, 1) {
		highest := c.left(score, from) + charge.size
		below := sort.Search(len(c.scores), func(i int) bool { return c.scores[i] > highest }) - 1
		s := span{from, c.untilBelow(score, charge.size, c.scores[below])}
		if s.to <= from {
			s.to = from + 1
		}
		if s.to*c.rate > longestGap && c.decay < 1 {
			s.to = math.Inf(1)
		}
		up := 0.0
		if below+1 < len(c.scores) {
			up = (c.meanLeft(score, s, c.rate) + charge.size - c.scores[below]) / (c.scores[below+1] - c.scores[below])
			up = min(max(up, 0), 1)
		}
		c.add(row, below, s, charge.recovers*(1-up))
		c.add(row, below+1, s, charge.recovers*up)
		from = s.to
	}
}

// grid lists the scores. Whole numbers are all there is, unless the score decays.
func (r rule) grid(perUnit float64) []float64 {
	scores, fractions := []float64{0}, []float64{0}
	step := 1.0
	if r.decay < 1 {
		fractions, step = r.fractions(perUnit), math.Ceil(1/perUnit)
	}
	for whole := 1.0; whole < r.limit; whole += step {
		for _, fraction := range fractions {
			if whole+fraction < r.limit {
				scores = append(scores, whole+fraction)
			}
		}
	}
	if r.decay < 1 && r.limit > 1 {
		scores = append(scores, r.limit) // It stands for the scores just below.
	}
	return slices.Compact(scores)
}

// fractions are powers of the decay, closest just below a whole number. Where errors are rare, Safe
// comes from a few of them within seconds, and those scores must not be rounded.
func (r rule) fractions(perUnit float64) []float64 {
	const coarse = 4 // Below this, there is no room for the powers.
	fractions := []float64{0}
	for seconds, last := 0.0, 1.0; ; {
		next := last - 1/perUnit
		if power := seconds + max(math.Floor(seconds*2*coarse/perUnit), 1); perUnit >= coarse &&
			math.Pow(r.decay, power) > next {
			seconds, next = power, math.Pow(r.decay, power)
		} else {
			seconds = math.Floor(math.Log(max(next, 0)) / math.Log(r.decay))
		}
		if next < 0.25/perUnit {
			slices.Sort(fractions)
			return fractions
		}
		fractions, last = append(fractions, next), next
	}
}
