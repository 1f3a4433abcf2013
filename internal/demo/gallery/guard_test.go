package gallery

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/guard"
	"github.com/cabwatch/cabwatch/link"
)

func objection(frame *board.Frame, sent *etcs.Order, layout cab.Layout) *guard.Objection {
	g := guard.New(guard.Config{DialKmH: int(Dial), Cycle: 100 * time.Millisecond, Watchdog: time.Second})
	var objection *guard.Objection
	for _, now := range []time.Duration{0, 2 * time.Second} { // By the second, a request is overdue.
		g.Begin(guard.Cycle{
			Now: now, Sealed: link.Seal(nil, sent.AppendAs(nil, etcs.Newest), false), Expires: time.Hour,
			Compact: layout.Compact, Words: layout.Words,
		})
		_, objection = g.Inspect(frame, nil)
	}
	return objection
}

// Verifies: SR-37.
func TestTheGuardPassesEveryPageAndNoneForAnotherModeOrRequest(t *testing.T) {
	t.Parallel()
	for _, p := range Pages() {
		otherMode, otherRequest := p.Order, p.Order
		otherMode.Info.Mode = p.Order.Info.Mode%etcs.NL + 1
		otherRequest.Request = etcs.AckRequest{ID: 1, Kind: etcs.AckText, Text: etcs.NewText("A plain text")}
		if r := p.Order.Request; r.Kind == etcs.AckLevel {
			otherRequest.Request = r
			otherRequest.Request.Level = etcs.Level0 + etcs.LevelNTC - r.Level
		}
		for _, layout := range everyLayout() {
			frame := p.frame(layout)
			if o := objection(frame, &p.Order, layout); o != nil {
				t.Errorf("%s, %+v: %v", p.Name, layout, o)
			}
			if p.Order.InCharge && (objection(frame, &otherMode, layout) == nil || objection(frame, &otherRequest, layout) == nil) {
				t.Errorf("%s, %+v passes for another order", p.Name, layout)
			}
		}
	}
}
