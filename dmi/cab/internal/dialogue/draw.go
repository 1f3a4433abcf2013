package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

const (
	valueCol   = 19
	valueWidth = Width - valueCol - 1
	noteRow    = fieldRow + trainFields + 1
)

// Draw draws the open window over an area. The cursor is visible while blink holds.
func (s *State) Draw(c *paint.Canvas, info *etcs.CyclicInfo, area paint.Rect, blink bool) {
	c.Fill(area, paint.Blank)
	title := paint.On(board.Grey, board.Black)
	c.Fill(paint.Rect{Point: area.Point, Width: Width, Height: 1}, title.Cell(' '))
	c.Text(area.Add(1, 0), windows[s.Window].title, title.Bold())
	if s.Entry.Kind != etcs.NoEntry {
		c.Text(area.Add(Width-20, 0), "waiting for the EVC", title)
	}
	var room buttonRoom
	buttons := s.buttons(&room, info, area)
	for i := range buttons {
		if buttons[i].Label != "" {
			c.Button(&buttons[i])
		}
	}
	s.drawContent(sheet{c, area.Add(0, fieldRow)}, info, blink)
}

// sheet is the lines of labels and values in a window.
type sheet struct {
	*paint.Canvas
	top paint.Point
}

// line writes a label, and gives the place of its value.
func (h sheet) line(row int, label string) paint.Point {
	h.Text(h.top.Add(valueCol-1-len(label), row), label, paint.Plain(board.Grey))
	return h.top.Add(valueCol+1, row)
}

func (h sheet) note(row int, text string, colour board.Colour) {
	h.Text(h.top.Add(1, row), text, paint.Plain(colour))
}

func (h sheet) train(row int, train etcs.TrainData) {
	for f := range field(trainFields) {
		h.Number(h.line(row+int(f), fields[f].label), trainValue(train, f), paint.Plain(board.White))
	}
}

func (h sheet) characters(at paint.Point, text []byte, ink paint.Ink) paint.Point {
	for _, character := range text {
		if character != 0 {
			*h.At(at) = ink.Cell(rune(character))
			at.Col++
		}
	}
	return at
}

func (s *State) drawContent(h sheet, info *etcs.CyclicInfo, blink bool) {
	switch s.Window {
	case DriverID, TrainData, RunningNumber:
		s.form.draw(h, blink)
	case Validation:
		h.train(0, s.form.train)
		h.note(trainFields+1, "Are these the data of your train?", board.Grey)
	case Shunting:
		h.note(1, "End the mission and begin shunting?", board.Grey)
	case ExitShunting:
		h.note(1, "End shunting and stand by?", board.Grey)
	case Level:
		h.note(buttonHeight+1, "Press 1 or 2", board.MediumGrey)
	case DataView:
		h.mission(&info.Mission)
	}
}

// mission shows the data that the EVC uses, and nothing for those it lacks.
func (h sheet) mission(m *etcs.Mission) {
	value := paint.Plain(board.White)
	h.characters(h.line(0, fields[driverField].label), m.Driver[:], value)
	if at := h.line(1, "Level"); m.Valid.Has(etcs.EnterLevel) {
		h.Number(at, uint32(m.Level), value)
	}
	if at := h.line(2, fields[numberField].label); m.Valid.Has(etcs.EnterRunningNumber) {
		h.Number(at, uint32(m.RunningNumber), value)
	}
	if m.Valid.Has(etcs.EnterTrainData) {
		h.train(4, m.Train)
	}
}

func (f *form) draw(h sheet, blink bool) {
	for i := range f.count {
		name, ink := f.first+field(i), paint.On(board.White, board.DarkGrey)
		at := h.line(int(i), fields[name].label)
		if i == f.selected {
			ink = paint.On(board.Black, board.MediumGrey)
		}
		h.Fill(paint.Rect{Point: at.Add(-1, 0), Width: valueWidth, Height: 1}, ink.Cell(' '))
		if i != f.selected {
			h.Number(at, trainValue(f.train, name), ink)
		} else if end := h.characters(at, f.content(), ink); blink {
			*h.At(end) = ink.Cell('_')
		}
	}
	at, rule := h.top.Add(1, noteRow-fieldRow), paint.Plain(board.MediumGrey)
	if f.refused {
		at, rule = h.Text(at, "++++", paint.On(board.White, board.Red).Bold()).Add(1, 0), paint.Plain(board.White)
	}
	h.Text(at, fields[f.field()].rule, rule)
}

// Seen is the window whose title an area shows, for those who have only the cells.
func Seen(c *paint.Canvas, area paint.Rect) Window {
	title := c.Run(area.Add(1, 0), Width-1)
	if title[0]&^0xFFFF != board.Cell(paint.On(board.Grey, board.Black).Bold()) {
		return None
	}
	for window := Main; int(window) < len(windows); window++ {
		if spells(title, windows[window].title) {
			return window
		}
	}
	return None
}

func spells(cells []board.Cell, text string) bool {
	for i, glyph := range text {
		if cells[i].Glyph() != glyph {
			return false
		}
	}
	return true
}

// Types reports whether a window takes letters or digits.
func (w Window) Types() bool { return w.hasFields() || w == Level }

// FirstField gives the cells that hold the value of a window's first field.
func FirstField(c *paint.Canvas, area paint.Rect) []board.Cell {
	return c.Run(area.Add(valueCol+1, fieldRow), valueWidth-1)
}

// Offers reports whether the cells of the Main window show a key on an enabled button.
func Offers(c *paint.Canvas, area paint.Rect, key board.Key) bool {
	for i := range items {
		if it := &items[i]; it.menu == Main && it.key == key {
			return c.At(slot(area, it.slot).Add(Width/4, 1)).Foreground() == board.Grey
		}
	}
	return false
}
