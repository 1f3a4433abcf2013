package paint

import (
	"strings"
	"unicode"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"
)

// Printer writes blocks for one kind of terminal.
type Printer struct {
	inks  [2 * Solid]string
	ascii bool
}

// NewPrinter prepares the inks for a colour profile. With ascii it writes ASCII only.
func NewPrinter(profile colorprofile.Profile, ascii bool) *Printer {
	p := &Printer{ascii: ascii}
	for ink, style := range styles(profile) {
		// Style.Render is too slow for each span of each frame, so the sequence that it begins with is kept.
		sequence, _, _ := strings.Cut(style.Render("x"), "x")
		p.inks[ink] = ansi.ResetStyle + sequence
	}
	return p
}

// Print gives the block as terminal text.
func (p *Printer) Print(block Block) string {
	var out strings.Builder
	out.Grow(len(block) * 512)
	for i, line := range block {
		if i > 0 {
			out.WriteByte('\n')
		}
		p.printLine(&out, line)
	}
	return out.String()
}

func (p *Printer) printLine(out *strings.Builder, line Line) {
	current := foreign
	for _, s := range line {
		switch {
		case s.width == 0:
			continue
		case s.ink == foreign:
			out.WriteString(ansi.ResetStyle)
		case s.ink != current:
			out.WriteString(p.inks[s.ink])
		}
		current = s.ink
		if p.ascii && s.ink != foreign {
			writeASCII(out, s.text)
		} else {
			out.WriteString(s.text)
		}
	}
	out.WriteString(ansi.ResetStyle)
}

var asciiFor = map[rune]byte{
	'─': '-', '━': '=', '│': '|', '┤': '|', '└': '|', '·': '-', '…': '~', '×': 'x',
	'█': '#', '▁': '_', '▂': '_', '▃': '-', '▄': 'm', '▅': '=', '▆': '=', '▇': '#',
	'▀': '"', '┌': '+', '┐': '+', '┘': '+', '┃': '#', '┏': '#', '┓': '#', '┗': '#', '┛': '#', '◀': '<', '░': '.',
	'●': '*', '○': 'o', '▲': '^', '▼': 'v', '▶': '>', '→': '>', '←': '<', '↑': '^', '↓': 'v', '–': '-', '‰': '%',
}

// writeASCII keeps the width of the text: every column becomes one character.
func writeASCII(out *strings.Builder, text string) {
	for _, r := range text {
		switch ascii, known := asciiFor[r]; {
		case r <= unicode.MaxASCII:
			out.WriteByte(byte(r))
		case known:
			out.WriteByte(ascii)
		case r&^0xFF == brailleBlank:
			out.WriteByte(dotsAsASCII(r))
		case norm.NFD.String(string(r))[0] <= unicode.MaxASCII:
			out.WriteByte(norm.NFD.String(string(r))[0]) // the letter without its accent
		default:
			out.WriteString(strings.Repeat("?", columns(r)))
		}
	}
}
