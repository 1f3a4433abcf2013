package terminal

import (
	"fmt"
	"image"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
)

const width, height = 60, 6

func randomPage(rng *rand.Rand) string {
	pieces := []string{
		"a", "138", " ", strings.Repeat(" ", 20), "█▛⠿", "ü", "漢", "\x1b[m", "\x1b[1;7m", "\x1b[0;38;2;1;2;3;48;5;17m", "\x1b[91;44m", "\x1b[22;27m",
	}
	lines := make([]string, height)
	for row := range lines {
		for columns := 0; columns < width-22; {
			piece := pieces[rng.IntN(len(pieces))]
			lines[row] += piece
			if piece[0] != '\x1b' {
				columns += len([]rune(piece)) + strings.Count(piece, "漢")
			}
		}
		lines[row] += "\x1b[m"
	}
	return strings.Join(lines, "\n")
}

// looks describes what an emulator shows. A blank has no foreground.
func looks(e *vt.Emulator) string {
	var all strings.Builder
	sample := vt.NewEmulator(2, 1)
	_, _ = sample.WriteString("\x1b[7mx")
	reverse := sample.CellAt(0, 0).Style.Attrs
	for y := range height {
		for x := range width {
			c := *e.CellAt(x, y)
			if c.Content == " " && c.Style.Attrs&reverse == 0 {
				c.Style.Fg, c.Style.Attrs = nil, 0
			}
			fmt.Fprintf(&all, "%q%v%v%v", c.Content, c.Style.Fg, c.Style.Bg, c.Style.Attrs)
		}
		all.WriteByte('\n')
	}
	return all.String()
}

func TestThePainterBringsATerminalFromAnyPageToAnyOther(t *testing.T) {
	testsize.SkipIfShort(t)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, erases := range []bool{false, true} {
		p, painted := Painter{Erases: erases}, vt.NewEmulator(width, height)
		p.Resize(width, height)
		for range 60 {
			page, plain := randomPage(rng), vt.NewEmulator(width, height)
			p.Set(page)
			p.Invalidate(image.Rect(rng.IntN(width), 0, width-rng.IntN(9), rng.IntN(height)))
			_, _ = painted.Write(p.Paint([]byte(settle)))
			_, _ = plain.WriteString(strings.ReplaceAll(page, "\n", "\r\n"))
			if looks(painted) != looks(plain) {
				t.Fatalf("erases %t: painted\n%s\nwant\n%s", erases, painted.Render(), plain.Render())
			}
			if again := p.Paint(nil); len(again) > 16 {
				t.Fatalf("the same page again costs %q", again)
			}
		}
	}
}
