package terminal

import (
	"math"
	"time"

	"github.com/cabwatch/cabwatch/internal/guard/screen"
)

// rememberedBytes is roughly how much of the latest output the measured rate stands for.
const rememberedBytes = 4000

// speed is what the answers have shown about the way to the terminal: the time that an answer takes
// when nothing is queued, and the time that each byte adds.
type speed struct {
	roundTrip time.Duration
	bytes     float64 // the older a byte, the less it counts here
	busy      float64 // the seconds that the terminal needed for those bytes
	total     int     // all the bytes that have been measured
}

// measure takes in an answer. The terminal can only have begun on the query's bytes when they had
// reached it, and when it had given the answer before.
func (s *speed) measure(q query, previousAnswer, now time.Duration) {
	s.roundTrip = min(s.roundTrip, now-q.at)
	busy := now - max(previousAnswer, q.at+s.roundTrip)
	kept := math.Exp(-float64(q.bytes) / rememberedBytes)
	s.bytes, s.busy = s.bytes*kept+float64(q.bytes), s.busy*kept+busy.Seconds()
	s.total += q.bytes
}

// rate is in bytes a second. It is zero until something has been measured.
func (s *speed) rate() float64 { return s.bytes / max(s.busy, time.Millisecond.Seconds()) }

// within gives how many bytes the terminal can take and confirm in a time.
func (s *speed) within(limit time.Duration) int {
	return int(s.rate() * (limit - s.roundTrip).Seconds())
}

// pictureSizes tell how many bytes it takes to paint a whole live picture, at each depth of colour.
type pictureSizes struct {
	rows  int
	ascii bool
	// refused holds, for each depth, the largest frame that was too large to be sent.
	refused [screen.Exact + 1]int
}

// at gives the size of a usual picture with a tenth added, or that of a larger one that has been seen.
func (p *pictureSizes) at(depth screen.Depth) int {
	const compactRows, bytesPerFurtherRow, savedByASCII = 18, 60, 900
	size := [...]int{screen.NoColour: 2600, screen.Sixteen: 3600, screen.Indexed: 5100, screen.Exact: 6400}[depth]
	size += max(p.rows-compactRows, 0) * bytesPerFurtherRow
	if p.ascii {
		size -= savedByASCII
	}
	return max(size, p.refused[depth])
}

// richest gives the most colours with which a picture takes no more than so many bytes.
func (p *pictureSizes) richest(bytes int) (depth screen.Depth, fits bool) {
	for _, depth := range [...]screen.Depth{screen.Exact, screen.Indexed, screen.Sixteen, screen.NoColour} {
		if p.at(depth) <= bytes {
			return depth, true
		}
	}
	return screen.NoColour, false
}
