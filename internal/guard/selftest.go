package guard

import "github.com/cabwatch/cabwatch/dmi/board"

// corruption makes one item of a right picture wrong.
type corruption struct {
	cell   func(*reading) point // is overwritten
	demand func(*reading)       // changes what the picture should show
}

// corruptions are in the order of the items.
var corruptions = [len(items)]corruption{
	{cell: func(r *reading) point { return r.hub.plus(1, 0) }},
	{cell: func(r *reading) point { return r.hub.plus(0, -1) }},
	{cell: func(r *reading) point { return r.hub.plus(r.sideOppositeNeedle()*6, 0) }},
	{cell: func(r *reading) point { return r.hub.plus(r.sideOppositeNeedle()*16, 0) }},
	{cell: func(r *reading) point { return r.hub.plus(0, 5) }},
	{cell: func(r *reading) point { return r.hub.plus(-13, 8) }},
	{cell: func(r *reading) point { return point{5, r.hub.row - 5} }},
	{cell: (*reading).modeLetters},
	{cell: func(r *reading) point { return r.layout.level }},
	{cell: func(r *reading) point { return r.brake.plus(1, 1) }},
	{demand: (*reading).demandOppositeOfRequest},
	{demand: func(r *reading) { r.override = !r.override }},
	{demand: func(r *reading) { r.lowest += 10 * kmh }},
	{demand: func(r *reading) { r.listCovered, r.messageCount, r.omitted = false, 0, ^r.omitted }},
	{demand: func(r *reading) { r.dataView, r.mission = true, impossibleMission[:] }},
}

// impossibleMission has valid train data with a length that no train has.
var impossibleMission = [atMissionTrain + atRunningNumber - atLength]byte{1: 1 << enterTrainData, atMissionTrain: 0xFF}

func (r *reading) demandOppositeOfRequest() {
	r.due = mustShow
	if r.showsRequest() {
		r.due = mustNotShow
	}
}

func (r *reading) sideOppositeNeedle() int {
	if r.angleOf(r.speed) < straightUp {
		return 1
	}
	return -1
}

// SelfTest proves that the guard can still object. Call it after Inspect has passed a picture, with
// those cells. It damages each safety item in turn, then the answer and the message, and puts everything
// back. It gives the guard's objection to the last damage, or nil as soon as one goes unnoticed.
//
// Implements: SR-12.
func (g *Guard) SelfTest(cells *board.Frame) *Objection {
	for i := range items {
		if g.reading.inCharge && !g.reading.detects(i) {
			return nil
		}
	}
	speedCell := &cells[g.reading.hub.row*board.Columns+g.reading.hub.col+1]
	defer swap(speedCell, wrongCell)()
	if g.checkPicture() == nil || !refusesUnpressedAnswers() {
		return nil
	}
	last := &g.cycle.Sealed[len(g.cycle.Sealed)-1]
	defer swap(last, *last^1)()
	return g.prepare(cells)
}

// refusesUnpressedAnswers tries a reply and an entry that are right in every way but for the press.
func refusesUnpressedAnswers() bool {
	o := order{requestID: 1, awaited: 1}
	return new(inputs).account(&answer{reply: 1}, &o) != nil &&
		new(inputs).account(&answer{number: 1, entry: entry{byte(selectOverride)}}, &o) != nil
}

// wrongCell is a cell that belongs nowhere in the cab.
var wrongCell = board.NewCell('█', board.ProfileLight, board.ProfileLight)

func swap[T any](place *T, value T) (undo func()) {
	old := *place
	*place = value
	return func() { *place = old }
}

// detects damages one item, and reports whether its check objects.
func (r *reading) detects(item int) bool {
	c := &corruptions[item]
	if c.demand != nil {
		defer swap(r, *r)()
		c.demand(r)
	} else {
		p := c.cell(r)
		defer swap(&r.cells[p.row*board.Columns+p.col], wrongCell)()
	}
	return items[item].check(r) != ""
}
