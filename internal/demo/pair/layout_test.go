package pair

import (
	"slices"
	"testing"

	"github.com/cabwatch/cabwatch/event"
)

func TestEveryProgramInViewHasTheRoomThatItNeeds(t *testing.T) {
	for _, dmis := range [][]event.Unit{{event.DMI}, {event.DMI, event.Spare}} {
		inCharge := dmis[len(dmis)-1]
		for width := 80; width <= 600; width++ {
			columns, used := layOut(width, dmis, inCharge), -1
			for _, c := range columns {
				used += c.width + 1
				if c.width < evcColumnsMin || c.unit != event.EVC && c.width < dmiColumnsMin {
					t.Errorf("%d columns give %v", width, columns)
				}
			}
			shows := func(unit event.Unit) bool {
				return slices.ContainsFunc(columns, func(c column) bool { return c.unit == unit })
			}
			if used > width || !shows(inCharge) || shows(event.EVC) != (width >= 120) {
				t.Errorf("%d columns give %v", width, columns)
			}
		}
	}
}
