package guard

import "github.com/cabwatch/cabwatch/dmi/board"

// corruptions give, for each item, a cell that the self-test overwrites to make that item wrong.
var corruptions = [len(items)]func(r *reading) point{
	func(r *reading) point { return r.hub.plus(1, 0) },
	func(r *reading) point { return r.hub.plus(0, -1) },
	func(r *reading) point { return r.hub.plus(r.sideOppositeNeedle()*6, 0) },
	func(r *reading) point { return r.hub.plus(r.sideOppositeNeedle()*16, 0) },
	func(r *reading) point { return r.hub.plus(0, 5) },
	func(r *reading) point { return r.hub.plus(-13, 8) },
	func(r *reading) point { return point{5, r.hub.row - 5} },
	(*reading).modeLetters,
	func(r *reading) point { return r.layout.level },
	func(r *reading) point { return r.brake.plus(1, 1) },
	nil,
}

func (r *reading) sideOppositeNeedle() int {
	if r.angleOf(r.speed) < straightUp {
		return 1
	}
	return -1
}

// SelfTest proves that the guard can still object. Call it after Inspect has passed a picture, with
// those cells. It damages each safety item in turn, and the message, and puts everything back. It
// gives the guard's objection to the last damage, or nil as soon as one goes unnoticed.
//
// Implements: SR-12.
func (g *Guard) SelfTest(cells *board.Frame) *Objection {
	if g.reading.inCharge {
		for i := range items {
			if !g.reading.detects(i) {
				return nil
			}
		}
	}
	kept := g.request
	defer func() { g.request = kept }()
	speedCell := &cells[g.reading.hub.row*board.Columns+g.reading.hub.col+1]
	defer swap(speedCell, wrongCell)()
	if _, objection := g.Inspect(cells, nil); objection == nil {
		return nil
	}
	last := &g.cycle.Sealed[len(g.cycle.Sealed)-1]
	defer swap(last, *last^1)()
	return g.prepare(cells)
}

// wrongCell is a cell that belongs nowhere in the cab.
var wrongCell = board.NewCell('█', board.ProfileLight, board.ProfileLight)

func swap[T any](place *T, value T) (undo func()) {
	old := *place
	*place = value
	return func() { *place = old }
}

// detects damages one item, and reports whether its check objects. The request is made wrong by
// demanding the opposite of what is shown.
func (r *reading) detects(item int) bool {
	if corruptions[item] == nil {
		opposite := mustShow
		if r.showsRequest() {
			opposite = mustNotShow
		}
		defer swap(&r.due, opposite)()
	} else {
		p := corruptions[item](r)
		defer swap(&r.cells[p.row*board.Columns+p.col], wrongCell)()
	}
	return items[item].check(r) != ""
}
