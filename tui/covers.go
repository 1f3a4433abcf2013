package tui

import (
	"hash/maphash"
	"image"

	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

// storedCovers are the failure pictures that are drawn beforehand, with a checksum. They may lie unused
// for days, so a flipped bit in them must be found before they are needed.
type storedCovers struct {
	terminal.Covers
	sum uint64
}

var coversSeed = maphash.MakeSeed()

func sumOfCovers(c *terminal.Covers) (sum uint64) {
	for _, lines := range [...][]string{c.Late, c.Refused, c.Slow, c.Starting, c.GuardGone} {
		for _, line := range lines {
			sum = 31*sum + maphash.String(coversSeed, line)
		}
	}
	return sum
}

func (m *model) drawCovers() {
	m.covers.Covers = coversFor(image.Pt(m.width, m.height), m.style)
	m.covers.sum = sumOfCovers(&m.covers.Covers)
}

// checkedCovers gives the failure pictures for the next page. If they are damaged it draws them again,
// and in a live DMI that is an error.
//
// Implements: SR-42.
func (m *model) checkedCovers() terminal.Covers {
	if sumOfCovers(&m.covers.Covers) != m.covers.sum {
		m.drawCovers()
		if m.guard != nil {
			m.guard.Object("the stored failure picture has changed in memory")
		}
	}
	return m.covers.Covers
}
