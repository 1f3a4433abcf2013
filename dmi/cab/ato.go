package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// The widths of the buttons in G1 and G5.
const statusWidth, skipWidth = 13, 6

// atoButtons returns the button that engages the ATO, and the one that skips a stop. A button that is not
// drawn has an empty area.
func (s *State) atoButtons(in Input) [2]paint.Button {
	ato, area := &in.Order.Info.ATO, in.Layout.places().ato
	buttons := [...]paint.Button{
		{Label: words.ATOStatuses[ato.Status], Key: dialogue.ATOKey, Disabled: true},
		{Label: words.Skips[ato.Skip], Key: dialogue.SkipKey, Kind: paint.Delay, Disabled: true},
	}
	if ato.Status != 0 {
		buttons[0].Rect = paint.Rect{Point: area.Point, Width: statusWidth, Height: area.Height}
		buttons[0].Disabled = !s.dialogue.Takes(dialogue.ATOKey, in.Order)
	}
	if ato.Skip != 0 {
		buttons[1].Rect = paint.Rect{Point: area.Add(area.Width-skipWidth, 0), Width: skipWidth, Height: area.Height}
		buttons[1].Disabled = !s.dialogue.Takes(dialogue.SkipKey, in.Order)
	}
	return buttons
}

// automaticOperation draws the ATO's objects in G1 to G5 and B8.
func (v *scene) automaticOperation() {
	ato := &v.info.ATO
	if ato.Status == 0 {
		return
	}
	v.Fill(v.ato, paint.Blank)
	buttons := v.state.atoButtons(v.in)
	v.statusButton(&buttons[0], atoInk(ato.Status))
	at := v.ato.Add(statusWidth+1, v.ato.Height/2)
	if ato.Accuracy != 0 {
		v.atStop(at, ato)
	} else if ato.Skip != 0 {
		v.statusButton(&buttons[1], paint.Plain(board.Grey))
		v.nextStop(at, ato)
	}
	if ato.Coasting && v.info.Indicators.Direction == 0 { // They share a place, and the direction matters more.
		v.SayAround(v.below(), words.Coast, paint.Plain(board.Grey))
	}
}

func atoInk(status etcs.ATOStatus) paint.Ink {
	switch status {
	case etcs.ATOFailed:
		return paint.On(board.Red, board.Grey).Bold()
	case etcs.ATOEngaged, etcs.ATODisengaging:
		return paint.Plain(board.White).Bold()
	default:
		return paint.Plain(board.Grey)
	}
}

// statusButton draws a button whose label shows a status, also while the button is disabled.
func (v *scene) statusButton(b *paint.Button, ink paint.Ink) {
	label := *b
	label.Label, label.Glyph = 0, ' '
	v.Button(&label)
	v.Say(b.Add(1, b.Height/2), b.Label, ink)
	if !b.Disabled {
		*v.At(b.KeyEnd()) = paint.Plain(board.MediumGrey).Cell(rune(b.Key))
	}
}

func (v *scene) atStop(at paint.Point, ato *etcs.ATO) {
	ink, accuracy := paint.Plain(board.Grey), paint.On(board.Red, board.Grey)
	if ato.Accuracy == etcs.Accurate {
		accuracy = ink
	}
	v.Say(at, words.Accuracies[ato.Accuracy], accuracy)
	switch end, seconds := at.Add(12, 0), uint32(ato.Dwell); {
	case ato.Held:
		v.SayBefore(end, words.Held, ink)
	case seconds < 60:
		v.NumberBefore(end, seconds, ink)
	default:
		v.NumberBefore(end.Add(-3, 0), seconds/60, ink)
		v.Padded(v.Text(end.Add(-3, 0), ":", ink), seconds%60, 2, ink)
	}
	v.Say(at.Add(13, 0), words.Doors[ato.Doors], ink)
}

// nextStop cuts the name to what room there is: its own row, or the part before the time.
func (v *scene) nextStop(at paint.Point, ato *etcs.ATO) {
	const timeWidth = len("hh:mm:ss")
	ink, name, width := paint.Plain(board.Grey), characters(&ato.StopName), v.ato.Width-statusWidth-skipWidth-1
	if v.ato.Height > 1 {
		v.shortened(at.Add(0, -1), name, width, ink)
	} else {
		v.shortened(at, name, width-timeWidth-1, ink)
		at = at.Add(width-timeWidth, 0)
	}
	v.fullTime(at, ato.Arrival, ink)
}

// shortened ends a name that is too long with a full stop.
func (v *scene) shortened(at paint.Point, name []uint16, width int, ink paint.Ink) {
	v.line(at, name[:min(len(name), width)], ink)
	if len(name) > width {
		*v.At(at.Add(width-1, 0)) = ink.Cell('.')
	}
}
