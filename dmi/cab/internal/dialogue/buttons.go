package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// Width is that of a window.
const Width = 38

// Area is where windows stand. A low one, of twelve rows, has buttons of one row instead of boxes.
type Area paint.Rect

func (a Area) either(tall, low int) int {
	if a.Height > 12 {
		return tall
	}
	return low
}

func (a Area) button(col, row, width int) paint.Rect {
	return paint.Rect{Point: a.Add(col, row), Width: width, Height: a.either(3, 1)}
}

func (a Area) slot(n int) paint.Rect {
	return a.button(n%2*Width/2, 2+n/2*a.either(3, 1), Width/2)
}

func (a Area) bottom(col, width int) paint.Rect { return a.button(col, a.Height-a.either(3, 1), width) }
func (a Area) fields() paint.Point              { return a.Add(0, a.either(2, 1)) }
func (a Area) keypadRow() int                   { return a.either(8, 6) }

// Buttons appends the buttons of the open window to a list.
func (s *State) Buttons(list []paint.Button, order *etcs.Order, a Area) []paint.Button {
	if s.Window.confirms() {
		return s.yesAndNo(list, a)
	}
	list = append(list, paint.Button{
		Rect: a.bottom(0, 11), Label: words.Close, Key: board.Escape, Disabled: s.Window == startUp(&order.Info),
	})
	switch {
	case s.Window.hasFields():
		return s.formButtons(list, &order.Info, a)
	case s.Window == DataView:
		return pageButtons(list, a, s.secondPage, false)
	}
	for i := range present(s.Window, &order.Info) {
		it := &items[i]
		list = append(list, paint.Button{
			Rect: a.slot(it.slot), Label: it.label, Key: it.key, Kind: it.press, Disabled: !s.enabled(it, order),
		})
	}
	return list
}

// yesAndNo puts Yes where no button that leads here is, so that a double click does not confirm.
func (s *State) yesAndNo(list []paint.Button, a Area) []paint.Button {
	slot := 4
	if s.Window == Validation {
		slot = a.either(8, 14)
	}
	return append(list,
		paint.Button{Rect: a.slot(slot + 2), Label: words.No, Key: board.Escape},
		paint.Button{Rect: a.slot(slot), Label: words.Yes, Key: board.Enter})
}

func pageButtons(list []paint.Button, a Area, second, barred bool) []paint.Button {
	return append(list,
		paint.Button{Rect: a.bottom(11, 3), Glyph: '<', Key: board.Left, Disabled: barred || !second},
		paint.Button{Rect: a.bottom(14, 3), Glyph: '>', Key: board.Right, Disabled: barred || second})
}

// formButtons appends the buttons of a window with fields. After a technical check has failed, the driver
// cannot go on. After an operational one, the button must be held.
func (s *State) formButtons(list []paint.Button, info *etcs.CyclicInfo, a Area) []paint.Button {
	f := &s.form
	enter := paint.Button{
		Label: words.Enter, Key: board.Enter, Disabled: f.checkResult == outOfRange || f.checkResult == conflict,
	}
	if f.checkResult.operational() {
		enter.Kind = paint.Delay
	}
	from, to := f.page()
	for i := from; i < to; i++ {
		row := paint.Rect{Point: a.fields().Add(0, int(i-from)), Width: Width, Height: 1}
		list = append(list, paint.Button{Rect: row, Key: firstFieldKey + board.Key(i), Kind: enter.Kind})
	}
	if f.field().chosen() {
		list = f.choiceButtons(list, info, a)
	} else {
		list = keypad(list, a, enter)
	}
	return s.lastButtons(list, info, a, enter)
}

// lastButtons are those beside Close.
func (s *State) lastButtons(list []paint.Button, info *etcs.CyclicInfo, a Area, enter paint.Button) []paint.Button {
	f := &s.form
	enter.Rect = a.bottom(17, Width-17)
	if f.count > firstPage {
		list = pageButtons(list, a, f.selected >= firstPage, f.checkResult == outOfRange)
	}
	switch {
	case s.Window == startUp(info):
		return append(list,
			paint.Button{
				Rect: a.bottom(11, 15), Label: words.SettingsButton, Key: settingsKey, Disabled: !maySet(info),
			},
			paint.Button{
				Rect: a.bottom(26, 12), Label: words.TRN, Key: numberKey,
				Disabled: !info.Allows(etcs.EnterRunningNumber),
			})
	case f.count > 1 || windows[s.Window].check != None:
		enter.Label, enter.Key = words.Complete, completeKey
	case !f.field().chosen():
		return list
	}
	return append(list, enter)
}

func keypad(list []paint.Button, a Area, enter paint.Button) []paint.Button {
	for i, glyph := range "123456789<0>" {
		b := paint.Button{Glyph: glyph, Key: board.Key(glyph), Kind: paint.Down}
		switch glyph {
		case '<':
			b = paint.Button{Label: words.Delete, Key: board.Backspace, Kind: paint.Repeat}
		case '>':
			b = enter
		}
		b.Rect = a.button(1+i%3*(Width/3), a.keypadRow()+i/3*a.either(3, 1), Width/3)
		list = append(list, b)
	}
	return list
}

// choiceButtons has two columns for a short list, and three columns of low buttons for a long one.
func (f *form) choiceButtons(list []paint.Button, info *etcs.CyclicInfo, a Area) []paint.Button {
	n := f.choices(info)
	for i := range n {
		b := paint.Button{
			Rect: a.button(i%2*Width/2, a.keypadRow()+i/2*a.either(3, 1), Width/2), Key: choiceKey(i, n),
			Kind: paint.Down,
		}
		if n > 9 {
			b.Rect = paint.Rect{
				Point: a.Add(1+i%3*(Width/3), a.either(9, 5)+i/3*a.either(2, 1)), Width: Width / 3, Height: 1,
			}
		}
		if f.field() == networkField {
			b.Number = uint32(info.Stored.Networks[i])
		} else {
			b.Label = fields[f.field()].choices[i]
		}
		list = append(list, b)
	}
	return list
}
