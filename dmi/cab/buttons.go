package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/dialogue"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/planning"
)

const mainKey = 'M'

// menus are the buttons of area F, from the top.
var menus = [...]struct {
	label  string
	key    board.Key
	window dialogue.Window
}{
	{"Main", mainKey, dialogue.Main},
	{"Over", 'O', dialogue.Override},
	{"Data", 'D', dialogue.DataView},
	{"Spec", 'P', dialogue.Special},
	{"Set.", 'G', dialogue.Settings},
}

// The buttons of the default window that follow the menus.
const (
	zoomInButton = len(menus) + iota
	zoomOutButton
	scrollUpButton
	scrollDownButton
	buttonCount
)

// buttons lists those of the default window. One that would change nothing is disabled.
func (s *State) buttons(in Input) (list [buttonCount]paint.Button) {
	places, asked := in.Layout.places(), in.Order.Request.ID != 0
	for i := range menus {
		list[i] = menuButton(places, i)
		list[i].Disabled = asked
	}
	hidden, last := !s.showsPlanning(&in.Order.Info), scrollMax(&in.Order.Info.Messages, places)
	list[zoomInButton] = paint.Button{Rect: places.zoomIn, Label: "+", Key: '+', Disabled: hidden || s.zoom <= planning.Nearest}
	list[zoomOutButton] = paint.Button{Rect: places.zoomOut, Label: "-", Key: '-', Disabled: hidden || s.zoom >= planning.Furthest}
	still := asked || s.dialogue.Window != dialogue.None // A window has the arrows for itself.
	list[scrollUpButton] = paint.Button{Rect: places.scrollUp, Label: "▲", Key: board.Up, Disabled: still || s.scroll == 0}
	list[scrollDownButton] = paint.Button{Rect: places.scrollDown, Label: "▼", Key: board.Down, Disabled: still || s.scroll >= last}
	return list
}

func menuButton(places *places, i int) paint.Button {
	r := places.firstMenu
	r.Row += i * r.Height
	return paint.Button{Rect: r, Label: menus[i].label, Key: menus[i].key}
}

// Typing reports whether a frame shows a window that takes letters or digits. While it does, every
// printable key belongs to the cab; otherwise only capitals, + and - do.
func Typing(frame *board.Frame) bool {
	window, _ := seenWindow(frame)
	return window.Types()
}

func seenWindow(frame *board.Frame) (dialogue.Window, paint.Rect) {
	for _, places := range [...]*places{&full, &compact} {
		if window := dialogue.Seen((*paint.Canvas)(frame), places.window); window != dialogue.None {
			return window, places.window
		}
	}
	return dialogue.None, paint.Rect{}
}
