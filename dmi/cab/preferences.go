package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
)

// Language is one that the cab speaks.
type Language uint8

// The languages.
const (
	English Language = iota
	German
	French
	Italian
)

// String gives the language's code in ISO 639-1.
func (l Language) String() string { return [...]string{"en", "de", "fr", "it", "?"}[min(l, Italian+1)] }

// Preferences are what the driver sets in the Settings window. The zero value is English, and the
// middle of both ranges.
type Preferences struct {
	Language   Language
	Volume     int8 // from -2 to 2
	Brightness int8 // from -1 to 1
}

// The numbers of the keys that stand for the zero Preferences.
const languageKey, volumeKey, brightnessKey = 1, 3, 2

// Preferences returns p with the changes that the driver has made since the restart. A host that puts the
// result into its next Layout keeps them over restarts.
func (s *State) Preferences(p Preferences) Preferences {
	chosen := s.dialogue.Chosen
	if chosen[0] != 0 {
		p.Language = Language(chosen[0] - languageKey)
	}
	if chosen[1] != 0 {
		p.Volume = int8(chosen[1] - volumeKey)
	}
	if chosen[2] != 0 {
		p.Brightness = int8(chosen[2] - brightnessKey)
	}
	return p
}

func (p Preferences) choices() dialogue.Choices {
	return dialogue.Choices{
		uint8(p.Language%(Italian+1)) + languageKey, uint8(min(max(p.Volume, -2), 2) + volumeKey),
		uint8(min(max(p.Brightness, -1), 1) + brightnessKey),
	}
}

// brighten changes the lettering of the messages, the menu buttons and the window. A terminal has no
// backlight to turn, and everywhere else a colour has a meaning.
func (v *scene) brighten() {
	if v.in.Layout.Brightness == 0 {
		return
	}
	to, right := board.White, v.firstMenu
	if v.in.Layout.Brightness < 0 {
		to = board.MediumGrey
	}
	right.Height += (len(menus) - 1) * v.menuPitch
	if v.state.dialogue.Window != dialogue.None {
		right = paint.Rect(v.window)
	}
	v.recolour(v.messages, to)
	v.recolour(right, to)
}

func (v *scene) recolour(area paint.Rect, to board.Colour) {
	for row := range area.Height {
		cells := v.Run(area.Add(0, row), area.Width)
		for i, cell := range cells {
			fg, bg := cell.Foreground(), cell.Background()
			if (fg == board.White || fg == board.Grey) && (bg == board.DarkBlue || bg == board.Shadow) {
				cells[i] = board.NewCell(cell.Glyph(), to, bg) | cell&board.Bold
			}
		}
	}
}
