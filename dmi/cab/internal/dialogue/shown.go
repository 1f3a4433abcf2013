package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// itemSet is a set of the items of one menu. No menu has more than sixteen, and they follow each other.
type itemSet uint16

func only(item int) itemSet { return 1 << (item % 16) }

// NoteShown records which buttons are enabled in the picture of this cycle.
func (s *State) NoteShown(order *etcs.Order) {
	s.shown = 0
	for i := range present(s.Window, &order.Info) {
		if s.enabled(&items[i], order) {
			s.shown |= only(i)
		}
	}
}

// Unseen reports whether a key would act on something that the last picture did not show. That
// happens when the order of this cycle has replaced the window, or has enabled or replaced a button.
// Before is the state as it was when that picture was drawn.
//
// Implements: SR-17.
func (s *State) Unseen(key board.Key, before *State, info *etcs.CyclicInfo) bool {
	if s.Window != before.Window || s.form != before.form {
		return true
	}
	for i := range present(s.Window, info) {
		if items[i].key == key {
			return before.shown&only(i) == 0
		}
	}
	return false
}

// visible is false for a button of the default window that the order leaves no place for.
func (it *item) visible(info *etcs.CyclicInfo) bool {
	switch {
	case it.menu != None:
		return true
	case it.key == TrackFreeKey:
		return info.Indicators.TrackAheadFree
	default:
		return info.ATO.Status != 0 && (it.key == ATOKey || info.ATO.Skip != 0 && info.ATO.Accuracy == 0)
	}
}
