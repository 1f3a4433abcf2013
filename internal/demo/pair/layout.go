package pair

import (
	"slices"

	"github.com/cabwatch/cabwatch/event"
)

const (
	dmiColumnsMin = 80
	evcColumnsMin = 39
	// evcShare is the part of a wide terminal that the EVC gets, in percent.
	evcShare = 45
)

// column is a program in view, and its width.
type column struct {
	unit  event.Unit
	width int
}

// layOut says which programs stand side by side in a terminal of this width, from left to right. Each
// of the others has the whole terminal when the user changes over to it. If only one of two DMIs fits,
// it is the one in charge.
func layOut(width int, dmis []event.Unit, inCharge event.Unit) (columns []column) {
	const border = 1
	fitting := (width - evcColumnsMin) / (dmiColumnsMin + border)
	if fitting < 1 {
		return []column{{inCharge, width}}
	}
	if fitting < len(dmis) {
		dmis = []event.Unit{inCharge}
	}
	evcWidth := min(width*evcShare/100, width-len(dmis)*(dmiColumnsMin+border))
	for _, unit := range dmis {
		columns = append(columns, column{unit, (width-evcWidth)/len(dmis) - border})
	}
	return append(columns, column{event.EVC, evcWidth})
}

func sameUnits(a, b []column) bool {
	return slices.EqualFunc(a, b, func(a, b column) bool { return a.unit == b.unit })
}
