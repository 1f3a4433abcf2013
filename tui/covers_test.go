package tui

import (
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// objectingBench keeps the objections of a screen.
type objectingBench struct {
	bench.GuardedBench
	objections []string
}

func (b *objectingBench) Object(detail string) { b.objections = append(b.objections, detail) }

// Verifies: SR-42.
func TestADamagedFailurePictureIsDrawnAgainAndIsOneError(t *testing.T) {
	guard := new(objectingBench)
	m := &model{width: 100, height: 40, guard: guard}
	m.drawCovers()
	right := slices.Clone(m.checkedCovers().Refused)
	line := slices.IndexFunc(right, func(line string) bool { return strings.Contains(line, "FAILED") })
	m.covers.Refused[line] = strings.Replace(right[line], "FAILED", "FAHLED", 1)
	for range 2 {
		if !slices.Equal(m.checkedCovers().Refused, right) || len(guard.objections) != 1 {
			t.Errorf("%q, objections %q", m.covers.Refused[line], guard.objections)
		}
	}
}
