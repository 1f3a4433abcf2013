package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// item is a button of a menu. It opens a window, or else sends an entry, or else flips a switch.
type item struct {
	menu  Window
	slot  int // in two columns, row by row
	label words.Phrase
	key   board.Key
	opens Window
	kind  etcs.EntryKind // what the EVC must allow
	press paint.Kind
}

// The keys that others need too.
const (
	StartKey        = 'S'
	TrainDataKey    = 'T'
	ExitShuntingKey = 'X'
	ExitSMKey       = 'E'
	ATOKey          = 'A'
	SkipKey         = 'N'
	TrackFreeKey    = 'Y'
)

// Where two items share a slot, replaced says which of them stands there.
var items = [...]item{
	{Main, 0, words.Start, StartKey, None, etcs.SelectStart, paint.Up},
	{Main, 1, words.DriverID, 'D', DriverID, etcs.EnterDriverID, paint.Up},
	{Main, 2, words.TrainData, TrainDataKey, TrainData, etcs.EnterTrainData, paint.Up},
	{Main, 4, words.Level, 'L', Level, etcs.EnterLevel, paint.Up},
	{Main, 5, words.RunningNumber, 'R', RunningNumber, etcs.EnterRunningNumber, paint.Up},
	{Main, 6, words.Shunting, 'H', None, etcs.SelectShunting, paint.Delay},
	{Main, 6, words.ExitShunting, ExitShuntingKey, None, etcs.SelectExitShunting, paint.Delay},
	{Main, 7, words.NonLeading, 'N', None, etcs.SelectNonLeading, paint.Delay},
	{Main, 8, words.MaintainShunting, 'K', None, etcs.SelectMaintainShunting, paint.Delay},
	{Main, 9, words.RadioData, 'A', RadioData, etcs.EnterNetworkType, paint.Up},
	{Main, 10, words.InitiateSM, 'I', None, etcs.SelectManoeuvre, paint.Delay},
	{Main, 10, words.ContinueSM, 'I', None, etcs.SelectManoeuvre, paint.Delay},
	{Main, 11, words.ExitSM, ExitSMKey, None, etcs.SelectExitManoeuvre, paint.Delay},

	{Override, 0, words.EOA, 'E', None, etcs.SelectOverride, paint.Up},

	{Special, 0, words.Adhesion, 'A', Adhesion, etcs.EnterAdhesion, paint.Up},
	{Special, 1, words.StaffButton, 'S', StaffLimits, etcs.EnterStaffLimits, paint.Up},
	{Special, 2, words.TrainIntegrity, 'I', None, etcs.SelectTrainIntegrity, paint.Delay},
	{Special, 3, words.InhibitBMM, 'B', None, etcs.SelectInhibitBMM, paint.Up},
	{Special, 3, words.RevokeBMM, 'B', None, etcs.SelectRevokeBMM, paint.Up},
	{Special, 4, words.ToggleLimits, 'L', None, etcs.NoEntry, paint.Up},

	{Settings, 0, words.Language, 'L', Language, etcs.NoEntry, paint.Up},
	{Settings, 1, words.Volume, 'V', Volume, etcs.NoEntry, paint.Up},
	{Settings, 2, words.Brightness, 'B', Brightness, etcs.NoEntry, paint.Up},
	{Settings, 3, words.SystemVersion, 'Y', SystemVersion, etcs.NoEntry, paint.Up},
	{Settings, 4, words.SetVBC, 'S', SetVBC, etcs.EnterSetVBC, paint.Up},
	{Settings, 5, words.RemoveVBC, 'R', RemoveVBC, etcs.EnterRemoveVBC, paint.Up},
	{Settings, 6, words.ATO, 'A', ATOSelector, etcs.EnterATOSelector, paint.Up},
	{Settings, 7, words.StatusInWords, 'W', None, etcs.NoEntry, paint.Up},

	{RadioData, 0, words.LastRBC, 'L', None, etcs.SelectLastRBC, paint.Up},
	{RadioData, 1, words.ShortNumber, 'S', None, etcs.SelectShortNumber, paint.Up},
	{RadioData, 2, words.EnterRBC, 'R', RBCData, etcs.EnterRBCData, paint.Up},
	{RadioData, 4, words.NetworkType, 'T', NetworkType, etcs.EnterNetworkType, paint.Up},
	{RadioData, 5, words.Network, 'N', NetworkID, etcs.EnterNetworkID, paint.Delay},
	{RadioData, 6, words.OneRadio, 'O', OneRadioSystem, etcs.EnterOneRadioSystem, paint.Up},

	// A level's slot is one less than its value.
	{Level, 0, words.Levels[etcs.Level1], '1', None, etcs.EnterLevel, paint.Up},
	{Level, 1, words.Levels[etcs.Level2], '2', None, etcs.EnterLevel, paint.Up},
	{Level, 3, words.Levels[etcs.Level0], '0', None, etcs.EnterLevel, paint.Up},
	{Level, 4, words.Levels[etcs.LevelNTC], 'N', None, etcs.EnterLevel, paint.Up},

	// The default window places and labels these itself.
	{None, 0, 0, ATOKey, None, etcs.SelectEngageATO, paint.Up},
	{None, 0, 0, ATOKey, None, etcs.SelectDisengageATO, paint.Up},
	{None, 1, words.SkipStop, SkipKey, None, etcs.SelectSkipStop, paint.Delay},
	{None, 1, words.KeepStop, SkipKey, None, etcs.SelectSkipStop, paint.Delay},
	{None, 2, 0, TrackFreeKey, None, etcs.SelectTrackAheadFree, paint.Up},
}

