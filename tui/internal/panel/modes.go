package panel

import (
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The diagram of the modes. Under each of its characters the key names the mode, by a capital, or the
// edge that it belongs to.
var modeDiagram, modeKey = []string{
	"   ┌──────────────── restart granted ────────────────┐                     ",
	"   │   ┌───────────────── error ─────────────────┐   │                     ",
	"   ▼   │                                         ▼   │                     ",
	"  Start-up ─ passed ─▶    Normal    ── error ──▶ Suspect ─ give up ─▶ Safe ",
	"   ▲   │  ◀─ planned ───────┘                      ▲                       ",
	"   │   └─ maintenance ▶ Configuration ── error ────┘                       ",
	"   └───────── done ─────────┘                                              ",
}, []string{
	"   aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa                     ",
	"   a   bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb   a                     ",
	"   a   b                                         b   a                     ",
	" UUUUUUUUUUccccccccccc   NNNNNNNN   ddddddddddddQQQQQQQQQeeeeeeeeeeeeSSSSSS",
	"   i   g  fffffffffffffffffff                      h                       ",
	"   i   ggggggggggggggggCCCCCCCCCCCCCCChhhhhhhhhhhhhh                       ",
	"   iiiiiiiiiiiiiiiiiiiiiiiiii                                              ",
}

var (
	modeLetters = map[event.Mode]byte{event.Startup: 'U', event.Normal: 'N', event.Suspect: 'Q', event.Safe: 'S', event.Configuration: 'C'}
	edgeLetters = map[string]byte{"QU": 'a', "UQ": 'b', "UN": 'c', "NQ": 'd', "QS": 'e', "NU": 'f', "UC": 'g', "CQ": 'h', "CU": 'i'}
)

// Modes draws the five modes, with the present one and the edge that led to it lit. A new unit, and
// the latch that goes to Safe from any mode, take no edge.
func (s Scene) Modes(width int, d *bench.DMIView) paint.Block {
	past := s.Past.Of(d.Unit)
	change, mode := past.Change, past.Modes.Latest()
	edge, ink := edgeLetters[string([]byte{modeLetters[change.From], modeLetters[change.To]})], stateLooks[modeStates[mode]].ink
	if past.Replaced {
		edge = 0
	}
	block := paint.Block{Heading(width, "modes")}
	for row, text := range modeDiagram {
		glyphs := []rune(text)
		if len(glyphs) > width {
			break
		}
		block = append(block, paint.Strip(len(glyphs), func(column int) (rune, paint.Ink) {
			switch key := modeKey[row][column]; {
			case key == modeLetters[mode]:
				return glyphs[column], ink | paint.Solid
			case key == edge:
				return heavy(glyphs[column]), ink
			case key < 'a':
				return glyphs[column], paint.Plain
			}
			return glyphs[column], paint.Dim
		}))
	}
	if change.To == "" {
		return block
	}
	return append(block, paint.Wrap(width, label("just taken"), ink.Textf("%s → %s at %s", story.ModeName(change.From), story.ModeName(mode), seconds(past.ChangedAt)),
		paint.Plain.Text(strings.TrimSuffix(": "+change.Reason, ": ")))...)
}

// heavy marks an edge where there is no colour.
func heavy(glyph rune) rune {
	if thick, has := map[rune]rune{'─': '━', '│': '┃', '┌': '┏', '┐': '┓', '└': '┗', '┘': '┛'}[glyph]; has {
		return thick
	}
	return glyph
}
