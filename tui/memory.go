package tui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The list of variables opens on a bit whose damage would mislead the driver: 51.2 km/h of the speed.
const firstVariable, firstBit = "channel1.speed", 9

// memoryPlaces is the map of the DMI's memories. No name in it depends on the settings.
var memoryPlaces = sync.OnceValue(func() []dmi.Place { return dmi.Places(dmi.DefaultConfig()) })

func placeIndex(name string) int {
	return slices.IndexFunc(memoryPlaces(), func(p dmi.Place) bool { return p.Name == name })
}

// bitChoice is what the list of variables does to the chosen one.
type bitChoice struct {
	damage int // an index into faultinject.Damages
	bit    int
}

// memorySheet lets an assessor pick a named variable and one of its bits, to flip it or make it stick.
func memorySheet() *sheet {
	return &sheet{
		title: "damage one bit", verb: "inject", searchable: true,
		opened: func(m *model) {
			m.sheet.bit = firstBit
			m.sheet.chosen = max(placeIndex(firstVariable), 0)
		},
		entries: func(m *model, width int) []entry { return m.entriesOrError(width, m.foundPlaces) },
		press:   (*model).pressOnMemory, hints: (*model).memoryHints,
	}
}

// splitQuery takes a number at the end of a query as the bit: "speed 9".
func splitQuery(query string) (words string, bit int, hasBit bool) {
	at := strings.LastIndexByte(query, ' ')
	bit, err := strconv.Atoi(query[at+1:])
	if at < 0 || err != nil || bit < 0 {
		return query, 0, false
	}
	return query[:at], bit, true
}

func (m *model) placeItems() (items []listItem) {
	for _, place := range memoryPlaces() {
		items = append(items, listItem{
			name: place.Name, ink: paint.Special, text: place.Holds, choose: m.injectChosenBit,
			detail: fmt.Sprintf("%s, word %#x, bits 0 to %d", place.Memory, int(place.First.Addr), place.Bits-1),
		})
	}
	words, _, _ := splitQuery(m.sheet.query)
	return search(words, items)
}

// chosenBit is the chosen variable and bit. A bit that was typed is taken as it is, so that one out of
// range is refused and not silently exchanged for another.
func (m *model) chosenBit() (place dmi.Place, bit int, found bool) {
	items := m.placeItems()
	if m.sheet.chosen >= len(items) || isTypedOut(m.sheet.query) {
		return dmi.Place{}, 0, false
	}
	place = memoryPlaces()[placeIndex(items[m.sheet.chosen].name)]
	if _, typed, hasBit := splitQuery(m.sheet.query); hasBit {
		return place, typed, true
	}
	return place, min(m.sheet.bit, place.Bits-1), true
}

func (m *model) chosenBitFault() string {
	place, bit, found := m.chosenBit()
	if found {
		return faultinject.Damages()[m.sheet.damage].Of(place.Name, bit)
	}
	if typed, _ := m.foundPlaces(); len(typed) == 1 {
		return typed[0].name
	}
	return ""
}

func (m *model) injectChosenBit() {
	fault, err := faultinject.Lookup(m.chosenBitFault())
	if err != nil {
		m.say("Not injected: " + err.Error())
		return
	}
	m.sheet = openSheet{}
	m.inject(fault)
}

func (m *model) pressOnMemory(name string) bool {
	o, step := &m.sheet, map[string]int{"left": -1, "right": 1}[name]
	switch place, bit, found := m.chosenBit(); {
	case name == "tab":
		o.damage = (o.damage + 1) % len(faultinject.Damages())
	case isTypedOut(o.query) && step != 0:
		o.bit = max(min(o.bit+step, board.WordBits-1), 0)
	case found && step != 0:
		o.query, _, _ = splitQuery(o.query)
		o.bit = max(min(bit+step, place.Bits-1), 0)
	default:
		return false
	}
	return true
}

func (m *model) memoryHints() []paint.Line {
	inject := paint.Line{paint.Accent.Text("enter "), (paint.Special | paint.Solid).Text(m.chosenBitFault())}
	return []paint.Line{inject.Clickable("enter"), hint("←→", "bit"), hint("tab", "flip or stick")}
}
