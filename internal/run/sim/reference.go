package sim

import (
	"fmt"
	"math/bits"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// sentOrder is an order as it left the EVC.
type sentOrder struct {
	etcs.Order
	at   time.Duration
	kept bool
}

// orders remembers the latest orders that the EVC sent to one DMI, by their numbers.
type orders struct {
	sent []sentOrder // a power of two, so that the numbers may wrap

	// The message last looked up.
	serial  uint64
	claim   etcs.Order
	legible bool
}

// init makes room for every order that a DMI may rightly show, and for some that are too old.
func (t *orders) init(maxAge, evcCycle time.Duration) {
	const tooOld = 16
	t.sent = make([]sentOrder, 1<<bits.Len(uint(maxAge/evcCycle)+tooOld))
}

func (t *orders) slot(number uint32) *sentOrder { return &t.sent[number%uint32(len(t.sent))] }

func (t *orders) record(now time.Duration, order *etcs.Order) {
	slot := t.slot(order.Number)
	slot.Order, slot.at, slot.kept = *order, now, true
}

// behind gives the true order whose number a delivered message bears, or nil. Nothing else is taken
// from the message, so a forged one is judged against what the EVC really said. It also reports,
// once, a message that differs from that order.
func (t *orders) behind(m dmi.Message) (order *sentOrder, forged bool) {
	isNew := m.Serial != t.serial
	if isNew {
		t.serial, t.legible = m.Serial, t.claim.Decode(m.Payload) == nil
	}
	if slot := t.slot(t.claim.Number); t.legible && slot.kept && slot.Number == t.claim.Number {
		order = slot
	}
	return order, isNew && m.Serial != 0 && (order == nil || order.Order != t.claim)
}

// rendering is a right picture of a true order.
type rendering struct {
	cells   board.Frame
	sentAt  time.Duration
	demands board.Sound
	valid   bool
}

// reference is a cab that no fault can reach. It gets the true orders and the true keys. It draws with the
// DMI's own code, so it sees any damage but no mistake of design: those are for the judge.
type reference struct {
	tables  []board.Word
	state   cab.State
	frames  [2]rendering
	current *rendering // what a healthy DMI shows now
	last    *rendering // what the DMI was last seen to show rightly

	// What the driver has given, in this run.
	replied map[uint32]bool
	entered map[etcs.DriverEntry]bool
}

func (ref *reference) init(tables []board.Word) {
	ref.tables, ref.current, ref.last = tables, &ref.frames[0], &ref.frames[1]
	ref.replied, ref.entered = map[uint32]bool{}, map[etcs.DriverEntry]bool{}
}

// restart follows the failure picture, after which a cab starts afresh.
func (ref *reference) restart() {
	ref.state, ref.last.valid = cab.State{}, false
}

func (ref *reference) step(in *dmi.Input, order *sentOrder) {
	r := ref.current
	if r.valid = order != nil; !r.valid {
		return
	}
	input := cab.Input{Now: in.Now, Order: &order.Order, Layout: in.Layout, Key: in.Stroke.Key, PressedAt: in.Stroke.At}
	input.EntryUnconfirmed = in.EntryUnconfirmed
	ref.state.Update(input)
	cab.Draw(&r.cells, ref.tables, &ref.state, input)
	r.sentAt, r.demands = order.at, ref.state.Sound(in.Now)
	if in.Stroke.Key != board.NoKey { // Only a press can give an answer.
		reply, entry := ref.state.Answer()
		ref.replied[reply.ID], ref.entered[entry] = true, true
	}
}

// opinion compares every bit of every cell with the right picture: the present one, or the last one
// standing still, unless that was sent before a time. It also gives the sound that the picture demands.
func (ref *reference) opinion(
	cells *board.Frame, freshSince time.Duration,
) (objection judge.Finding, demanded judge.Sound) {
	if ref.current.is(cells) {
		ref.current, ref.last = ref.last, ref.current
	} else if !ref.last.is(cells) {
		return ref.current.objection(cells), soundOf(ref.current.demands)
	}
	if age := freshSince - ref.last.sentAt; age > 0 {
		objection = judge.Finding{Class: judge.Stale, Detail: fmt.Sprintf("the picture is %s beyond the freshness limit", age), Age: age}
	}
	return objection, soundOf(ref.last.demands)
}

func (r *rendering) is(cells *board.Frame) bool { return r.valid && *cells == r.cells }

func (r *rendering) objection(cells *board.Frame) judge.Finding {
	if !r.valid {
		return judge.Finding{Class: judge.Stale, Detail: "the picture shows no order that the EVC sent"}
	}
	differing := 0
	for i := range cells {
		if cells[i] != r.cells[i] {
			differing++
		}
	}
	return judge.Finding{Class: judge.Cosmetic, Detail: fmt.Sprintf("the picture differs from the EVC's order in %d of its cells", differing)}
}
