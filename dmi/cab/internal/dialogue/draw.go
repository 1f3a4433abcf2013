package dialogue

import (
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

const (
	valueCol   = 18
	valueWidth = Width - valueCol
)

var titleInk = paint.On(board.Grey, board.Black)

// Moment holds what changes with time in a window: the hourglass and the cursor.
type Moment struct {
	Now    time.Duration // moves the hourglass
	Cursor bool          // it is visible
}

// Draw draws the open window.
func (s *State) Draw(c *paint.Sheet, order *etcs.Order, a Area, moment Moment) {
	c.Fill(paint.Rect(a), paint.Blank)
	s.title(c, &order.Info, a, moment.Now)
	var room paint.Room
	buttons := s.Buttons(room[:0], order, a)
	for i := range buttons {
		c.Button(&buttons[i])
	}
	switch h, info := (sheet{c, a.fields()}), &order.Info; {
	case s.Window.hasFields():
		s.form.draw(h, moment.Cursor)
		s.form.note(c, a.Add(1, a.keypadRow()-1))
	case s.Window == Confirmation:
		c.Say(h.top.Add(1, 1), words.Confirm, paint.Plain(board.Grey))
	case s.Window.confirms():
		h.echo(0, s.form.first, s.form.values[:s.form.count])
		c.Say(h.top.Add(1, int(s.form.count)+a.either(1, 0)), words.AreTheyRight, paint.Plain(board.Grey))
	case s.Window == Level && info.Stored.National == etcs.NationalName{'N', 'T', 'C'}: // The button says that already.
	case s.Window == Level:
		c.Letters(a.slot(int(etcs.LevelNTC)-1).Add(12, a.either(1, 0)), info.Stored.National[:],
			paint.Plain(board.Grey))
	default:
		s.drawView(h, info)
	}
}

func (s *State) title(c *paint.Sheet, info *etcs.CyclicInfo, a Area, now time.Duration) {
	title := windows[s.Window].title
	if s.Window == Confirmation {
		title = items[s.item].label
	}
	c.Fill(paint.Rect{Point: a.Point, Width: Width, Height: 1}, titleInk.Cell(' '))
	end := c.Say(a.Add(1, 0), title, titleInk.Bold())
	switch {
	case s.Window == DataView, s.Window == TrainData && s.form.count > firstPage:
		page := " (1/2)"
		if s.secondPage || s.form.selected >= firstPage {
			page = " (2/2)"
		}
		c.Text(end, page, titleInk)
	case s.Window == Main && info.Indicators.AwaitingRBC:
		const from, places, pace = 13, 19, time.Second * paint.CellWidth / 26 // 26 pixels a second
		c.Say(a.Add(from+int(now/pace%places), 0), words.AwaitingRBC, titleInk)
	case s.Window <= RadioData && s.Entry.Kind != etcs.NoEntry:
		c.SayBefore(a.Add(Width-1, 0), words.Waiting, titleInk)
	}
}

// sheet is the lines of labels and values in a window.
type sheet struct {
	*paint.Sheet
	top paint.Point
}

// line writes a label, and gives the place of its value.
func (h sheet) line(row int, label words.Phrase) paint.Point {
	h.SayBefore(h.top.Add(valueCol-1, row), label, paint.Plain(board.Grey))
	return h.top.Add(valueCol+1, row)
}

// value writes a number or a choice.
func (h sheet) value(at paint.Point, of field, n uint32, ink paint.Ink) {
	if choices := fields[of].choices; choices == nil {
		var digits [10]byte
		h.grouped(at, strconv.AppendUint(digits[:0], uint64(n), 10), ink)
	} else if n > 0 {
		h.Say(at, choices[n-1], ink)
	}
}

// grouped writes characters up to the first zero, and gives the point after them. Each eight stand
// apart, and more than five of those are halved.
func (h sheet) grouped(at paint.Point, text []byte, ink paint.Ink) paint.Point {
	const lineMax, groupMax = 8, 5
	for text = beforeZero(text); ; at = at.Add(1, 0) {
		line := text[:min(len(text), lineMax)]
		text = text[len(line):]
		if len(line) > groupMax {
			half := (len(line) + 1) / 2
			at, line = h.Letters(at, line[:half], ink).Add(1, 0), line[half:]
		}
		at = h.Letters(at, line, ink)
		if len(text) == 0 {
			return at
		}
	}
}

func (h sheet) echo(row int, first field, values []uint32) {
	for i, n := range values {
		of := first + field(i)
		h.value(h.line(row+i, fields[of].label), of, n, paint.Plain(board.White))
	}
}

func (f *form) draw(h sheet, cursor bool) {
	from, to := f.page()
	for i := from; i < to; i++ {
		of, ink := f.first+field(i), paint.On(board.White, board.DarkGrey)
		at := h.line(int(i-from), fields[of].label)
		if i == f.selected {
			ink = paint.On(board.Black, board.MediumGrey)
		}
		h.Fill(paint.Rect{Point: at.Add(-1, 0), Width: valueWidth, Height: 1}, ink.Cell(' '))
		switch {
		case i != f.selected && fields[of].characters != 0:
			h.grouped(at, f.characters[:], ink)
		case i != f.selected:
			h.value(at, of, f.values[i], ink)
		case fields[of].choices != nil:
			h.value(at, of, uint32(f.number()), ink)
		default:
			if end := h.grouped(at, f.text[:], ink); cursor && !of.chosen() && len(f.content()) < len(f.text) {
				*h.At(end) = ink.Cell('_')
			}
		}
	}
}

// note gives the range of the selected field, and the mark of a check that has failed.
func (f *form) note(c *paint.Sheet, at paint.Point) {
	ink, spec := paint.Plain(board.MediumGrey), &fields[f.field()]
	if f.checkResult != sound {
		mark, markInk := [...]string{"++++", "????"}[f.checkResult/conflict], paint.On(board.White, board.Red)
		if f.checkResult.operational() {
			markInk = paint.On(board.Black, board.Yellow)
		}
		at, ink = c.Text(at, mark, markInk.Bold()).Add(1, 0), paint.Plain(board.White)
	}
	switch {
	case f.checkResult > outOfRange:
		c.Say(at, [...]words.Phrase{unusual: words.Unusual, conflict: words.FreightSpeed,
			doubtful: words.WeakBrakes}[f.checkResult], ink)
	case spec.most == 0:
		c.Say(at, spec.characters, ink)
	default:
		at = c.Say(c.Number(at, spec.least, ink).Add(1, 0), words.To, ink)
		at = c.Number(at.Add(1, 0), spec.most, ink)
		if spec.step != 0 {
			c.Number(c.Say(at, words.InStepsOf, ink).Add(1, 0), spec.step, ink)
		}
	}
}
