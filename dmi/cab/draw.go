package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// scene is one drawing of the live picture.
type scene struct {
	paint.Sheet
	*places
	tables []board.Word
	state  *State
	in     Input
	info   *etcs.CyclicInfo
}

// Draw writes every cell of a frame, for a state that was last updated with the same input. A DMI
// that is not in charge gets the standby picture.
//
// Implements: SR-01.
func Draw(frame *board.Frame, tables []board.Word, s *State, in Input) {
	in.Layout.Preferences = s.Preferences(in.Layout.Preferences)
	sheet := paint.Sheet{
		Canvas: (*paint.Canvas)(frame), Book: words.Open(tables[wordsAt:], int(in.Layout.Language)),
		Down: s.finger.drawnDown(),
	}
	v := scene{sheet, in.Layout.places(), tables, s, in, &in.Order.Info}
	if !in.Order.InCharge {
		v.standby()
		return
	}
	copy(frame[:v.rows*board.Columns], tables[v.background:])
	if v.rows < board.Rows {
		v.Fill(paint.Area(0, v.rows, board.Columns, board.Rows-v.rows), paint.Blank)
	}
	v.indicators()
	v.messageList()
	v.automaticOperation()
	v.rightSide()
	v.brighten()
	// The safety items come last, so that nothing can cover them.
	v.speedDial()
	v.distance()
	v.symbols()
	v.statusLine()
	v.request()
	v.statusInWords()
	v.timeOfDay()
}

// rightSide draws the open window, or what that would cover.
func (v *scene) rightSide() {
	s := v.state
	if s.dialogue.Window != dialogue.None {
		s.dialogue.Draw(&v.Sheet, v.in.Order, v.window, dialogue.Moment{Now: v.in.Now, Cursor: !s.cursor.dark})
		return
	}
	v.menuButtons()
	if s.showsPlanning(v.info) {
		v.scale.Draw(&v.Sheet, v.info, s.zoom, accent(v.info.Mode))
		zoom := s.zoomButtons(v.in)
		v.Button(&zoom[0])
		v.Button(&zoom[1])
	} else {
		v.Fill(v.scale.Rect(), paint.Blank)
	}
	if v.info.Indicators.TrackAheadFree {
		v.trackAheadFree()
	}
}

// menuButtons draws only the labels, since the background has the boxes.
func (v *scene) menuButtons() {
	for i := range menus {
		if b := menuButton(v.places, i); b.Key == v.Down {
			v.Button(&b)
		} else if v.in.Layout.Language != English {
			v.Tile(b.Add(1, 1), b.Width-2, paint.Tile{Word: b.Label, Ink: paint.Plain(board.Grey)})
		}
	}
}

// showsLimits reports whether the mode, or the driver's toggle, puts the supervised speeds on show.
func (s *State) showsLimits(info *etcs.CyclicInfo) bool {
	return hasBar(info.Mode) || dialogue.Toggles(info.Mode) && s.dialogue.Limits
}

func (s *State) showsPlanning(info *etcs.CyclicInfo) bool {
	return hasGauge(info.Mode) || info.Mode == etcs.SM ||
		info.Mode == etcs.OS && s.dialogue.Limits && !info.Indicators.TrackAheadFree
}

// timeOfDay draws the clock and the sign of life. The sign turns with the EVC's count of its
// cycles, so it stops if anything between the EVC and the driver's eyes does.
func (v *scene) timeOfDay() {
	ink := paint.Plain(board.Grey)
	at := v.fullTime(v.clock, v.info.Clock, ink)
	*v.At(at.Add(1, 0)) = ink.Cell([4]rune{'◐', '◓', '◑', '◒'}[v.in.Order.Number/2%4])
}

func (v *scene) fullTime(at paint.Point, clock etcs.Clock, ink paint.Ink) paint.Point {
	return v.Padded(v.Text(v.hoursAndMinutes(at, clock, ink), ":", ink), uint32(clock%60), 2, ink)
}

func (v *scene) hoursAndMinutes(at paint.Point, clock etcs.Clock, ink paint.Ink) paint.Point {
	at = v.Text(v.Padded(at, uint32(clock/3600), 2, ink), ":", ink)
	return v.Padded(at, uint32(clock/60%60), 2, ink)
}

func (v *scene) standby() {
	v.Fill(paint.Area(0, 0, board.Columns, board.Rows), paint.Blank)
	middle := paint.Point{Col: board.Columns / 2, Row: v.centre.Row}
	v.Box(paint.Rect{Point: middle.Add(-22, -2), Width: 44, Height: 7}, paint.Thin(), paint.Plain(board.DarkGrey))
	v.Centred(middle, "STANDING BY", paint.Plain(board.White).Bold())
	v.SayAround(middle.Add(0, 2), words.NotInCharge, paint.Plain(board.Grey))
	v.timeOfDay()
}
