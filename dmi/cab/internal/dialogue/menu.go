package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

// item is a button of a menu. It opens a window, or else sends an entry, or else flips a switch.
type item struct {
	menu  Window
	slot  int // in two columns, row by row
	label string
	key   board.Key
	opens Window
	kind  etcs.EntryKind // what the EVC must allow
}

// The keys that the simulated driver needs too.
const (
	StartKey        = 'S'
	TrainDataKey    = 'T'
	ExitShuntingKey = 'X'
	Level2Key       = '2'
)

var items = [...]item{
	{Main, 0, "Start", StartKey, None, etcs.SelectStart},
	{Main, 1, "Driver ID", 'D', DriverID, etcs.EnterDriverID},
	{Main, 2, "Train data", TrainDataKey, TrainData, etcs.EnterTrainData},
	{Main, 4, "Level", 'L', Level, etcs.EnterLevel},
	{Main, 5, "Running number", 'R', RunningNumber, etcs.EnterRunningNumber},
	{Main, 6, "Shunting", 'H', Shunting, etcs.SelectShunting},
	{Main, 7, "Exit Shunting", ExitShuntingKey, ExitShunting, etcs.SelectExitShunting},
	{Override, 0, "EOA", 'E', None, etcs.SelectOverride},
	{Level, 0, "Level 1", '1', None, etcs.EnterLevel},
	{Level, 1, "Level 2", Level2Key, None, etcs.EnterLevel},
	{Special, 0, "Toggle limits", 'L', None, etcs.NoEntry},
	{Settings, 0, "Status in words", 'W', None, etcs.NoEntry},
}

// Toggles reports whether a mode shows its limits only at the driver's wish.
func Toggles(mode etcs.Mode) bool { return mode == etcs.OS || mode == etcs.SR || mode == etcs.SH }

func (s *State) enabled(it *item, info *etcs.CyclicInfo) bool {
	if it.kind == etcs.NoEntry {
		return it.menu != Special || Toggles(info.Mode)
	}
	return s.Entry.Kind == etcs.NoEntry && info.Allowed.Has(it.kind)
}

func (s *State) choose(key board.Key, order *etcs.Order) {
	for i := range items {
		if it := &items[i]; it.menu == s.Window && it.key == key {
			s.activate(it, order)
			return
		}
	}
}

func (s *State) activate(it *item, order *etcs.Order) {
	switch {
	case it.opens != None:
		s.open(it.opens, &order.Info)
	case it.menu == Level:
		s.send(etcs.DriverEntry{Kind: it.kind, Level: etcs.Level(it.key - '0')}, order)
	case it.menu == Special:
		s.Limits, s.Window = !s.Limits, None
	case it.menu == Settings:
		s.Words, s.Window = !s.Words, None
	default:
		s.send(etcs.DriverEntry{Kind: it.kind}, order)
	}
}

// Width is that of a window.
const Width = 38

const (
	buttonHeight = 3
	menuRow      = 2
	fieldRow     = 2
	keypadRow    = 8
	tallWindow   = keypadRow + 5*buttonHeight // has room for a keypad of boxed keys
)

// Keys that only a touch makes.
const (
	completeKey board.Key = 0x100 + iota
	firstFieldKey
)

// buttonRoom holds the buttons of any window, so that listing them allocates nothing.
type buttonRoom [17]paint.Button

// buttons lists those of the open window. A button without a label is a field.
func (s *State) buttons(room *buttonRoom, info *etcs.CyclicInfo, area paint.Rect) []paint.Button {
	list := room[:0]
	if s.Window.confirms() {
		// Yes is not where the button that led here was, so a double click does not confirm.
		return append(list,
			paint.Button{Rect: slot(area, 6), Label: "No", Key: board.Escape},
			paint.Button{Rect: slot(area, 4), Label: "Yes", Key: board.Enter})
	}
	bottom := area.Add(0, area.Height-buttonHeight)
	list = append(list, paint.Button{
		Rect: paint.Rect{Point: bottom, Width: 11, Height: buttonHeight}, Label: "Close", Key: board.Escape,
		Disabled: s.Window == startUp(info),
	})
	if s.Window.hasFields() {
		return s.formButtons(list, area)
	}
	for i := range items {
		if it := &items[i]; it.menu == s.Window {
			list = append(list, paint.Button{Rect: slot(area, it.slot), Label: it.label, Key: it.key, Disabled: !s.enabled(it, info)})
		}
	}
	return list
}

func slot(area paint.Rect, n int) paint.Rect {
	return paint.Rect{Point: area.Add(n%2*Width/2, menuRow+n/2*buttonHeight), Width: Width / 2, Height: buttonHeight}
}

var keypad = [...]struct {
	label string
	key   board.Key
}{
	{"1", '1'}, {"2", '2'}, {"3", '3'}, {"4", '4'}, {"5", '5'}, {"6", '6'}, {"7", '7'}, {"8", '8'}, {"9", '9'},
	{"Delete", board.Backspace}, {"0", '0'}, {"Enter", board.Enter},
}

func (s *State) formButtons(list []paint.Button, area paint.Rect) []paint.Button {
	const width = Width / 3
	height := 1
	if area.Height >= tallWindow {
		height = buttonHeight
	}
	for i, k := range &keypad {
		at := area.Add(1+i%3*width, keypadRow+i/3*height)
		list = append(list, paint.Button{Rect: paint.Rect{Point: at, Width: width, Height: height}, Label: k.label, Key: k.key})
	}
	for i := range s.form.count {
		row := paint.Rect{Point: area.Add(0, fieldRow+int(i)), Width: Width, Height: 1}
		list = append(list, paint.Button{Rect: row, Key: firstFieldKey + board.Key(i)})
	}
	if s.Window == TrainData {
		at := area.Add(12, area.Height-buttonHeight)
		list = append(list, paint.Button{Rect: paint.Rect{Point: at, Width: Width - 12, Height: buttonHeight}, Label: "Entry complete? Yes", Key: completeKey})
	}
	return list
}
