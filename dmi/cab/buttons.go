package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/planning"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// The keys of the default window's own buttons.
const (
	mainKey      board.Key = 'M'
	tunnelKey    board.Key = 'U'
	kilometreKey board.Key = 'K'
	limitsKey    board.Key = 0x200 // Only a touch makes it.
)

// menus are the buttons of area F, from the top.
var menus = [...]struct {
	label  words.Phrase
	key    board.Key
	window dialogue.Window
}{
	{words.MainButton, mainKey, dialogue.Main},
	{words.OverrideButton, 'O', dialogue.Override},
	{words.DataButton, 'D', dialogue.DataView},
	{words.SpecialButton, 'P', dialogue.Special},
	{words.SettingsButton, 'G', dialogue.Settings},
}

// buttons lists those that take input now: the request, and those of the newest window. One that
// would change nothing is disabled.
func (s *State) buttons(list []paint.Button, in Input) []paint.Button {
	places, info := in.Layout.places(), &in.Order.Info
	if s.request.open() {
		list = append(list, requestButton(places, &in.Order.Request))
	}
	if s.dialogue.Window != dialogue.None {
		return s.dialogue.Buttons(list, in.Order, places.window)
	}
	for i := range menus {
		list = append(list, menuButton(places, i))
	}
	zoom, scroll, ato := s.zoomButtons(in), s.scrollButtons(in, s.scroll < s.scrollMax(in)), s.atoButtons(in)
	return append(list, zoom[0], zoom[1], scroll[0], scroll[1], ato[0], ato[1],
		s.trackFreeButton(in), tunnelButton(places, info), kilometreButton(places, info),
		paint.Button{Rect: places.speedArea, Key: limitsKey, Disabled: !dialogue.Toggles(info.Mode)})
}

func menuButton(places *places, i int) paint.Button {
	r := places.firstMenu
	r.Row += i * places.menuPitch
	return paint.Button{Rect: r, Label: menus[i].label, Key: menus[i].key}
}

func (s *State) zoomButtons(in Input) [2]paint.Button {
	places, hidden := in.Layout.places(), !s.showsPlanning(&in.Order.Info)
	return [...]paint.Button{
		{Rect: places.zoomIn, Glyph: '+', Key: '+', Disabled: hidden || s.zoom <= planning.Nearest},
		{Rect: places.zoomOut, Glyph: '-', Key: '-', Disabled: hidden || s.zoom >= planning.Furthest},
	}
}

// scrollButtons returns the buttons that scroll the messages. more says that lines follow those shown.
func (s *State) scrollButtons(in Input, more bool) [2]paint.Button {
	places := in.Layout.places()
	still := s.dialogue.Window != dialogue.None || s.request.open() && in.Order.Request.Kind == etcs.AckText
	return [...]paint.Button{
		{Rect: places.scrollUp, Glyph: '▲', Key: board.Up, Kind: paint.Repeat, Disabled: still || s.scroll == 0},
		{Rect: places.scrollDown, Glyph: '▼', Key: board.Down, Kind: paint.Repeat, Disabled: still || !more},
	}
}

// WindowOpen reports whether a frame shows a window, be it only a menu.
func WindowOpen(frame *board.Frame) bool {
	window, _ := seenWindow(frame)
	return window != dialogue.None
}

// Typing reports whether a frame shows a window that takes letters or digits. While it does, every
// printable key belongs to the cab; otherwise only capitals, + and - do.
func Typing(frame *board.Frame) bool {
	window, _ := seenWindow(frame)
	return window.Types()
}

func seenWindow(frame *board.Frame) (dialogue.Window, dialogue.Area) {
	for _, places := range [...]*places{&full, &compact} {
		if window := dialogue.Seen((*paint.Canvas)(frame), places.window); window != dialogue.None {
			return window, places.window
		}
	}
	return dialogue.None, dialogue.Area{}
}
