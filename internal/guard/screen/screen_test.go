package screen

import (
	"fmt"
	"image/color"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// Verifies: SR-37.
func TestASequenceThatTheModelDoesNotKnowIsRefused(t *testing.T) {
	for _, output := range []string{
		"\n", "\x7f", "\u009b", "\xff", "\x1b", "\x1b[", "\x1b[8m", "\x1b[98m", "\x1b[38;5;256m", "\x1b[48;2;1;2m",
		"\x1b[0;1H", "\x1b[25;1H", "\x1b[1;101H", "\x1b[5H", "\x1b[0X", "\x1b[7m\x1b[3X", "\x1b[1J", "\x1b[41m\x1b[2J",
		"\x1b[3;9r", "\x1b[?7h", "\x1b[99999m", "\x1b[2A", "\x1b[r8", "\x1b[?6l\x1b[3X",
		"\x1b[" + strings.Repeat("1;", 16) + "7m",
	} {
		if written(t, "").Write([]byte(output)) == nil {
			t.Errorf("%q is accepted", output)
		}
	}
}

const fuzzWidth, fuzzHeight = board.Columns + 4, 4

// pieces are what the fuzz test builds output from. Each %d becomes a number from the fuzzer's data.
var pieces = append([]string{
	"7", "speed", " ", "█", "⠉", "ü", "\x1b[%d;%dH", "\x1b[1;%dH", "\x1b[3;%dH", "\x1b[2;1H", "\x1b[%dX", "\x1b[%dJ",
	"\x1b[m\x1b[2J", "\x1b[m", "\x1b[%dm", "\x1b[%d;%dm", "\x1b[7m", "\x1b[27m", "\x1b[38;5;%dm",
	"\x1b[48;2;%d;%d;%dm", "\x1b[r", "\x1b[?6l", "\x1b[%dA", "\x1b[%d@", "\r", "\n", "\x1b[?7h", "\x1b[4h", "\x1b(0",
}, harmless...)

// nextPiece turns the first bytes of data into one of the pieces.
func nextPiece(data []byte) (piece string, rest []byte) {
	piece, rest = pieces[int(data[0])%len(pieces)], data[1:]
	for strings.Contains(piece, "%d") && len(rest) > 0 {
		piece, rest = strings.Replace(piece, "%d", fmt.Sprint(rest[0]%110), 1), rest[1:]
	}
	return piece, rest
}

// Whatever output the model accepts, an emulator that shares no code with it must show the same cells.
//
// Verifies: SR-37.
func FuzzTheModelAgreesWithATerminalEmulator(f *testing.F) {
	random := rand.NewChaCha8([32]byte{1})
	for range 40 {
		data := make([]byte, 400)
		_, _ = random.Read(data)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var m Model
		m.Reset(fuzzWidth, fuzzHeight)
		accepted := "\x1b[?7l"
		for len(data) > 0 {
			var piece string
			piece, data = nextPiece(data)
			pen := m.pen
			if err := m.Write([]byte(piece)); err != nil {
				m.pen = pen // A refused sequence is never written, though the model may have applied its start.
				continue
			}
			accepted += piece
		}
		compareWithEmulator(t, &m, accepted)
	})
}

func compareWithEmulator(t *testing.T, m *Model, output string) {
	emulator := vt.NewEmulator(fuzzWidth, fuzzHeight)
	// A question would wait for someone to read its answer. The last line marks a cell in reverse video.
	_, _ = emulator.WriteString(strings.ReplaceAll(output, "\x1b[6n", ""))
	_, _ = fmt.Fprintf(emulator, "\x1b[1;%dH\x1b[0;7mx", fuzzWidth)
	reverse := emulator.CellAt(fuzzWidth-1, 0).Style.Attrs
	for row := range m.rows {
		for col, want := range m.rows[row] {
			shown := emulator.CellAt(col, row)
			got := cell{[]rune(shown.Content)[0], colourOf(shown.Style.Fg), colourOf(shown.Style.Bg), false}
			got.reverse = shown.Style.Attrs&reverse != 0
			if visible(got) != visible(want) {
				t.Fatalf("row %d, column %d: the emulator has %v, the model %v, after %q", row, col, got, want, output)
			}
		}
	}
}

// visible leaves out the foreground of a blank. The emulator starts with blanks where the model knows nothing.
func visible(c cell) cell {
	if c.glyph == 0 || c.glyph == ' ' && !c.reverse {
		c.glyph, c.fg = ' ', 0
	}
	return c
}

func colourOf(c color.Color) colour {
	switch c := c.(type) {
	case nil:
		return 0
	case ansi.BasicColor:
		return basic | colour(c)
	case ansi.IndexedColor:
		return indexed | colour(c)
	default:
		r, g, b, _ := c.RGBA()
		return exact | colour(r>>8<<16|g>>8<<8|b>>8)
	}
}