// replaced reports whether the second item of a shared slot takes the place of the first.
func replaced(first *item, info *etcs.CyclicInfo) bool {
	switch first.kind {
	case etcs.SelectShunting:
		return info.Mode == etcs.SH
	case etcs.SelectManoeuvre:
		return info.Mode == etcs.SM
	case etcs.SelectInhibitBMM:
		return info.Indicators.BMMInhibited
	case etcs.SelectEngageATO:
		return info.Mode == etcs.AD
	default:
		return info.ATO.Skip == etcs.SkipByDriver
	}
}

// firstItems gives, for each window, the place of its first item. The items of one menu follow each other.
var firstItems = func() (first [1 << 8]uint8) {
	for i := len(items) - 1; i >= 0; i-- {
		first[items[i].menu] = uint8(i)
	}
	return first
}()

// present yields the items of a menu, one for each slot.
func present(menu Window, info *etcs.CyclicInfo) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := int(firstItems[menu]); i < len(items) && items[i].menu == menu; i++ {
			at := i
			if i+1 < len(items) && items[i+1].menu == menu && items[i+1].slot == items[i].slot {
				i++
				if replaced(&items[at], info) {
					at = i
				}
			}
			if !yield(at) {
				return
			}
		}
	}
}

// Toggles reports whether a mode shows its limits only at the driver's wish.
func Toggles(mode etcs.Mode) bool { return mode == etcs.OS || mode == etcs.SR || mode == etcs.SH }

// maySet is the enabling condition of the DMI's own settings (table 36).
func maySet(info *etcs.CyclicInfo) bool {
	return info.Mode != etcs.SF && (info.Mode != etcs.SB || info.Speed == 0)
}

func (s *State) enabled(it *item, order *etcs.Order) bool {
	switch info := &order.Info; {
	case order.Request.ID != 0, it.menu == Main && info.Indicators.AwaitingRBC:
		return false
	case it.kind != etcs.NoEntry:
		return s.Entry.Kind == etcs.NoEntry && it.possible(order)
	case it.menu == Special:
		return Toggles(info.Mode)
	default:
		return it.opens == None || maySet(info)
	}
}

// possible reports whether the order lets the driver make the item's entry.
func (it *item) possible(order *etcs.Order) bool {
	return order.Info.Allows(it.kind) && it.fitted(order.Info.Stored.Levels) && it.visible(&order.Info)
}

func (it *item) level() etcs.Level {
	if it.menu != Level {
		return 0
	}
	return etcs.Level(it.slot + 1)
}

// fitted reports false for a level that the train is not equipped for.
func (it *item) fitted(levels etcs.LevelSet) bool {
	return it.menu != Level || levels.Has(it.level()) || levels == 0 && it.level() <= etcs.Level2
}

// Takes reports whether a key, pressed with no window open, would send an entry now.
func (s *State) Takes(key board.Key, order *etcs.Order) bool {
	for i := range present(None, &order.Info) {
		if items[i].key == key {
			return s.Window == None && s.enabled(&items[i], order)
		}
	}
	return false
}

func (s *State) choose(press Press, order *etcs.Order) {
	for i := range present(s.Window, &order.Info) {
		if items[i].key == press.Key && s.enabled(&items[i], order) {
			s.activate(i, press, order)
			return
		}
	}
}

func (s *State) activate(i int, press Press, order *etcs.Order) {
	switch it := &items[i]; {
	case it.opens >= Language && it.opens <= Brightness:
		s.open(it.opens, &order.Info)
		s.form.set(uint32(press.Present[it.opens-Language]))
	case it.opens != None:
		s.open(it.opens, &order.Info)
	case it.press == paint.Delay && !press.Held:
		s.Window, s.item = Confirmation, uint8(i)
	case it.kind != etcs.NoEntry:
		s.selectItem(it, order)
	case it.menu == Special:
		s.Limits, s.Window = !s.Limits, None
	default:
		s.Words, s.Window = !s.Words, None
	}
}

// selectItem leads back to Main from the windows below it, and else closes the menu.
func (s *State) selectItem(it *item, order *etcs.Order) {
	s.send(etcs.DriverEntry{Kind: it.kind, Level: it.level()}, windows[it.menu].parent, order)
}
