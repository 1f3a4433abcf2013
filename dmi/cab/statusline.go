package cab

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// unconfirmed follows a failure picture that has cut an entry short. Like the words of that picture,
// it is not in ROM.
var unconfirmed = [...]string{
	English: "Check your last entry", German: "Letzte Eingabe prüfen",
	French: "Vérifier la saisie", Italian: "Verificare l'immissione",
}

// statusLine draws what stands beside the clock: the position, and the sound that is playing. Help
// with a press takes the place of the lesser sounds.
func (v *scene) statusLine() {
	s, now := v.state, v.in.Now
	sound := s.Sound(now)
	urgent := sound == board.Warning || sound == board.Overspeed
	switch {
	case !urgent && now < s.keys.adviceUntil:
		v.Say(v.sound, s.keys.advice, paint.Plain(board.White).Bold())
	case !urgent && s.finger.kind == paint.Delay:
		v.holding(now - s.finger.since)
	case !urgent && v.in.EntryUnconfirmed:
		v.Text(v.sound, unconfirmed[v.in.Layout.Language%(Italian+1)], paint.Plain(board.White).Bold())
	default:
		v.position()
		v.soundName(sound)
	}
	v.requestHint()
}

func (v *scene) soundName(sound board.Sound) {
	if sound == board.Silence {
		return
	}
	name, ink := words.Sinfo, paint.Plain(board.Grey)
	switch sound {
	case board.Warning:
		name, ink = words.S2, paint.On(board.Black, board.Orange).Bold()
	case board.Overspeed:
		name, ink = words.S1, paint.Plain(board.Orange).Bold()
	case board.Click:
		name = words.Click
	}
	v.Text(v.Say(v.Text(v.sound, " ♪ ", ink), name, ink), " ", ink)
}

// holding shows how much of its two seconds a button has been held.
func (v *scene) holding(elapsed time.Duration) {
	const width = 16
	ink := paint.Plain(board.Grey)
	v.Fill(paint.Rect{Point: v.sound, Width: width, Height: 1}, ink.Cell('░'))
	v.Fill(paint.Rect{Point: v.sound, Width: int(min(max(elapsed, 0), holdTime) * width / holdTime), Height: 1},
		ink.Cell('█'))
}

// requestHint says how to answer a framed symbol, where nothing else stands.
func (v *scene) requestHint() {
	s := v.state
	free := v.hint.Row != v.sound.Row ||
		s.Sound(v.in.Now) == board.Silence && v.in.Now >= s.keys.adviceUntil &&
			!v.in.EntryUnconfirmed && s.finger.kind != paint.Delay
	if free && s.request.open() && v.in.Order.Request.Kind != etcs.AckText {
		v.Say(v.hint, words.Prompt, paint.Plain(board.Yellow))
	}
}
